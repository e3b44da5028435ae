// What a run costs beside simulating: start-up, memory, and profiling.
import { join } from 'node:path';
import { buildImage, simulation } from './programs.js';
import {
  execute,
  lastPeak,
  notingPeak,
  PELSIM,
  printTable,
  ratio,
  ROOT,
  seconds,
  timeTasks,
} from './tools.js';

const START_ROUNDS = 21;

function startUp() {
  const image = buildImage({ name: 'hello', guestInputs: [join(ROOT, 'examples', 'hello.c')] });
  const { node, pelsim } = timeTasks(
    {
      node: () => execute([process.execPath, '-e', '0']),
      pelsim: () => execute([...PELSIM, 'run', image]),
    },
    START_ROUNDS,
  );
  printTable('Start-up', [
    ['`node -e 0`', 'A trivial image', 'Ratio'],
    [seconds(node), seconds(pelsim), ratio(pelsim / node)],
  ]);
}

function peakMegabytes(command) {
  execute(notingPeak(command));
  return lastPeak();
}

export function run({ programs, clip, rounds }) {
  startUp();
  const rows = programs.map((program) => {
    const image = buildImage(program);
    const command = (length, flags) =>
      simulation(image, 'native', program.args(clip, length, 'native.out'), flags);
    const [short, long] = [Math.ceil(program.length / 10), program.length].map((each) =>
      command(each),
    );
    const withProfile = command(program.length, ['--profile', 'profile.json']);
    const { plain, profiled } = timeTasks(
      { plain: () => execute(long), profiled: () => execute(withProfile) },
      rounds,
    );
    return [program.name, peakMegabytes(short), peakMegabytes(long), ratio(profiled / plain)];
  });
  const heads = [
    'Program',
    'Peak memory',
    'Ten times the input',
    'Time with `--profile` ÷ without',
  ];
  printTable('Memory and profiling', [heads, ...rows]);
}
