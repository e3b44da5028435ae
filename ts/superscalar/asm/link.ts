// Joins objects into an image, with the memory map of the TriMedia cores.

import { defineDataLabels, linearMemoryOf, numberService } from '../../asm/link.js';
import { placeData, relocated } from '../../asm/link.js';
import { mapMemory } from '../../asm/memory-map.js';
import { describePosition, Scopes } from '../../asm/scopes.js';
import { findEntry, START_NAME } from '../../asm/start.js';
import { PelsimError } from '../../errors.js';
import type { Image, ImageSymbol, LineTable } from '../../image/image.js';
import { superscalar, type SuperscalarMachine } from '../../machine/superscalar.js';
import { encode, operandProblem } from '../isa/encoding.js';
import { INSTRUCTION_BYTES, ONLY_SLOT, Register } from '../isa/state.js';
import { addressOf, type Argument, code, type CodeItem, type Item, label } from './object.js';
import { partOf, type RiscObject } from './object.js';
import { lengthened, placeCode, type Placed } from './placement.js';

/** No source file can spell this label. */
const ENTRY = '.L(entry)';

const isLabel = (item: Item, name: string) => item.kind === 'label' && item.name === name;

/** Code that calls the program and exits with its result, and then the program. */
function withStartCode(objects: readonly RiscObject[]): RiscObject[] {
  const entry = findEntry(objects, ({ items }, name) => items.some((item) => isLabel(item, name)));
  const items: Item[] = [
    { kind: 'function', name: START_NAME },
    code('jal', Register.link, addressOf(ENTRY)),
    { kind: 'hostcall', service: 'wasi.proc_exit' },
  ];
  const marked = (object: RiscObject): RiscObject => ({
    ...object,
    globals: [...object.globals, ENTRY],
    items: object.items.flatMap((item) =>
      isLabel(item, entry.name) ? [label(ENTRY), item] : item,
    ),
  });
  return [
    { name: START_NAME, code: [], data: [], globals: [], items },
    ...objects.map((object) => (object === entry.object ? marked(object) : object)),
  ];
}

function codeSymbols(placed: readonly Placed[], start: number, size: number): ImageSymbol[] {
  const symbols: { -readonly [Key in keyof ImageSymbol]: ImageSymbol[Key] }[] = [];
  let owner: (typeof symbols)[number] | undefined;
  for (const { item, offset } of placed) {
    if (item.kind !== 'function' && item.kind !== 'label') continue;
    const [{ name }, address] = [item, start + offset];
    if (item.kind === 'function') {
      if (owner) owner.size = address - owner.address;
      symbols.push((owner = { name, kind: 'function', address, size: size - offset }));
    } else if (!name.startsWith('.L') && !(name === owner?.name && address === owner.address)) {
      symbols.push({ name, kind: 'label', address, size: 0 });
    }
  }
  return symbols.map((symbol) => (symbol.size > 0 ? symbol : { ...symbol, kind: 'label' }));
}

function lineTableOf(placed: readonly Placed[], start: number): LineTable {
  const rows = placed.flatMap(({ item, offset, words }) => {
    const position = 'position' in item && item.position;
    if (!position) return [];
    const address = (word: number) => start + offset + word * INSTRUCTION_BYTES;
    return Array.from({ length: words }, (_, word) => ({ position, address: address(word) }));
  });
  const files = [...new Set(rows.map(({ position }) => position.file))];
  return {
    files,
    address: Uint32Array.from(rows, ({ address }) => address),
    slot: new Uint8Array(rows.length).fill(ONLY_SLOT),
    file: Uint32Array.from(rows, ({ position }) => files.indexOf(position.file)),
    line: Uint32Array.from(rows, ({ position }) => position.line),
  };
}

function wordsOf(place: Placed, pc: number, scopes: Scopes, hostCalls: string[]): number[] {
  const { object, item, words } = place;
  const position = 'position' in item ? item.position : undefined;
  const valueOf = (argument: Argument): number => {
    if (typeof argument === 'number') return argument;
    const { symbol, addend, part } = argument;
    const address = symbol === '.' ? pc + addend : scopes.resolve(object, argument, position);
    return part ? (partOf(address, part) as number) : address;
  };
  const encoded = ({ operation, values: given }: CodeItem, index: number): number => {
    const [values, address] = [given.map(valueOf), pc + index * INSTRUCTION_BYTES];
    const problem = operation.operands
      .map((operand, index) => operandProblem(operand, values[index], address))
      .find(Boolean);
    if (!problem) return encode({ operation, values }, address);
    const origin = position ? describePosition(position) : object.name;
    throw new PelsimError('link', `${origin}: ${operation.name} ${problem}.`);
  };
  if (item.kind === 'word') return [valueOf(item.value)];
  if (item.kind === 'hostcall') {
    const number = numberService(hostCalls, item.service);
    return [code('addi', Register.service, Register.zero, number), code('ecall')].map(encoded);
  }
  if (item.kind !== 'code')
    return new Array<CodeItem>(words).fill(code('addi', 0, 0, 0)).map(encoded);
  return (words > 1 ? lengthened(item, pc, valueOf(item.values.at(-1)!), words) : [item]).map(
    encoded,
  );
}

export function link(given: readonly RiscObject[], machine: SuperscalarMachine): Image {
  const objects = withStartCode(given);
  const linearMemory = linearMemoryOf(objects);
  const { placed, size } = placeCode(objects);
  const { data, size: staticBytes } = placeData(objects);
  const { textStart, ...map } = mapMemory(machine.memory.size, size, staticBytes, linearMemory);

  const scopes = new Scopes(objects);
  for (const { object, item, offset } of placed) {
    if (item.kind === 'label') scopes.define(object, item.name, textStart + offset);
  }
  const dataSymbols = data.flatMap((part) => defineDataLabels(part, map.statics.start, scopes));
  for (const object of objects) scopes.publish(object);

  const hostCalls: string[] = [];
  const text = new DataView(new ArrayBuffer(size));
  for (const place of placed.filter(({ words }) => words > 0)) {
    wordsOf(place, textStart + place.offset, scopes, hostCalls).forEach((word, index) =>
      text.setUint32(place.offset + index * INSTRUCTION_BYTES, word, true),
    );
  }
  const statics = data.map((part) => ({
    address: map.statics.start + part.offset,
    bytes: relocated(part, scopes, false),
  }));

  return {
    machineName: machine.name,
    core: superscalar.coreOf(machine),
    bigEndian: false,
    memorySize: map.statics.end,
    entry: textStart,
    text: { address: textStart, bytes: new Uint8Array(text.buffer) },
    data: [...(linearMemory?.segments ?? []), ...statics].filter(({ bytes }) => bytes.length > 0),
    ...map,
    hostCalls,
    symbols: [...codeSymbols(placed, textStart, size), ...dataSymbols],
    lines: lineTableOf(placed, textStart),
  };
}
