// Finds an image's functions, instructions and source lines by address.

import { instructionsOf, type PlacedInstruction } from './code.js';
import type { Image, ImageSymbol } from './image.js';

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** The first index below `count` that passes a test which all later ones pass too. */
function firstPassing(count: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class CodeMap {
  readonly functions: readonly ImageSymbol[];
  private readonly decoded = new Map<ImageSymbol, PlacedInstruction[]>();
  private readonly labels = new Map<number, string>();

  constructor(readonly image: Image) {
    const { address, bytes } = image.text;
    // A damaged image can give a function any size.
    const room = (symbol: ImageSymbol) => Math.max(0, address + bytes.length - symbol.address);
    const named = image.symbols
      .filter((symbol) => symbol.kind === 'function' && symbol.address >= address)
      .map((symbol) => (symbol.size > room(symbol) ? { ...symbol, size: room(symbol) } : symbol));
    const unnamed = { name: '(text)', kind: 'function', address, size: bytes.length } as const;
    this.functions = named[0]?.address === address ? named : [unnamed];
    for (const symbol of image.symbols.toReversed()) this.labels.set(symbol.address, symbol.name);
  }

  /** With `labelAt`, this makes the map a source of names for `printIssue`. */
  get hostCalls(): readonly string[] {
    return this.image.hostCalls;
  }

  labelAt(address: number): string | undefined {
    return this.labels.get(address);
  }

  functionAt(address: number): ImageSymbol | undefined {
    const { functions } = this;
    const next = firstPassing(functions.length, (index) => functions[index].address > address);
    const owner = functions[next - 1] as ImageSymbol | undefined;
    return owner && address < owner.address + owner.size ? owner : undefined;
  }

  instructionsIn(owner: ImageSymbol): readonly PlacedInstruction[] {
    let code = this.decoded.get(owner);
    if (code) return code;
    this.decoded.set(owner, (code = []));
    for (const placed of instructionsOf(this.image, owner.address)) {
      if (placed.address >= owner.address + owner.size) break;
      code.push(placed);
    }
    return code;
  }

  /** Nothing for an address that is outside the text, or inside an instruction. */
  instructionAt(address: number): PlacedInstruction | undefined {
    const owner = this.functionAt(address);
    const code = owner ? this.instructionsIn(owner) : [];
    const found = code.at(firstPassing(code.length, (index) => code[index].address >= address));
    return found?.address === address ? found : undefined;
  }

  /** Where the operation in this slot came from. */
  lineOf(address: number, slot: number): SourceLine | undefined {
    const { lines } = this.image;
    for (let row = this.firstRowFrom(address); lines.address[row] === address; row++) {
      if (lines.slot[row] === slot) return this.lineInRow(row);
    }
    return undefined;
  }

  /** The line of the last operation that has one, up to this instruction of its function. */
  lineNear(address: number): SourceLine | undefined {
    const row = this.firstRowFrom(address + 1) - 1;
    const start = this.functionAt(address)?.address ?? Infinity;
    return this.image.lines.address[row] >= start ? this.lineInRow(row) : undefined;
  }

  private firstRowFrom(address: number): number {
    const addresses = this.image.lines.address;
    return firstPassing(addresses.length, (row) => addresses[row] >= address);
  }

  private lineInRow(row: number): SourceLine {
    const { files, file, line } = this.image.lines;
    return { file: files[file[row]], line: line[row] };
  }
}
