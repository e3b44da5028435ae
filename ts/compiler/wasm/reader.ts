// Reads the numbers and names of a WebAssembly binary, and of the DWARF sections inside one.

/** Something wrong or unsupported at a byte of the module. `compileModule` adds the file's name. */
export class ModuleProblem extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** A well-formed module that needs a feature which pelsim lacks. */
export class UnsupportedFeature extends ModuleProblem {
  constructor(feature: string, offset: number) {
    super(`the module uses ${feature}, which pelsim does not support`, offset);
  }
}

/** The bytes of 64 bits in LEB128. */
const LONGEST_NUMBER = 10;
const utf8 = new TextDecoder();

export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public offset = 0,
    readonly end = bytes.length,
  ) {}

  get done(): boolean {
    return this.offset >= this.end;
  }

  private advance(length: number): number {
    if (length > this.end - this.offset) throw new ModuleProblem('the data ends early', this.end);
    this.offset += length;
    return this.offset - length;
  }

  byte(): number {
    return this.bytes[this.advance(1)];
  }

  /** A little-endian number of up to four bytes. */
  fixed(length: number): number {
    let value = 0;
    for (let index = 0; index < length; index++) value += this.byte() * 256 ** index;
    return value;
  }

  /** The next byte of a number that began at `start`. */
  private digit(start: number): number {
    if (this.offset - start < LONGEST_NUMBER) return this.byte();
    throw new ModuleProblem('a number is too long', start);
  }

  unsigned(): number {
    for (let value = 0, scale = 1, start = this.offset; ; scale *= 128) {
      const byte = this.digit(start);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  signed(): number {
    for (let value = 0, scale = 1, start = this.offset; ; scale *= 128) {
      const byte = this.digit(start);
      if (byte < 128) return value + (byte < 64 ? byte : byte - 128) * scale;
      value += (byte & 127) * scale;
    }
  }

  signed64(): bigint {
    for (let value = 0n, shift = 0n, start = this.offset; ; shift += 7n) {
      const byte = this.digit(start);
      if (byte < 128) return value + (BigInt(byte < 64 ? byte : byte - 128) << shift);
      value += BigInt(byte & 127) << shift;
    }
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.advance(length), this.offset);
  }

  /** Skips `length` bytes, and returns a reader of just those. */
  part(length: number): Reader {
    return new Reader(this.bytes, this.advance(length), this.offset);
  }

  name(): string {
    return utf8.decode(this.take(this.unsigned()));
  }

  zeroTerminated(): string {
    const start = this.offset;
    while (this.byte() !== 0);
    return utf8.decode(this.bytes.subarray(start, this.offset - 1));
  }

  vector<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.unsigned(); count > 0; count--) items.push(readItem());
    return items;
  }
}
