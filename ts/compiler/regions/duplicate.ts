// Tail duplication. A short block that has become a region of its own, because several lead to it,
// is copied into each of them, which spares a jump.

import { copyBlock, countOps, incomingEdges } from '../ir/edit.js';
import { isHeader } from '../ir/graph.js';
import type { Block, Routine } from '../ir/ir.js';
import { rebuildSsa } from '../ir/ssa.js';
import type { Region } from './region.js';

const MOST_OPS = 10;
/** A block this short, such as a loop's test, is mostly a jump however many values pass through. */
const TINY_OPS = 3;
const MOST_COPIES = 4;
/** An edge that is taken less often, for each run of the routine or of the block, keeps its jump. */
const LEAST_FREQUENCY = 0.1;

function isShortTail({ head, blocks }: Region): boolean {
  const { end, predecessors, parameters } = head;
  // The code after a call, and a jump table's entries, belong to one block.
  const endsFreely = end.kind === 'jump' || end.kind === 'branch' || end.kind === 'return';
  const isSwitched = predecessors.some((block) => block.end.kind === 'switch');
  return (
    (head.ops.length + parameters.length <= MOST_OPS || head.ops.length <= TINY_OPS) &&
    countOps(blocks) <= 4 * MOST_OPS &&
    endsFreely &&
    predecessors.length > 1 &&
    !isSwitched
  );
}

/** Returns whether it copied anything, after which the regions must be formed again. */
export function duplicateTails(routine: Routine, regions: readonly Region[]): boolean {
  const touched = new Set<Block>();
  for (const region of regions) {
    const { head } = region;
    if (
      isHeader(head) ||
      !isShortTail(region) ||
      head.predecessors.some((block) => touched.has(block))
    )
      continue;
    const ways = incomingEdges(head).map((edge, index) => {
      const { end, frequency, chances } = head.predecessors[index];
      return { edge, frequency: frequency * chances[end.edges.indexOf(edge)] };
    });
    const frequent = ways.filter(
      ({ frequency }) => frequency >= LEAST_FREQUENCY * Math.max(1, head.frequency),
    );
    for (const { edge } of frequent.slice(0, Math.min(MOST_COPIES, ways.length - 1))) {
      edge.target = copyBlock(routine, head);
      touched.add(head);
    }
  }
  if (touched.size > 0) rebuildSsa(routine);
  return touched.size > 0;
}
