// Pictures for the JPEG codec, and its host builds.
import { spawnSync } from 'node:child_process';

/** `colour` gives the three samples at (x, y). */
export function ppm(width, height, colour) {
  const pixels = new Uint8ClampedArray(3 * width * height);
  for (let i = 0; i < width * height; i++)
    pixels.set(colour(i % width, Math.floor(i / width)), 3 * i);
  return Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), Buffer.from(pixels.buffer)]);
}

export function parsePpm(bytes) {
  const [header, width, height] = /^P6\n(\d+) (\d+)\n255\n/.exec(bytes.toString('latin1', 0, 32));
  return { width: Number(width), height: Number(height), pixels: bytes.subarray(header.length) };
}

/** Gentle colours under fine detail and a sharp edge. */
export const scene = (width, height) =>
  ppm(width, height, (x, y) => {
    const detail = 20 * Math.sin((x * y) / 40) + (x + 2 * y > 50 ? 40 : -40);
    return [0, 2, 4].map((phase) => 128 + detail + 60 * Math.sin(phase + x / 31 - y / 23));
  });

/** Runs a host build through pipes. */
export function convert(executable, input, ...options) {
  const settings = { input, maxBuffer: 1 << 28, timeout: 60_000 };
  const { status, stdout, stderr } = spawnSync(executable, ['-', '-', ...options], settings);
  return { status, message: stderr.toString(), output: stdout };
}

/** Where the segment with this marker starts. */
export const markerIn = (file, marker) => file.indexOf(Buffer.of(0xff, marker));

export function segment(marker, ...content) {
  const bytes = content.flat();
  return [0xff, marker, (bytes.length + 2) >> 8, (bytes.length + 2) & 255, ...bytes];
}
