// Moves to and from the stream registers: section 3.3.7 of Cheresiz's thesis.

import { cell, or } from '../../../micro/expression.js';
import { constantField, type Draft, writing } from '../operation.js';
import { Cell, streamCell, x } from '../state.js';
import { integer, set } from './operands.js';

const IN_USE = Cell.streamStatus + 1;

const place = [set('set'), constantField('number', 3), constantField('is_bits', 1)];
const part = [constantField('which', 2), constantField('part', 12)];

const check: Draft['check'] = ([, , number, isBits]) =>
  isBits && number > 2 ? `a bit stream has registers 0 to 2, and not ${number}` : undefined;

export const moves: readonly Draft[] = [
  {
    name: 'csi_mt_scr',
    summary: "Writes a stream's register",
    unit: 'alu',
    operands: [integer('read'), ...place],
    check,
    meaning: ([from, set, number, isBits]) => ({
      writes: [
        [streamCell(set, isBits === 1) + number, x(from)],
        [IN_USE, or(cell(IN_USE), 1 << (set + 16 * isBits))],
      ],
    }),
  },
  {
    name: 'csi_mf_scr',
    summary: 'Reads one',
    unit: 'alu',
    operands: [integer('written'), ...place],
    check,
    meaning: ([to, set, number, isBits]) =>
      writing(to, [cell(streamCell(set, isBits === 1) + number)]),
  },
  {
    name: 'csi_mt_ssr_pacc',
    summary: 'Writes a word of the status or of an accumulator',
    unit: 'alu',
    operands: [integer('read'), ...part],
    stream: (context, [from, which, part]) =>
      context.setPart(which, part, context.register(from, false)),
  },
  {
    name: 'csi_mf_ssr_pacc',
    summary: 'Reads one',
    unit: 'alu',
    operands: [integer('written'), ...part],
    stream: (context, [to, which, part]) =>
      context.setRegister(to, false, context.part(which, part)),
  },
];
