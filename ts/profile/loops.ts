// Finds the loops in a function's machine code, so that assembly and foreign modules have them too.
//
// A loop is a set of instructions that can all reach each other. Without the jumps to its first
// instruction, the sets that remain are the loops inside it.

import type { ControlFlow } from '../image/listing.js';

export interface CodeLoop {
  /** These are indexes into the function's instructions. */
  readonly header: number;
  /** Those of inner loops included. */
  readonly members: readonly number[];
  /** An index into the list of loops, in which outer ones come first. */
  readonly parent?: number;
}

/** The strongly connected sets that hold a cycle, by Tarjan's method without recursion. */
function cyclesAmong(nodes: readonly number[], successorsAt: (node: number) => number[]) {
  const order = new Map<number, number>();
  const open: number[] = [];
  const cycles: number[][] = [];
  const visit = (node: number) => {
    order.set(node, open.length);
    return { node, lowest: open.push(node) - 1, waiting: successorsAt(node) };
  };
  for (const root of nodes) {
    const path = order.has(root) ? [] : [visit(root)];
    for (let top; (top = path.at(-1));) {
      const next = top.waiting.pop();
      if (next !== undefined) {
        if (order.has(next)) top.lowest = Math.min(top.lowest, order.get(next)!);
        else path.push(visit(next));
        continue;
      }
      path.pop();
      if (top.lowest < order.get(top.node)!) {
        path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, top.lowest);
        continue;
      }
      const members = open.splice(top.lowest);
      for (const member of members) order.set(member, Infinity);
      if (members.length > 1 || successorsAt(top.node).includes(top.node)) cycles.push(members);
    }
  }
  return cycles;
}

/** Deeper loops count as part of the one around them, which bounds the work. */
const DEEPEST_LOOP = 16;

/** The loops among the instructions that ran. */
export function findLoops(
  { addresses, successors }: ControlFlow,
  hasRun: (address: number) => boolean,
): CodeLoop[] {
  const loops: CodeLoop[] = [];
  const search = (nodes: number[], depth: number, parent?: number) => {
    const targets = new Set(nodes);
    if (parent !== undefined) targets.delete(loops[parent].header);
    const within = (node: number) => successors[node].filter((next) => targets.has(next));
    // The search enters each set at its first member.
    for (const members of cyclesAmong(nodes, within).reverse()) {
      const index = loops.push({ header: members[0], members, parent }) - 1;
      if (depth < DEEPEST_LOOP) search(members, depth + 1, index);
    }
  };
  search(
    [...addresses.keys()].filter((index) => hasRun(addresses[index])),
    1,
  );
  return loops;
}

/** The jump that goes back to a loop's header from furthest down, if there is a direct one. */
export function closingJump(flow: ControlFlow, { header, members }: CodeLoop) {
  for (const index of members.toSorted((first, second) => second - first)) {
    const slot = flow.slotOfJump(index, flow.addresses[header]);
    if (slot !== undefined) return { address: flow.addresses[index], slot };
  }
  return undefined;
}
