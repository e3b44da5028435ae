// The clip that the encoder's studies use: the user's, or else a generated one.

import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Lab } from '../lab.js';

export interface Clip {
  /** In the lab's folder. */
  readonly name: string;
  /** Its macroblocks over those of a CIF frame. */
  readonly scale: number;
  /** 500 kbit/s at CIF and 25 frames a second, and as many bits a macroblock otherwise. */
  readonly bitRate: number;
  readonly description: string;
}

const [WIDTH, HEIGHT] = [352, 288];
const CIF_BIT_RATE = 500_000;
const GENERATED_FRAMES = 25;
const GENERATED_NAME = 'generated-clip.y4m';

/** A fixed random number, from 0 to 1, for each lattice point. */
function hash(x: number, y: number, seed: number): number {
  let bits = Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca77) ^ Math.imul(seed, 0xc2b2ae3d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  return (Math.imul(bits ^ (bits >>> 12), 0x297a2d39) >>> 0) / 2 ** 32;
}

/** Random values at whole coordinates, and straight lines between them. */
function smoothNoise(x: number, y: number, seed: number): number {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const along = (row: number) =>
    hash(left, row, seed) * (left + 1 - x) + hash(left + 1, row, seed) * (x - left);
  return along(top) * (top + 1 - y) + along(top + 1) * (y - top) - 0.5;
}

/** A textured disc swings and turns before a textured wall, which the camera pans along. */
export function sceneSample(x: number, y: number, time: number, plane: number): number {
  const dx = x - WIDTH / 2 - 30 * Math.sin(time / 7);
  const dy = y - HEIGHT / 2 - 12 * Math.sin(time / 5);
  const isDisc = dx * dx + dy * dy < 90 * 90;
  const turn = time / 200;
  const u = isDisc ? dx + turn * dy : x + 1.3 * time;
  const v = isDisc ? dy - turn * dx : y + 0.4 * time;
  const seed = 2 * plane + Number(isDisc);
  const broad = smoothNoise(u / 40, v / 40, seed);
  if (plane > 0) return 128 + 50 * broad;
  const detail = 50 * smoothNoise(u / 11, v / 11, seed) + 25 * smoothNoise(u / 3, v / 3, seed);
  return 128 + 140 * broad + detail + 3 * (hash(x, y, time) - 0.5);
}

function generateClip(): Buffer {
  const parts: Uint8Array[] = [Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F25:1\n`)];
  for (let time = 0; time < GENERATED_FRAMES; time++) {
    parts.push(Buffer.from('FRAME\n'));
    for (const [plane, step] of [1, 2, 2].entries()) {
      const width = WIDTH / step;
      const samples = new Uint8Array((width * HEIGHT) / step);
      for (let i = 0; i < samples.length; i++) {
        samples[i] = sceneSample(step * (i % width), step * Math.floor(i / width), time, plane);
      }
      parts.push(samples);
    }
  }
  return Buffer.concat(parts);
}

function readHeader(path: string): string {
  const bytes = Buffer.alloc(1024);
  const file = openSync(path, 'r');
  try {
    return bytes.toString('latin1', 0, readSync(file, bytes)).split('\n')[0];
  } finally {
    closeSync(file);
  }
}

/** A header that makes no sense is taken for CIF here. The encoder then says what is wrong. */
function givenClip(folder: string, name: string): Clip {
  const header = readHeader(join(folder, name));
  const field = (pattern: RegExp, otherwise: number) =>
    Number(pattern.exec(header)?.[1]) || otherwise;
  const [width, height] = [field(/ W(\d+)/, WIDTH), field(/ H(\d+)/, HEIGHT)];
  const frameRate = field(/ F(\d+):/, 25) / field(/ F\d+:(\d+)/, 1);
  const scale = (Math.ceil(width / 16) * Math.ceil(height / 16) * 256) / (WIDTH * HEIGHT);
  const bitRate = Math.round((CIF_BIT_RATE * scale * frameRate) / 25);
  return { name, scale, bitRate, description: `the given ${width}×${height} clip` };
}

const generatedIn = new WeakSet<Lab>();

export function clipOf(lab: Lab): Clip {
  if (lab.clip !== undefined) return givenClip(lab.folder, lab.clip);
  if (!generatedIn.has(lab)) writeFileSync(join(lab.folder, GENERATED_NAME), generateClip());
  generatedIn.add(lab);
  const description = `a generated ${WIDTH}×${HEIGHT} clip`;
  return { name: GENERATED_NAME, scale: 1, bitRate: CIF_BIT_RATE, description };
}

/** The arguments of `app:mpeg2enc`, with the rate kept within what it accepts. */
export function encoderArguments(clip: Clip, output: string, frames: number, gain = 1): string[] {
  const bitRate = Math.min(Math.max(gain * clip.bitRate, 1000), 80_000_000);
  return [clip.name, output, '--frames', `${frames}`, '--bit-rate', `${bitRate}`];
}
