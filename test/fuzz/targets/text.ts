// The text files that users write or export.
import { readFileSync } from 'node:fs';
import { matrixFormats } from '../../../ts/hardware/uses/matrix-formats.js';
import { readMatrixMarket } from '../../../ts/hardware/uses/matrix-market.js';
import { multiplyMatrix } from '../../../ts/hardware/uses/multiply-matrix.js';
import { allPresets, families, familyOf } from '../../../ts/machine/families.js';
import { resolveMachine } from '../../../ts/machine/resolve.js';
import { assignmentsOf } from '../../../ts/machine/settings.js';
import { readObj } from '../../../ts/raster/obj.js';
import { rasterize } from '../../../ts/raster/rasterize.js';
import { project, usualView } from '../../../ts/raster/view.js';
import { run } from '../../../ts/run/run.js';
import { readSweepFile } from '../../../ts/sweep/sweep-file.js';
import { packagePath } from '../../../ts/package-files.js';
import { examplesOf } from '../../support/doc-examples.js';
import { fuzzedFamilies } from '../families.js';
import { mutateText } from '../mutate.js';
import { briefly, outcomeOf, saved } from './use.js';

const example = (name) => readFileSync(packagePath('examples', name));
const withWords = (words) => (input, random) => mutateText(input, random, words);

const YAML_WORDS = ['&a', '*a', '- ', '? ', '|', '>', '!!map', '<<', '---', '~', '//', '\t', '..'];
const keys = families.flatMap(({ parameters }) => parameters.map(({ key }) => key));

function someSettings({ pick, between }) {
  const preset = pick(Object.keys(allPresets));
  const all = assignmentsOf(allPresets[preset]);
  const chosen = Array.from({ length: between(1, 4) }, () => pick(all).split('='));
  return { extends: preset, ...Object.fromEntries(chosen) };
}

const yamlOf = (settings) =>
  Object.entries(settings)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');

export const machine = {
  sample: (random) =>
    random.pick([
      () => examplesOf('machines.md', 'yaml')[0],
      () => `// A note\n${JSON.stringify(someSettings(random), undefined, 1)}`,
      () => yamlOf(someSettings(random)),
      () => yamlOf(someSettings(random)),
    ])(),
  mutate: withWords([...YAML_WORDS, ...keys, 'extends', 'name', 'input.yaml', 'x@e30', 'none']),
  async read(input, folder) {
    const machine = resolveMachine({ machine: saved(folder, 'input.yaml', input) });
    const isOfFamily = ([preset]) => familyOf(allPresets[preset]) === familyOf(machine);
    const family = Object.values(fuzzedFamilies).find(({ sources }) => sources.some(isOfFamily));
    if (!family) return 'read';
    const image = family.imageOf(family.anywhere, machine);
    return outcomeOf(await run(image, { ...briefly(folder), machine }));
  },
};

const SWEEP = `{"program": {"inputs": ["a.c"], "optimization": 2, "flags": []}, "arguments": "a 'b c'",
  "set": ["memory.delay=0..100:25", "dcache.ways=1,2,4", "clock=100..400"], "stdin": "x"}`;

export const sweep = {
  sample: ({ pick }) => pick([examplesOf('sweeps.md', 'yaml')[0], SWEEP]),
  mutate: withWords([...YAML_WORDS, ...keys, 'programs', 'set', 'files', 'machines']),
  read: (input, folder) => void readSweepFile(saved(folder, 'input.yaml', input)),
};

const MATRICES = [
  '%%MatrixMarket matrix array real symmetric\n3 3\n1.5\n2\n3d0\n4\n0\n-6e2\n',
  '%%MatrixMarket matrix coordinate pattern skew-symmetric\n% A note\n9 9 2\n2 1\n9 4\n',
];

/** The unit takes time for each row, which is no fault of the reader. */
const MOST_MULTIPLIED = 100_000;

export const matrixMarket = {
  sample: ({ pick }) => pick([example('sparse.mtx'), ...MATRICES]),
  mutate: withWords(['array', 'coordinate', 'integer', 'pattern', 'hermitian', 'general', '%']),
  read(input, folder) {
    const matrix = readMatrixMarket(saved(folder, 'input.mtx', input));
    const formats = Object.keys(matrixFormats);
    const format = formats[input.length % formats.length];
    if (matrix.rows * matrix.columns > MOST_MULTIPLIED) return 'large';
    multiplyMatrix(matrix, { format, scale: input.length % 5 > 0 });
  },
};

const POLYGONS = 'v 0 0 0\nv 4 0 0\nv 4 4 1\nv 2 1 0\nv 0 4 0 1\nf 1/1 2/1/1 3//2 \\\n 4 -1\n';
const MOST_DRAWN = 200;

export const obj = {
  sample: ({ pick }) => pick([example('house.obj'), POLYGONS]),
  mutate: withWords(['v', 'f', 'vn', 'curv', 'g', '/', '//']),
  read(input, folder) {
    const view = { ...usualView, width: 48, height: 32 };
    const triangles = project(readObj(saved(folder, 'input.obj', input)), view);
    rasterize(triangles.slice(0, MOST_DRAWN), view, {});
  },
};
