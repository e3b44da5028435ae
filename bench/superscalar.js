// The out-of-order model against Cachegrind, on the MPEG-2 decoder. Both are timed as whole processes.
import { buildForHost, programs, simulation } from './programs.js';
import { CACHEGRIND } from './speed.js';
import {
  execute,
  PELSIM,
  printTable,
  ratio,
  readJson,
  readResult,
  seconds,
  timeTasks,
} from './tools.js';

const MACHINES = ['superscalar', 'superscalar-vis', 'superscalar-csi'];
const FRAMES = 300;

export function run({ clip, engines, rounds }) {
  const decoder = programs.find(({ name }) => name === 'mpeg2dec');
  const host = buildForHost(decoder);
  const argsFor = (name) => decoder.args(clip, FRAMES, `${name}.out`);
  const engine = engines.find((name) => name !== 'ts') ?? 'interpreter';
  const counts = {};
  const tasks = MACHINES.map((machine) => {
    const image = `mpeg2dec-${machine}.pimg`;
    execute([...PELSIM, 'build', ...decoder.guestInputs, '--machine', machine, '-o', image]);
    const command = simulation(image, engine, argsFor(machine));
    const task = () => {
      execute(command);
      counts[machine] = readJson(`${engine}.json`);
    };
    return [machine, task];
  });
  const peer = [...CACHEGRIND, host, ...argsFor('cachegrind')];
  const times = timeTasks(
    { cachegrind: () => execute(peer), ...Object.fromEntries(tasks) },
    rounds,
  );

  const rows = MACHINES.map((machine) => {
    if (!readResult(`${machine}.out`).equals(readResult('cachegrind.out'))) {
      throw new Error(`mpeg2dec gave another result on ${machine}`);
    }
    const time = times[machine];
    const rate = (counts[machine].instructions / time / 1e6).toFixed(1);
    return [
      machine,
      seconds(times.cachegrind),
      seconds(time),
      ratio(time / times.cachegrind),
      rate,
    ];
  });
  const heads = ['Machine', 'Cachegrind', 'pelsim', 'pelsim ÷ Cachegrind', 'M instructions/s'];
  printTable('The superscalar host', [heads, ...rows]);
}
