// The coprocessor's 5-tap polyphase filter: section 14.5.2 of the PNX1300 data book. The number
// of phases, the precision and the repeating of edge pixels are assumed.

import type { Plane } from './icp-table.js';
import { IcpControl } from './registers.js';

export const TAPS = 5;
export const PHASES = 32;
/** Coefficients are in 512ths. */
const PRECISION = 9;
const ONE = 0x10000;

const clamp = (value: number, greatest: number) => Math.min(Math.max(value, 0), greatest);

/** For each output, the five inputs that it reads, and where its coefficients start. */
interface Places {
  readonly taps: Int32Array;
  readonly phases: Int32Array;
}

function placesOf(plane: Plane, inputs: number, outputs: number, control: number): Places {
  const isBypassed = (control & IcpControl.BYPASS) !== 0;
  const picksFirst = (control & IcpControl.GETB) !== 0;
  // Half a pixel is added, so that the whole part is the nearest input.
  const place = (output: number) => plane.fraction + output * plane.increment + ONE / 2;
  const [taps, phases] = [new Int32Array(TAPS * outputs), new Int32Array(outputs)];
  for (let output = 0; output < outputs; output++) {
    const phase = Math.floor((place(output) % ONE) / (ONE / PHASES));
    phases[output] = isBypassed ? 0 : TAPS * (picksFirst ? PHASES / 2 : phase);
    for (let tap = 0; tap < TAPS; tap++) {
      const input = picksFirst ? place(output + tap - 2) / ONE : place(output) / ONE + tap - 2;
      taps[TAPS * output + tap] = clamp(Math.floor(input), inputs - 1);
    }
  }
  return { taps, phases };
}

/** A program scales the same few shapes in every frame. */
const knownPlaces = new Map<string, Places>();
const MOST_KNOWN_PLACES = 8;

/** Where each output pixel or line lies among the inputs. */
export class Resampler implements Places {
  readonly taps: Int32Array;
  readonly phases: Int32Array;
  readonly coefficients: Int32Array;

  constructor(
    plane: Plane,
    inputs: number,
    readonly outputs: number,
    control: number,
    coefficients: Int16Array,
  ) {
    const key = `${plane.increment} ${plane.fraction} ${inputs} ${outputs} ${control}`;
    let places = knownPlaces.get(key);
    if (!places) {
      if (knownPlaces.size === MOST_KNOWN_PLACES) knownPlaces.clear();
      knownPlaces.set(key, (places = placesOf(plane, inputs, outputs, control)));
    }
    this.taps = places.taps;
    this.phases = places.phases;
    const isBypassed = (control & IcpControl.BYPASS) !== 0;
    this.coefficients = new Int32Array(isBypassed ? [0, 0, 1 << PRECISION, 0, 0] : coefficients);
  }

  /** How many inputs have been read once this output is made. */
  inputsThrough(output: number): number {
    return output < 0 ? 0 : this.taps[TAPS * output + TAPS - 1] + 1;
  }

  /** Filters along the line at `address`. */
  across(memory: Uint8Array, address: number, line: Uint8ClampedArray): void {
    const { taps, phases, coefficients } = this;
    for (let output = 0, tap = 0; output < this.outputs; output++, tap += TAPS) {
      const phase = phases[output];
      const sum =
        Math.imul(coefficients[phase], memory[address + taps[tap]]) +
        Math.imul(coefficients[phase + 1], memory[address + taps[tap + 1]]) +
        Math.imul(coefficients[phase + 2], memory[address + taps[tap + 2]]) +
        Math.imul(coefficients[phase + 3], memory[address + taps[tap + 3]]) +
        Math.imul(coefficients[phase + 4], memory[address + taps[tap + 4]]);
      line[output] = (sum + (1 << (PRECISION - 1))) >> PRECISION;
    }
  }

  /** Makes one output line from five of the plane's. */
  down(memory: Uint8Array, plane: Plane, output: number, line: Uint8ClampedArray): void {
    const row = (tap: number) =>
      (plane.address + plane.offset * this.taps[TAPS * output + tap]) | 0;
    const weight = (tap: number) => this.coefficients[this.phases[output] + tap];
    const [row0, row1, row2, row3, row4] = [row(0), row(1), row(2), row(3), row(4)];
    const [by0, by1, by2, by3, by4] = [weight(0), weight(1), weight(2), weight(3), weight(4)];
    for (let column = 0; column < line.length; column++) {
      const sum =
        Math.imul(by0, memory[row0 + column]) +
        Math.imul(by1, memory[row1 + column]) +
        Math.imul(by2, memory[row2 + column]) +
        Math.imul(by3, memory[row3 + column]) +
        Math.imul(by4, memory[row4 + column]);
      line[column] = (sum + (1 << (PRECISION - 1))) >> PRECISION;
    }
  }
}
