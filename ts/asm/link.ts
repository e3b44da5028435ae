import { PelsimError } from '../errors.js';
import type { Image, ImageSymbol, Segment } from '../image/image.js';
import { unsigned7 } from '../isa/operation.js';
import { coreOf, delayInstructions, type Machine } from '../machine/machine.js';
import { emitText, lineTableOf } from './emit.js';
import { mapMemory, roundUp } from './memory-map.js';
import type { CodeSection, DataSection, LinearMemory } from './object.js';
import type { ObjectFile, ObjectInstruction } from './object.js';
import { placeCode, type Placement } from './placement.js';
import { Scopes } from './scopes.js';
import { findEntry, startCode } from './start.js';

/** A section, and the object whose labels it sees. */
interface Owned<Section> {
  readonly object: ObjectFile;
  readonly section: Section;
}

export interface PlacedData extends Owned<DataSection> {
  readonly offset: number;
}

const isShown = (label: string) => !label.startsWith('.L');
const sizeOf = ({ bytes, zeroes = 0 }: DataSection) => bytes.length + zeroes;

export function linearMemoryOf(objects: readonly ObjectFile[]): LinearMemory | undefined {
  const [first, second] = objects.filter((object) => object.linearMemory);
  if (second) {
    const problem = `${first.name} and ${second.name} each have a WebAssembly memory`;
    throw new PelsimError('link', `${problem}, and a program can have only one`);
  }
  return first?.linearMemory;
}

function isBigEndian(objects: readonly ObjectFile[]): boolean {
  const big = objects.find((object) => object.bigEndian);
  const little = objects.find((object) => object.bigEndian === false || object.linearMemory);
  if (big && little) {
    const remedy = little.linearMemory ? '' : ' Add ".endian big" to it.';
    const problem = `${big.name} is big-endian, but ${little.name} is little-endian.`;
    throw new PelsimError('link', problem + remedy);
  }
  return big !== undefined;
}

/** `isWanted` picks among each object's sections, by their order. */
export function placeData(
  objects: readonly ObjectFile[],
  isWanted: (index: number) => boolean = () => true,
  leastAlignment = 1,
): { data: PlacedData[]; size: number } {
  const data: PlacedData[] = [];
  let size = 0;
  for (const object of objects) {
    for (const section of object.data.filter((_, index) => isWanted(index))) {
      const offset = roundUp(size, Math.max(section.alignment, leastAlignment));
      data.push({ object, section, offset });
      size = offset + sizeOf(section);
    }
  }
  return { data, size };
}

function defineCodeLabels(
  sections: readonly Owned<CodeSection>[],
  { offsets, size: textBytes }: Placement,
  textStart: number,
  scopes: Scopes,
): ImageSymbol[] {
  const symbols: ImageSymbol[] = [];
  let index = 0;
  for (const { object, section } of sections) {
    const start = textStart + offsets[index];
    const size = (offsets[index + section.instructions.length] ?? textBytes) - offsets[index];
    symbols.push({ name: section.name, kind: 'function', address: start, size });
    for (const { labels } of section.instructions) {
      const address = textStart + offsets[index++];
      for (const name of labels) {
        scopes.define(object, name, address);
        if (isShown(name) && !(name === section.name && address === start)) {
          symbols.push({ name, kind: 'label', address, size: 0 });
        }
      }
    }
  }
  return symbols;
}

export function defineDataLabels(
  data: PlacedData,
  staticsStart: number,
  scopes: Scopes,
): ImageSymbol[] {
  const { object, section } = data;
  const start = staticsStart + data.offset;
  for (const { name, offset } of section.labels) scopes.define(object, name, start + offset);

  // Each reaches to the next label at a higher address.
  const shown = section.labels.filter(({ name }) => isShown(name));
  const symbols: ImageSymbol[] = [];
  let [next, end] = [sizeOf(section), sizeOf(section)];
  for (const { name, offset } of shown.sort((x, y) => x.offset - y.offset).reverse()) {
    if (offset < next) [next, end] = [offset, next];
    symbols.push({ name, kind: 'data', address: start + offset, size: end - offset });
  }
  return symbols.reverse();
}

export function relocated({ object, section }: PlacedData, scopes: Scopes, bigEndian: boolean) {
  if (section.relocations.length === 0) return section.bytes;
  const bytes = new Uint8Array(section.bytes);
  const view = new DataView(bytes.buffer);
  for (const { offset, target, position } of section.relocations) {
    view.setUint32(offset, scopes.resolve(object, target, position), !bigEndian);
  }
  return bytes;
}

export function numberService(services: string[], service: string): number {
  if (!services.includes(service)) services.push(service);
  if (services.length > unsigned7.greatest + 1) {
    throw new PelsimError('link', `the program uses over ${unsigned7.greatest + 1} host services`);
  }
  return services.indexOf(service);
}

/** Joins objects into a program for this machine. docs/image-format.md shows the layout. */
export function link(objects: readonly ObjectFile[], machine: Machine): Image {
  const bigEndian = isBigEndian(objects);
  const linearMemory = linearMemoryOf(objects);
  const entry = findEntry(objects);
  const sections = [
    { object: entry.object, section: startCode(entry.name, machine) },
    ...objects.flatMap((object) => object.code.map((section) => ({ object, section }))),
  ].filter(({ section }) => section.instructions.length > 0);
  const code: ObjectInstruction[] = [];
  const owners: ObjectFile[] = [];
  for (const { object, section } of sections) {
    for (const instruction of section.instructions) {
      code.push(instruction);
      owners.push(object);
    }
  }

  const placement = placeCode(code, delayInstructions(machine));
  const { data, size: staticBytes } = placeData(objects);
  const { textStart, ...map } = mapMemory(
    machine.memory.size,
    placement.size,
    staticBytes,
    linearMemory,
  );

  const scopes = new Scopes(objects);
  const symbols = [
    ...defineCodeLabels(sections, placement, textStart, scopes),
    ...data.flatMap((placed) => defineDataLabels(placed, map.statics.start, scopes)),
  ];
  for (const object of objects) scopes.publish(object);

  const hostCalls: string[] = [];
  const text = emitText(code, placement, machine, ({ modifier, position }, index) => {
    if (typeof modifier === 'number') return modifier;
    if ('service' in modifier) return numberService(hostCalls, modifier.service);
    return scopes.resolve(owners[index], modifier, position);
  });
  const statics: Segment[] = data.map((placed) => ({
    address: map.statics.start + placed.offset,
    bytes: relocated(placed, scopes, bigEndian),
  }));

  return {
    machineName: machine.name,
    core: coreOf(machine),
    bigEndian,
    memorySize: map.statics.end,
    entry: textStart,
    text: { address: textStart, bytes: text },
    data: [...(linearMemory?.segments ?? []), ...statics].filter(({ bytes }) => bytes.length > 0),
    ...map,
    hostCalls,
    symbols,
    lines: lineTableOf(code, placement, textStart),
  };
}
