import { closeSync, fstatSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { fileError } from '../../files.js';
import { transferAll } from '../../file-handles.js';

const BUFFER_BYTES = 2 ** 16;

/** A file that grows in small pieces. Nothing happens to it until `open`. */
export class OutputFile {
  private handle: number | undefined;
  private isSeekable = false;
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private buffered = 0;

  /** `size` is what a resumed run had written. */
  constructor(
    readonly path: string,
    public size = 0,
  ) {}

  open(): void {
    this.attempt(() => {
      this.handle = openSync(this.path, this.size > 0 ? 'r+' : 'w');
      this.isSeekable = fstatSync(this.handle).isFile();
      if (this.isSeekable) ftruncateSync(this.handle, this.size);
    });
  }

  write(bytes: Uint8Array): void {
    if (this.buffered + bytes.length > BUFFER_BYTES) this.drain();
    if (bytes.length > BUFFER_BYTES) {
      this.put(bytes, this.size);
    } else {
      this.buffer.set(bytes, this.buffered);
      this.buffered += bytes.length;
    }
    this.size += bytes.length;
  }

  /** Leaves a complete file on the disk. */
  flush(): void {
    this.drain();
  }

  close(): void {
    if (this.handle === undefined) return;
    try {
      this.flush();
    } finally {
      closeSync(this.handle);
      this.handle = undefined;
    }
  }

  /** Changes bytes that have been flushed, unless they went down a pipe. */
  protected patch(bytes: Uint8Array, position: number): void {
    if (this.isSeekable) this.put(bytes, position);
  }

  private drain(): void {
    const bytes = this.buffer.subarray(0, this.buffered);
    this.buffered = 0;
    this.put(bytes, this.size - bytes.length);
  }

  private put(bytes: Uint8Array, position: number): void {
    this.attempt(() =>
      transferAll(writeSync, this.handle!, bytes, this.isSeekable ? position : null),
    );
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }
}
