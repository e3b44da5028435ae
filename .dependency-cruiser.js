// Imports run one way between the folders of ts/, which docs/architecture.md describes.

/** A folder may import those in earlier rows and the loose files of ts/, but none in its own row. */
const LAYERS = [
  ['micro'],
  ['isa'],
  ['machine'],
  ['image', 'designs'],
  ['asm', 'chip', 'vld'],
  ['compiler', 'engine'],
  ['kernel', 'host', 'hardware'],
  ['toolchain', 'checkpoint', 'raster'],
  ['spu', 'superscalar'],
  ['architecture'],
  ['run'],
  ['profile', 'sweep', 'studies'],
  ['report', 'debug'],
  ['cli'],
];

const within = (folders) => `^ts/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const upwards = LAYERS.flatMap((row, level) =>
  row.map((folder) =>
    forbid(
      `${folder}-imports-only-from-below`,
      { path: within([folder]) },
      { path: '^ts/([^/]+/|index)', pathNot: within([folder, ...LAYERS.slice(0, level).flat()]) },
    ),
  ),
);

export default {
  forbidden: [
    ...upwards,
    forbid('loose-files-import-no-folder', { path: '^ts/(?!index)[^/]+$' }, { path: '^ts/.+/' }),
    forbid('every-folder-has-a-layer', { path: '^ts/.+/', pathNot: within(LAYERS.flat()) }, {}),
  ],
  options: { includeOnly: '^ts/', tsPreCompilationDeps: true },
};
