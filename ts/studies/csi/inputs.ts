// The picture and the video of the studies: the user's, or else generated ones of the thesis's sizes.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sceneSample } from '../codecs/clip.js';
import type { Lab } from '../lab.js';

interface Input {
  /** In the lab's folder. */
  readonly name: string;
  readonly description: string;
}

const FRAMES = 3;
const SIDE = 128;
/** The generated inputs show the middle of the scene, where its disc meets its wall. */
const [LEFT, TOP] = [40, 70];
const SEQUENCE_HEADER = Buffer.from([0, 0, 1, 0xb3]);
const START_CODE = SEQUENCE_HEADER.subarray(0, 3);
const PICTURE_CODE = 0x00;
/** A picture, a sequence header or a group of pictures. */
const FRAME_STARTERS = [PICTURE_CODE, 0xb3, 0xb8];

function generatedPicture(width: number, height: number): Buffer {
  const pixels = new Uint8ClampedArray(3 * width * height);
  for (let i = 0; i < width * height; i++) {
    const [y, cb, cr] = [0, 1, 2].map(
      (plane) => sceneSample(LEFT + (i % width), TOP + Math.floor(i / width), 0, plane) - 128,
    );
    pixels.set(
      [128 + y + 1.402 * cr, 128 + y - 0.344 * cb - 0.714 * cr, 128 + y + 1.772 * cb],
      3 * i,
    );
  }
  return Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), Buffer.from(pixels.buffer)]);
}

function generatedClip(): Buffer {
  const parts: Uint8Array[] = [Buffer.from(`YUV4MPEG2 W${SIDE} H${SIDE} F25:1\n`)];
  for (let time = 0; time < FRAMES; time++) {
    parts.push(Buffer.from('FRAME\n'));
    for (const [plane, step] of [1, 2, 2].entries()) {
      const side = SIDE / step;
      const at = (_: unknown, i: number) =>
        sceneSample(LEFT + step * (i % side), TOP + step * Math.floor(i / side), time, plane);
      parts.push(Uint8Array.from({ length: side * side }, at));
    }
  }
  return Buffer.concat(parts);
}

/** Bits 0 and 1 of this byte of a picture's coding extension are 3 for a frame, and else a field. */
function isField(stream: Buffer, picture: number): boolean {
  const next = stream.indexOf(START_CODE, picture + 4);
  return stream[next + 3] === 0xb5 && (stream[next + 6] & 3) !== 3;
}

/** An elementary stream, up to the start of its fourth frame. */
export function firstFrames(stream: Buffer): Buffer {
  let fields = 0;
  for (let at = 0; at >= 0; at = stream.indexOf(START_CODE, at + 3)) {
    const code = stream[at + 3];
    if (fields >= 2 * FRAMES && FRAME_STARTERS.includes(code)) return stream.subarray(0, at);
    if (code === PICTURE_CODE) fields += isField(stream, at) ? 1 : 2;
  }
  return stream;
}

function oncePerLab<Value>(make: (lab: Lab) => Value): (lab: Lab) => Value {
  const made = new WeakMap<Lab, Value>();
  return (lab) => {
    if (!made.has(lab)) made.set(lab, make(lab));
    return made.get(lab)!;
  };
}

function written(lab: Lab, name: string, bytes: Buffer): string {
  writeFileSync(join(lab.folder, name), bytes);
  return name;
}

export const pictureOf = oncePerLab((lab): Input => {
  if (lab.picture !== undefined) return { name: lab.picture, description: 'the given picture' };
  const name = written(lab, 'csi-picture.ppm', generatedPicture(227, 149));
  return { name, description: 'a generated 227×149 picture' };
});

export const streamOf = oncePerLab(async (lab): Promise<Input> => {
  const name = 'csi-stream.m2v';
  const given = lab.stream === undefined ? undefined : readFileSync(join(lab.folder, lab.stream));
  if (given?.subarray(0, 4).equals(SEQUENCE_HEADER)) {
    written(lab, name, firstFrames(given));
    return { name, description: 'the first three frames of the given stream' };
  }
  // This quantiser gives about as many bytes as the thesis's stream has.
  const args = [written(lab, 'csi-clip.y4m', generatedClip()), name, '--quantiser', '2'];
  await lab.run({ program: 'app:mpeg2enc', machine: 'superscalar', args });
  const reason = given ? ', since the given stream is not an elementary one' : '';
  return { name, description: `three generated ${SIDE}×${SIDE} frames${reason}` };
});
