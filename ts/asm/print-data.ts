// An image's data as assembly text.

import type { Image } from '../image/image.js';
import { hex } from '../text.js';
import { quote } from './print.js';

/** The labels at each address. */
export type Labels = ReadonlyMap<number, readonly string[]>;

const ROW_BYTES = 32;
const EMPTY_BLOCK = Buffer.alloc(2 ** 16);

const isText = (byte: number) => (byte >= 32 && byte < 127) || byte === 10;

function printRow(row: Uint8Array): string {
  if (row.filter(isText).length >= 0.75 * row.length) return `.ascii ${quote(row)}`;
  return `.byte ${row.join(', ')}`;
}

/** By blocks, since a program may reserve a gigabyte. */
function leadingZeroes(bytes: Uint8Array): number {
  let count = 0;
  while (EMPTY_BLOCK.equals(bytes.subarray(count, count + EMPTY_BLOCK.length))) {
    count += EMPTY_BLOCK.length;
  }
  while (bytes[count] === 0) count++;
  return count;
}

function* printBytes(bytes: Uint8Array): Generator<string> {
  for (let offset = 0; offset < bytes.length;) {
    const zeroes = leadingZeroes(bytes.subarray(offset));
    const isGap = zeroes >= ROW_BYTES;
    yield isGap ? `  .skip ${zeroes}` : `  ${printRow(bytes.subarray(offset, offset + ROW_BYTES))}`;
    offset += isGap ? zeroes : ROW_BYTES;
  }
}

export function* printHeap({ heap, heapLimit, data }: Image): Generator<string> {
  if (heapLimit === 0) return;
  yield `\n.memory ${[heap.end, heap.start, heapLimit].map(hex).join(', ')}`;
  for (const { address, bytes } of data) {
    if (address >= heap.end) continue;
    yield `.heap ${hex(address)}`;
    yield* printBytes(bytes);
  }
}

/** A word that holds a label's address is printed as the label, so that the code can be edited. */
export function* printStatics(image: Image, labels: Labels, heading = '.data'): Generator<string> {
  const { start, end } = image.statics;
  const places = [...labels.keys()].filter((address) => address >= start);
  if (start === end && places.length === 0) return;
  const bytes = new Uint8Array(end - start);
  const view = new DataView(bytes.buffer);
  const pointers = new Map<number, string>();
  for (const segment of image.data.filter(({ address }) => address >= start)) {
    bytes.set(segment.bytes, segment.address - start);
    const last = segment.address + segment.bytes.length - 4;
    for (let address = Math.ceil(segment.address / 4) * 4; address <= last; address += 4) {
      const target = labels.get(view.getUint32(address - start, !image.bigEndian));
      const isWhole = [1, 2, 3].every((byte) => !labels.has(address + byte));
      if (target && isWhole) pointers.set(address, target[0]);
    }
  }

  yield `\n${heading}`;
  let printed = start;
  for (const address of Float64Array.from(new Set([...places, ...pointers.keys(), end])).sort()) {
    yield* printBytes(bytes.subarray(printed - start, address - start));
    for (const label of labels.get(address) ?? []) yield `${label}:`;
    if (pointers.has(address)) yield `  .word ${pointers.get(address)}`;
    printed = address + (pointers.has(address) ? 4 : 0);
  }
}
