// Y4M and WAV, through each reader that they have.
import { spawnSync } from 'node:child_process';
import { audioSource } from '../../../ts/chip/files/audio-files.js';
import { InputFile } from '../../../ts/chip/files/input-file.js';
import { videoSource } from '../../../ts/chip/files/video-files.js';
import { PelsimError } from '../../../ts/errors.js';
import { readFrames } from '../../../ts/hardware/uses/y4m.js';
import { resolveMachine } from '../../../ts/machine/resolve.js';
import { run } from '../../../ts/run/run.js';
import { packagePath } from '../../../ts/package-files.js';
import { imageOf } from '../../support/assembly.js';
import { counting, wavOf } from '../../support/chip.js';
import { sampleRuns } from '../../support/sample-runs.js';
import { mutateBytes, mutateText } from '../mutate.js';
import { briefly, outcomeOf, saved } from './use.js';

const machine = resolveMachine({ machine: 'pnx1300', set: sampleRuns.pnx1300.set });
const player = imageOf(sampleRuns.pnx1300.source, machine);
const play = async (folder, pins) =>
  outcomeOf(await run(player, { ...briefly(folder), machine, pins }));

function withFile(path, use) {
  const file = new InputFile(path);
  try {
    use(file, () => {});
  } finally {
    file.close();
  }
}

const SPACES = { C420jpeg: 1.5, C420: 1.5, C420mpeg2: 1.5, C422: 2, Cmono: 1, C444p10: 6 };

const clips = {
  sample({ pick, between }) {
    const [width, height] = [2 * between(1, 9), 2 * between(1, 3)];
    const [space, bytes] = pick(Object.entries(SPACES));
    const frame = `${pick(['FRAME', 'FRAME Ip'])}\n${'y'.repeat(bytes * width * height)}`;
    return `YUV4MPEG2 W${width} H${height} F30000:1001 Ip A1:1 ${space} XA=1\n${frame.repeat(2)}`;
  },
  mutate(input, random) {
    const text = input.toString('latin1');
    // These letters and their numbers would be one word.
    const spaced = Buffer.from(text.replace(/ ([WHFA])(?=\d)/g, ' $1\x01'), 'latin1');
    const words = [...Object.keys(SPACES), 'C411', 'C444alpha', 'FRAME', 'W1', 'H1', 'It'];
    return mutateText(spaced, random, words).filter((byte) => byte !== 1);
  },
};

export const y4m = {
  ...clips,
  async read(input, folder) {
    const path = saved(folder, 'input.y4m', input);
    if (input.length % 2) return [...readFrames(path)].length;
    withFile(path, (file, notice) => {
      const { length, copy, messageFrom } = videoSource(file, notice);
      copy(false, 0, length, new Uint8Array(length), 0);
      messageFrom(length);
    });
    return play(folder, { videoIn: path });
  },
};

const SANITIZE = ['-O1', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
const REFUSED = 3;

/** The applications' reader is C, so it is built for the host with the sanitizers. */
export const guestY4m = {
  ...clips,
  prepare(cwd) {
    const common = packagePath('guest', 'apps', 'common');
    const sources = [`${common}/y4m_reader.c`, `${common}/frame.c`];
    const main = packagePath('test', 'fuzz', 'targets', 'read-y4m.c');
    const built = spawnSync('cc', [...SANITIZE, '-I', common, main, ...sources, '-o', 'y4m'], {
      cwd,
    });
    if (built.status !== 0) throw new Error(`cc failed: ${built.error ?? built.stderr}`);
  },
  read(input, cwd) {
    const options = { cwd, input, encoding: 'latin1', timeout: 120_000 };
    const { status, signal, stdout, stderr } = spawnSync('./y4m', options);
    if (status === REFUSED) throw new PelsimError('input', stdout);
    if (status !== 0) throw new Error(`it ended by ${signal ?? status}: ${stderr}`);
  },
};

const CODINGS = [
  ...[8, 16, 24, 32].map((bits) => ({ bits })),
  ...[32, 64].map((bits) => ({ bits, coding: 3 })),
];

export const wav = {
  sample: ({ pick }) =>
    wavOf(counting(48, 230), {
      ...pick(CODINGS),
      channels: pick([1, 2]),
      extra: pick(['', 'odd']),
    }),
  mutate: mutateBytes,
  read(input, folder) {
    const path = saved(folder, 'input.wav', input);
    withFile(path, (file, notice) => {
      const { samples, read } = audioSource(file, notice);
      read(0, new Int16Array(2 * samples + 8));
    });
    return play(folder, { audioIn: path, audioOut: 'output.wav' });
  },
};
