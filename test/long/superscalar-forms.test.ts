// Every form of a kernel, and of a program, gives what its plain C gives under gcc.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';

import { buildNow } from '../../ts/architecture/build-now.js';
import { run } from '../../ts/run/run.js';
import { folderWith } from '../support/cli.js';
import { decode } from '../support/decoders.js';
import { APPS, appSources, buildForHost, temporaryFolder } from '../support/host-build.js';
import { convert, scene } from '../support/jpeg.js';
import { movingClip } from '../support/moving-clip.js';
import { randomStream } from '../support/mpeg2-streams.js';
import { encode, hardClips } from '../support/mpeg2enc.js';

const hostFolder = temporaryFolder();
const onHost = (name, sources, ...flags) =>
  buildForHost(join(hostFolder, name), sources, ['-O1', ...flags]);

describe('the kernels', () => {
  const sources = [
    fileURLToPath(new URL('superscalar-kernels.c', import.meta.url)),
    join(APPS, 'common/idct.c'),
  ];
  const digests = (...flags) =>
    execFileSync(onHost('kernels', [...sources, '-lm'], ...flags), { encoding: 'utf8' });
  let plain;

  beforeAll(() => {
    plain = digests();
  });

  test.each([
    ['superscalar', {}],
    ['superscalar-vis', {}],
    ['superscalar-sse', {}],
    ['superscalar-csi', {}],
    ['superscalar-csi', { 'stream.width': 64 }],
  ])('keep to their definitions on %s %j', async (machine, set) => {
    const { exitCode, stdout } = await run(await buildNow(sources, { machine }), { machine, set });
    expect([exitCode, stdout]).toEqual([0, plain]);
  });

  test("and with CSI's plain C bodies", () => {
    expect(digests('-D__PELSIM_CSI__')).toBe(plain);
  });
});

describe('the programs', () => {
  const picture = scene(51, 37);
  const clip = movingClip({ width: 48, height: 32, speed: [1.5, -1] }, 5);
  const hosts = {};
  const inputs = { jpegenc: picture, mpeg2enc: clip };

  beforeAll(() => {
    for (const name of ['jpegenc', 'jpegdec', 'mpeg2dec'])
      hosts[name] = onHost(name, appSources(name));
    hosts.mpeg2enc = onHost('mpeg2enc', appSources('mpeg2enc'), '-DWITH_MEDIA_KERNELS');
    inputs.jpegdec = convert(hosts.jpegenc, picture).output;
    inputs.mpeg2dec = randomStream({ seed: 1 });
  });

  const everywhere = ['superscalar', 'superscalar-vis', 'superscalar-csi'];
  test.each([
    ...everywhere.flatMap((machine) =>
      ['jpegenc', 'jpegdec', 'mpeg2dec', 'mpeg2enc'].map((name) => [name, machine]),
    ),
    ['jpegenc', 'tm3270'],
    ['jpegdec', 'tm3260'],
  ])('%s on %s equals its host build', async (name, machine) => {
    const folder = folderWith({ in: inputs[name] });
    const image = await buildNow([`app:${name}`], { machine });
    const { exitCode, stderr } = await run(image, { machine, folder, args: ['in', 'out'] });
    expect([exitCode, stderr]).toEqual([0, '']);
    expect(readFileSync(join(folder, 'out'))).toEqual(convert(hosts[name], inputs[name]).output);
  });

  test('with these kernels, mpeg2enc reconstructs exactly what mpeg2dec shows', () => {
    for (const source of [clip, ...Object.values(hardClips())]) {
      for (const options of ['--quantiser 1 --coefficients 64', '--quantiser 31']) {
        const { stream, frames } = encode(hosts.mpeg2enc, source, ...options.split(' '));
        const decoded = decode(hosts.mpeg2dec, stream);
        expect([
          decoded.status,
          Buffer.concat(decoded.frames).equals(Buffer.concat(frames)),
        ]).toEqual([0, true]);
      }
    }
  });

  test('and it compresses as well as with those of the TriMedia', () => {
    const moving = movingClip({ width: 96, height: 64, speed: [2.5, -1] }, 13);
    const [ours, theirs] = ['optimised', 'plain'].map(
      (kernels) => encode(hosts.mpeg2enc, moving, '--quantiser', '4', '--kernels', kernels).stream,
    );
    expect(ours.equals(theirs)).toBe(false);
    expect(ours.length).toBeLessThan(1.05 * theirs.length);
  });
});
