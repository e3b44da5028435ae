// An image's code as every engine sees it: decoded, checked against the machine, and with each
// operation's effects in terms of cells.

import type { Image } from '../image/image.js';
import { decodeInstruction, UNCOMPRESSED, UNCOMPRESSED_BYTES } from '../isa/encoding.js';
import { effectsOf, registerValue, type Issue } from '../isa/instruction.js';
import { isAvailable, unitClasses, type Operation } from '../isa/operation.js';
import { FIRST_HIGH_CELL, Pcsw, Register, SpecialCell } from '../isa/state.js';
import { unitOf, writeLatency, type Machine } from '../machine/machine.js';
import type { Access, Effects, Update } from '../micro/effects.js';
import { and, ne, select, type Value } from '../micro/expression.js';
import { ownOperationsOf } from '../machine/own/operations.js';
import { bankConflicts } from './bank-conflicts.js';

const CHUNK_BYTES = 32;

/** One operation. Nothing happens unless bit 0 of the guard is set. */
export interface Action {
  readonly guard: Value;
  readonly access?: Access;
  /** Results and updates alike, all landing after `latency` instructions. */
  readonly writes: readonly Update[];
  readonly latency: number;
  readonly jump?: Value;
  readonly interruptible?: boolean;
  readonly hostCall?: number;
  /** An index into `unitClasses`. Nothing for an action that is no operation. */
  readonly unit?: number;
  /** The size of its meaning, if it is a design's, which may be far larger than any other. */
  readonly steps: number;
}

export interface FetchedInstruction {
  readonly address: number;
  readonly length: number;
  readonly nextFormat: number;
  /** The instruction-cache lines to look up: a jump target's, and any that the code enters. */
  readonly lines: readonly number[];
  readonly actions: readonly Action[];
}

export const TWO_JUMPS = 'two jumps are taken in one instruction';

/** A core without unaligned access drops the low address bits, and notes a store that had any. */
function aligned(effects: Effects): Effects {
  const { access, updates = [] } = effects;
  if (!access || access.kind === 'cache' || access.size === 1) return effects;
  // A 64-bit access drops them in its own meaning.
  if (effects.highResults || 'high' in access) return effects;
  const lowBits = Math.min(access.size, 4) - 1;
  const dropped = { ...effects, access: { ...access, address: and(access.address, ~lowBits) } };
  if (access.kind === 'load') return dropped;
  const value = select(ne(and(access.address, lowBits), 0), Pcsw.misalignedStore, 0);
  return { ...dropped, updates: [...updates, { cell: SpecialCell.pcsw, merge: 'or', value }] };
}

export class Program {
  private readonly own: readonly Operation[];

  constructor(
    private readonly image: Image,
    private readonly machine: Machine,
  ) {
    this.own = ownOperationsOf(machine);
  }

  holds(address: number): boolean {
    const { text } = this.image;
    return address >= text.address && address < text.address + text.bytes.length;
  }

  /** Whether a jump here stalls, because the target lies across two fetch chunks. */
  straddlesChunks(target: number): boolean {
    const spills = (target % CHUNK_BYTES) + UNCOMPRESSED_BYTES > CHUNK_BYTES;
    return spills && this.machine.icache.chunkStall;
  }

  /** The instruction at an address, or why it is illegal. */
  decode(address: number, format: number, bigEndian: boolean): FetchedInstruction | string {
    const { text } = this.image;
    const decoded = decodeInstruction(text.bytes, address - text.address, format, this.own);
    if (decoded.problem) return decoded.problem;
    const actions: Action[] = [];
    for (const issue of decoded.instruction) {
      const problem = this.problemWith(issue);
      if (problem) return problem;
      actions.push(this.actionOf(issue, bigEndian));
    }
    if (this.machine.dcache.bankConflicts) actions.unshift(...bankConflicts(actions));

    const { length, nextFormat } = decoded;
    const { line } = this.machine.icache;
    const lines = [];
    const first = address - (address % line);
    if (format === UNCOMPRESSED || first === address) lines.push(first);
    if (address + length > first + line) lines.push(first + line);
    return { address, length, nextFormat, lines, actions };
  }

  private problemWith({ operation, slot }: Issue): string | undefined {
    const { isa, name } = this.machine;
    if (!isAvailable(operation, isa)) return `${name} has no ${operation.name}`;
    if (unitOf(this.machine, operation).slots.includes(slot)) return undefined;
    return `${name} cannot issue ${operation.name} in slot ${slot}`;
  }

  private actionOf(issue: Issue, bigEndian: boolean): Action {
    let effects = effectsOf(issue, bigEndian);
    if (!this.machine.unalignedAccess) effects = aligned(effects);
    const { condition, results = [], highResults, updates = [] } = effects;
    const writes: Update[] = [];
    results.forEach((value, index) => {
      const cell = issue.results[index];
      if (cell <= Register.one) return;
      writes.push({ cell, merge: 'move', value });
      const high = highResults?.[index];
      if (high !== undefined)
        writes.push({ cell: FIRST_HIGH_CELL + cell, merge: 'move', value: high });
    });
    writes.push(...updates);
    let guard = registerValue(issue.guard);
    if (condition !== undefined) guard = guard === 1 ? condition : and(guard, condition);
    return {
      guard,
      access: effects.access,
      writes,
      latency: writeLatency(this.machine, issue.operation),
      jump: effects.jump,
      interruptible: effects.interruptible,
      hostCall: effects.hostCall,
      unit: unitClasses.indexOf(issue.operation.unit),
      steps: issue.operation.own?.steps ?? 0,
    };
  }
}
