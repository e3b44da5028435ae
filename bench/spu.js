// Instructions simulated in a second: the SPU's kernels, against Cachegrind on the H.264 decoder
// whose blocks they work on. Both are timed as whole processes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { saveImage } from '../dist/index.js';
import { recordKernels } from '../dist/spu/h264/program.js';
import { SpuKernel } from '../dist/spu/index.js';
import { buildForHost, programs, simulation } from './programs.js';
import { CACHEGRIND } from './speed.js';
import {
  execute,
  FOLDER,
  PELSIM,
  printTable,
  ratio,
  readJson,
  readResult,
  timeTasks,
} from './tools.js';

const KERNELS = Object.keys(recordKernels);
const CALLS = 500_000;
const FRAMES = 100;
/** The ts engine gets its records once. The others get enough that start-up is a small part. */
const INPUT_BYTES = 400e6;

function cachegrindInstructions() {
  const log = readResult('cachegrind.log').toString();
  return Number(/I\s+refs:\s+([\d,]+)/.exec(log)[1].replaceAll(',', ''));
}

/** A program that calls the kernel again and again on one record. */
function buildLoop(name, machine, file) {
  const kernel = new SpuKernel({ machine });
  const call = recordKernels[name].define(kernel, false);
  const record = kernel.reserve('record', recordKernels[name].recordBytes);
  kernel.main((code) => {
    const pointer = code.variable(record);
    code.loop(CALLS, () => call(code, pointer));
  });
  saveImage(kernel.build(), join(FOLDER, file));
}

function taskFor(kernel, machine, engine, isStreamed) {
  const image = `${kernel}-${machine}${isStreamed ? '' : '-loop'}.pimg`;
  const build = ['build', `app:sarc/${kernel}`, '--machine', machine, '-o', image];
  if (isStreamed) execute([...PELSIM, ...build]);
  else buildLoop(kernel, machine, image);
  const input = `${kernel}.${engine === 'ts' ? 'blocks' : 'repeated'}`;
  const counts = {};
  const task = () => {
    execute(['sh', '-c', `exec "$@" < ${input}`, 'sh', ...simulation(image, engine, [])]);
    Object.assign(counts, readJson(`${engine}.json`));
  };
  const name = `${kernel} on ${machine}, ${isStreamed ? 'streamed' : 'in a loop'}, ${engine}`;
  return { name, task, counts };
}

function tasksFor(engine) {
  if (engine !== 'native') return [taskFor('deblock', 'spu', engine, true)];
  return [false, true].flatMap((isStreamed) =>
    KERNELS.flatMap((kernel) =>
      ['spu', 'sarc'].map((machine) => taskFor(kernel, machine, engine, isStreamed)),
    ),
  );
}

export function run({ clip, engines, rounds }) {
  const decoder = programs.find(({ name }) => name === 'h264dec');
  const args = decoder.args(clip, FRAMES, '/dev/null');
  const host = buildForHost(decoder);
  const capturing = [...decoder.sources, '-DCAPTURE_BLOCKS=1000'];
  execute([buildForHost({ name: 'h264dec-blocks', sources: capturing }), ...args]);
  for (const kernel of KERNELS) {
    const records = readResult(`${kernel}.blocks`);
    const repeated = Buffer.alloc(
      records.length * Math.ceil(INPUT_BYTES / records.length),
      records,
    );
    writeFileSync(join(FOLDER, `${kernel}.repeated`), repeated);
  }

  const runs = engines.flatMap(tasksFor);
  const times = timeTasks(
    {
      cachegrind: () => execute([...CACHEGRIND, '--log-file=cachegrind.log', host, ...args]),
      ...Object.fromEntries(runs.map(({ name, task }) => [name, task])),
    },
    rounds,
  );
  execute(['rm', ...KERNELS.map((kernel) => `${kernel}.repeated`)]);

  const peer = cachegrindInstructions() / times.cachegrind;
  const row = (name, rate) => [name, (rate / 1e6).toFixed(1), ratio(rate / peer)];
  printTable('The SPU', [
    ['Run', 'M instructions/s', '÷ Cachegrind'],
    row('Cachegrind', peer),
    ...runs.map(({ name, counts }) => row(name, counts.instructions / times[name])),
  ]);
}
