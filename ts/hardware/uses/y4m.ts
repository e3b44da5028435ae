// Reads the luminance of a YUV4MPEG2 clip, a frame at a time.

import { closeSync, openSync, readSync } from 'node:fs';
import { PelsimError } from '../../errors.js';
import { fileError } from '../../files.js';
import { parseY4mHeader, Y4M_SIGNATURE } from '../../y4m.js';

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly pels: Uint8Array;
}

const LARGEST_SIDE = 16384;
const LONGEST_LINE = 4096;
const NEWLINE = 10;

/** Fewer bytes than asked for only at the end of the file, which may be a pipe. */
function readBytes(file: number, count: number): Buffer {
  const bytes = Buffer.allocUnsafe(count);
  let filled = 0;
  for (let read = 1; read > 0 && filled < count; filled += read) {
    read = readSync(file, bytes, filled, count - filled, null);
  }
  return bytes.subarray(0, filled);
}

function readLine(file: number): string {
  let line = '';
  while (line.length < LONGEST_LINE) {
    const byte = readBytes(file, 1).at(0);
    if (byte === undefined || byte === NEWLINE) break;
    line += String.fromCharCode(byte);
  }
  return line;
}

function* framesOf(path: string, file: number): Generator<Frame> {
  const refuse = (cause: string) => new PelsimError('input', `Cannot read ${path}: ${cause}.`);
  const first = readLine(file).trim();
  if (!first.startsWith(Y4M_SIGNATURE))
    throw refuse('it is not a Y4M clip, which `ffmpeg -i <video> clip.y4m` makes');
  const header = parseY4mHeader(`${first}\n`);
  if (typeof header === 'string') throw refuse(header);
  const { width, height, frameBytes: size } = header;
  if (Math.max(width, height) > LARGEST_SIDE) throw refuse(`a side is over ${LARGEST_SIDE} pels`);
  if (header.sampleBytes > 1) throw refuse('its samples have more than 8 bits');
  for (let frame = 0, line = readLine(file); line !== ''; frame++, line = readLine(file)) {
    if (!line.startsWith('FRAME')) throw refuse(`frame ${frame} does not start with FRAME`);
    const bytes = readBytes(file, size);
    if (bytes.length < size)
      throw refuse(`frame ${frame} has only ${bytes.length} of its ${size} bytes`);
    yield { width, height, pels: bytes.subarray(0, width * height) };
  }
}

export function* readFrames(path: string): Generator<Frame> {
  let file;
  try {
    file = openSync(path, 'r');
    yield* framesOf(path, file);
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
