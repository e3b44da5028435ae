// The image coprocessor's parameter table. Its contents follow section 14.6.11.2 of the PNX1300
// data book. Its layout, a 32-bit word for each, is assumed. <mmio.h> has it as a C structure.

export const PLANE_FIELDS = ['address', 'offset', 'width', 'increment', 'fraction'] as const;
export const PLANE_COUNT = 3;

/** These come first, and then the fields of Y, U and V. The two plain filters use only Y's. */
export const TABLE_FIELDS = [
  ...['control', 'coefficients', 'inputHeight'],
  ...['output', 'outputOffset', 'outputWidth', 'outputHeight'],
  ...['overlay', 'overlayOffset', 'overlayStartPixel', 'overlayEndPixel'],
  ...['overlayStartLine', 'overlayEndLine', 'alpha', 'chromaKey', 'mask', 'maskOffset'],
] as const;

export const TABLE_WORDS = TABLE_FIELDS.length + PLANE_COUNT * PLANE_FIELDS.length;

export type Plane = Readonly<Record<(typeof PLANE_FIELDS)[number], number>>;
export type Table = Readonly<Record<(typeof TABLE_FIELDS)[number], number>> & {
  readonly planes: readonly Plane[];
};

/** Line offsets and start fractions are 16-bit two's complement, and sizes 16 bits unsigned. */
function narrowing(name: string): (word: number) => number {
  if (/offset|fraction/i.test(name)) return (word) => (word << 16) >> 16;
  return /width|height|pixel|line|alpha/i.test(name) ? (word) => word & 0xffff : (word) => word;
}

function readerOf<Name extends string>(names: readonly Name[]) {
  const narrowings = names.map(narrowing);
  const blank = Object.fromEntries(names.map((name) => [name, 0])) as Record<Name, number>;
  return (words: Uint32Array, first: number) => {
    const record = { ...blank };
    names.forEach((name, index) => (record[name] = narrowings[index](words[first + index])));
    return record;
  };
}

const [readHead, readPlane] = [readerOf(TABLE_FIELDS), readerOf(PLANE_FIELDS)];

export function readTable(words: Uint32Array): Table {
  const planes = Array.from({ length: PLANE_COUNT }, (_, plane) =>
    readPlane(words, TABLE_FIELDS.length + plane * PLANE_FIELDS.length),
  );
  return Object.assign(readHead(words, 0), { planes });
}
