// TriMedia code as a profile sees it. Jumps land after their delay, and a call is just a jump.

import { printIssue } from '../asm/print.js';
import type { PlacedInstruction } from '../image/code.js';
import { UNCOMPRESSED } from '../isa/encoding.js';
import type { Issue } from '../isa/instruction.js';
import { Register } from '../isa/state.js';
import { type Core, delayInstructions } from '../machine/machine.js';
import type { Listing } from '../image/listing.js';

const isJump = ({ operation }: Issue) => operation.name.includes('jmp');

function isAlwaysTaken({ operation: { name }, guard, sources }: Issue): boolean {
  const passing = name.endsWith('t') ? Register.one : Register.zero;
  return guard === Register.one && (name.endsWith('i') || sources[0] === passing);
}

interface Jump {
  readonly issue: Issue;
  /** Unknown for a return, a switch and a call through a pointer. */
  readonly target?: number;
  readonly isCall: boolean;
}

/** The jumps of each instruction. Constants are followed down the code, ignoring its branches. */
function jumpsOf(code: readonly PlacedInstruction[], delay: number): Jump[][] {
  const constants = new Map<number, number>();
  const loaded = new Set<number>();
  for (const { operation, modifier } of code.flatMap(({ instruction }) => instruction)) {
    if (operation.name === 'uimm') loaded.add(modifier >>> 0);
  }
  const jumps = code.map(({ instruction }) => {
    const targets = instruction.filter(isJump).map((issue) => {
      const isDirect = issue.operation.modifier !== undefined;
      return { issue, target: isDirect ? issue.modifier >>> 0 : constants.get(issue.sources[1]) };
    });
    for (const { operation, results, modifier } of instruction) {
      for (const result of results) constants.delete(result);
      const isKept = operation.name === 'uimm' && results[0] !== Register.returnAddress;
      if (isKept) constants.set(results[0], modifier >>> 0);
    }
    return targets;
  });
  // A call has loaded the address that follows its delay, to return to.
  return jumps.map((issued, index) =>
    issued.map(({ issue, target }) => {
      const isReturn = issue.sources[1] === Register.returnAddress;
      const staysInside = target !== undefined && target > code[0].address && target <= endOf(code);
      const isCall = !isReturn && !staysInside && loaded.has(code[index + delay + 1]?.address);
      return { issue, target, isCall };
    }),
  );
}

const endOf = (code: readonly PlacedInstruction[]) => code[code.length - 1].address;

function successorsOf(
  code: readonly PlacedInstruction[],
  delay: number,
  hasRun: (index: number) => boolean,
): number[][] {
  const indexes = new Map(code.map(({ address }, index) => [address, index]));
  const jumps = jumpsOf(code, delay);
  const switches: number[] = [];
  const successors = code.map((_, index) => {
    if (!hasRun(index)) return [];
    const landing = (jumps[index - delay] ?? []).filter(({ isCall }) => !isCall);
    const next = landing.some(({ issue }) => isAlwaysTaken(issue)) ? [] : [index + 1];
    for (const { issue, target } of landing) {
      if (target !== undefined) next.push(indexes.get(target) ?? code.length);
      else if (issue.sources[1] !== Register.returnAddress) switches.push(index);
    }
    return next.filter((successor) => successor < code.length && hasRun(successor));
  });

  // A switch must have led to each jump target that ran, and that nothing else leads to.
  const reached = new Set([0, ...successors.flat()]);
  const cases = [...code.keys()].filter(
    (index) => code[index].format === UNCOMPRESSED && hasRun(index) && !reached.has(index),
  );
  for (const index of switches) successors[index] = successors[index].concat(cases);
  return successors;
}

export const listing: Listing = {
  operationsAt: (map, address) =>
    (map.instructionAt(address)?.instruction ?? []).map((issue) => ({
      slot: issue.slot,
      unit: issue.operation.unit,
      text: printIssue(issue, map),
    })),

  flowIn(map, owner, hasRun) {
    const code = map.instructionsIn(owner);
    const delay = delayInstructions(map.image.core as Core);
    return {
      addresses: code.map(({ address }) => address),
      successors: successorsOf(code, delay, (index) => hasRun(code[index].address)),
      slotOfJump: (index, target) =>
        code[index].instruction.find((each) => isJump(each) && each.modifier >>> 0 === target)
          ?.slot,
    };
  },
};
