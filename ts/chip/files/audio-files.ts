// Audio as WAV, or raw: signed 16-bit little-endian stereo.

import { endianness } from 'node:os';
import type { AudioSink, AudioSource } from '../media/board.js';
import { type InputFile, isRawName, RAW_NAMES } from './input-file.js';
import { OutputFile } from './output-file.js';

const Coding = { integer: 1, float: 3, extensible: 0xfffe };
const IS_LITTLE_ENDIAN = endianness() === 'LE';
const HEADER_BYTES = 44;
const MOST_CHUNKS = 1000;
/** What a writer that cannot seek leaves in place of a size. */
const UNKNOWN_SIZE = 0xffffffff;

interface Layout {
  readonly start: number;
  readonly bytes: number;
  readonly coding: number;
  readonly channels: number;
  readonly rate: number;
  /** Bytes of each value. */
  readonly width: number;
}

function readFormat(file: InputFile, chunk: Buffer): Omit<Layout, 'start' | 'bytes'> {
  if (chunk.length < 16) throw file.refusal('its fmt chunk is cut short');
  const isExtensible = chunk.readUInt16LE(0) === Coding.extensible && chunk.length >= 26;
  const coding = chunk.readUInt16LE(isExtensible ? 24 : 0);
  const [channels, rate] = [chunk.readUInt16LE(2), chunk.readUInt32LE(4)];
  const width = chunk.readUInt16LE(12) / channels;
  const widths = { [Coding.integer]: [1, 2, 3, 4], [Coding.float]: [4, 8] }[coding];
  if (channels !== 1 && channels !== 2) {
    throw file.refusal(`it has ${channels} channels, and audio in takes one or two`);
  }
  if (!widths?.includes(width)) {
    throw file.refusal(`its samples are not plain PCM (format ${coding}, ${8 * width} bits)`);
  }
  if (rate === 0) throw file.refusal('its sample rate is 0');
  return { coding, channels, rate, width };
}

function readWav(file: InputFile, notice: (message: string) => void): Layout {
  let format;
  for (let offset = 12, chunks = 0; offset + 8 <= file.size; chunks++) {
    if (chunks === MOST_CHUNKS) throw file.refusal(`its first ${chunks} chunks have no data`);
    const [name, size] = [file.text(offset, 4), file.read(offset + 4, 4).readUInt32LE()];
    const start = offset + 8;
    if (name === 'fmt ') format = readFormat(file, file.read(start, Math.min(size, 40)));
    if (name === 'data') {
      if (!format) throw file.refusal('its data chunk comes before any fmt chunk');
      const rest = file.size - start;
      const isStreamed = size === 0 || size === UNKNOWN_SIZE;
      if (!isStreamed && size > rest) notice(`${file.path} is shorter than its header says.`);
      return { ...format, start, bytes: isStreamed ? rest : Math.min(size, rest) };
    }
    offset = start + size + (size % 2);
  }
  throw file.refusal('it has no data chunk');
}

/** A value as 16 bits. Wider ones lose their low bits, as with a 16-bit converter. */
function valueAt(bytes: Buffer, at: number, { coding, width }: Layout): number {
  if (coding === Coding.integer) {
    return width === 1 ? (bytes[at] - 128) << 8 : bytes.readInt16LE(at + width - 2);
  }
  const value = Math.round(0x8000 * (width === 4 ? bytes.readFloatLE(at) : bytes.readDoubleLE(at)));
  return Math.min(Math.max(value, -0x8000), 0x7fff);
}

export function audioSource(file: InputFile, notice: (message: string) => void): AudioSource {
  const isWav = /^(RIFF|RF64).{4}WAVE$/s.test(file.text(0, 12));
  if (!isWav && !isRawName(file.path)) {
    throw file.refusal(`it is not a little-endian WAV file. ${RAW_NAMES}`);
  }
  const layout = isWav
    ? readWav(file, notice)
    : { start: 0, bytes: file.size, coding: Coding.integer, channels: 2, rate: 48_000, width: 2 };
  const { start, channels, width } = layout;
  const stride = channels * width;
  const isAsOnPins = IS_LITTLE_ENDIAN && channels === 2 && width === 2;
  const samples = Math.floor(layout.bytes / stride);
  return {
    rate: layout.rate,
    samples,
    read(position, pairs) {
      const count = Math.min(pairs.length / 2, samples - position);
      if (count <= 0) return;
      const bytes = file.read(start + position * stride, count * stride);
      if (isAsOnPins) return new Uint8Array(pairs.buffer, pairs.byteOffset).set(bytes);
      for (let sample = 0, at = 0; at + stride <= bytes.length; sample++, at += stride) {
        pairs[2 * sample] = valueAt(bytes, at, layout);
        pairs[2 * sample + 1] = valueAt(bytes, at + stride - width, layout);
      }
    },
  };
}

function wavHeader(rate: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES, 0xff);
  header.write('RIFF', 0);
  header.write('WAVEfmt ', 8);
  const words = [16, Coding.integer | (2 << 16), rate, 4 * rate, 4 | (16 << 16)];
  words.forEach((word, index) => header.writeUInt32LE(word >>> 0, 16 + 4 * index));
  header.write('data', 36);
  return header;
}

export class AudioFile extends OutputFile implements AudioSink {
  private readonly isWav = !isRawName(this.path);

  play(pairs: Int16Array, rate: number): void {
    if (this.isWav && this.size === 0) this.write(wavHeader(Math.round(rate)));
    const bytes = new Uint8Array(pairs.buffer, pairs.byteOffset, pairs.byteLength);
    this.write(IS_LITTLE_ENDIAN ? bytes : Buffer.from(bytes).swap16());
  }

  override flush(): void {
    super.flush();
    if (!this.isWav || this.size === 0) return;
    for (const field of [4, HEADER_BYTES - 4]) {
      const size = Buffer.alloc(4);
      size.writeUInt32LE(Math.min(this.size - field - 4, UNKNOWN_SIZE));
      this.patch(size, field);
    }
  }
}
