// Builds whatever is out of date in a checkout. `npm ci` and `npm test` run it.

import { createRequire } from 'node:module';
import { buildAddon } from './native/builders.js';
import { runScript } from './support/commands.js';
import { filesIn, step } from './support/steps.js';

const require = createRequire(import.meta.url);

/** Runs scripts/<script>, which is one of its own inputs. */
function scriptStep(name, script, { inputs, outputs, args }) {
  const path = `scripts/${script}`;
  return step(name, { inputs: [path, ...inputs], outputs }, () => runScript(path, args));
}

async function buildFrontEnd() {
  const schemas = filesIn('ts').filter((file) => file.endsWith('.fbs'));
  await scriptStep('the file readers', 'generate-flatbuffers.js', {
    inputs: schemas,
    outputs: schemas.map((schema) => schema.replace(/([^/]*)\.fbs$/, 'generated/$1.ts')),
  });
  // Types are checked by `npm run typecheck`, which takes three times as long.
  await step(
    'the TypeScript',
    { inputs: ['ts', 'tsconfig.json'], outputs: ['dist/index.js'] },
    () => runScript(require.resolve('typescript/bin/tsc'), ['--noCheck']),
  );
  await scriptStep('the bundle', 'bundle.js', {
    inputs: ['dist/.tsbuildinfo'],
    outputs: ['dist/bundle/main.js'],
  }).catch((error) => console.error(`${error.message}\nWithout the bundle, pelsim starts later.`));
  await scriptStep('the headers', 'generate-headers.js', {
    inputs: ['ts/isa', 'ts/micro', 'ts/machine/own', 'ts/designs', 'ts/chip', 'ts/superscalar/isa'],
    outputs: [
      'guest/include/ops/generated',
      'guest/include/pelsim/generated',
      'guest/include/superscalar/generated',
      'dist/designs/data',
    ],
  });
  await scriptStep('the pipelines', 'generate-pipelines.js', {
    inputs: [],
    outputs: ['guest/apps/common/generated'],
  });
  await scriptStep('the runtime', 'build-runtime.js', {
    inputs: ['guest/runtime', 'guest/include', 'ts/toolchain/clang.ts'],
    outputs: ['dist/guest/runtime.wasm'],
  });
  await scriptStep('the clip', 'make-clip.js', {
    inputs: ['scripts/clip'],
    outputs: ['examples/clip.m2v'],
    args: ['examples/clip.m2v'],
  });
  await scriptStep('the applications', 'build-apps.js', {
    inputs: ['guest/apps', 'guest/include', 'ts/toolchain', 'ts/machine/presets.ts'],
    outputs: ['dist/apps'],
  });
}

/** pelsim works without the addon, so only the tests insist on it. */
async function buildNative() {
  try {
    const outputs = ['build/Release/pelsim.node'];
    await step('the addon', { inputs: ['native'], outputs }, () => buildAddon());
  } catch (error) {
    if (process.argv.includes('--require-addon')) throw error;
    console.error(`${error.message}\nThe addon did not build, so pelsim will use its slow engine.`);
  }
}

for (const outcome of await Promise.allSettled([buildFrontEnd(), buildNative()])) {
  if (outcome.status === 'fulfilled') continue;
  console.error(outcome.reason.message);
  process.exitCode = 1;
}
