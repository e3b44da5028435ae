import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));
const [sources, built] = ['ts', 'dist'].map((folder) => join(root, folder, sep));

/**
 * With `--mode built`, which the npm scripts give, tests import dist/ in place of ts/. Node then
 * runs the product as it is shipped, several times faster than vitest runs its sources.
 */
const builtProduct = {
  name: 'built-product',
  enforce: 'pre',
  resolveId(name, importer) {
    const path = importer && name.startsWith('.') ? resolve(dirname(importer), name) : '';
    return path.startsWith(sources) ? built + path.slice(sources.length) : undefined;
  },
};

/** A project reads this file again in another mode, so it is handed its plugins. */
const project = (mode, name, test) => ({
  extends: true,
  plugins: mode === 'built' ? [builtProduct] : [],
  test: { name, ...test },
});

export default defineConfig(({ mode }) => ({
  test: {
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: '100%',
    // A worker keeps its modules, its optimised code and its clang from one file to the next.
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    // Tests that compile C wait for clang, which takes minutes on a busy machine with a cold cache.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    projects: [
      project(mode, 'core', {
        include: ['test/**/*.test.ts'],
        exclude: ['test/{external,long}/**'],
      }),
      project(mode, 'long', {
        include: ['test/long/**/*.test.ts', 'test/engine/differential.test.ts'],
        env: { PELSIM_SEEDS: '150' },
      }),
      project(mode, 'external', { include: ['test/external/**/*.test.ts'] }),
    ],
  },
}));
