import { PelsimError } from '../errors.js';

export type InputSource = string | Uint8Array | AsyncIterable<Uint8Array | string>;

/** A stream that is a plain file. It never makes a read wait, so it can go straight to the guest. */
export class InputFromFile {
  constructor(
    private readonly stream: AsyncIterable<Uint8Array | string>,
    readonly readInto: (buffer: Uint8Array) => number,
  ) {}

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array | string> {
    return this.stream[Symbol.asyncIterator]();
  }
}

/** A read cannot be answered yet. Nothing has changed, so the call can be made again. */
export class InputNeeded extends Error {
  constructor(readonly length: number) {
    super('the program is waiting for input');
  }
}

/**
 * A read gets all that it asks for unless the input ends, so that cycle counts do not depend on
 * how a pipe was filled. Only a terminal gives what it has.
 */
export class StandardInput {
  private readonly file?: InputFromFile;
  private readonly chunks: Uint8Array[] = [];
  private buffered = 0;
  private ended = false;
  private iterator?: AsyncIterator<Uint8Array | string> | Iterator<Uint8Array | string>;

  /** `skip` bytes were read before the checkpoint that this run continues from. */
  constructor(
    private readonly source: InputSource,
    private skip = 0,
  ) {
    if (skip === 0 && source instanceof InputFromFile) this.file = source;
  }

  private get isTerminal(): boolean {
    return (this.source as { isTTY?: boolean }).isTTY === true;
  }

  private has(length: number): boolean {
    return this.ended || this.buffered >= (this.isTerminal ? Math.min(length, 1) : length);
  }

  /** Throws `InputNeeded` unless a read of this length can be answered. */
  expect(length: number): void {
    if (!this.file && !this.has(length)) throw new InputNeeded(length);
  }

  /** Fills the buffer with what there is, and gives the number of bytes. */
  moveTo(buffer: Uint8Array): number {
    if (this.file) return this.file.readInto(buffer);
    const { chunks } = this;
    let [done, used] = [0, 0];
    while (done < buffer.length && used < chunks.length) {
      const piece = chunks[used].subarray(0, buffer.length - done);
      buffer.set(piece, done);
      done += piece.length;
      chunks[used] = chunks[used].subarray(piece.length);
      if (chunks[used].length === 0) used++;
    }
    chunks.splice(0, used);
    this.buffered -= done;
    return done;
  }

  async waitFor(length: number): Promise<void> {
    const { source } = this;
    const isWhole = typeof source === 'string' || source instanceof Uint8Array;
    this.iterator ??= isWhole ? [source].values() : source[Symbol.asyncIterator]();
    if (this.isTerminal) this.skip = 0;
    while (!this.has(length)) {
      const next = await this.iterator.next();
      if (next.done) this.end();
      else this.add(typeof next.value === 'string' ? Buffer.from(next.value) : next.value);
    }
  }

  private add(chunk: Uint8Array): void {
    const kept = chunk.subarray(this.skip);
    this.skip -= chunk.length - kept.length;
    if (kept.length > 0) this.chunks.push(kept);
    this.buffered += kept.length;
  }

  private end(): void {
    this.ended = true;
    if (this.skip === 0) return;
    throw new PelsimError(
      'input',
      `Standard input ended ${this.skip} bytes before the point that the program had reached. ` +
        'Give the resumed run the same input, from its start.',
    );
  }
}
