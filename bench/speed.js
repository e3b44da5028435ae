// Whole processes side by side: each engine against its peers, on the same source and input.
import { resolveMachine } from '../dist/machine/resolve.js';
import { buildForHost, buildForRiscV, buildImage, RISCV_GCC, simulation } from './programs.js';
import { canMeasure, execute, GNU_TIME, lastPeak, notingPeak, printTable } from './tools.js';
import { ratio, readJson, readResult, seconds, timeTasks } from './tools.js';

// The TM3270's caches. Cachegrind always has a second level as well.
export const CACHEGRIND = [
  ...['valgrind', '--tool=cachegrind', '--cache-sim=yes', '--cachegrind-out-file=/dev/null'],
  ...['--I1=65536,8,128', '--D1=131072,4,128', '--LL=8388608,16,128'],
];
const PEERS = [
  { name: 'Cachegrind', needs: ['gcc', 'valgrind'], build: buildForHost, prefix: CACHEGRIND },
  {
    name: 'QEMU',
    needs: [RISCV_GCC, 'qemu-riscv64'],
    build: buildForRiscV,
    prefix: ['qemu-riscv64'],
  },
  { name: 'gcc', needs: ['gcc'], build: buildForHost, prefix: [] },
];
/** The ts engine gets this share of the input. */
const SHORT_SHARE = 1 / 20;
const CHIP_MEGAHERTZ = resolveMachine({ machine: 'tm3270' }).clock;

/** Each command takes the program's arguments. */
function commandsFor(program, peers, engines, hasTime) {
  const files = new Map(
    [...new Set(peers.map(({ build }) => build))].map((build) => [build, build(program)]),
  );
  const image = buildImage(program);
  const wrap = hasTime ? notingPeak : (command) => command;
  return Object.fromEntries([
    ...peers.map(({ name, build, prefix }) => [
      name,
      (args) => [...prefix, files.get(build), ...args],
    ]),
    ...engines.map((name) => [name, (args) => wrap(simulation(image, name, args))]),
  ]);
}

/** Times the named commands, checks that they agree, and gives a record for each engine. */
function compare(program, commands, peers, engines, length, { clip, rounds, hasTime }) {
  const names = [...peers.map(({ name }) => name), ...engines];
  const [results, peaks] = [{}, {}];
  const tasks = names.map((name) => {
    const output = `${name}.out`;
    const args = program.args(clip, length, output);
    const task = () => {
      const printed = execute(commands[name](args));
      results[name] = () => (args.includes(output) ? readResult(output) : printed);
      if (hasTime && engines.includes(name)) peaks[name] = lastPeak();
    };
    return [name, task];
  });
  const times = timeTasks(Object.fromEntries(tasks), rounds);

  const expected = results[names[0]]();
  const odd = names.find((name) => !results[name]().equals(expected));
  if (odd) throw new Error(`${program.name} gave one result on ${names[0]}, and another on ${odd}`);
  return engines.map((engine) => ({
    program: program.name,
    engine,
    time: times[engine],
    peerTimes: peers.map(({ name }) => times[name]),
    megahertz: readJson(`${engine}.json`).cycles / times[engine] / 1e6,
    peak: peaks[engine] ?? '',
  }));
}

function printEngine(engine, peers, records) {
  const figures = records.map(({ time, peerTimes, megahertz }) => [
    ...peerTimes.map((peerTime) => time / peerTime),
    megahertz,
    megahertz / CHIP_MEGAHERTZ,
  ]);
  const means = figures[0].map(
    (_, column) =>
      figures.reduce((product, row) => product * row[column], 1) ** (1 / figures.length),
  );
  const shown = (row) => row.map((value) => (value < 10 ? ratio(value) : value.toFixed(0)));
  printTable(`The ${engine} engine`, [
    [
      ...['Program', 'Time', ...peers.map(({ name }) => `÷ ${name}`)],
      ...['Simulated MHz', `÷ ${CHIP_MEGAHERTZ} MHz`, 'Peak memory'],
    ],
    ...records.map(({ program, time, peak }, index) => [
      program,
      seconds(time),
      ...shown(figures[index]),
      peak,
    ]),
    ['Geometric mean', '', ...shown(means), ''],
  ]);
}

export function run({ programs, engines, clip, rounds }) {
  const peers = PEERS.filter(({ name, needs }) => canMeasure(name, ...needs));
  const options = { clip, rounds, hasTime: canMeasure('peak memory', GNU_TIME) };
  const groups = [
    [engines.filter((engine) => engine !== 'ts'), 1],
    [engines.filter((engine) => engine === 'ts'), SHORT_SHARE],
  ].filter(([group]) => group.length > 0);
  const records = programs.flatMap((program) => {
    const commands = commandsFor(program, peers, engines, options.hasTime);
    return groups.flatMap(([group, share]) =>
      compare(program, commands, peers, group, Math.ceil(program.length * share), options),
    );
  });
  if (records.length === 0) return;

  const recordsOf = (engine) => records.filter((record) => record.engine === engine);
  printTable('The peers', [
    ['Program', ...peers.map(({ name }) => name)],
    ...recordsOf(records[0].engine).map(({ program, peerTimes }) => [
      program,
      ...peerTimes.map(seconds),
    ]),
  ]);
  for (const engine of engines) printEngine(engine, peers, recordsOf(engine));
}
