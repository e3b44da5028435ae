// Eight addresses a cycle for a memory of eight interleaved banks: section 6.2 of Calderón,
// "Arithmetic Soft-Core Accelerators". An address is a row of its bank. Eight elements an odd
// stride apart lie in eight different banks, and the next eight lie `stride` rows further on.

import { stepped, unsigned } from '../codings.js';
import { add, subtract } from '../netlist/adders.js';
import { anyOf, choose, constant, decode, pass, pick, times } from '../netlist/buses.js';
import { Circuit } from '../netlist/circuit.js';
import { memory, type WritePort } from '../netlist/memory.js';
import { HIGH, type Bus, type Wire } from '../netlist/netlist.js';
import { carrySave, reduceRows } from '../netlist/trees.js';
import { field, pack, range, type ScriptMode, type Step, type Unit } from '../unit.js';

export const BANKS = 8;
const BANK_BITS = 3;
export const GENERATOR_STAGES = 3;
const OFFSET_BITS = 4;

/** The odd strides up to 15, coded as (stride - 1) / 2. */
export const strideCoding = stepped(3, 1, 15, 2);

export interface Access {
  /** 1 for a cycle, in which the rest is read. */
  readonly start: Wire;
  readonly base: Bus;
  readonly stride: Bus;
  readonly index: Bus;
  /** In groups of eight elements. */
  readonly length: Bus;
}

export interface Addresses {
  readonly rows: readonly Bus[];
  readonly isValid: Wire;
  readonly isLast: Wire;
}

/** The thesis's Table 6.2, worked out afresh since it is wrong for banks 1, 6 and 7. */
function offsetEncoder(circuit: Circuit, strideCode: Bus): Bus[] {
  const lines = decode(circuit, strideCode);
  return times(BANKS, (bank) =>
    pick(
      circuit,
      lines.map((line, code) => {
        const distances = times(BANKS, (element) => element * (2 * code + 1));
        const distance = distances.find((candidate) => candidate % BANKS === bank)!;
        return [line, constant(Math.floor(distance / BANKS), OFFSET_BITS)];
      }),
    ),
  );
}

/** Counts the accesses down. Gives whether this cycle makes one, and whether it is the last. */
function countDown(circuit: Circuit, { start, length }: Access): Bus {
  const remaining = circuit.state(length.length);
  const count = choose(circuit, start, length, remaining.value);
  const { sum, carry: isValid } = subtract(circuit, count, constant(1, count.length));
  remaining.next(pass(circuit, sum, isValid));
  return [isValid, circuit.and(isValid, circuit.not(anyOf(circuit, sum)))];
}

/** base + k * stride in carry-save form, then in binary, then plus each offset and the index. */
export function generateAddresses(circuit: Circuit, access: Access): Addresses {
  const { start, base } = access;
  const width = base.length;
  const [stride, index] = [access.stride, access.index].map((bus) =>
    circuit.part('accumulator', () => circuit.register(bus, start)),
  );
  const total = circuit.part('accumulator', () => {
    const pair = [circuit.state(width), circuit.state(width)];
    const running = [...pair.map((state) => state.value), [HIGH, ...stride]];
    const rows = [
      pass(circuit, base, start),
      ...running.map((row) => pass(circuit, row, circuit.not(start))),
    ];
    reduceRows(circuit, rows, width).forEach((row, place) => pair[place].next(row));
    return circuit.register(add(circuit, pair[0].value, pair[1].value).sum);
  });
  const offsets = circuit.part('encoder', () => offsetEncoder(circuit, circuit.register(stride)));
  const rows = circuit.part('adders', () => {
    const held = circuit.register(index);
    return offsets.map(
      (offset) => add(circuit, ...carrySave(circuit, [total, held, offset], width)).sum,
    );
  });
  const [isValid, isLast] = circuit.part('counter', () =>
    circuit.register(circuit.register(countDown(circuit, access))),
  );
  return { rows, isValid, isLast };
}

/** The host sees one linear memory, and the unit reads a word of every bank at once. */
export function readBanks(circuit: Circuit, host: WritePort, rows: readonly Bus[]): Bus {
  return circuit.part('banks', () =>
    decode(circuit, host.address.slice(0, BANK_BITS)).flatMap((line, bank) => {
      const enable = circuit.and(host.enable, line);
      const read = memory(circuit, { ...host, enable, address: host.address.slice(BANK_BITS) });
      return circuit.register(read(rows[bank]));
    }),
  );
}

/** The word addresses of a group's elements, in the order of their banks. */
export function elementsOf(firstRow: bigint, stride: bigint, group: number): bigint[] {
  const banks = BigInt(BANKS);
  const words = times(BANKS, (at) => firstRow * banks + BigInt(group * BANKS + at) * stride);
  return words.sort((x, y) => Number((x % banks) - (y % banks)));
}

function accessPorts(circuit: Circuit, width: number, lengthWidth: number): Access {
  return {
    start: circuit.flag('start'),
    base: circuit.input('base', width),
    stride: circuit.input('stride', strideCoding.width),
    index: circuit.input('index', width),
    length: circuit.input('length', lengthWidth),
  };
}

function accessMode(width: number, longest: number, script: ScriptMode['script']): ScriptMode {
  return {
    name: 'access',
    summary: 'length groups of eight elements, stride apart, from row base + index',
    controls: {},
    operands: [
      field('base', unsigned(width)),
      field('stride', strideCoding),
      field('index', unsigned(width)),
      field('length', stepped(width, 0, longest)),
    ],
    script,
  };
}

/** The cycles of one access, with `outputsOf` its elements' word addresses `stages` later. */
function accessSteps(
  operands: readonly bigint[],
  stages: number,
  outputsOf: (words: bigint[]) => Step['outputs'],
): Step[] {
  const [base, stride, index, length] = operands;
  return times(Number(length) + stages, (cycle): Step => {
    const group = cycle - (stages - 1);
    const isValid = group >= 0 && group < length;
    const flags = { valid: Number(isValid), last: Number(isValid && group + 1 === Number(length)) };
    return {
      inputs:
        cycle === 0 ? { start: 1, base, stride: strideCoding.encode(stride), index, length } : {},
      outputs: isValid
        ? { ...flags, ...outputsOf(elementsOf(base + index, stride, group)) }
        : flags,
    };
  });
}

export const addressGenerator: Unit<'width'> = {
  name: 'address-generator',
  title: 'Eight addresses a cycle, for any odd stride up to 15',
  parameters: {
    width: { meaning: 'bits of an address', usual: 32, small: 3, allowed: range(3, 64) },
  },
  build({ width }) {
    const circuit = new Circuit(this.name);
    const { rows, isValid, isLast } = generateAddresses(
      circuit,
      accessPorts(circuit, width, width),
    );
    circuit.output('addresses', rows.flat());
    circuit.output('valid', [isValid]);
    circuit.output('last', [isLast]);
    const mode = accessMode(width, Math.min(16, 2 ** width - 1), (operands) =>
      accessSteps(operands.flat(), GENERATOR_STAGES, (words) => ({
        addresses: pack(
          words.map((word) => word / BigInt(BANKS)),
          width,
        ),
      })),
    );
    return { netlist: circuit.finish(), stages: GENERATOR_STAGES, modes: [mode] };
  },
};

export function hostPort(circuit: Circuit, rows: number, width: number): WritePort {
  return {
    enable: circuit.flag('write'),
    address: circuit.input('address', BANK_BITS + Math.log2(rows)),
    data: circuit.input('data', width),
  };
}

export const interleavedMemory: Unit<'width' | 'rows'> = {
  name: 'interleaved-memory',
  title: 'The address generator with its eight banks, which the host fills word by word',
  parameters: {
    width: { meaning: 'bits of a word', usual: 32, small: 4, allowed: range(1, 64) },
    rows: { meaning: 'words in a bank', usual: 16, small: 4, allowed: [4, 8, 16, 32, 64] },
  },
  build({ width, rows }) {
    const circuit = new Circuit(this.name);
    const rowBits = Math.log2(rows);
    const addresses = generateAddresses(circuit, accessPorts(circuit, rowBits, rowBits));
    circuit.output('words', readBanks(circuit, hostPort(circuit, rows, width), addresses.rows));
    circuit.output('valid', circuit.register([addresses.isValid]));
    circuit.output('last', circuit.register([addresses.isLast]));
    const stages = GENERATOR_STAGES + 1;
    const mode = accessMode(rowBits, rows - 1, (operands, random) => {
      const contents = times(BANKS * rows, () => random.bits(width));
      return [
        ...contents.map((data, address) => ({ inputs: { write: 1, address, data }, outputs: {} })),
        ...accessSteps(operands.flat(), stages, (words) => ({
          words: pack(
            words.map((word) => contents[Number(word) % contents.length]),
            width,
          ),
        })),
      ];
    });
    return { netlist: circuit.finish(), stages, modes: [mode] };
  },
};
