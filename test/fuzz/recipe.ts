// An input for a format with offsets and a checksum. Its first line names a valid original, and
// each other line is a change, so that it can be read and shrunk.
import { createHash } from 'node:crypto';
import { edgeNumber } from './mutate.js';

const CHECKSUM_BYTES = 32;
const ODD_TEXTS = ['', 'constructor', '__proto__', '\x1b', '=', 'x'.repeat(5000)];

/** `changeOf` takes the random source, and gives a change. */
export const recipeTarget = (originals, changeOf) => ({
  isRecipe: true,
  sample: (random) => `${JSON.stringify(originals(random))}\n`,
  mutate: (recipe, random) => `${recipe}${JSON.stringify(changeOf(random))}\n`,
});

export function readRecipe(input) {
  const [original, ...changes] = input.toString().trim().split('\n').map(JSON.parse);
  return { original, changes };
}

/** Each number of `path` picks among the fields or items at its depth. */
export function randomChange(random) {
  const path = Array.from({ length: 5 }, () => random.between(0, 99_999));
  const kinds = ['set', 'set', 'set', 'add', 'drop', 'copy', 'byte', 'word'];
  const kind = random.pick(kinds);
  return { kind, path, value: kind === 'add' ? random.between(-64, 64) : edgeNumber(random) };
}

const isInFile = ({ kind }) => kind === 'byte' || kind === 'word';

function changedLeaf(old, { kind, value, path }) {
  if (typeof old === 'boolean') return !old;
  if (typeof old === 'bigint') return BigInt(value);
  if (typeof old !== 'string') return kind === 'add' ? old + value : value;
  return kind === 'set' ? old.replace(/[^=]*$/, value) : ODD_TEXTS[path[0] % ODD_TEXTS.length];
}

/** A copy of `node` with one number, text or item changed. */
function changed(node, change, depth = 0) {
  if (typeof node !== 'object') return node === undefined ? node : changedLeaf(node, change);
  if (node instanceof Map) return new Map(changed([...node], { ...change, kind: 'set' }, depth));
  const choice = change.path[depth % change.path.length];
  if (node.length === undefined) {
    const keys = Object.keys(node);
    const key = keys[choice % keys.length];
    return { ...node, [key]: changed(node[key], change, depth + 1) };
  }
  if (node.length === 0) return node;
  const at = choice % node.length;
  const isHere = typeof node[at] !== 'object' || choice % 3 === 0;
  if (isHere && change.kind === 'drop') return node.slice(0, at);
  if (isHere && change.kind === 'copy') return node.constructor.from([...node, node[at]]);
  return node.with(at, changed(node[at], change, depth + 1));
}

export const withFieldsChanged = (content, changes) =>
  changes
    .filter((change) => !isInFile(change))
    .reduce((node, each) => changed(node, each), content);

/** Changes a stored file, and mends its checksum so that the reader looks inside. */
export function withBytesChanged(original, changes) {
  const file = Buffer.from(original);
  const content = file.subarray(0, -CHECKSUM_BYTES);
  for (const { kind, path, value } of changes.filter(isInFile)) {
    // The root's tables are at the start.
    const at = path[0] % (path[1] % 2 ? content.length - 3 : Math.min(400, content.length - 3));
    if (kind === 'byte') content[at] = value;
    else content.writeInt32LE(value | 0, at & ~3);
  }
  createHash('sha256').update(content).digest().copy(file, content.length);
  return file;
}
