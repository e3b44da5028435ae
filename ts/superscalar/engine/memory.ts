import { initialMemory } from '../../engine/reset.js';
import type { Image } from '../../image/image.js';
import type { SuperscalarMachine } from '../../machine/superscalar.js';
import { Cell } from '../isa/state.js';
import { type CoreState, Scalar } from './state.js';

/** The guest's bytes, and where it may store. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(
    private readonly image: Image,
    machine: SuperscalarMachine,
    private readonly state: CoreState,
  ) {
    this.bytes = initialMemory(image, machine);
    this.view = new DataView(this.bytes.buffer);
  }

  isWritable(address: number, size: number): boolean {
    const { heap, stack, statics } = this.image;
    if (address >= stack.start) return address + size <= statics.end;
    return address >= heap.start && address + size <= this.state.scalars[Scalar.heapEnd];
  }

  /** Into `Cell.loaded`. What lies outside memory reads as zero. */
  load(address: number, size: number): void {
    const { cells } = this.state;
    if (address + size > this.bytes.length) cells.fill(0, Cell.loaded, Cell.stored);
    else if (size === 1) cells[Cell.loaded] = this.bytes[address];
    else if (size === 2) cells[Cell.loaded] = this.view.getUint16(address, true);
    else {
      for (let word = 0; 4 * word < size; word++) {
        cells[Cell.loaded + word] = this.view.getInt32(address + 4 * word, true);
      }
    }
  }

  /** One word, or its low bytes. */
  store(address: number, size: number, word: number): void {
    if (size === 1) this.bytes[address] = word;
    else if (size === 2) this.view.setUint16(address, word, true);
    else this.view.setInt32(address, word, true);
  }
}
