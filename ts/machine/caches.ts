// The settings of a cache's shape, which several families have.

import { formatSize, isPowerOfTwo, size, whole } from './values.js';

export interface CacheShape {
  readonly size: number;
  readonly ways: number;
  readonly line: number;
}

export const shapeParameters = (cache: string) => [
  {
    key: `${cache}.size`,
    kind: size(32, 16 * 2 ** 20),
    description: 'Capacity: ways × line × a power of two',
  },
  { key: `${cache}.ways`, kind: whole(1, 32), description: 'Lines in a set' },
  {
    key: `${cache}.line`,
    kind: size(32, 256, { powerOfTwo: true }),
    description: 'Bytes in a line',
  },
];

export function shapeProblem(name: string, { size, ways, line }: CacheShape): string | undefined {
  const setBytes = ways * line;
  if (isPowerOfTwo(size / setBytes)) return undefined;
  const below = setBytes * 2 ** Math.max(0, Math.floor(Math.log2(size / setBytes)));
  return (
    `${name}.size must be ${name}.ways (${ways}) × ${name}.line (${line}) × a power of two, ` +
    `such as ${formatSize(below)} or ${formatSize(2 * below)}, not ${formatSize(size)}.`
  );
}

export const cacheOutline = ({ size, ways, line }: CacheShape): string =>
  `${formatSize(size)}, ${ways} ${ways === 1 ? 'way' : 'ways'}, ${line} B lines`;
