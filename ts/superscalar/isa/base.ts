// RV32I, M and the machine-mode instructions, from "The RISC-V Instruction Set Manual".

import * as micro from '../../micro/expression.js';
import { add, and, cell, type Value } from '../../micro/expression.js';
import { type Operand, type Operation, type Piece, type Unit, writing } from './operation.js';
import { Cell, controlRegisterAt, INSTRUCTION_BYTES, x } from './state.js';

const register = (name: string, position: number, use: Operand['use']): Operand => ({
  name,
  kind: 'x',
  pieces: [[position, 5, 0]],
  use,
});

const signed = (name: string, kind: Operand['kind'], ...pieces: Piece[]): Operand => ({
  name,
  kind,
  pieces,
  isSigned: true,
});

export const rd = register('d', 7, 'written');
export const rs1 = register('a', 15, 'read');
export const rs2 = register('b', 20, 'read');
export const base: Operand = { ...rs1, name: 'address', isBase: true };
export const loadOffset = signed('offset', 'number', [20, 12, 0]);
export const storeOffset = signed('offset', 'number', [7, 5, 0], [25, 7, 5]);
const immediate = { ...loadOffset, name: 'n' };
const count: Operand = { name: 'n', kind: 'number', pieces: [[20, 5, 0]] };
const upper: Operand = { name: 'n', kind: 'number', pieces: [[12, 20, 0]] };
const near = signed('label', 'relative', [8, 4, 1], [25, 6, 5], [7, 1, 11], [31, 1, 12]);
const far = signed('label', 'relative', [21, 10, 1], [20, 1, 11], [12, 8, 12], [31, 1, 20]);

export const word = (opcode: number, minor = 0, top = 0): number =>
  opcode | (minor << 12) | (top << 25);

type Compute = (a: Value, b: Value) => Value;

const shift =
  (compute: Compute): Compute =>
  (a, b) =>
    compute(a, and(b, 31));
const less: Compute = (a, b) => micro.gt(b, a);
const below: Compute = (a, b) => micro.gt(b, a, 'u32');

/** The name, that of the form with an immediate, two parts of the encoding, and the meaning. */
const arithmetic: [string, string | undefined, number, number, string, Compute][] = [
  ['add', 'addi', 0, 0, 'a + b', add],
  ['sub', undefined, 0, 32, 'a - b', micro.sub],
  ['sll', 'slli', 1, 0, 'a << b', shift(micro.shl)],
  ['slt', 'slti', 2, 0, 'a < b', less],
  ['sltu', 'sltiu', 3, 0, 'a < b, unsigned', below],
  ['xor', 'xori', 4, 0, 'a ^ b', micro.xor],
  ['srl', 'srli', 5, 0, 'a >> b, unsigned', shift((a, b) => micro.shr(a, b, 'u32'))],
  ['sra', 'srai', 5, 32, 'a >> b', shift(micro.shr)],
  ['or', 'ori', 6, 0, 'a | b', micro.or],
  ['and', 'andi', 7, 0, 'a & b', and],
];

function ofRegisters(name: string, summary: string, unit: Unit, bits: number, compute: Compute) {
  const meaning: Operation['meaning'] = ([d, a, b]) => writing(d, [compute(x(a), x(b))]);
  return { name, summary, unit, bits, operands: [rd, rs1, rs2], meaning };
}

const integers = arithmetic.flatMap(([name, withImmediate, minor, top, summary, compute]) => {
  const plain: Operation = ofRegisters(name, summary, 'alu', word(0x33, minor, top), compute);
  if (!withImmediate) return [plain];
  const second: Operation = {
    name: withImmediate,
    summary: summary.replace(' b', ' n'),
    unit: 'alu',
    bits: word(0x13, minor, top),
    operands: [rd, rs1, minor % 4 === 1 ? count : immediate],
    meaning: ([d, a, n]) => writing(d, [compute(x(a), n)]),
  };
  return [plain, second];
});

const unsignedHigh: Compute = (a, b) => micro.mulHigh(a, b, 'u32');
const products: [string, string, Compute][] = [
  ['mul', 'a × b', micro.mul],
  ['mulh', 'The high word of a × b', micro.mulHigh],
  [
    'mulhsu',
    'The same, for an unsigned b',
    (a, b) => micro.sub(unsignedHigh(a, b), and(micro.shr(a, 31), b)),
  ],
  ['mulhu', 'The same, both unsigned', unsignedHigh],
];

const quotients = ['div', 'divu', 'rem', 'remu'].map((name, index): Operation => ({
  name,
  summary: `a ${index < 2 ? '/' : '%'} b${index % 2 ? ', unsigned' : ''}`,
  unit: 'divide',
  bits: word(0x33, 4 + index, 1),
  operands: [rd, rs1, rs2],
  meaning: ([d, a, b]) => ({ calls: [{ name: `word.${name}`, result: d, sources: [a, b] }] }),
}));

const tests: [string, number, string, Compute][] = [
  ['beq', 0, 'a = b', micro.eq],
  ['bne', 1, 'a ≠ b', micro.ne],
  ['blt', 4, 'a < b', less],
  ['bge', 5, 'a ≥ b', micro.ge],
  ['bltu', 6, 'a < b, unsigned', below],
  ['bgeu', 7, 'a ≥ b, unsigned', (a, b) => micro.ge(a, b, 'u32')],
];

const branches = tests.map(([name, minor, test, compute]): Operation => ({
  name,
  summary: `Jumps if ${test}`,
  unit: 'branch',
  bits: word(0x63, minor),
  operands: [rs1, rs2, near],
  meaning: ([a, b, target]) => ({ condition: compute(x(a), x(b)), jump: target }),
}));

const sizeNames = ['a byte', 'a halfword', 'a word'];

const loads = Object.entries({ lb: 0, lh: 1, lw: 2, lbu: 4, lhu: 5 }).map(
  ([name, minor]): Operation => {
    const size = 2 ** (minor & 3);
    const spare = minor < 4 ? 32 - 8 * size : 0;
    return {
      name,
      summary: `Loads ${sizeNames[minor & 3]}${minor < 4 ? '' : ', unsigned'}`,
      unit: 'load',
      bits: word(0x03, minor),
      operands: [rd, loadOffset, base],
      meaning: ([d, offset, a]) => ({
        access: { address: add(x(a), offset), size },
        ...writing(d, [micro.shr(micro.shl(cell(Cell.loaded), spare), spare)]),
      }),
    };
  },
);

const stores = ['sb', 'sh', 'sw'].map((name, minor): Operation => ({
  name,
  summary: `Stores ${sizeNames[minor]}`,
  unit: 'store',
  bits: word(0x23, minor),
  operands: [rs2, storeOffset, base],
  meaning: ([b, offset, a]) => ({
    access: { address: add(x(a), offset), size: 2 ** minor, stored: [x(b)] },
  }),
}));

const control: Operand = { name: 'number', kind: 'control', pieces: [[20, 12, 0]] };
const smallValue: Operand = { name: 'n', kind: 'number', pieces: [[15, 5, 0]] };
const changes = [
  ['csrrw', 'swap', 'Writes'],
  ['csrrs', 'set', 'Sets bits of'],
  ['csrrc', 'clear', 'Clears bits of'],
] as const;

const controlMoves = changes.flatMap(([name, service, verb], index) =>
  [rs1, smallValue].map((source, isImmediate): Operation => ({
    name: isImmediate ? `${name}i` : name,
    summary: `${verb} a control register, and gives its old value`,
    unit: 'system',
    bits: word(0x73, 1 + index + 4 * isImmediate),
    operands: [rd, control, source],
    service,
    check: ([, number]) =>
      controlRegisterAt(number)
        ? undefined
        : `there is no control register 0x${number.toString(16)}`,
  })),
);

const system = (name: string, summary: string, bits: number, service: Operation['service']) =>
  ({ name, summary, unit: 'system', bits, operands: [], service }) satisfies Operation;

export const baseOperations: readonly Operation[] = [
  ...integers,
  {
    name: 'lui',
    summary: 'n << 12',
    unit: 'alu',
    bits: 0x37,
    operands: [rd, upper],
    meaning: ([d, n]) => writing(d, [n << 12]),
  },
  {
    name: 'auipc',
    summary: 'Its own address + (n << 12)',
    unit: 'alu',
    bits: 0x17,
    operands: [rd, upper],
    meaning: ([d, n], pc) => writing(d, [(pc + (n << 12)) | 0]),
  },
  ...products.map(([name, summary, compute], minor) =>
    ofRegisters(name, summary, 'multiply', word(0x33, minor, 1), compute),
  ),
  ...quotients,
  ...loads,
  ...stores,
  ...branches,
  {
    name: 'jal',
    summary: 'Jumps, and gives the address that follows',
    unit: 'branch',
    bits: 0x6f,
    operands: [rd, far],
    meaning: ([d, target], pc) => ({ jump: target, ...writing(d, [pc + INSTRUCTION_BYTES]) }),
  },
  {
    name: 'jalr',
    summary: 'The same, to a computed address',
    unit: 'branch',
    bits: 0x67,
    operands: [rd, loadOffset, base],
    meaning: ([d, offset, a], pc) => ({
      jump: and(add(x(a), offset), -2),
      ...writing(d, [pc + INSTRUCTION_BYTES]),
    }),
  },
  {
    name: 'fence',
    summary: 'Nothing, since there is one core',
    unit: 'alu',
    bits: 0x0ff0000f,
    operands: [],
    meaning: () => ({}),
  },
  system('ecall', 'Asks the host for the service whose number is in t0', 0x73, 'host'),
  system('ebreak', 'Ends the run with a fault', 0x100073, 'halt'),
  system('mret', 'Returns from a trap', 0x30200073, 'return'),
  ...controlMoves,
];
