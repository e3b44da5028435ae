import { Mmio } from '../../isa/mmio.js';
import type { DataCache } from './data-cache.js';
import type { InstructionCache } from './instruction-cache.js';
import { REGION_COUNT, REGION_FIELDS } from './prefetch-unit.js';

const REGION_SPACING = 16;

/** The registers that hold a plain word, in the order that snapshots store them. */
const plainRegisters: readonly number[] = [
  Mmio.dcacheLockControl,
  Mmio.dcacheLockAddress,
  Mmio.dcacheLockSize,
  Mmio.icacheLockControl,
  Mmio.icacheLockAddress,
  Mmio.icacheLockSize,
  Mmio.icacheFreeze,
];

export const DEVICE_WORDS = plainRegisters.length;

function regionField(offset: number): number | undefined {
  const within = offset - Mmio.prefetchRegions;
  const field = (within % REGION_SPACING) / 4;
  if (within < 0 || within >= REGION_COUNT * REGION_SPACING) return undefined;
  if (!Number.isInteger(field) || field >= REGION_FIELDS) return undefined;
  return Math.floor(within / REGION_SPACING) * REGION_FIELDS + field;
}

/** The caches' device registers, by their offset in the MMIO window. */
export class Devices {
  readonly words = new Uint32Array(DEVICE_WORDS);

  constructor(
    private readonly icache: InstructionCache,
    private readonly dcache: DataCache,
  ) {}

  /** Gives nothing where there is no such register. */
  read(offset: number): number | undefined {
    const field = regionField(offset);
    if (field !== undefined) return this.dcache.prefetchUnit.regions[field];
    return this.words[plainRegisters.indexOf(offset)];
  }

  /** Returns whether there is such a register. */
  write(offset: number, value: number): boolean {
    const field = regionField(offset);
    if (field !== undefined) {
      this.dcache.prefetchUnit.regions[field] = value;
      return true;
    }
    const index = plainRegisters.indexOf(offset);
    if (index < 0) return false;
    this.words[index] = value;
    if (offset === Mmio.icacheFreeze) this.icache.frozen = (value & 1) !== 0;
    if (offset === Mmio.dcacheLockControl || offset === Mmio.icacheLockControl) {
      const cache = offset === Mmio.dcacheLockControl ? this.dcache : this.icache;
      if (value & 1) cache.lock(this.words[index + 1], this.words[index + 2]);
      else cache.tags.unlockAll();
    }
    return true;
  }

  restore(saved: Float64Array): void {
    this.words.set(saved);
    this.icache.frozen = (this.read(Mmio.icacheFreeze)! & 1) !== 0;
  }
}
