import type { IsaLevel, Operation, UnitName } from '../isa/operation.js';

export interface Unit {
  /** For a two-slot unit, the first slot of each pair. */
  readonly slots: readonly number[];
  /** Instructions until a result can be read. For `branch`, the number of delay instructions. */
  readonly latency: number;
  /** Instructions until the unit in that slot accepts another operation. */
  readonly recovery: number;
}

export interface ReconfigurableUnit {
  /** The designs that a program can load, as `ts/machine/own/setting.ts` keeps them. */
  readonly designs: string;
  readonly contexts: number;
  readonly cells: number;
  readonly rams: number;
  readonly bits: number;
  readonly setLatency: number;
  readonly activateLatency: number;
}

/** All that a schedule depends on. An image records the core that it was made for. */
export interface Core {
  readonly isa: IsaLevel;
  readonly writeBacks: number;
  readonly unalignedAccess: boolean;
  readonly units: Readonly<Record<UnitName, Unit>>;
  /** The designs that are fixed units. */
  readonly operations: string;
  readonly rfu: ReconfigurableUnit;
}

export interface Cache {
  readonly size: number;
  readonly ways: number;
  readonly line: number;
  readonly replacement: 'lru' | 'hierarchical';
}

export interface InstructionCache extends Cache {
  readonly chunkStall: boolean;
}

export interface DataCache extends Cache {
  readonly writeMiss: 'allocate' | 'fetch';
  readonly writeBuffer: number;
  readonly prefetch: boolean;
  readonly prefetchQueue: number;
  readonly bankConflicts: boolean;
}

export interface MainMemory {
  readonly size: number;
  readonly clock: number;
  readonly doubleRate: boolean;
  readonly width: number;
  readonly cas: number;
  readonly activate: number;
  readonly precharge: number;
  readonly banks: number;
  readonly row: number;
  readonly overhead: number;
  readonly delay: number;
}

/** A simulated machine. `parameters.ts` describes each field. */
export interface Machine extends Core {
  readonly name: string;
  readonly clock: number;
  readonly voltage: number;
  readonly icache: InstructionCache;
  readonly dcache: DataCache;
  readonly memory: MainMemory;
  readonly mediaUnits: boolean;
}

export function coreOf({ isa, writeBacks, unalignedAccess, units, operations, rfu }: Core): Core {
  return { isa, writeBacks, unalignedAccess, units, operations, rfu };
}

/** Whether registers have 64 bits. */
export const isWide = ({ isa }: Core): boolean => isa === 'cpu64';

export function unitOf(core: Core, { unit, own }: Operation): Unit {
  return own ?? core.units[unit as UnitName];
}

/** Equal for operations that wait for each other's recovery. */
export const hardwareOf = ({ unit, own }: Operation): string => (own ? `own ${own.unit}` : unit);

export function memoryBytesACycle({ width, doubleRate }: MainMemory): number {
  return ((doubleRate ? 2 : 1) * width) / 8;
}

/** Instructions that still run after a taken jump. */
export function delayInstructions(core: Core): number {
  return core.units.branch.latency;
}

/** Instructions from an operation's issue until its writes can be read. */
export function writeLatency(core: Core, operation: Operation): number {
  // A jump's delay says nothing about the special registers that it writes.
  return operation.unit === 'branch' ? 1 : unitOf(core, operation).latency;
}
