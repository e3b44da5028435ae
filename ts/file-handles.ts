// Reading and writing files that are already open.

import { readSync, type writeSync } from 'node:fs';
import { digest } from './digest.js';

const FINGERPRINT_BYTES = 2 ** 16;

/** Repeats a read or a write until `buffer` is done or nothing more moves. */
export function transferAll(
  transfer: typeof readSync | typeof writeSync,
  handle: number,
  buffer: Uint8Array,
  position: number | null,
): number {
  const move = transfer as (...args: [number, Uint8Array, number, number, number | null]) => number;
  let done = 0;
  while (done < buffer.length) {
    const at = position === null ? null : position + done;
    const moved = move(handle, buffer, done, buffer.length - done, at);
    if (moved === 0) break;
    done += moved;
  }
  return done;
}

export function readPart(handle: number, start: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  return bytes.subarray(0, transferAll(readSync, handle, bytes, start));
}

/** A digest of a file's two ends. */
export function fingerprintOf(handle: number, size: number): string {
  const length = Math.min(size, FINGERPRINT_BYTES);
  return digest(readPart(handle, 0, length), readPart(handle, size - length, length));
}
