// A process of its own, whose peak memory shows whether machines are freed.
import { expect, test } from 'vitest';
import { encodeImage } from '../../ts/image/file.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { fuzzedFamilies } from '../fuzz/families.js';
import { folderWith, startProcess } from '../support/cli.js';

const MACHINES = 10_000;
const library = new URL('../../dist/index.js', import.meta.url).href;

const SCRIPT = `
  import { loadImage, resolveMachine, run } from '${library}';
  const cases = JSON.parse(process.argv[2]).map((preset) => ({
    image: loadImage(preset + '.pimg'),
    machine: resolveMachine({ machine: preset, set: { 'memory.size': '4M' } }),
  }));
  const cycles = new Set();
  for (let count = 0; count < ${MACHINES}; count++) {
    const { image, machine } = cases[count % cases.length];
    // The longer runs get as far as translating their code.
    const maxCycles = count % 100 < cases.length ? 5000 : 20;
    const result = await run(image, { machine, maxCycles });
    cycles.add([machine.name, maxCycles, result.cycles].join());
  }
  console.log(JSON.stringify({ outcomes: cycles.size, kilobytes: process.resourceUsage().maxRSS }));`;

test('10,000 machines of all families are made, run and dropped in one process', async () => {
  const files = { 'many.mjs': SCRIPT };
  const presets = Object.values(fuzzedFamilies).map(
    ({ sources: [[preset]], anywhere, imageOf }) => {
      const machine = resolveMachine({ machine: preset, set: { 'memory.size': '4M' } });
      files[`${preset}.pimg`] = encodeImage(imageOf(anywhere, machine));
      return preset;
    },
  );
  const args = ['many.mjs', JSON.stringify(presets)];
  const { stdout, ...rest } = await startProcess(process.execPath, args, { cwd: folderWith(files) })
    .ended;
  expect(rest).toEqual({ status: 0, stderr: '' });
  const { outcomes, kilobytes } = JSON.parse(stdout);
  expect(outcomes).toBe(2 * presets.length);
  // A leak of 100 KB a machine would exceed this.
  expect(kilobytes).toBeLessThan(100 * MACHINES);
});
