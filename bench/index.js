// Runs the benchmarks. docs/performance.md gives the method and the figures.
import { cpus } from 'node:os';
import { Argument, program as command } from 'commander';
import { programs } from './programs.js';

const SUITES = [
  'speed',
  'overheads',
  'sweep',
  'compiler',
  'rfu',
  'netlist',
  'spu',
  'superscalar',
  'pnx1300',
];
const list = (text) => text.split(',');

command
  .name('npm run bench --')
  .addArgument(new Argument('[suite...]', 'what to measure; all by default').choices(SUITES))
  .option('--clip <video>', 'make the inputs from this video, not from a synthetic scene')
  .option('--programs <names>', 'only these programs', list)
  .option('--engines <names>', 'only these engines', list, ['native', 'interpreter', 'ts'])
  .option('--rounds <count>', 'report the median of this many runs', Number, 3)
  .parse();

const options = command.opts();
const chosen = programs.filter(({ name }) => options.programs?.includes(name) ?? true);
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const suite of command.args.length > 0 ? command.args : SUITES) {
  const { run } = await import(`./${suite}.js`);
  await run({ ...options, programs: chosen });
}
