// A list scheduler for one block. It fills each cycle with the ready instructions that lie on the
// longest paths, as far as the machine's issue model and its registers allow.

import type { SpuCore } from '../../machine/spu.js';
import { type Op, resultsOf, sourcesOf } from './routine.js';

interface Node {
  readonly op: Op;
  readonly successors: [Node, latency: number][];
  /** The block's own registers that it reads or writes. */
  readonly locals: readonly number[];
  waitingFor: number;
  earliest: number;
  height: number;
}

/**
 * Only so many instructions are looked at, so that one part of a long block ends before the next.
 * A wide window finds more to overlap, and a narrow one keeps fewer values at once.
 */
const WINDOWS = [256, 96];

const isStore = ({ operation }: Op) => operation.name.startsWith('stq');
const isChannel = ({ operation }: Op) => operation.unit === 'channel';

function mustFollow(later: Op, earlier: Op): boolean {
  if (isChannel(later) || isChannel(earlier)) return true;
  return later.root === earlier.root && (isStore(later) || isStore(earlier));
}

function graphOf(ops: readonly Op[], shared: ReadonlySet<number>, core: SpuCore): Node[] {
  const writers = new Map<number, Node>();
  const readers = new Map<number, Node[]>();
  const ordered: Node[] = [];
  const latencyOf = ({ op }: Node) => core.latency[op.operation.unit];
  const nodes = ops.map((op) => {
    const [sources, results] = [sourcesOf(op), resultsOf(op)];
    const locals = [...new Set([...sources, ...results])].filter((each) => !shared.has(each));
    const node: Node = { op, successors: [], locals, waitingFor: 0, earliest: 0, height: 0 };
    const follow = (earlier: Node | undefined, latency: number) => {
      if (!earlier || earlier === node) return;
      earlier.successors.push([node, latency]);
      node.waitingFor++;
    };
    for (const register of sources) {
      const writer = writers.get(register);
      if (writer) follow(writer, latencyOf(writer));
      if (!readers.get(register)?.push(node)) readers.set(register, [node]);
    }
    for (const register of results) {
      for (const earlier of [writers.get(register), ...(readers.get(register) ?? [])])
        follow(earlier, 0);
      writers.set(register, node);
      readers.delete(register);
    }
    if (op.root !== undefined || isChannel(op)) {
      for (const earlier of ordered) if (mustFollow(op, earlier.op)) follow(earlier, 0);
      ordered.push(node);
    }
    return node;
  });
  for (const node of nodes.toReversed()) {
    for (const [next, latency] of node.successors)
      node.height = Math.max(node.height, next.height + latency);
  }
  return nodes;
}

/**
 * The instructions of each cycle. Once `budget` of the block's own registers are live, it keeps to
 * the author's order, apart from instructions that need no more.
 */
function scheduleWithin(
  window: number,
  ops: readonly Op[],
  shared: ReadonlySet<number>,
  budget: number,
  core: SpuCore,
): Op[][] {
  const waiting = graphOf(ops, shared, core);
  const usesLeft = new Map<number, number>();
  for (const register of waiting.flatMap(({ locals }) => locals))
    usesLeft.set(register, (usesLeft.get(register) ?? 0) + 1);
  const live = new Set<number>();
  const growth = ({ locals }: Node) =>
    locals.reduce(
      (sum, register) => sum + +!live.has(register) - +(usesLeft.get(register) === 1),
      0,
    );

  const hasPipes = core.issue.model === 'pipes';
  const cycles: Op[][] = [];
  for (let credit = 0; waiting.length > 0; credit %= 1) {
    const issued: Op[] = [];
    // With pipes, the odd instruction of a pair goes second.
    const fits = ({ op, waitingFor, earliest }: Node) =>
      waitingFor === 0 &&
      earliest <= cycles.length &&
      (!hasPipes || op.operation.pipe === (credit >= 2 ? 'even' : 'odd'));
    for (credit += hasPipes ? 2 : core.issue.rate; credit >= 1; credit--) {
      let best: Node | undefined;
      for (const node of waiting.slice(0, window)) {
        if (!fits(node) || (best && node.height <= best.height)) continue;
        if (live.size < budget || node === waiting[0] || growth(node) <= 0) best = node;
      }
      if (!best) continue;
      issued.push(best.op);
      waiting.splice(waiting.indexOf(best), 1);
      for (const register of best.locals) {
        usesLeft.set(register, usesLeft.get(register)! - 1);
        live[usesLeft.get(register) === 0 ? 'delete' : 'add'](register);
      }
      for (const [next, latency] of best.successors) {
        next.waitingFor--;
        next.earliest = Math.max(next.earliest, cycles.length + latency);
      }
    }
    cycles.push(issued);
  }
  return cycles;
}

/** The shortest of the schedules with each window. */
export function schedule(
  ops: readonly Op[],
  shared: ReadonlySet<number>,
  budget: number,
  core: SpuCore,
): Op[][] {
  return WINDOWS.filter((window, index) => index === 0 || window < ops.length)
    .map((window) => scheduleWithin(window, ops, shared, budget, core))
    .reduce((best, cycles) => (cycles.length < best.length ? cycles : best));
}
