// What audio in and audio out share. On the pins a sample is always two signed 16-bit values.

import { endianness } from 'node:os';
import { fieldOf } from '../registers.js';
import { Control, Serial } from './registers.js';
import { synthesizerPeriod } from './sample-clock.js';

/** The rate of a board's converters when no WAV file gives one. */
const USUAL_RATE = 48_000;
const IS_HOST_LITTLE_ENDIAN = endianness() === 'LE';

const bytesOf = (pairs: Int16Array) =>
  new Uint8Array(pairs.buffer, pairs.byteOffset, pairs.byteLength);

/** Core cycles for each sample: from the unit's own dividers if it is master, or the board's. */
export function samplePeriod(serial: number, frequency: number, hertz: number, rate = USUAL_RATE) {
  if (!(serial & Serial.MASTER)) return hertz / rate;
  const divisor = (fieldOf(serial, Serial.SCKDIV) + 1) * (fieldOf(serial, Serial.WSDIV) + 1);
  return divisor * synthesizerPeriod(frequency);
}

/** How samples lie in memory, by a control register. Mono takes the left channel, and feeds both. */
export class SampleLayout {
  readonly bytes: number;
  private readonly channels: number;
  private readonly width: number;
  /** Where a value's high byte is. */
  private readonly high: number;
  private readonly flip: number;
  private readonly isAsOnPins: boolean;

  constructor(control: number) {
    const mode = fieldOf(control, Control.MODE);
    this.channels = 1 + (mode & 1);
    this.width = 1 + (mode >> 1);
    this.bytes = this.channels * this.width;
    this.high = control & Control.LITTLE_ENDIAN ? this.width - 1 : 0;
    this.flip = control & Control.SIGN_CONVERT ? 0x8000 : 0;
    this.isAsOnPins = this.bytes === 4 && this.high === +IS_HOST_LITTLE_ENDIAN && this.flip === 0;
  }

  store(pairs: Int16Array, memory: Uint8Array, address: number): void {
    if (this.isAsOnPins) return memory.set(bytesOf(pairs), address);
    for (let index = 0, at = address; index < pairs.length; index += 3 - this.channels) {
      const value = pairs[index] ^ this.flip;
      if (this.width === 2) memory[at + 1 - this.high] = value;
      memory[at + this.high] = value >> 8;
      at += this.width;
    }
  }

  load(pairs: Int16Array, memory: Uint8Array, address: number): void {
    if (this.isAsOnPins)
      return bytesOf(pairs).set(memory.subarray(address, address + pairs.byteLength));
    for (let index = 0; index < pairs.length; index++) {
      const at = address + (index >> (2 - this.channels)) * this.width;
      const low = this.width === 2 ? memory[at + 1 - this.high] : 0;
      pairs[index] = ((memory[at + this.high] << 8) | low) ^ this.flip;
    }
  }
}
