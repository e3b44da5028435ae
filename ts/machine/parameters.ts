// Every setting of a TriMedia machine. Validation, `pelsim machines`, docs/machines.md and the JSON Schema
// all come from this table.

import { isaLevels, slotsSpanned, type UnitName, unitNames } from '../isa/operation.js';
import { MOST_CONTEXTS } from './own/rfu.js';
import { designList } from './own/setting.js';
import { shapeParameters } from './caches.js';
import type { AnyCore } from './family.js';
import { choice, flag, measure, size, slots, type Value, type ValueKind, whole } from './values.js';

export interface Parameter {
  /** The path of a field of `Machine`, such as `dcache.size`. */
  readonly key: string;
  readonly kind: ValueKind;
  readonly description: string;
}

const MiB = 2 ** 20;
const GiB = 2 ** 30;

export const frequency = measure(1, 100_000, 'MHz', { mhz: 1, ghz: 1000 });
const powerOfTwo = { powerOfTwo: true };

export function parameter(key: string, kind: ValueKind, description: string): Parameter {
  return { key, kind, description };
}

function cacheParameters(cache: 'icache' | 'dcache'): Parameter[] {
  return [
    ...shapeParameters(cache),
    parameter(
      `${cache}.replacement`,
      choice(['lru', 'hierarchical']),
      'True LRU, or LRU among pairs of ways and then within the pair',
    ),
  ];
}

function latencyParameter(unit: UnitName): Parameter {
  const key = `units.${unit}.latency`;
  if (unit === 'branch') return parameter(key, whole(1, 15), 'Delay instructions after a jump');
  // Any other value would be accepted and do nothing.
  const one = { ...whole(1, 1), expected: '1, since a store has no result' };
  return parameter(
    key,
    unit === 'store' ? one : whole(1, 32),
    'Instructions until a result can be read',
  );
}

function unitParameters(unit: UnitName): Parameter[] {
  const span = slotsSpanned(unit);
  const placed = span === 1 ? 'Issue slots that have the unit' : 'The first slot of each pair';
  return [
    parameter(`units.${unit}.slots`, slots(span), placed),
    latencyParameter(unit),
    parameter(
      `units.${unit}.recovery`,
      whole(1, 32),
      'Instructions until the unit takes another operation',
    ),
  ];
}

/** Main memory's banks and their timing, which the superscalar host has too. */
export const bankParameters = [
  parameter('memory.cas', whole(1, 100), 'Memory cycles from a read command to its data'),
  parameter('memory.activate', whole(0, 100), 'Memory cycles to open a row'),
  parameter('memory.precharge', whole(0, 100), 'Memory cycles to close a row'),
  parameter('memory.banks', whole(1, 16, powerOfTwo), 'Banks, each with one open row'),
  parameter('memory.row', size(256, MiB, powerOfTwo), 'Bytes in a row'),
];

export const parameters: readonly Parameter[] = [
  parameter('isa', choice(isaLevels), 'Instruction set'),
  parameter('clock', frequency, 'Processor clock'),
  parameter('voltage', measure(0.5, 2, 'V', { v: 1, mv: 0.001 }), 'Supply, for the power estimate'),
  parameter('writeBacks', whole(2, 5), 'Results that the register file takes in a cycle'),
  parameter('unalignedAccess', flag, 'Loads and stores work at any address'),
  parameter('mediaUnits', flag, "The PNX1300's video, audio, image and XIO units are present"),

  ...cacheParameters('icache'),
  parameter('icache.chunkStall', flag, 'A jump target that straddles two fetch chunks stalls'),

  ...cacheParameters('dcache'),
  parameter(
    'dcache.writeMiss',
    choice(['allocate', 'fetch']),
    'A store that misses takes an empty line, or reads the line first',
  ),
  parameter(
    'dcache.writeBuffer',
    whole(4, 12, { orZero: true }),
    'Stores that can wait for the data banks; 0 is a dual-ported cache that needs none',
  ),
  parameter('dcache.prefetch', flag, 'The prefetch regions work'),
  parameter('dcache.prefetchQueue', whole(1, 16), 'Prefetches that can be waiting'),
  parameter('dcache.bankConflicts', flag, 'Two accesses to one bank in an instruction stall'),

  parameter('memory.size', size(MiB, 2 * GiB), 'Capacity of main memory'),
  parameter('memory.clock', frequency, 'SDRAM clock'),
  parameter('memory.doubleRate', flag, 'Each memory cycle has two transfers'),
  parameter('memory.width', whole(8, 256, powerOfTwo), 'Bits in a transfer'),
  ...bankParameters,
  parameter('memory.overhead', whole(0, 1000), 'Core cycles in the bus and the controller'),
  parameter('memory.delay', whole(0, 100_000), 'Extra memory cycles, as from a busy system'),

  parameter('operations', designList, 'Designs whose operations are fixed units of the core'),
  parameter('rfu.designs', designList, 'Designs that the reconfigurable unit can be loaded with'),
  parameter('rfu.contexts', whole(1, MOST_CONTEXTS), 'Configurations that it holds at once'),
  parameter('rfu.cells', whole(1, 1_000_000), 'Logic cells in a context'),
  parameter('rfu.rams', whole(0, 1000), 'RAMs of 256 × 16 bits in a context'),
  parameter('rfu.bits', whole(1, 2 ** 30), 'Bits in a configuration'),
  parameter('rfu.setLatency', whole(1, 250), 'Instructions that set_context takes'),
  parameter('rfu.activateLatency', whole(1, 250), 'Instructions that activate_context takes'),

  ...unitNames.flatMap(unitParameters),
];

interface Tree {
  [field: string]: Tree | Value;
}

/** The object that holds a parameter, and its field there. */
function placeOf(machine: AnyCore, key: string): [Tree, string] {
  const path = key.split('.');
  const field = path.pop()!;
  return [path.reduce((tree, name) => tree[name] as Tree, machine as unknown as Tree), field];
}

export function valueOf(machine: AnyCore, key: string): Value {
  const [holder, field] = placeOf(machine, key);
  return holder[field] as Value;
}

export function withValues<Part extends AnyCore>(
  machine: Part,
  values: Iterable<[string, Value]>,
): Part {
  // Not structuredClone, which would keep one object for units that a preset gives the same one.
  const copy = JSON.parse(JSON.stringify(machine)) as Part;
  for (const [key, value] of values) {
    const [holder, field] = placeOf(copy, key);
    holder[field] = value;
  }
  return copy;
}
