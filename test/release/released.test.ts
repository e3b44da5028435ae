// What each release wrote and promised still holds. scripts/record-release.js makes the folders.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { availableEngines } from '../../ts/engine/create.js';
import { loadImage, resolveMachine, resume, run } from '../../ts/index.js';
import { readProfile } from '../../ts/profile/read.js';
import { folderWith, pelsim, ROOT } from '../support/cli.js';
import { interfaceOf } from './interface.js';
import { rebuildFile, withoutRuns } from './stored-text.js';

const HERE = join(ROOT, 'test', 'release');
const releases = readdirSync(HERE).filter((name) => /^\d/.test(name));

const asFiles = (texts) =>
  Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [name, Buffer.from(withoutRuns(text))]),
  );

describe.each(releases)('release %s', (release) => {
  const fixtures = join(HERE, release);
  const textOf = (name) => readFileSync(join(fixtures, name), 'utf8');
  const runs = readdirSync(fixtures).filter((name) => /(?<!interface)\.yaml$/.test(name));

  describe.each(runs)('%s', (name) => {
    const recorded = parse(textOf(name));
    const { statistics, pins } = recorded;
    const outputs = asFiles(recorded.outputs);
    const image = rebuildFile(fixtures, 'image', recorded.image);
    const files = {
      ...asFiles(recorded.inputs),
      'main.pimg': image,
      'run.pckp': rebuildFile(fixtures, 'checkpoint', recorded.checkpoint, image),
      'machine.json': JSON.stringify(statistics.settings),
    };

    /** A later version may count more, and have more settings. */
    function expectRecorded(result, folder) {
      expect(result).toMatchObject(statistics);
      for (const [path, bytes] of Object.entries(outputs)) {
        expect(readFileSync(join(folder, path)), path).toEqual(bytes);
      }
    }

    test.each(availableEngines())('its image runs on its machine file, on %s', async (engine) => {
      const folder = folderWith(files);
      const machine = resolveMachine({ machine: join(folder, 'machine.json') });
      const loaded = loadImage(join(folder, 'main.pimg'));
      expectRecorded(await run(loaded, { machine, folder, pins, engine }), folder);
    });

    test.each(availableEngines())('its checkpoint resumes, on %s', async (engine) => {
      // What follows the checkpoint in each output must be written again.
      const stale = recorded.checkpoint.content.connections
        .filter(({ path }) => path in outputs)
        .map(({ path, size = 0 }) => [path, Buffer.from(outputs[path]).fill(1, size)]);
      const folder = folderWith({ ...files, ...Object.fromEntries(stale) });
      expectRecorded(await resume(join(folder, 'run.pckp'), { folder, engine }), folder);
    });
  });

  test('its profile opens whole, and its traces are written as they were', async () => {
    const { statistics, ...tables } = JSON.parse(textOf('profile.json'));
    const { cycles, stalls, events, settings } = statistics;
    expect(readProfile(join(fixtures, 'profile.json'))).toMatchObject({
      ...tables,
      statistics: { cycles, stalls, events, settings },
    });
    const folder = folderWith({ 'sum.s': textOf('sum.s') });
    const traces = '--trace trace.txt --memory-trace memory-trace.txt';
    expect((await pelsim(folder, `run sum.s ${traces}`)).status).toBe(10);
    for (const name of ['trace.txt', 'memory-trace.txt']) {
      expect(readFileSync(join(folder, name), 'utf8')).toBe(textOf(name));
    }
  });

  test('its exports, flags, settings, presets, applications and headers are all there', async () => {
    const present = await interfaceOf(ROOT);
    const lost = Object.entries(parse(textOf('interface.yaml'))).flatMap(([heading, names]) =>
      (names.match(/\S+/g) ?? [])
        .filter((name) => !present[heading]?.includes(name))
        .map((name) => `${heading}: ${name}`),
    );
    expect(lost).toEqual([]);
  });
});
