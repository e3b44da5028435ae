// Changes to bytes and to text, for any format.

const LARGEST_REPEAT = 400_000;

/** The edges of widths and of limits. */
export function edgeNumber({ pick, between, chance, word }) {
  if (chance(0.3)) return pick([0, 1, -1, between(2, 300), word()]);
  const power = 2 ** pick([between(0, 33), between(0, 33), 7, 8, 15, 16, 31, 32, 53, 64]);
  return pick([power, power, power - 1, power + 1, -power]);
}

/** Many copies make the deep nesting and the long lines that find slow paths. */
function copies(random, length) {
  const count = random.chance(0.03) ? random.pick([600, 20_000, 400_000]) : random.between(2, 5);
  return Math.ceil(Math.min(count, LARGEST_REPEAT / (length || 1)));
}

export function mutateBytes(bytes, random) {
  const { between, pick, word } = random;
  const at = between(0, Math.max(0, bytes.length - 1));
  const run = bytes.subarray(at, at + pick([1, 2, 4, between(1, 64)]));
  const replace = (...middle) =>
    Buffer.concat([bytes.subarray(0, at), ...middle, bytes.subarray(at + run.length)]);
  const edge = () => Buffer.from(BigInt64Array.of(BigInt(edgeNumber(random))).buffer);
  const overwrite = () => replace(Buffer.concat([edge(), run]).subarray(0, run.length));
  const flip = () => replace(run.map((byte, index) => byte ^ (index ? 0 : 1 << between(0, 7))));
  return pick([
    ...[overwrite, overwrite, flip, flip],
    () => replace(run.map(word)),
    () => replace(),
    () => replace(Buffer.of(word()), run),
    () => replace(Buffer.concat(Array(copies(random, run.length)).fill(run))),
    () => bytes.subarray(0, at),
  ])();
}

const ODD_WORDS = [
  ...['', '\n', '\r', '\0', '\x1b', '\xff', '\xef\xbb\xbf', '\\', '\\\n', '"', "'", '-', '.', ','],
  ...['(', ')', '[', ']', '{', '}', '/*', '#', ':', 'NaN', 'Infinity', '1e308', '-1e308', '1e-320'],
  ...['0.5', '0x', '1,5', 'constructor', '__proto__', 'toString'],
];

/** Works on words and lines. `words` are the format's own. */
export function mutateText(bytes, random, words = []) {
  const { between, pick, chance } = random;
  if (chance(0.1)) return mutateBytes(bytes, random);
  const text = bytes.toString('latin1');
  const isByLine = chance(0.25);
  const pieces = text.match(isByLine ? /.*\n?|[^]/g : /[A-Za-z_][\w.]*|\d[\w.]*|\s+|[^]/g) ?? [''];
  const numbers = [...pieces.keys()].filter((index) => /^\d/.test(pieces[index]));
  if (!isByLine && numbers.length > 0 && chance(0.35)) {
    pieces[pick(numbers)] = edgeNumber(random);
  } else {
    const at = between(0, pieces.length - 1);
    const other = pick(pick([pieces, ODD_WORDS, words.length > 0 ? words : pieces]));
    const repeated = (piece) => piece.repeat(copies(random, piece.length));
    const run = pieces.slice(at, at + between(1, 3)).join('');
    pieces[at] = pick([
      () => other,
      () => other,
      () => `${other} ${pieces[at]}`,
      () => '',
      () => repeated(run),
      () => repeated(other) + pieces[at],
    ])();
  }
  return Buffer.from(pieces.join(''), 'latin1');
}
