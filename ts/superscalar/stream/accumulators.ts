import { singleBits, singleOf } from '../../micro/in-place.js';
import type { CoreState } from '../engine/state.js';
import { Sums } from '../isa/csi/accumulate.js';
import type { Accumulator } from '../isa/csi/context.js';

export function accumulatorOf({ floatSums, integerSums }: CoreState, which: number): Accumulator {
  if (which === Sums.floats) {
    return {
      lanes: floatSums.length,
      read: (lane) => singleOf(floatSums[lane]),
      write: (lane, value) => void (floatSums[lane] = singleBits(value)),
    };
  }
  const read = (at: number) =>
    integerSums[at] | (integerSums[at + 1] << 8) | (integerSums[at + 2] << 16);
  const write = (at: number, value: number) => {
    integerSums[at] = value;
    integerSums[at + 1] = value >> 8;
    integerSums[at + 2] = value >> 16;
  };
  if (which === Sums.narrow) {
    return {
      lanes: integerSums.length / 3,
      read: (lane) => read(3 * lane),
      write: (lane, value) => write(3 * lane, value),
    };
  }
  return {
    lanes: integerSums.length / 6,
    read: (lane) => read(6 * lane) + read(6 * lane + 3) * 2 ** 24,
    write(lane, value) {
      write(6 * lane, value);
      write(6 * lane + 3, Math.floor(value / 2 ** 24));
    },
  };
}
