// From a function's blocks to assembly: scheduled, with real registers, hints and padding.

import { misuse } from '../../kernel/values.js';
import type { SpuCore } from '../../machine/spu.js';
import { formatInstruction } from '../asm/print.js';
import type { Pipe } from '../isa/operation.js';
import { allocate, FREE_REGISTERS } from './allocate.js';
import { type Block, coalesce, sharedRegisters } from './routine.js';
import { schedule } from './schedule.js';

interface Line {
  readonly text: string;
  readonly pipe: Pipe;
}

export interface Compiled {
  readonly lines: readonly string[];
  readonly clobbers: ReadonlySet<number>;
}

const BUDGET_STEP = 12;
/** A hint reaches 255 instructions, and a cycle has at most two. */
const HINT_REACH = 120;

/** Puts a hint in the last free odd slot that is early enough, or else at the start. */
function addHint(cycles: Line[][], text: string, { branch }: SpuCore): void {
  const hint: Line = { text, pipe: 'odd' };
  const first = Math.max(0, cycles.length - HINT_REACH);
  let between = 0;
  for (let at = cycles.length - 1; at >= first; between += cycles[at--].length) {
    const isEarly = between >= branch.hintDistance && cycles.length - at >= branch.hintLatency;
    if (isEarly && cycles[at].length < 2 && cycles[at][0]?.pipe !== 'odd')
      return void cycles[at].push(hint);
  }
  // A short block is padded, if to wait for the hint costs less than to do without.
  const padding = Math.max(0, branch.hintDistance - between);
  const hinted = Math.max(branch.hintLatency, cycles.length + padding + 1);
  if (padding > 0 && hinted >= cycles.length + branch.penalty) return;
  const nops = Array.from({ length: padding }, (): Line[] => [{ text: 'nop', pipe: 'even' }]);
  cycles.splice(first, 0, [hint], ...nops);
}

/** A pair must start a doubleword. The nop that sees to it pairs with a lone instruction before. */
function layOut(cycles: readonly Line[][], isAligned: boolean, { issue }: SpuCore): string[] {
  const lines: Line[] = [];
  for (const cycle of cycles) {
    if (issue.model === 'pipes' && cycle.length === 2 && lines.length % 2 === +isAligned) {
      if (lines.at(-1)?.pipe === 'odd') lines.splice(-1, 0, { text: 'nop', pipe: 'even' });
      else lines.push({ text: 'lnop', pipe: 'odd' });
    }
    lines.push(...cycle);
  }
  return lines.map(({ text }) => text);
}

export function compile(name: string, blocks: readonly Block[], core: SpuCore): Compiled {
  coalesce(blocks);
  const shared = sharedRegisters(blocks);
  for (let budget = FREE_REGISTERS; budget > -BUDGET_STEP; budget -= BUDGET_STEP) {
    const schedules = blocks.map(({ ops }) => schedule(ops, shared, budget, core));
    const allocation = allocate(
      blocks.map((block, index) => ({ ...block, ops: schedules[index].flat() })),
    );
    if (!allocation) continue;
    const { chosen, saves } = allocation;
    // No function can call itself, so each has one place for what it saves.
    const area = `.L${name}.saves`;
    const moveAll = (instruction: string, registers: readonly number[] = []) =>
      registers.map((register, at): Line[] => [
        { text: `${instruction} $${register},${area}+${16 * at}`, pipe: 'odd' },
      ]);

    const textOf = (operand: number | string = '') =>
      typeof operand === 'string' ? operand : `$${chosen.get(operand) ?? operand}`;
    const lines = ['.align 3', `.type ${name}, @function`, `${name}:`];
    let words = 0;
    for (const [index, { label, ending }] of blocks.entries()) {
      const cycles = schedules[index].map((ops) =>
        ops.map(({ operation, operands }): Line => ({
          text: formatInstruction(operation, operands.map(textOf)),
          pipe: operation.pipe,
        })),
      );
      cycles.unshift(...moveAll('lqa', saves[index - 1]));
      cycles.push(...moveAll('stqa', saves[index]));
      if (ending?.hint) addHint(cycles, ending.hint(`${label}.end`, textOf(ending.register)), core);
      const body = layOut(cycles, words % 2 === 0, core);
      if (ending) body.push(`${label}.end: ${ending.text(textOf(ending.register))}`);
      lines.push(`${label}:`, ...body);
      words += body.length;
    }
    const savedBytes = 16 * Math.max(...saves.map(({ length }) => length));
    if (savedBytes > 0) lines.push(`.data; .align 4; ${area}: .skip ${savedBytes}; .text`);
    const inner = blocks.flatMap(({ ending }) => [...(ending?.clobbers ?? [])]);
    return { lines, clobbers: new Set([...chosen.values(), ...inner]) };
  }
  throw misuse(
    `${name} keeps more than ${FREE_REGISTERS} values at once. Store some of them in memory.`,
  );
}
