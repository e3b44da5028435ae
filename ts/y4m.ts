// The first line of a YUV4MPEG2 file.

export const Y4M_SIGNATURE = 'YUV4MPEG2';

export interface Y4mHeader {
  /** In bytes, with its line break. */
  readonly length: number;
  readonly width: number;
  readonly height: number;
  /** NaN if the file does not say. */
  readonly framesPerSecond: number;
  /** How many pixels across and down share a sample of chrominance. */
  readonly shares: readonly number[];
  /** In each of U and V. */
  readonly chromaSamples: number;
  readonly sampleBytes: number;
  readonly frameBytes: number;
}

function subsampling(space: string): number[] | undefined {
  if (/^420(jpeg|mpeg2|paldv)?$/.test(space)) return [2, 2];
  if (space === 'mono' || space === '444alpha') return [1, 1];
  return /^4(44|22|11)$/.test(space) ? [4 / Number(space[1]), 1] : undefined;
}

/** `head` is the start of the file, a character for each byte. A string says what is wrong. */
export function parseY4mHeader(head: string): Y4mHeader | string {
  const line = new RegExp(`^${Y4M_SIGNATURE} [^\n]*\n`).exec(head)?.[0];
  if (line === undefined) return `it does not start with a ${Y4M_SIGNATURE} line`;
  const field = (letter: string) => new RegExp(` ${letter}(\\S+)`).exec(line)?.[1];
  const [width, height] = [Number(field('W')), Number(field('H'))];
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    return 'its header gives no width or no height';
  }
  const [, space, depth] = /^(.*?)(p?(?:9|1[0246]))?$/.exec(field('C') ?? '420')!;
  const shares = subsampling(space);
  if (!shares) return `its colour space, ${field('C')?.slice(0, 20)}, is not one that pelsim knows`;

  const [frames, seconds] = (field('F') ?? '').split(':').map(Number);
  const chromaSamples =
    space === 'mono' ? 0 : Math.ceil(width / shares[0]) * Math.ceil(height / shares[1]);
  const sampleBytes = depth ? 2 : 1;
  const fullPlanes = space === '444alpha' ? 2 : 1;
  const frameBytes = sampleBytes * (fullPlanes * width * height + 2 * chromaSamples);
  const sizes = { width, height, shares, chromaSamples, sampleBytes, frameBytes };
  return { length: line.length, framesPerSecond: frames / seconds, ...sizes };
}
