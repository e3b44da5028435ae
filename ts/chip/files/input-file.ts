import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { PelsimError } from '../../errors.js';
import { fileError } from '../../files.js';
import { transferAll } from '../../file-handles.js';

const WINDOW_BYTES = 2 ** 16;

/** A file with no header is known by its name, so that an MP3 file is not played as noise. */
export const isRawName = (path: string) => /\.(raw|bin|dat|pcm|yuv)$/i.test(path);
export const RAW_NAMES = 'A file of raw samples must end in .raw, .bin, .dat, .pcm or .yuv';

/** A file of any size, read in small pieces that are mostly in order. */
export class InputFile {
  readonly handle: number;
  readonly size: number;
  private readonly storage = Buffer.allocUnsafe(WINDOW_BYTES);
  private window = Buffer.alloc(0);
  private windowStart = 0;

  constructor(readonly path: string) {
    try {
      const stats = statSync(path);
      if (!stats.isFile()) throw new Error('it is not a plain file');
      this.size = stats.size;
      this.handle = openSync(path, 'r');
    } catch (error) {
      throw fileError('read', path, error);
    }
  }

  /** Fewer bytes only at the end of the file. They last until the next read. */
  read(position: number, length: number, ahead = WINDOW_BYTES): Buffer {
    const start = position - this.windowStart;
    if (start >= 0 && start + length <= this.window.length) {
      return this.window.subarray(start, start + length);
    }
    const wanted = Math.max(length, ahead);
    const window =
      wanted > WINDOW_BYTES ? Buffer.allocUnsafe(wanted) : this.storage.subarray(0, wanted);
    try {
      this.window = window.subarray(0, transferAll(readSync, this.handle, window, position));
    } catch (error) {
      throw fileError('read', this.path, error);
    }
    this.windowStart = position;
    return this.window.subarray(0, length);
  }

  text(position: number, length: number): string {
    return this.read(position, length, 0).toString('latin1');
  }

  refusal(problem: string): PelsimError {
    return new PelsimError('input', `Cannot use ${this.path}: ${problem}.`);
  }

  close(): void {
    closeSync(this.handle);
  }
}
