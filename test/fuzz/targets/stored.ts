// Images and checkpoints of every family, changed field by field and byte by byte.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { decodeCheckpoint } from '../../../ts/checkpoint/decode.js';
import { encodeCheckpoint } from '../../../ts/checkpoint/encode.js';
import { resume } from '../../../ts/run/resume.js';
import { availableEngines } from '../../../ts/engine/create.js';
import { decodeImage, encodeImage } from '../../../ts/image/file.js';
import { resolveMachine } from '../../../ts/machine/resolve.js';
import { profile } from '../../../ts/profile/profiler.js';
import { run } from '../../../ts/run/run.js';
import { buildNow } from '../../../ts/architecture/build-now.js';
import { sampleInputs, sampleRuns } from '../../support/sample-runs.js';
import { randomChange, readRecipe, recipeTarget } from '../recipe.js';
import { withBytesChanged, withFieldsChanged } from '../recipe.js';
import { randomCase, randomOriginal } from './engine.js';
import { briefly, listAndRun, outcomeOf, saved } from './use.js';

const RANDOM_PROGRAMS = 12;

const recipes = recipeTarget((random) => {
  const sample = { sample: random.pick(Object.keys(sampleRuns)) };
  const program = random.chance(0.6) ? sample : randomOriginal(random, RANDOM_PROGRAMS);
  return { ...program, engine: random.pick(availableEngines()) };
}, randomChange);

async function sampleCase(name, folder) {
  const { source, set, ...rest } = sampleRuns[name];
  const machine = resolveMachine({ machine: name, set });
  const image = await buildNow([saved(folder, 'sample.s', source)], { machine });
  return { image, machine, ...rest };
}

const originals = new Map();

/** A program's image, its checkpoint, and the files as they were then. */
async function originalOf({ sample, family, seed }, folder) {
  const key = sample ?? `${family} ${seed}`;
  if (!originals.has(key)) {
    const made = sample ? await sampleCase(sample, folder) : randomCase({ family, seed });
    const { image, machine, pins, at = 60, outputs = [] } = made;
    const file = join(folder, 'original.pckp');
    for (const [name, content] of Object.entries(sampleInputs)) saved(folder, name, content);
    await run(image, { ...briefly(folder), machine, pins, checkpoint: { file, at: 0 } });
    await run(image, { ...briefly(folder), machine, pins, checkpoint: { file, at } });
    const written = outputs.map((name) => [name, readFileSync(join(folder, name))]);
    const files = pins ? [...Object.entries(sampleInputs), ...written] : written;
    originals.set(key, { image, files, checkpoint: decodeCheckpoint(readFileSync(file), key) });
  }
  return originals.get(key);
}

/** The writers trust their input, so one that fails on a change has made no file to read. */
function encoded(encode, content, changes) {
  try {
    return withBytesChanged(encode(withFieldsChanged(content, changes)), changes);
  } catch {
    return undefined;
  }
}

export const image = {
  ...recipes,
  async read(input, folder) {
    const { original, changes } = readRecipe(input);
    const file = encoded(encodeImage, (await originalOf(original, folder)).image, changes);
    if (!file) return 'not written';
    const [read, { engine }] = [decodeImage(file), original];
    const outcome = await listAndRun(read, folder, { engine });
    if (engine === 'native') await profile(read, { ...briefly(folder), maxCycles: 2000 });
    return outcome;
  },
};

/** A checkpoint names the files that its run writes, and the fuzzer must touch only its own. */
function staysInside({ host, connections }) {
  const paths = [...host.descriptors, ...connections].map(({ path }) => path);
  return host.directories.length === 0 && paths.every((path) => path === basename(path));
}

/** Most of a checkpoint's fields are in its snapshot, so half of the changes go there. */
function encodeChanged(checkpoint, changes) {
  const isForSnapshot = ({ path }) => path[4] % 2 === 0;
  const snapshot = withFieldsChanged(checkpoint.snapshot, changes.filter(isForSnapshot));
  const others = changes.filter((change) => !isForSnapshot(change));
  return encoded(encodeCheckpoint, { ...checkpoint, snapshot }, others);
}

export const checkpoint = {
  ...recipes,
  async read(input, folder) {
    const { original, changes } = readRecipe(input);
    const { checkpoint, files } = await originalOf(original, folder);
    const file = encodeChanged(checkpoint, changes);
    if (!file || !staysInside(decodeCheckpoint(file, 'the file'))) return 'not written';
    for (const [name, content] of files) saved(folder, name, content);
    const options = { ...briefly(folder), engine: original.engine };
    return outcomeOf(await resume(saved(folder, 'input.pckp', file), options));
  },
};
