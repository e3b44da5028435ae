// pelsim unit list, describe and eval.

import type { Command } from 'commander';
import {
  allowedValues,
  findNamed,
  modeNamed,
  unitNamed,
  units,
} from '../../../hardware/catalogue.js';
import { describe, type Description } from '../../../hardware/describe.js';
import { cyclesOf, evaluate, outputsOver, parseCase } from '../../../hardware/evaluate.js';
import type { CellCounts } from '../../../hardware/netlist/analysis.js';
import { isFunction, type Unit } from '../../../hardware/unit.js';
import { engineOption } from '../../flags.js';
import { counted, grouped, percent, table } from '../../../format.js';
import { print } from '../../terminal.js';
import { addSizeFlags, designOf, engineOf, printJson, type UnitFlags } from './flags.js';

const cellTotal = ({ register, ...cells }: CellCounts) => [
  Object.values(cells).reduce((sum, count) => sum + count),
  register,
];

function cellTable({ parts, cells }: Description): string {
  const row = ([name, counts]: [string, CellCounts]) => [
    name,
    ...Object.values(counts).map(grouped),
  ];
  const rows = [...Object.entries(parts).map(row), row(['all', cells])];
  return table([['part', ...Object.keys(cells)], ...rows], 'lrrrrrrrr');
}

function modeTable({ modes }: Description): string {
  const rows = modes.map(({ name, summary, operands, cells, counters, togglesPerCycle }) => {
    const codings = [...new Set(Object.values(operands))];
    const typed = codings.map((coding) => {
      const names = Object.keys(operands).filter((operand) => operands[operand] === coding);
      return `${names.join(', ')}: ${coding}`;
    });
    return [
      name,
      ...[cells, counters, togglesPerCycle].map(grouped),
      `${summary} (${typed.join('; ')})`,
    ];
  });
  return table([['mode', 'cells', 'counters', 'toggles', 'computes'], ...rows], 'lrrr');
}

function descriptionText(unit: Unit, description: Description): string {
  const { stages, depth, inputs, outputs, trees, sharing, modes } = description;
  const [cells, registers] = cellTotal(description.cells);
  const ports = (widths: Description['inputs']) =>
    Object.entries(widths)
      .map(([name, width]) => `${name}[${width}]`)
      .join(' ');
  const share = (count: number) => `${grouped(count)} cells (${percent(count, cells)})`;
  const facts = [
    ['size', `${counted(cells, 'cell')} and ${counted(registers, 'register')}`],
    ['depth', `${counted(stages, 'stage')}, at most ${counted(depth, 'cell')} deep`],
    ['inputs', ports(inputs)],
    ['outputs', ports(outputs)],
    ...trees.map(({ part, rows, levels }) => [
      'tree',
      `${part}: ${rows} rows in ${counted(levels, 'level')}`,
    ]),
    ...(modes.length > 1
      ? [
          [
            'sharing',
            `${share(sharing.several.cells)} serve several modes, and ${share(sharing.all.cells)} all`,
          ],
        ]
      : []),
    ...Object.entries(unit.parameters).map(([name, parameter]) => [
      '--set',
      `${name}: ${parameter.meaning} (${allowedValues(parameter)}; ${parameter.usual} by default)`,
    ]),
  ];
  return [
    `${unit.name}: ${unit.title}\n`,
    table(facts),
    cellTable(description),
    modeTable(description),
  ].join('\n');
}

function printEvaluation(name: string, modeName: string, words: string[], flags: UnitFlags): void {
  const design = designOf(name, flags);
  const tried = parseCase(modeNamed(design, modeName), words);
  if (isFunction(tried.mode)) {
    const results = evaluate(design, tried, engineOf(flags));
    if (flags.json) return printJson(results);
    return print(
      Object.entries(results)
        .map(([result, values]) => `${result} = ${values.join(',')}\n`)
        .join(''),
    );
  }
  const cycles = outputsOver(design, cyclesOf(design, tried), engineOf(flags));
  if (flags.json) return printJson(cycles);
  const rows = cycles.map((outputs, cycle) => [
    `${cycle}`,
    ...Object.values(outputs).map((bits) => `0x${bits.toString(16)}`),
  ]);
  print(table([['cycle', ...Object.keys(cycles[0])], ...rows], 'r'.repeat(rows[0].length)));
}

export function defineInspections(command: Command): void {
  command
    .command('list', { isDefault: true })
    .description('list the units')
    .allowExcessArguments()
    .option('--json', 'print JSON')
    .action(({ json }: UnitFlags, { args }: Command) => {
      // As the default, this also gets the words that name no command.
      const commands = command.commands.map((known) => ({ name: known.name() }));
      if (args.length > 0) findNamed(commands, args[0], 'pelsim unit has no command');
      if (json)
        return printJson(units.map(({ name, title, parameters }) => ({ name, title, parameters })));
      const advice =
        '`pelsim unit describe <unit>` shows one, and `pelsim unit --help` what else can be done.';
      print(`${table(units.map(({ name, title }) => [name, title]))}\n${advice}\n`);
    });

  addSizeFlags(command.command('describe'))
    .description("count a unit's cells, depth, sharing and toggles, and list its modes")
    .argument('<unit>')
    .option('--json', 'print JSON')
    .action((name: string, flags: UnitFlags) => {
      const description = describe(designOf(name, flags));
      return flags.json
        ? printJson(description)
        : print(descriptionText(unitNamed(name), description));
    });

  addSizeFlags(command.command('eval'))
    .description("run operands through a unit's netlist")
    .argument('<unit>')
    .argument('<mode>')
    .argument('[operand=value...]', 'such as x=-7, x=0xfff9, or p=7,6,3 for lanes')
    .option('--json', 'print JSON')
    .addOption(engineOption())
    .action(printEvaluation);
}
