// The F and D extensions, from "The RISC-V Instruction Set Manual".

import { add, cell } from '../../micro/expression.js';
import { roundings } from '../../micro/in-place.js';
import { base, loadOffset, rd, rs1, rs2, storeOffset, word } from './base.js';
import { type Operand, type Operation, type Unit, writing } from './operation.js';
import { Cell, cellsFrom, floatCell, x } from './state.js';

/** By their numbers in an instruction. */
export const roundingNames = ['rne', 'rtz', 'rdn', 'rup', 'rmm', undefined, undefined, 'dyn'];
export const DYNAMIC_ROUNDING = 7;

const [fd, fs1, fs2] = [rd, rs1, rs2].map((operand): Operand => ({ ...operand, kind: 'f' }));
const fs3: Operand = { name: 'c', kind: 'f', pieces: [[27, 5, 0]], use: 'read' };
const rounding: Operand = { name: 'rounding', kind: 'rounding', pieces: [[12, 3, 0]] };

const OPCODE = 0x53;

function operationsOn(suffix: 's' | 'd'): Operation[] {
  const isDouble = suffix === 'd';
  const [format, size] = isDouble ? ['double', 8] : ['single', 4];
  const encoded = (group: number, minor = 0, second = 0) =>
    word(OPCODE, minor, 4 * group + +isDouble) | (second << 20);

  const record = (
    [name, summary]: [string, string],
    kind: string,
    unit: Unit,
    bits: number,
    operands: Operand[],
  ): Operation => {
    const takesAnyMode = kind.startsWith('to');
    const modeOf = (values: readonly number[]) =>
      (values[operands.indexOf(rounding)] ?? 0) % DYNAMIC_ROUNDING;
    return {
      ...{ name, summary, unit, bits, operands },
      check: (values) =>
        modeOf(values) < (takesAnyMode ? roundings.length : 1)
          ? undefined
          : `${name} cannot round by ${roundingNames[modeOf(values)] ?? 'a reserved mode'} here`,
      meaning(values) {
        const [result, ...sources] = operands
          .filter((operand) => operand !== rounding)
          .map(({ kind }, index) => (kind === 'f' ? floatCell(values[index]) : values[index]));
        const mode = takesAnyMode ? `.${roundings[modeOf(values)]}` : '';
        return { calls: [{ name: `${format}.${kind}${mode}`, result, sources }] };
      },
    };
  };
  const plain = (kind: string, summary: string, unit: Unit, bits: number, operands: Operand[]) =>
    record([`f${kind}.${suffix}`, summary], kind, unit, bits, operands);
  const conversion = (types: string, kind: string, bits: number, operands: Operand[]) =>
    record([`fcvt.${types}`, 'Converts'], kind, 'floatAdd', bits, operands);
  const fused = (kind: string, summary: string, opcode: number) =>
    plain(kind, summary, 'floatMultiply', word(opcode, 0, +isDouble), [
      fd,
      fs1,
      fs2,
      fs3,
      rounding,
    ]);

  const two = [fd, fs1, fs2];
  // A double holds any of these sources exactly, so assemblers give it no mode.
  const inexact = isDouble ? [] : [rounding];
  return [
    {
      name: isDouble ? 'fld' : 'flw',
      summary: `Loads a ${format}`,
      unit: 'load',
      bits: word(0x07, 2 + +isDouble),
      operands: [fd, loadOffset, base],
      meaning: ([d, offset, a]) => ({
        access: { address: add(x(a), offset), size },
        ...writing(floatCell(d), [cell(Cell.loaded), isDouble ? cell(Cell.loaded + 1) : -1]),
      }),
    },
    {
      name: isDouble ? 'fsd' : 'fsw',
      summary: `Stores a ${format}`,
      unit: 'store',
      bits: word(0x27, 2 + +isDouble),
      operands: [fs2, storeOffset, base],
      meaning: ([b, offset, a]) => ({
        access: { address: add(x(a), offset), size, stored: cellsFrom(floatCell(b), size / 4) },
      }),
    },
    plain('add', 'a + b', 'floatAdd', encoded(0), [...two, rounding]),
    plain('sub', 'a - b', 'floatAdd', encoded(1), [...two, rounding]),
    plain('mul', 'a × b', 'floatMultiply', encoded(2), [...two, rounding]),
    plain('div', 'a / b', 'floatDivide', encoded(3), [...two, rounding]),
    plain('sqrt', 'The root of a', 'floatRoot', encoded(11), [fd, fs1, rounding]),
    fused('madd', 'a × b + c', 0x43),
    fused('msub', 'a × b - c', 0x47),
    fused('nmsub', '-a × b + c', 0x4b),
    fused('nmadd', '-a × b - c', 0x4f),
    plain('sgnj', "a with b's sign", 'floatMove', encoded(4, 0), two),
    plain('sgnjn', "a with the opposite of b's sign", 'floatMove', encoded(4, 1), two),
    plain('sgnjx', "a times b's sign", 'floatMove', encoded(4, 2), two),
    plain('min', 'The smaller', 'floatAdd', encoded(5, 0), two),
    plain('max', 'The greater', 'floatAdd', encoded(5, 1), two),
    plain('le', 'a ≤ b', 'floatAdd', encoded(20, 0), [rd, fs1, fs2]),
    plain('lt', 'a < b', 'floatAdd', encoded(20, 1), [rd, fs1, fs2]),
    plain('eq', 'a = b', 'floatAdd', encoded(20, 2), [rd, fs1, fs2]),
    plain('class', 'A bit for the kind of number', 'floatAdd', encoded(28, 1), [rd, fs1]),
    conversion(`w.${suffix}`, 'toSigned', encoded(24), [rd, fs1, rounding]),
    conversion(`wu.${suffix}`, 'toUnsigned', encoded(24, 0, 1), [rd, fs1, rounding]),
    conversion(`${suffix}.w`, 'fromSigned', encoded(26), [fd, rs1, ...inexact]),
    conversion(`${suffix}.wu`, 'fromUnsigned', encoded(26, 0, 1), [fd, rs1, ...inexact]),
    conversion(isDouble ? 'd.s' : 's.d', 'fromOther', encoded(8, 0, +!isDouble), [
      fd,
      fs1,
      ...inexact,
    ]),
  ];
}

export const floatOperations: readonly Operation[] = [
  ...operationsOn('s'),
  {
    name: 'fmv.x.w',
    summary: "a's low word",
    unit: 'floatMove',
    bits: word(OPCODE, 0, 0x70),
    operands: [rd, fs1],
    meaning: ([d, a]) => writing(d, [cell(floatCell(a))]),
  },
  {
    name: 'fmv.w.x',
    summary: 'The single with these bits',
    unit: 'floatMove',
    bits: word(OPCODE, 0, 0x78),
    operands: [fd, rs1],
    meaning: ([d, a]) => writing(floatCell(d), [x(a), -1]),
  },
  ...operationsOn('d'),
];
