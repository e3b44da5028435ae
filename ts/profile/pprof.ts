// A profile for pprof: a gzipped perftools.profiles.Profile. It has no call stacks.

import { gzipSync } from 'node:zlib';
import * as pprof from 'pprof-format';
import { sourcePath } from '../package-files.js';
import { costNames } from './costs.js';
import { shareAmongLines } from './line-shares.js';
import type { Profile } from './schema.js';

export function toPprof(profile: Profile): Uint8Array {
  const stringTable = new pprof.StringTable();
  const text = (value: string) => stringTable.dedup(value);
  // pprof keeps the file with the function, so inlined code needs an entry for each file.
  const functions = new Map<string, pprof.Function>();
  const functionId = (index: number, file: string) => {
    const key = `${index} ${file}`;
    if (!functions.has(key)) {
      const [name, filename] = [profile.functions[index].name, sourcePath(file)].map(text);
      functions.set(key, new pprof.Function({ id: functions.size + 1, name, filename }));
    }
    return functions.get(key)!.id;
  };

  const location: pprof.Location[] = [];
  const sample: pprof.Sample[] = [];
  for (const instruction of profile.instructions) {
    for (const [index, costs] of shareAmongLines(instruction)) {
      const source = index === undefined ? { file: '', line: 0 } : profile.lines[index];
      const line = [
        { functionId: functionId(instruction.function, source.file), line: source.line },
      ];
      const id = location.length + 1;
      location.push(new pprof.Location({ id, mappingId: 1, address: instruction.address, line }));
      const value = costNames.map((name) => BigInt(costs[name] ?? 0));
      sample.push(new pprof.Sample({ locationId: [id], value }));
    }
  }

  // These flags keep pprof from looking for an executable to take the names from.
  const symbols = { hasFunctions: true, hasFilenames: true, hasLineNumbers: true };
  const encoded = new pprof.Profile({
    sampleType: costNames.map((name) => ({ type: text(name), unit: text('count') })),
    defaultSampleType: text('cycles'),
    mapping: [{ id: 1, memoryLimit: 2n ** 32n, filename: text(profile.program), ...symbols }],
    function: [...functions.values()],
    location,
    sample,
    stringTable,
  }).encode();
  return gzipSync(encoded);
}
