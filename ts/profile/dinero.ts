// A trace of memory accesses in Dinero IV's extended din format: a letter, then the address and
// the size in hexadecimal.

import { PROBE_RECORD_LENGTH, ProbeKind } from '../engine/probe.js';
import { PelsimError } from '../errors.js';
import { familyOf } from '../machine/families.js';
import type { RunObserver } from '../run/observer.js';
import type { Simulation } from '../run/simulation.js';
import { SharedProbe } from './shared-probe.js';
import { type CycleWindow, TraceFile, WHOLE_RUN } from './trace-file.js';

const LETTERS: Partial<Record<number, string>> = {
  [ProbeKind.load]: 'r',
  [ProbeKind.store]: 'w',
  [ProbeKind.fetch]: 'i',
};

/** Keeps the records of one slice to a few megabytes. */
const LONGEST_SLICE = 100_000;

export function memoryTracer(path: string, { from, to }: CycleWindow = WHOLE_RUN): RunObserver {
  let file: TraceFile;
  let probe: SharedProbe | undefined;
  /** Set while the window is open. */
  let stopListening: (() => void) | undefined;

  const write = (records: Float64Array) => {
    for (let index = 0; index < records.length; index += PROBE_RECORD_LENGTH) {
      const letter = LETTERS[records[index]];
      if (!letter) continue;
      const [address, size] = [records[index + 3], records[index + 4]];
      file.write(`${letter} ${address.toString(16)} ${size.toString(16)}\n`);
    }
  };
  const follow = ({ engine }: Simulation) => {
    probe?.drain();
    const isInside = engine.cycle >= from && engine.cycle < to;
    if (isInside === (stopListening !== undefined)) return;
    probe = SharedProbe.of(engine);
    probe.logAccesses(isInside);
    stopListening?.();
    stopListening = isInside ? probe.listen(write) : undefined;
  };
  return {
    start(simulation) {
      const { machine } = simulation.engine;
      if (!familyOf(machine).hasCaches) {
        throw new PelsimError(
          'usage',
          `--memory-trace needs caches, and ${machine.name} has none.`,
        );
      }
      file = new TraceFile(path);
      follow(simulation);
    },
    nextStop({ engine: { cycle } }) {
      if (cycle < from) return from;
      return cycle < to ? to : undefined;
    },
    longestSlice: () => (stopListening ? LONGEST_SLICE : Infinity),
    slice: follow,
    end() {
      probe?.drain();
      file.close();
    },
  };
}
