// pelsim unit verify.

import type { Command } from 'commander';
import { PelsimError } from '../../../errors.js';
import { checkAllProducts, productModesOf } from '../../../hardware/all-products.js';
import { modeNamed, unitNamed, units } from '../../../hardware/catalogue.js';
import { breakCell } from '../../../hardware/netlist/faults.js';
import type { Design } from '../../../hardware/unit.js';
import { verify } from '../../../hardware/verify.js';
import type { Invocation } from '../../command-list.js';
import { engineOption } from '../../flags.js';
import { counted, duration, percent } from '../../../format.js';
import { clearStatus, print, showStatus } from '../../terminal.js';
import {
  addSizeFlags,
  designOf,
  engineOf,
  printJson,
  wholeNumber,
  type UnitFlags,
} from './flags.js';

interface Flags extends UnitFlags {
  readonly mode?: string;
  readonly cases?: number;
  readonly seed?: number;
  readonly break?: number;
  readonly allProducts?: boolean;
}

interface Outcome {
  readonly unit: string;
  readonly modes: readonly string[];
  readonly cases: number;
  readonly isExhaustive: boolean;
  readonly seconds: number;
  readonly failure?: string;
}

function chosenDesign(name: string, flags: Flags): Design {
  const design = designOf(name, flags);
  return {
    ...design,
    netlist: flags.break === undefined ? design.netlist : breakCell(design.netlist, flags.break),
    modes: flags.mode === undefined ? design.modes : [modeNamed(design, flags.mode)],
  };
}

function* outcomesOf(design: Design, flags: Flags): Generator<Outcome> {
  const unit = design.netlist.name;
  const options = engineOf(flags);
  let start = performance.now();
  const lap = () => {
    const previous = start;
    start = performance.now();
    return (start - previous) / 1000;
  };
  if (!flags.allProducts) {
    showStatus(`pelsim: verifying ${unit}`, true);
    const { modes, failure } = verify(design, { ...options, cases: flags.cases, seed: flags.seed });
    const cases = modes.reduce((sum, mode) => sum + mode.cases, 0);
    const isExhaustive = modes.every((mode) => mode.isExhaustive);
    yield {
      unit,
      modes: modes.map(({ name }) => name),
      cases,
      isExhaustive,
      seconds: lap(),
      failure,
    };
    return;
  }
  for (const mode of productModesOf(design)) {
    const onProgress = (share: number) =>
      showStatus(`pelsim: ${unit} ${mode.name}, ${percent(share, 1)}`, true);
    const { pairs, failure } = checkAllProducts(design, mode, { ...options, onProgress });
    yield {
      unit,
      modes: [mode.name],
      cases: pairs,
      isExhaustive: mode.operands.length === 2,
      seconds: lap(),
      failure,
    };
  }
}

function outcomeText({ unit, modes, cases, isExhaustive, seconds, failure }: Outcome): string {
  if (failure !== undefined) return `${unit}: FAILS on ${failure}\n`;
  const scope = `${modes.length === 1 ? modes[0] : counted(modes.length, 'mode')}, ${counted(cases, 'case')}`;
  return `${unit}: holds (${scope}${isExhaustive ? ', every input' : ''}, ${duration(seconds)})\n`;
}

export function defineChecks(command: Command, invocation: Invocation): void {
  addSizeFlags(command.command('verify'))
    .description('compare netlists with plain integer arithmetic')
    .argument('[unit...]', 'by default, all')
    .option('--mode <name>', 'only this mode')
    .option('--cases <n>', 'random cases for each mode (default: 2000)', wholeNumber(0, 1e12))
    .option('--seed <n>', 'of the random cases (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .option('--break <cell>', 'first make this cell go wrong', wholeNumber(0, 2 ** 31))
    .option('--all-products', 'try every pair of operands in the multiply modes of the arrays')
    .option('--json', 'print JSON')
    .addOption(engineOption())
    .action((names: string[], flags: Flags) => {
      const chosen = names.length > 0 ? names.map(unitNamed) : units;
      const outcomes: Outcome[] = [];
      for (const design of chosen.map(({ name }) => chosenDesign(name, flags))) {
        for (const outcome of outcomesOf(design, flags)) {
          outcomes.push(outcome);
          if (!flags.json) print(outcomeText(outcome));
        }
      }
      clearStatus();
      if (outcomes.length === 0) {
        throw new PelsimError(
          'usage',
          '--all-products needs a multiply mode of up to 16 bits, as sad-multiplier has.',
        );
      }
      if (flags.json) printJson(outcomes);
      if (outcomes.some(({ failure }) => failure !== undefined)) invocation.exitCode = 1;
    });
}
