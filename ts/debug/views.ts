// What the debugger shows. Each view is lines of text.

import { printInstruction } from '../asm/print.js';
import { grouped, table } from '../format.js';
import { LineFlag, NONE } from '../engine/memory/tags.js';
import { readCore, records } from '../engine/snapshot.js';
import { REGISTER_COUNT, Register } from '../isa/state.js';
import { placeOf } from '../profile/names.js';
import { Sources } from '../profile/sources.js';
import { hex } from '../text.js';
import type { Hit, Session } from './session.js';
import { cellNames, describeCode, describeNext, readCells, symbolAt } from './state.js';

const REGISTERS_A_ROW = 5;
const BYTES_A_ROW = 16;
const [LISTED_BEFORE, LISTED_AFTER] = [3, 8];
const SOURCE_CONTEXT = 5;

const counted = (count: number, noun: string) =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
const bytePairs = (bytes: Buffer) => bytes.toString('hex').replace(/..(?!$)/g, '$& ');

/** The text of each line that has an operation in the next instruction. Assembly needs none. */
function sourceOfNext({ engine: { pc }, map }: Session): string[] {
  const issues = map.instructionAt(pc)?.instruction ?? [];
  const sources = new Sources();
  const texts = issues.flatMap(({ slot }) => {
    const place = map.lineOf(pc, slot);
    const text = place && !/\.(s|asm)$/i.test(place.file) && sources.textOf(place);
    return text ? `  ${placeOf(place)}  ${text.trim()}\n` : [];
  });
  return [...new Set(texts)];
}

/** The cycle, the place, and the next instruction with its source. */
export function position(session: Session): string {
  const { engine, map } = session;
  return (
    `cycle ${grouped(engine.cycle)} at ${hex(engine.pc)} in ${describeCode(map, engine.pc)}\n` +
    sourceOfNext(session).join('') +
    `  next: ${describeNext(map, engine)}\n`
  );
}

export function hitText({ map }: Session, { breakpoint, change }: Hit): string {
  const { number, text, trigger } = breakpoint;
  if (!change || trigger.kind !== 'watch') return `Breakpoint ${number}: ${text}\n`;
  const { before, after, pc } = change;
  const first = before.findIndex((byte, index) => byte !== after[index]);
  const start = first - (first % BYTES_A_ROW);
  const [was, is] = [before, after].map((bytes) => bytes.subarray(start, start + BYTES_A_ROW));
  return (
    `Watch ${number}: ${text} was changed by ${describeCode(map, pc)}\n` +
    `  ${hex(trigger.address + start)}  was ${bytePairs(was)}\n` +
    `  ${' '.repeat(10)}  now ${bytePairs(is)}\n`
  );
}

export function allRegisters({ engine }: Session): string {
  const cells = readCells(engine);
  const shown = [...cells.keys()].filter((index) => index > Register.one && cells[index] !== 0);
  const rows = (indexes: number[]) =>
    Array.from({ length: Math.ceil(indexes.length / REGISTERS_A_ROW) }, (_, row) =>
      indexes
        .slice(row * REGISTERS_A_ROW, (row + 1) * REGISTERS_A_ROW)
        .flatMap((index) => [cellNames[index], hex(cells[index])]),
    );
  const general = rows(shown.filter((index) => index < REGISTER_COUNT));
  const special = rows(shown.filter((index) => index >= REGISTER_COUNT));
  return `${table(general, 'rlrlrlrlrl', '  ')}${table(special, '', '  ')}The others are 0.\n`;
}

/** A word in each of the ways that an operation can read it. */
export function valueText({ map }: Session, name: string, word: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(word | 0);
  const readings = [
    `${name} = ${hex(word)}`,
    `signed ${word | 0}`,
    `halves ${bytes.readInt16BE(0)} ${bytes.readInt16BE(2)}`,
    `bytes ${bytes.join(' ')}`,
    `float ${Number(bytes.readFloatBE().toPrecision(7))}`,
    symbolAt(map, word >>> 0) ?? [],
  ];
  return `${readings.flat().join(', ')}\n`;
}

export function inFlight({ engine, map }: Session): string {
  const { writes, jumps } = readCore(engine.snapshot());
  const signs = { move: '=', or: '|=', andNot: '&= ~' };
  const events = [
    ...writes.map(({ remaining, cell, merge, value }) => ({
      remaining,
      text: `${cellNames[cell]} ${signs[merge]} ${hex(value)}`,
    })),
    ...jumps.map(({ remaining, target }) => ({
      remaining,
      text: `jump to ${hex(target)}, ${describeCode(map, target)}`,
    })),
  ].sort((first, second) => first.remaining - second.remaining);
  const rows = events.map(({ remaining, text }) => [
    `after ${counted(remaining, 'instruction')}`,
    text,
  ]);
  return rows.length === 0 ? 'Nothing is in flight.\n' : table(rows, '', '  ');
}

const flagWords: [number, string][] = [
  [LineFlag.dirty, 'dirty'],
  [LineFlag.locked, 'locked'],
  [LineFlag.inFlight, 'arriving'],
  [LineFlag.unused, 'prefetched and unused'],
];
const cacheTitles = { dcache: 'Data cache', icache: 'Instruction cache' };

export function cacheSummary({ engine }: Session): string {
  const snapshot = engine.snapshot();
  const lines = (['dcache', 'icache'] as const).map((cache) => {
    const slots = records(snapshot[cache], 3);
    const held = slots.filter(([address]) => address !== NONE);
    const flagged = flagWords
      .map(([flag, word]) => [held.filter(([, , flags]) => flags & flag).length, word] as const)
      .flatMap(([count, word]) => (count > 0 ? `, ${grouped(count)} ${word}` : []));
    const use = `${grouped(held.length)} of ${grouped(slots.length)} lines in use`;
    return `${cacheTitles[cache]}: ${use}${flagged.join('')}\n`;
  });
  return lines.join('');
}

/** The set that an address maps to: in the instruction cache for code, else in the data cache. */
export function cacheSet({ engine, machine, map }: Session, address: number): string {
  const cache = map.functionAt(address) ? 'icache' : 'dcache';
  const { size, ways, line } = machine[cache];
  const set = Math.floor(address / line) % (size / ways / line);
  const snapshot = engine.snapshot();
  const slots = records(snapshot[cache].subarray(3 * set * ways, 3 * (set + 1) * ways), 3);
  const wanted = address - (address % line);
  const rows = slots.map(([start, lastUse, flags], way) => {
    if (start === NONE) return ['', `way ${way}`, 'empty'];
    const words = flagWords.flatMap(([flag, word]) => (flags & flag ? word : []));
    if (cache === 'dcache') {
      const first = ((set * ways + way) * line) / 4;
      const missing = Uint32Array.from(snapshot.missingBytes.subarray(first, first + line / 4));
      const valid = new Uint8Array(missing.buffer).filter((byte) => byte === 0).length;
      if (valid < line) words.push(`${valid} of ${line} bytes valid`);
    }
    const use = lastUse === NONE ? '' : `last used at cycle ${grouped(lastUse)}`;
    return [start === wanted ? '>' : '', `way ${way}`, hex(start), use, words.join(', ')];
  });
  const presence = slots.some(([start]) => start === wanted) ? 'present' : 'absent';
  return `${cacheTitles[cache]}, set ${set}: ${hex(address)} is ${presence}\n${table(rows)}`;
}

export function memoryDump(session: Session, address: number, length: number): string {
  const rows = Array.from({ length: Math.ceil(length / BYTES_A_ROW) }, (_, row) => {
    const offset = row * BYTES_A_ROW;
    const bytes = session.read(address + offset, Math.min(BYTES_A_ROW, length - offset));
    return [
      hex(address + offset),
      bytePairs(bytes),
      bytes.toString('latin1').replace(/[^ -~]/g, '.'),
    ];
  });
  return table(rows, '', '  ');
}

export function listing({ engine, map }: Session, address: number): string {
  const owner = map.functionAt(address);
  const code = owner ? map.instructionsIn(owner) : [];
  const index = code.findIndex((placed) => placed.address >= address);
  const rows = code
    .slice(Math.max(0, index - LISTED_BEFORE), index + LISTED_AFTER + 1)
    .map((placed) => [
      placed.address === engine.pc ? '>' : '',
      hex(placed.address),
      placed.problem ?? printInstruction(placed.instruction, map),
    ]);
  return `${describeCode(map, address)}\n${table(rows)}`;
}

export function sourceAround({ map }: Session, address: number): string {
  const place = map.lineNear(address);
  if (!place) return 'This code has no line table.\n';
  const sources = new Sources();
  const rows = [];
  for (let line = place.line - SOURCE_CONTEXT; line <= place.line + SOURCE_CONTEXT; line++) {
    const text = sources.textOf({ file: place.file, line });
    if (text !== undefined) rows.push([line === place.line ? '>' : '', String(line), text]);
  }
  return rows.length > 0 ? `${place.file}\n${table(rows, 'lr')}` : `Cannot read ${place.file}.\n`;
}

export function counterTable({ engine }: Session): string {
  const { cycles, instructions, operations, stalls, events } = engine.counters();
  const rows = (counts: Readonly<Record<string, number>>, prefix = '') =>
    Object.entries(counts).flatMap(([name, count]) =>
      count > 0 ? [[prefix + name, grouped(count)]] : [],
    );
  const all = [
    ...rows({ cycles, instructions, operations }),
    ...rows(stalls, 'stalls.'),
    ...rows(events, 'events.'),
  ];
  return all.length > 0 ? table(all, 'lr', '  ') : 'Nothing has run.\n';
}
