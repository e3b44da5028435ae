import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { availableEngines, createEngine } from '../../ts/engine/create.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { fuzzedFamilies } from '../fuzz/families.js';
import { randomMachine, randomProgram, randomSource } from '../support/random-program.js';

const library = new URL('../../dist/index.js', import.meta.url).href;

function startWorker(image, options) {
  const source = `
    const { parentPort, workerData: { image, options } } = require('node:worker_threads');
    import('${library}')
      .then(({ run }) => run(image, { ...options, onProgress: () => parentPort.postMessage(0) }))
      .then(({ cycles }) => parentPort.postMessage(cycles));`;
  return new Worker(source, { eval: true, workerData: { image, options } });
}

async function cyclesOf(worker) {
  let cycles = 0;
  worker.on('message', (message) => (cycles = message));
  await once(worker, 'exit');
  return cycles;
}

describe.each(availableEngines().filter((name) => name !== 'ts'))('the %s engine', (engine) => {
  test.each(Object.keys(fuzzedFamilies))(
    'runs a %s in two workers, while a third is ended in mid-run',
    async (family) => {
      const { sources, endless, imageOf } = fuzzedFamilies[family];
      const machine = resolveMachine({ machine: sources[0][0], set: { 'memory.size': '16M' } });
      const image = imageOf(endless, machine);
      const ended = startWorker(image, { machine, engine });
      const limits = [2_000_000, 3_000_000];
      const results = limits.map((maxCycles) =>
        cyclesOf(startWorker(image, { machine, engine, maxCycles })),
      );
      await once(ended, 'message');
      expect(await ended.terminate()).toBe(1);
      // A run stops at the first instruction that starts at or after its limit.
      const thousands = (await Promise.all(results)).map((cycles) => Math.floor(cycles / 1000));
      expect(thousands).toEqual([2000, 3000]);
    },
  );

  test('agrees with the ts engine on code with random bytes in it', () => {
    const faults = new Set();
    for (let seed = 0; seed < 50; seed++) {
      const random = randomSource(seed);
      const changed = randomMachine(random);
      const { image } = randomProgram(random, changed);
      const { bytes } = image.text;
      for (let count = random.pick([2, 20, 200]); count > 0; count--) {
        bytes[random.between(0, bytes.length - 1)] = random.word();
      }
      const [fast, reference] = [engine, 'ts'].map((name) => createEngine(name, image, changed, 1));
      const stop = fast.runPast(20_000);
      const limit = fast.cycle + (stop.reason === 'limit' ? 0 : 1);
      expect(stop, `seed ${seed}`).toEqual(reference.runUntil(limit));
      expect(fast.counters(), `seed ${seed}`).toEqual(reference.counters());
      faults.add(stop.fault?.kind);
    }
    expect([...faults]).toEqual(expect.arrayContaining(['illegal', 'store']));
  });
});
