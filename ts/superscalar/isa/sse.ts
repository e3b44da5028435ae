// Intel's Streaming SIMD Extensions on four floats. As there, the first operand is also the result.

import * as micro from '../../micro/expression.js';
import { cell, select, type Value } from '../../micro/expression.js';
import { constantField, type Draft, extension, type Field, writing } from './operation.js';
import type { InPlaceCall, Unit } from './operation.js';
import { Cell, cellsFrom, floatCell, x, xmmCell } from './state.js';

type Lanes = readonly Value[];

const LANES = [0, 1, 2, 3];
const vector = (name: string): Field => ({ name, kind: 'xmm', width: 3 });
const both = [vector('x'), vector('y')];
const offset: Field = { ...constantField('offset', 11), isSigned: true };
const base: Field = { name: 'address', kind: 'x', width: 5, use: 'read', isBase: true };
const scalar: Field = { name: 'value', kind: 'f', width: 5, type: 'float' };

const lanesAt = (register: number): Lanes => cellsFrom(xmmCell(register), 4);

const inEachLane = (kind: string, result: number, registers: readonly number[]): InPlaceCall[] =>
  LANES.map((lane) => ({
    name: `lane.${kind}`,
    result: result + lane,
    sources: registers.map((register) => xmmCell(register) + lane),
  }));

const arithmetic = (name: string, summary: string, unit: Unit, kind: string): Draft => ({
  ...{ name, summary, unit, operands: both },
  meaning: ([to, from]) => ({
    calls: inEachLane(kind, xmmCell(to), summary.startsWith('x ') ? [to, from] : [from]),
  }),
});

/** `finish` is given the outcome of `kind` on the sources that `order` picks, and x and y. */
function afterTest(
  [name, summary]: [string, string],
  kind: string,
  order: readonly number[],
  finish: (outcome: Value, x: Value, y: Value) => Value,
): Draft {
  return {
    ...{ name, summary, unit: 'sseAdd', operands: both },
    meaning(registers) {
      const [first, second] = registers.map(lanesAt);
      const sources = order.map((index) => registers[index]);
      const results = LANES.map((lane) =>
        finish(cell(Cell.lanes + lane), first[lane], second[lane]),
      );
      return {
        calls: inEachLane(kind, Cell.lanes, sources),
        ...writing(xmmCell(registers[0]), results),
      };
    },
  };
}

const comparison = (kind: string, sign: string) =>
  afterTest([`cmp${kind}ps`, `Ones where x ${sign} y`], kind, [0, 1], (holds) =>
    micro.sub(0, holds),
  );

const rearranged = (
  name: string,
  summary: string,
  compute: (x: Lanes, y: Lanes) => Lanes,
): Draft => ({
  ...{ name, summary, unit: 'sseMove', operands: both },
  meaning: ([to, from]) => writing(xmmCell(to), compute(lanesAt(to), lanesAt(from))),
});

const logic = (name: string, summary: string, compute: (x: Value, y: Value) => Value) =>
  rearranged(name, summary, (x, y) => x.map((word, lane) => compute(word, y[lane])));

function transfers(suffix: string, words: number, what: string): Draft[] {
  const accessOf = ([, distance, address]: readonly number[]) => ({
    address: micro.add(x(address), distance),
    size: 4 * words,
  });
  const loaded = LANES.map((lane) => (lane < words ? cell(Cell.loaded + lane) : 0));
  const operands = [vector('x'), offset, base];
  return [
    {
      ...{ name: `load${suffix}`, summary: `Loads ${what}`, unit: 'load', operands },
      meaning: (values) => ({ access: accessOf(values), ...writing(xmmCell(values[0]), loaded) }),
    },
    {
      ...{ name: `store${suffix}`, summary: `Stores ${what}`, unit: 'store', operands },
      meaning: (values) => ({
        access: { ...accessOf(values), stored: lanesAt(values[0]).slice(0, words) },
      }),
    },
  ];
}

export const sseOperations = extension('sse', [
  ...transfers('ps', 4, 'four floats'),
  ...transfers('ss', 1, 'lane 0'),
  {
    name: 'from_float',
    summary: 'The value in lane 0, and zeroes',
    unit: 'sseMove',
    operands: [vector('x'), { ...scalar, use: 'read' }],
    meaning: ([to, from]) => writing(xmmCell(to), [cell(floatCell(from)), 0, 0, 0]),
  },
  {
    name: 'to_float',
    summary: 'Lane 0',
    unit: 'sseMove',
    operands: [{ ...scalar, use: 'written' }, vector('x')],
    meaning: ([to, from]) => writing(floatCell(to), [cell(xmmCell(from)), -1]),
  },
  arithmetic('addps', 'x + y', 'sseAdd', 'add'),
  arithmetic('subps', 'x - y', 'sseAdd', 'sub'),
  arithmetic('mulps', 'x × y', 'sseMultiply', 'mul'),
  arithmetic('divps', 'x / y', 'sseDivide', 'div'),
  arithmetic('sqrtps', 'The root of y', 'sseRoot', 'sqrt'),
  arithmetic('cvtdq2ps', "y's integers as floats", 'sseAdd', 'fromSigned'),
  // No float converts to the greatest integer, so that can only mean that it did not fit.
  afterTest(['cvttps2dq', 'y truncated, or 0x80000000'], 'toSigned.towardZero', [1], (whole) =>
    select(micro.eq(whole, 0x7fffffff), 1 << 31, whole),
  ),
  afterTest(['minps', 'x if x < y, and otherwise y'], 'lt', [0, 1], select),
  afterTest(['maxps', 'x if x > y, and otherwise y'], 'lt', [1, 0], select),
  comparison('eq', '='),
  comparison('lt', '<'),
  comparison('le', '≤'),
  afterTest(['cmpneqps', 'Ones where x ≠ y'], 'eq', [0, 1], (isEqual) => micro.sub(isEqual, 1)),
  rearranged('movaps', 'y', (_, y) => y),
  logic('andps', 'x & y', micro.and),
  logic('andnps', '~x & y', (x, y) => micro.andNot(y, x)),
  logic('orps', 'x | y', micro.or),
  logic('xorps', 'x ^ y', micro.xor),
  rearranged('unpcklps', 'x0, y0, x1, y1', (x, y) => [x[0], y[0], x[1], y[1]]),
  rearranged('unpckhps', 'x2, y2, x3, y3', (x, y) => [x[2], y[2], x[3], y[3]]),
  rearranged('movhlps', 'y2, y3, x2, x3', (x, y) => [y[2], y[3], x[2], x[3]]),
  rearranged('movlhps', 'x0, x1, y0, y1', (x, y) => [x[0], x[1], y[0], y[1]]),
  {
    name: 'shufps',
    summary: 'Two lanes of x and two of y, each picked by two bits',
    unit: 'sseMove',
    operands: [...both, constantField('choice', 8)],
    meaning: ([to, from, choice]) =>
      writing(
        xmmCell(to),
        LANES.map((lane) => lanesAt(lane < 2 ? to : from)[(choice >> (2 * lane)) & 3]),
      ),
  },
  {
    name: 'movmskps',
    summary: 'The four signs',
    unit: 'sseMove',
    operands: [{ name: 'd', kind: 'x', width: 5, use: 'written' }, vector('x')],
    meaning([to, from]) {
      const signs = lanesAt(from).map((word, lane) => micro.shl(micro.shr(word, 31, 'u32'), lane));
      return writing(to, [signs.reduce((low, high) => micro.or(low, high))]);
    },
  },
]);
