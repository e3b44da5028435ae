// The thesis's machines, and the workloads on them.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Counters } from '../../engine/counters.js';
import { packagePath } from '../../package-files.js';
import type { Experiment, Lab, Measurement } from '../lab.js';
import { pictureOf, streamOf } from './inputs.js';

export type Form = 'scalar' | 'vis' | 'sse' | 'csi';
export type Settings = NonNullable<Experiment['set']>;

export interface Host {
  /** One of the machine files in examples/machines. */
  readonly file: 'codecs' | 'images' | 'geometry' | 'scaling';
  readonly form: Form;
  readonly set?: Settings;
}

/** The counters of each kernel or program. */
export type Results = Readonly<Record<string, Counters>>;

export const codecKernels = [
  'add_block',
  'saturate',
  'dist1',
  'ycc_rgb_convert',
  'rgb_ycc_convert',
  'h2v2_downsample',
  'idct',
];
export const imageKernels = ['add8', 'blend8', 'scale8', 'convolve3x3'];
export const programs = ['jpegdec', 'jpegenc', 'mpeg2dec', 'mpeg2enc'];

function runOn(lab: Lab, host: Host, program: string, args: string[]): Promise<Measurement> {
  const { file, form, set } = host;
  return lab.run({
    program: `app:${program}`,
    machine: packagePath('examples', 'machines', `csi-${file}.yaml`),
    set: { isa: form === 'scalar' ? 'rv32' : `rv32-${form}`, ...set },
    args,
  });
}

const firstOutputs = new WeakMap<Lab, Map<string, string>>();

/** No speed-up counts unless every form, on every host, gives the same result. */
function checkOutput(lab: Lab, workload: string, { form }: Host, output: string | Buffer): void {
  const known = firstOutputs.get(lab) ?? new Map<string, string>();
  const digest = createHash('sha256').update(output).digest('hex');
  if ((known.get(workload) ?? digest) !== digest) {
    throw new Error(`The ${form} form of ${workload} differs from another run in its output.`);
  }
  firstOutputs.set(lab, known.set(workload, digest));
}

export async function runKernels(
  lab: Lab,
  workload: 'codecs' | 'images' | 'geometry',
  host: Host,
): Promise<Results> {
  const args = workload === 'geometry' ? [workload] : [workload, pictureOf(lab).name];
  const { regions, stdout } = await runOn(lab, host, 'media-kernels', args);
  checkOutput(lab, workload, host, stdout);
  return regions;
}

/** The JPEG file is the picture's, and the encoder's clip is the stream's. */
async function inputOf(lab: Lab, program: string): Promise<string> {
  if (program === 'jpegenc') return pictureOf(lab).name;
  if (program === 'mpeg2dec') return (await streamOf(lab)).name;
  const maker = program === 'jpegdec' ? 'jpegenc' : 'mpeg2dec';
  return (await runProgram(lab, maker, { file: 'codecs', form: 'scalar' })).output;
}

async function runProgram(lab: Lab, program: string, host: Host) {
  const output = ['csi', program, host.file, host.form, ...Object.values(host.set ?? {})].join('-');
  const { whole } = await runOn(lab, host, program, [await inputOf(lab, program), output]);
  checkOutput(lab, program, host, readFileSync(join(lab.folder, output)));
  return { whole, output };
}

export async function runPrograms(lab: Lab, host: Host): Promise<Results> {
  const runs = await Promise.all(programs.map((program) => runProgram(lab, program, host)));
  return Object.fromEntries(programs.map((program, index) => [program, runs[index].whole]));
}
