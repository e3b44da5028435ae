// Micro-operations that read and write cells in place, since their operands can be wider than a
// word: IEEE arithmetic with denormals, and division. native/micro/in_place.cc has the same set.

/** The operands are the indices of their first cells. */
export type InPlace = (cells: Int32Array, result: number, a: number, b: number, c: number) => void;

export const roundings = ['nearest', 'towardZero', 'down', 'up', 'away'] as const;

const SIGN = 1 << 31;
const SINGLE_NAN = 0x7fc00000;
const DOUBLE_NAN = 0x7ff80000;

const double = new Float64Array(1);
const single = new Float32Array(double.buffer);
const words = new Int32Array(double.buffer);

export function singleOf(bits: number): number {
  words[0] = bits;
  return single[0];
}

/** Every NaN becomes the same one. */
export function singleBits(value: number): number {
  single[0] = value;
  return Number.isNaN(value) ? SINGLE_NAN : words[0];
}

interface Format {
  readonly precision: number;
  /** The exponent of the smallest denormal. */
  readonly leastExponent: number;
  /** The word with the sign, and the top of the fraction. */
  topWord(cells: Int32Array, index: number): number;
  read(cells: Int32Array, index: number): number;
  write(cells: Int32Array, index: number, value: number): void;
}

/** A single in one cell. */
const lane: Format = {
  precision: 24,
  leastExponent: -149,
  topWord: (cells, index) => cells[index],
  read: (cells, index) => singleOf(cells[index]),
  write: (cells, index, value) => void (cells[index] = singleBits(value)),
};

const unboxed = (cells: Int32Array, index: number) =>
  cells[index + 1] === -1 ? cells[index] : SINGLE_NAN;

const formats = {
  lane,
  /** In two cells, under a word of ones. Anything else is a NaN. */
  single: {
    ...lane,
    topWord: unboxed,
    read: (cells, index) => singleOf(unboxed(cells, index)),
    write(cells, index, value) {
      cells[index] = singleBits(value);
      cells[index + 1] = -1;
    },
  },
  double: {
    precision: 53,
    leastExponent: -1074,
    topWord: (cells, index) => cells[index + 1],
    read(cells, index) {
      words[0] = cells[index];
      words[1] = cells[index + 1];
      return double[0];
    },
    write(cells, index, value) {
      double[0] = value;
      cells[index] = Number.isNaN(value) ? 0 : words[0];
      cells[index + 1] = Number.isNaN(value) ? DOUBLE_NAN : words[1];
    },
  },
} satisfies Record<string, Format>;

/** A finite number, as a whole number times a power of two. */
function exactly(value: number): [bigint, number] {
  double[0] = value;
  const field = (words[1] >>> 20) & 0x7ff;
  const top = (words[1] & 0xfffff) | (field > 0 ? 0x100000 : 0);
  const magnitude = (BigInt(top) << 32n) | BigInt(words[0] >>> 0);
  return [value < 0 ? -magnitude : magnitude, Math.max(field, 1) - 1075];
}

/** x × y + z with one rounding. JavaScript has no such operation. */
function fused(x: number, y: number, z: number, { precision, leastExponent }: Format): number {
  if (!Number.isFinite(x) || !Number.isFinite(y) || x === 0 || y === 0) return x * y + z;
  if (!Number.isFinite(z)) return z;
  const [[a, aExponent], [b, bExponent], [c, cExponent]] = [x, y, z].map(exactly);
  const least = Math.min(aExponent + bExponent, cExponent);
  const sum = ((a * b) << BigInt(aExponent + bExponent - least)) + (c << BigInt(cExponent - least));
  const magnitude = sum < 0n ? -sum : sum;
  const exponent = Math.max(least + magnitude.toString(2).length - precision, leastExponent, least);
  const dropped = BigInt(exponent - least);
  const [kept, twiceRest] = [magnitude >> dropped, 2n * (magnitude % (1n << dropped))];
  const goesUp = twiceRest + (kept & 1n) > 1n << dropped;
  return (sum < 0n ? -1 : 1) * Number(goesUp ? kept + 1n : kept) * 2 ** exponent;
}

const wholeNumbers: Record<(typeof roundings)[number], (x: number) => number> = {
  nearest: (x) => Math.round(x) - +(Math.round(x) - x === 0.5 && Math.round(x) % 2 !== 0),
  towardZero: Math.trunc,
  down: Math.floor,
  up: Math.ceil,
  away: (x) => Math.sign(x) * Math.round(Math.abs(x)),
};

/** RISC-V's bit for the kind of number. */
function classOf(format: Format, cells: Int32Array, index: number): number {
  const [value, top] = [Math.abs(format.read(cells, index)), format.topWord(cells, index)];
  if (Number.isNaN(value)) return top & (format.precision > 32 ? 0x80000 : 0x400000) ? 512 : 256;
  const leastNormal = 2 ** (format.leastExponent + format.precision - 1);
  const rank = +(value > 0) + +(value >= leastNormal) + +(value === Infinity);
  return top < 0 ? 8 >> rank : 16 << rank;
}

function functionsOf(format: Format) {
  const arithmetic =
    (compute: (x: number, y: number, z: number) => number): InPlace =>
    (cells, result, a, b, c) => {
      const value = compute(format.read(cells, a), format.read(cells, b), format.read(cells, c));
      format.write(cells, result, value);
    };
  const toWord =
    (compute: (x: number, y: number) => number): InPlace =>
    (cells, result, a, b) =>
      void (cells[result] = compute(format.read(cells, a), format.read(cells, b)));
  const ignoringNan = (choose: (x: number, y: number) => number) =>
    arithmetic((x, y) => choose(Number.isNaN(x) ? y : x, Number.isNaN(y) ? x : y));
  // These keep a NaN's other bits.
  const signed =
    (signOf: (x: number, y: number) => number): InPlace =>
    (cells, result, a, b) => {
      const [x, y] = [format.topWord(cells, a), format.topWord(cells, b)];
      const top = (x & ~SIGN) | (signOf(x, y) & SIGN);
      if (format === lane) cells[result] = top;
      else cells.set(format === formats.double ? [cells[a], top] : [top, -1], result);
    };
  const toIntegers = (kind: string, least: number, greatest: number) =>
    roundings.map((name): [string, InPlace] => [
      `${kind}.${name}`,
      toWord((x) => (x < greatest ? Math.max(wholeNumbers[name](x), least) : greatest)),
    ]);
  const other = format === formats.double ? formats.single : formats.double;
  const functions = {
    add: arithmetic((x, y) => x + y),
    sub: arithmetic((x, y) => x - y),
    mul: arithmetic((x, y) => x * y),
    div: arithmetic((x, y) => x / y),
    sqrt: arithmetic((x) => Math.sqrt(x)),
    min: ignoringNan(Math.min),
    max: ignoringNan(Math.max),
    madd: arithmetic((x, y, z) => fused(x, y, z, format)),
    msub: arithmetic((x, y, z) => fused(x, y, -z, format)),
    nmsub: arithmetic((x, y, z) => fused(-x, y, z, format)),
    nmadd: arithmetic((x, y, z) => fused(-x, y, -z, format)),
    sgnj: signed((_, y) => y),
    sgnjn: signed((_, y) => ~y),
    sgnjx: signed((x, y) => x ^ y),
    eq: toWord((x, y) => +(x === y)),
    lt: toWord((x, y) => +(x < y)),
    le: toWord((x, y) => +(x <= y)),
    class: (cells, result, a) => void (cells[result] = classOf(format, cells, a)),
    fromSigned: (cells, result, a) => format.write(cells, result, cells[a]),
    fromUnsigned: (cells, result, a) => format.write(cells, result, cells[a] >>> 0),
    fromOther: (cells, result, a) => format.write(cells, result, other.read(cells, a)),
  } satisfies Record<string, InPlace>;
  return [
    ...Object.entries<InPlace>(functions),
    ...toIntegers('toSigned', -(2 ** 31), 2 ** 31 - 1),
    ...toIntegers('toUnsigned', 0, 2 ** 32 - 1),
  ];
}

const division =
  (compute: (x: number, y: number) => number): InPlace =>
  (cells, result, a, b) =>
    void (cells[result] = compute(cells[a], cells[b]));

/** By names such as `double.add`. Division by zero gives ones, and leaves the dividend. */
export const inPlaceFunctions: ReadonlyMap<string, InPlace> = new Map([
  ...Object.entries<Format>(formats).flatMap(([name, format]) =>
    functionsOf(format).map(([kind, compute]): [string, InPlace] => [`${name}.${kind}`, compute]),
  ),
  ['word.div', division((x, y) => (y === 0 ? -1 : x / y))],
  ['word.divu', division((x, y) => (y === 0 ? -1 : (x >>> 0) / (y >>> 0)))],
  ['word.rem', division((x, y) => (y === 0 ? x : x % y))],
  ['word.remu', division((x, y) => (y === 0 ? x : (x >>> 0) % (y >>> 0)))],
]);
