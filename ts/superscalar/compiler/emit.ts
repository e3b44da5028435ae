// Orders a routine's blocks, and joins them by branches and jumps.

import type { DataSection } from '../../asm/object.js';
import type { Block } from '../../compiler/ir/ir.js';
import { tableData } from '../../compiler/passes/calls.js';
import { chained } from '../../compiler/regions/layout.js';
import { addressOf, code, type Item, label, oppositeBranch } from '../asm/object.js';
import { Register } from '../isa/state.js';
import type { Assignment } from './allocate.js';
import { Expander } from './expand.js';
import type { Frame } from './frame.js';
import type { Selected } from './lines.js';
import { tableSymbol } from './select.js';

/** To fall through saves a jump's whole instruction, but only a branch's break in fetching. */
const JUMP_WEIGHT = 1.5;

/** A loop's closing branch is best left taken, so that the loop stays in one piece. */
function goesBack(from: Block, { index, ops, end }: Block): boolean {
  const onward = ops.length === 0 && end.kind === 'jump' ? end.edges[0].target.index : index;
  return Math.min(index, onward) <= from.index;
}

function layOut(blocks: readonly Block[], resolve: (block: Block) => Block): Block[] {
  const links = blocks.flatMap((from) => {
    const { end, frequency, chances } = from;
    if (end.kind === 'switch') return [];
    return end.edges.map(({ target }, index) => {
      const share = end.kind === 'jump' ? JUMP_WEIGHT : goesBack(from, target) ? 0 : chances[index];
      return { from, to: resolve(target), weight: frequency * share };
    });
  });
  return chained(blocks, links);
}

/** `setUp` runs first. */
export function emit(
  selected: Selected,
  assignment: Assignment,
  frame: Frame,
  setUp: readonly Item[],
): { items: Item[]; data: DataSection[] } {
  const { routine, lines, traps } = selected;
  const expander = new Expander(selected, assignment, frame);
  const bodies = routine.blocks.map(({ index, end }) =>
    lines[index]
      .slice(0, end.kind === 'branch' ? -1 : undefined)
      .flatMap((line) => expander.expand(line)),
  );

  // Blocks that were only moves are often empty by now. Those that go back stay, lest they loop.
  const standIns = [...routine.blocks];
  for (const { index, end } of routine.blocks.slice(1).reverse()) {
    if (bodies[index].length > 0 || end.kind !== 'jump') continue;
    const { target } = end.edges[0];
    const staysPut = bodies[target.index].length > 0 || target.end.kind !== 'jump';
    if (target.index > index || staysPut) standIns[index] = standIns[target.index];
  }
  const resolve = ({ index }: Block) => standIns[index];
  const labelOf = (block: Block) => `${routine.symbol}.${resolve(block).index}`;

  const items: Item[] = [...setUp, ...frame.enter()];
  const data: DataSection[] = [];
  const kept = routine.blocks.filter((block) => resolve(block) === block);
  layOut(kept, resolve).forEach((block, place, ordered) => {
    const { kind, edges, table, position } = block.end;
    const targets = edges.map(({ target }) => resolve(target));
    items.push(label(labelOf(block)));
    for (const item of bodies[block.index]) items.push(item);
    if (kind === 'switch') {
      const entries = table!.map((edge) => targets[edge]);
      data.push(tableData({ symbol: tableSymbol(routine, block), targets: entries }, labelOf));
      return;
    }
    const next = ordered.at(place + 1);
    if (kind === 'branch') {
      const line = lines[block.index].at(-1)!;
      const isTurned = targets[0] === next || (targets[1] !== next && block.chances[0] < 0.5);
      if (isTurned) targets.reverse();
      const name = isTurned ? oppositeBranch(line.name) : line.name;
      items.push(...expander.expand(line, name, addressOf(labelOf(targets.shift()!))));
    }
    if (targets.length === 0 || targets[0] === next) return;
    items.push({ ...code('jal', Register.zero, addressOf(labelOf(targets[0]))), position });
  });
  return { items: items.concat(traps.flatMap((line) => expander.expand(line))), data };
}
