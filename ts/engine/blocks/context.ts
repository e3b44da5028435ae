// What a block must know about the instructions before it. Code is formed once for each address
// and context, so every latency is settled then, and nothing is queued at run time.

import type { Merge } from '../../micro/effects.js';

/** The nth of these has its value, and any guard, in the nth cell of its region. */
export interface PendingWrite {
  readonly remaining: number;
  readonly cell: number;
  readonly merge: Merge;
  readonly guarded: boolean;
}

export interface PendingJump {
  readonly remaining: number;
  readonly guarded: boolean;
  /** Nothing for a target that is computed. */
  readonly target: number | undefined;
  readonly interruptible: boolean;
}

/** Writes and jumps are in the order of issue. */
export interface Context {
  readonly format: number;
  /** Whether a jump led here, and so may pay a fetch-chunk stall. */
  readonly viaJump: boolean;
  readonly bigEndian: boolean;
  /** Whether blocks are one instruction long, so that a run can stop anywhere. */
  readonly stepping: boolean;
  readonly writes: readonly PendingWrite[];
  readonly jumps: readonly PendingJump[];
}

const stallFree = new WeakMap<Context, Context>();

/** Always the same object for one context, so that its blocks are found quickly. */
export function withoutChunkStall(context: Context): Context {
  let free = stallFree.get(context);
  if (!free) stallFree.set(context, (free = { ...context, viaJump: false }));
  return free;
}

export function keyOf({ format, viaJump, bigEndian, stepping, writes, jumps }: Context): string {
  let key = `${format} ${+viaJump}${+bigEndian}${+stepping}`;
  for (const { remaining, cell, merge, guarded } of writes) {
    key += ` ${remaining}${merge}${cell}${guarded ? '?' : ''}`;
  }
  for (const { remaining, guarded, target, interruptible } of jumps) {
    key += ` ${remaining}${interruptible ? '!' : '>'}${target}${guarded ? '?' : ''}`;
  }
  return key;
}
