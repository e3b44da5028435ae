import { PelsimError } from '../errors.js';
import { familyWith, firstPreset } from '../machine/families.js';
import type { AnyCore } from '../machine/family.js';
import { applySettings, storedSettings } from '../machine/settings.js';
import { Malformed, required } from './envelope.js';
import type * as stored from './generated/image.js';
import { PAGE_SIZE, symbolKinds } from './image.js';
import type { Image, ImageSymbol, LineTable, Segment } from './image.js';

/** The greatest `memory.size`. */
const LARGEST_MEMORY = 2 ** 31;

function list<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}

/** A setting that was added since the image was made has its usual value. */
function readCore(assignments: string[]): AnyCore {
  try {
    const settings = storedSettings(assignments);
    const family = familyWith(settings.find(({ key }) => key === 'isa')?.text);
    if (family) return family.coreOf(applySettings(firstPreset(family), settings));
  } catch (error) {
    if (!(error instanceof PelsimError)) throw error;
    throw new Malformed(`its core is not one that this pelsim knows. ${error.message}`);
  }
  throw new Malformed('it names an instruction set that this pelsim lacks');
}

function readSegment(segment: stored.StoredSegment): Segment {
  return { address: segment.address(), bytes: segment.bytesArray() ?? new Uint8Array() };
}

function readSymbol(symbol: stored.StoredSymbol): ImageSymbol {
  return {
    name: required(symbol.name(), 'name for a symbol'),
    kind: symbolKinds[symbol.kind()] ?? 'label',
    address: symbol.address(),
    size: symbol.size(),
  };
}

function readLines(lines: stored.StoredLines): LineTable {
  const files = list(lines.filesLength(), (index) => lines.files(index));
  const address = lines.addressArray() ?? new Uint32Array();
  const slot = lines.slotArray() ?? new Uint8Array();
  const file = lines.fileArray() ?? new Uint32Array();
  const line = lines.lineArray() ?? new Uint32Array();
  const isRagged = [slot, file, line].some((column) => column.length !== address.length);
  if (isRagged || file.some((index) => index >= files.length)) {
    throw new Malformed('its table of source lines is inconsistent');
  }
  return { files, address, slot, file, line };
}

/** The engines trust an image's regions, so they must be as the linker lays them out. */
function checkRegions(image: Image): void {
  const { heap, heapLimit, text, stack, statics, memorySize } = image;
  const textEnd = text.address + text.bytes.length;
  const below = [heap.start, heap.end, heapLimit, text.address];
  const above = [stack.start, statics.start, statics.end];
  const bounds = [...below, textEnd, ...above, memorySize];
  if (bounds.some((bound, index) => index > 0 && bound < bounds[index - 1])) {
    throw new Malformed('its regions overlap');
  }
  if (memorySize > LARGEST_MEMORY) throw new Malformed('it needs more memory than any machine has');
  if ([...below, ...above].some((bound) => bound % PAGE_SIZE !== 0)) {
    throw new Malformed('a region does not start on a page');
  }
  if (image.entry < text.address || image.entry >= textEnd) {
    throw new Malformed('its entry is outside its code');
  }
  for (const { address, bytes } of image.data) {
    const end = address + bytes.length;
    if (end > heap.end && (address < stack.start || end > statics.end)) {
      throw new Malformed('it has data outside its regions');
    }
  }
}

export function readImage(root: stored.StoredImage): Image {
  const regions = required(root.regions(), 'regions');
  const image: Image = {
    machineName: required(root.machineName(), 'machine name'),
    core: readCore(list(root.coreLength(), (index) => required(root.core(index), 'setting'))),
    bigEndian: root.bigEndian(),
    memorySize: root.memorySize(),
    entry: root.entry(),
    text: readSegment(required(root.text(), 'code')),
    data: list(root.dataLength(), (index) => readSegment(required(root.data(index), 'data'))),
    heap: { start: regions.heapStart(), end: regions.heapEnd() },
    heapLimit: regions.heapLimit(),
    stack: { start: regions.stackStart(), end: regions.staticsStart() },
    statics: { start: regions.staticsStart(), end: regions.staticsEnd() },
    hostCalls: list(root.hostCallsLength(), (index) => root.hostCalls(index)),
    symbols: list(root.symbolsLength(), (index) =>
      readSymbol(required(root.symbols(index), 'symbol')),
    ),
    lines: readLines(required(root.lines(), 'table of source lines')),
  };
  checkRegions(image);
  return image;
}
