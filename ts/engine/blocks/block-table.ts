// The blocks that the addon holds. They are found by address and context, formed when first needed,
// and linked to the exits that lead to them.

import { failure, type Stop } from '../engine.js';
import { Cells, type CodeSetting } from './code.js';
import { NO_EXIT, NO_ROOM, Outcome, type Addon, type NativeMachine } from './native-machine.js';

/** Past this, all blocks are dropped and formed again, so that memory stays bounded. */
const MOST_STEP_WORDS = 16_000_000;

export interface Formed<Outline, Exit> {
  readonly outline: Outline;
  readonly steps: Int32Array;
  readonly exits: readonly Exit[];
  readonly tallies: Int32Array;
}

/** The engine for which a table runs its blocks. */
export interface BlockCore<Context, Outline, Exit> {
  readonly cycle: number;
  readonly pc: number;
  /** The most cycles that a block can take. */
  readonly overshoot: number;
  /** The context at `pc`. With `stepping`, blocks are one instruction long. */
  contextFor(stepping: boolean): Context;
  /**
   * Moves on from an exit. `address` is what it computed, if it has no fixed target. Gives why the
   * run ends, or else whether the exit always leads here with that address.
   */
  follow(exit: Exit, cycle: number, address: number): Stop | boolean;
  /** The block has ended at the instruction at `pc`, which may not write to `address`. */
  refused(block: Outline, cycle: number, pc: number, address: number): Stop;
}

const LIMIT: Stop = { reason: 'limit' };

/** Gives equal contexts one number. */
export class ContextNumbers<Context> {
  private readonly numbers = new Map<string, number>();
  private all: Context[] = [];

  constructor(private readonly keyOf: (context: Context) => string) {}

  numberOf(context: Context): number {
    const key = this.keyOf(context);
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.all.push(context) - 1));
    return number;
  }

  at(number: number): Context {
    return this.all[number];
  }

  clear(): void {
    this.numbers.clear();
    this.all = [];
  }
}

export abstract class BlockTable<Context extends object, Outline, Exit> implements CodeSetting {
  readonly microNumbers: ReadonlyMap<string, number>;
  readonly contexts: ContextNumbers<Context>;
  breakpoints: ReadonlySet<number> = new Set();
  outlines: Outline[] = [];
  exits: Exit[] = [];
  /** Changes whenever numbers of blocks, exits and contexts lose their meaning. */
  generation = 0;
  /** By context and then by address. A context that is met again is known without its key. */
  private blocks: Map<number, number>[] = [];
  private blocksByIdentity = new WeakMap<Context, Map<number, number>>();
  /** Short tables are made afresh for each use, and so are found by their content. */
  private readonly tables = new Map<readonly number[] | string, number>();
  private nextTableCell: number = Cells.tables;
  private stepWords = 0;
  private readonly outcome = new Float64Array(Object.keys(Outcome).length);
  /** It is used again, since new memory costs more than the logging does. */
  private records = new Float64Array(0);

  constructor(
    addon: Addon,
    protected readonly native: NativeMachine,
    keyOf: (context: Context) => string,
  ) {
    this.microNumbers = new Map(addon.microNames.map((name, index) => [name, index]));
    this.contexts = new ContextNumbers(keyOf);
  }

  /** The block, or why its first instruction is illegal. */
  protected abstract form(pc: number, context: Context): Formed<Outline, Exit> | string;

  runUntil(core: BlockCore<Context, Outline, Exit>, cycle: number): Stop {
    return this.run(core, cycle - core.overshoot, false) ?? this.run(core, cycle, true) ?? LIMIT;
  }

  runPast(core: BlockCore<Context, Outline, Exit>, cycle: number): Stop {
    return this.run(core, cycle, false) ?? LIMIT;
  }

  /** Returns nothing if it reaches the limit. */
  private run(core: BlockCore<Context, Outline, Exit>, limit: number, stepping: boolean) {
    const { native, outcome } = this;
    for (let unlinked = NO_EXIT; core.cycle < limit;) {
      const { generation } = this;
      const block = this.find(core.pc, core.contextFor(stepping));
      if (typeof block === 'string')
        return failure({ kind: 'illegal', pc: core.pc, problem: block });
      if (unlinked !== NO_EXIT && generation === this.generation) {
        native.link(unlinked, outcome[Outcome.address], block);
      }
      native.run(block, limit, outcome);
      const exit = outcome[Outcome.exit];
      const cycle = outcome[Outcome.cycle];
      const address = outcome[Outcome.address];
      if (exit < 0)
        return core.refused(this.outlines[-1 - exit], cycle, outcome[Outcome.pc], address);
      const next = core.follow(this.exits[exit], cycle, address);
      if (typeof next !== 'boolean') return next;
      if (this.breakpoints.has(core.pc)) return LIMIT;
      unlinked = next ? exit : NO_EXIT;
    }
    return undefined;
  }

  drainProbe(): Float64Array {
    const length = this.native.drainProbe(this.records);
    if (length > this.records.length) {
      this.native.drainProbe((this.records = new Float64Array(2 * length)));
    }
    return this.records.subarray(0, length);
  }

  placeTable(table: readonly number[]): number {
    const key = table.length > 4 ? table : table.join();
    let first = this.tables.get(key);
    if (first === undefined) {
      this.tables.set(key, (first = this.nextTableCell));
      this.nextTableCell += table.length;
      if (this.nextTableCell > Cells.scratch) return first;
      for (const [index, entry] of table.entries()) this.native.writeCell(first + index, entry);
    }
    return first;
  }

  /** The block's number, or why its first instruction is illegal. */
  find(pc: number, context: Context): number | string {
    const blocks = this.blocksIn(context);
    const known = blocks.get(pc);
    if (known !== undefined) return known;

    const formed = this.form(pc, context);
    if (typeof formed === 'string') return formed;
    const { outline, steps, exits, tallies } = formed;
    this.stepWords += steps.length;
    const isFull = this.stepWords > MOST_STEP_WORDS || this.nextTableCell > Cells.scratch;
    const block = isFull ? NO_ROOM : this.native.addBlock(steps, tallies);
    if (block === NO_ROOM) {
      if (this.outlines.length === 0) throw new Error('one block does not fit in the addon');
      this.clear();
      return this.find(pc, context);
    }
    blocks.set(pc, block);
    this.outlines.push(outline);
    this.exits.push(...exits);
    return block;
  }

  private blocksIn(context: Context): Map<number, number> {
    let blocks = this.blocksByIdentity.get(context);
    if (!blocks) {
      blocks = this.blocks[this.contexts.numberOf(context)] ??= new Map();
      this.blocksByIdentity.set(context, blocks);
    }
    return blocks;
  }

  setBreakpoints(addresses: Iterable<number>): void {
    const old = this.breakpoints;
    this.breakpoints = new Set(addresses);
    // Blocks that end sooner than they need to are still right.
    if ([...this.breakpoints].some((address) => !old.has(address))) this.clear();
  }

  clear(): void {
    this.native.clear();
    this.blocks = [];
    this.blocksByIdentity = new WeakMap();
    this.contexts.clear();
    this.tables.clear();
    this.nextTableCell = Cells.tables;
    this.outlines = [];
    this.exits = [];
    this.stepWords = 0;
    this.generation++;
  }
}
