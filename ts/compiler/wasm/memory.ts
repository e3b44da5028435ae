// Loads, stores and bulk memory. Linear memory starts at address 0, so a pointer is an address.

import { isWide } from '../../machine/machine.js';
import { literal } from '../ir/builder.js';
import { ZERO, type Value } from '../ir/ir.js';
import type { Emitter, Words } from './emitter.js';
import { signExtended } from './pairs.js';

/** Longer copies and fills of a known length are calls. */
const MOST_INLINE_BYTES = 128;

interface Place {
  readonly address: Value;
  readonly offset: number;
  /** The widest access that the core can make here. */
  readonly widest: number;
}

function placeOf(emitter: Emitter, address: Value, alignment: number, offset: number): Place {
  return { address, offset, widest: emitter.program.core.unalignedAccess ? 4 : 2 ** alignment };
}

const after = (place: Place, bytes: number): Place => ({ ...place, offset: place.offset + bytes });

function loadWord(emitter: Emitter, place: Place, size: number, signed: boolean): Value {
  const { address, offset, widest } = place;
  if (size <= widest) {
    const name = size === 4 ? 'ld32d' : `${signed ? 'i' : 'u'}ld${size * 8}d`;
    return emitter.load(name, address, offset);
  }
  if (size === 4 && widest === 1) return loadAcrossWords(emitter, place);
  const half = size / 2;
  const low = loadWord(emitter, place, half, false);
  const high = loadWord(emitter, after(place, half), half, signed);
  return emitter.op('bitor', low, emitter.op('asl', high, literal(half * 8)));
}

/** Two aligned loads are cheaper than four of a byte. */
function loadAcrossWords(emitter: Emitter, { address, offset }: Place): Value {
  const start = emitter.op('iadd', address, literal(offset & 3));
  const base = emitter.op('bitand', start, literal(~3));
  const [low, high] = [0, 4].map((step) => emitter.load('ld32d', base, (offset & ~3) + step));
  const bits = emitter.op('asl', emitter.op('bitand', start, literal(3)), literal(3));
  const top = emitter.op('asl', high, emitter.op('isub', literal(32), bits));
  return emitter.op('bitor', emitter.op('lsr', low, bits), top);
}

function storeWord(emitter: Emitter, place: Place, size: number, word: Value): void {
  const step = Math.min(size, place.widest);
  for (let done = 0; done < size; done += step) {
    const part = done === 0 ? word : emitter.op('lsr', word, literal(done * 8));
    emitter.store(step, part, place.address, place.offset + done);
  }
}

/** The bytes that an instruction such as `i64.load16_s` moves. */
function sizeOf(name: string): number {
  return parseInt(/(?:load|store)(\d+)/.exec(name)?.[1] ?? name.slice(1)) / 8;
}

/** Whether eight bytes can be moved at once. A dialect has registers for doubles. */
const isWhole = ({ program }: Emitter, name: string, alignment: number) =>
  program.dialect ? name.startsWith('f64') : alignment === 3 && isWide(program.core);

export function load(
  emitter: Emitter,
  name: string,
  [alignment, offset]: readonly number[],
  [address]: Words,
): Words {
  const place = placeOf(emitter, address, alignment, offset);
  const [size, signed] = [sizeOf(name), name.endsWith('_s')];
  if (size === 8 && isWhole(emitter, name, alignment))
    return emitter.split(emitter.load('ld64d', address, offset));
  const low = loadWord(emitter, place, Math.min(size, 4), signed);
  if (size === 8) return [low, loadWord(emitter, after(place, 4), 4, false)];
  if (!name.startsWith('i64')) return [low];
  return signed ? signExtended(emitter, low) : [low, ZERO];
}

export function store(
  emitter: Emitter,
  name: string,
  [alignment, offset]: readonly number[],
  [address]: Words,
  [low, high]: Words,
): void {
  const place = placeOf(emitter, address, alignment, offset);
  const size = sizeOf(name);
  if (size === 8 && isWhole(emitter, name, alignment))
    return emitter.store(8, emitter.join([low, high]), address, offset);
  storeWord(emitter, place, Math.min(size, 4), low);
  if (size === 8) storeWord(emitter, after(place, 4), 4, high);
}

/** The offset and size of each access that covers a short, known length. */
function inlinePieces(emitter: Emitter, length: Value): [number, number][] | undefined {
  const bytes = emitter.routine.numberOf(length) ?? -1;
  const widest = emitter.program.core.unalignedAccess ? 4 : 1;
  if (bytes < 0 || bytes > (MOST_INLINE_BYTES * widest) / 4) return undefined;
  const pieces: [number, number][] = [];
  for (let done = 0, size = widest; done < bytes; done += size) {
    while (size > bytes - done) size /= 2;
    pieces.push([done, size]);
  }
  return pieces;
}

export function copyMemory(emitter: Emitter, to: Value, from: Value, length: Value): void {
  const pieces = inlinePieces(emitter, length);
  if (!pieces) {
    const name = emitter.program.core.unalignedAccess ? 'copy_unaligned' : 'copy_aligned';
    emitter.callRuntime(name, [to, from, length]);
    return;
  }
  // The two ranges may overlap, so every load comes before any store.
  const words = pieces.map(([offset, size]) =>
    loadWord(emitter, { address: from, offset, widest: 4 }, size, false),
  );
  pieces.forEach(([offset, size], index) => emitter.store(size, words[index], to, offset));
}

export function fillMemory(emitter: Emitter, to: Value, byte: Value, length: Value): void {
  const pair = emitter.op('packbytes', byte, byte);
  const word = emitter.op('pack16lsb', pair, pair);
  const pieces = inlinePieces(emitter, length);
  if (!pieces) emitter.callRuntime('fill_memory', [to, word, length]);
  else for (const [offset, size] of pieces) emitter.store(size, word, to, offset);
}

/** `segment` is the address of a passive segment's length, which its bytes follow. */
export function initialiseMemory(emitter: Emitter, segment: Value, [to, from, length]: Words) {
  const available = emitter.load('ld32d', segment, 0, 'globals');
  const isOutside = emitter.op('ugtr', emitter.op('dspuadd', from, length), available);
  emitter.stopIf(isOutside, 'trap.outOfBounds');
  const bytes = emitter.op('iadd', segment, literal(4));
  copyMemory(emitter, to, emitter.op('iadd', bytes, from), length);
}
