// Each instruction against its plain C body, which was written from the manual and not from its record.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

import { buildNow } from '../../ts/architecture/build-now.js';
import { run } from '../../ts/run/run.js';
import { intrinsics } from '../../ts/superscalar/isa/intrinsics.js';
import { buildForHost, temporaryFolder } from '../support/host-build.js';

const folder = temporaryFolder();
const sourceOf = (name) => fileURLToPath(new URL(`digests/${name}.c`, import.meta.url));

function onHost(name, ...flags) {
  const program = buildForHost(join(folder, name), [sourceOf(name), '-lm'], ['-O1', ...flags]);
  return execFileSync(program, { encoding: 'utf8' }).split('\n');
}

async function simulated(name, options) {
  const machine = `superscalar-${name}`;
  const image = await buildNow([sourceOf(name)], { machine });
  const { exitCode, fault, stdout } = await run(image, { machine, ...options });
  expect([exitCode, fault?.message]).toEqual([0, undefined]);
  return stdout.split('\n');
}

test.each(['vis', 'sse', 'csi'])('every %s intrinsic equals its plain C', async (name) => {
  expect(await simulated(name)).toEqual(onHost(name));
  const source = readFileSync(sourceOf(name), 'utf8');
  // The moves and the forms with a register are reached through helpers and macros.
  const stems = [...intrinsics.values()]
    .filter(({ header }) => header === name)
    .map((each) => each.name.slice(4).replace(/_reg(_f)?$/, ''));
  expect(stems.filter((stem) => !new RegExp(`[(_]${stem}[,()]`).test(source))).toEqual([]);
});

test('only the lanes of the accumulators depend on the width or the mode', async () => {
  const others = (lines) => lines.filter((line) => !line.startsWith('lanes'));
  const [wide, sequential] = [
    await simulated('csi', { set: { 'stream.width': 64 } }),
    await simulated('csi', { args: ['sequential'] }),
  ];
  expect(wide).toEqual(onHost('csi', '-DCSI_HOST_WIDTH=64'));
  expect(others(sequential)).toEqual(others(wide));
});
