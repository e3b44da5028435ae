// Every study, in the order of the report.

import { PelsimError } from '../errors.js';
import { suggestion } from '../text.js';
import { cabacStudy } from './codecs/cabac.js';
import { arithmeticStudies } from './arithmetic/studies.js';
import { encoderFrameStudies } from './codecs/encoder-frames.js';
import { encoderKernelStudies } from './codecs/encoder-kernels.js';
import { suiteStudy } from './codecs/suite.js';
import { csiStudies } from './csi/studies.js';
import { rasterStudy } from './raster/stencil-memory.js';
import { idctStudies } from './rfu/idct.js';
import { pelStudies } from './rfu/pel.js';
import { parallelVldStudy } from './rfu/vld.js';
import { sarcStudies } from './sarc/kernels.js';
import { audioLatencyStudy } from './pnx1300/audio-latency.js';
import { coprocessorStudy } from './pnx1300/coprocessor.js';
import { frozenLruStudy } from './pnx1300/frozen-lru.js';
import type { Study } from './study.js';
import { motionPaperStudy } from './tm3270/motion-paper.js';
import { motionThesisStudies } from './tm3270/motion-thesis.js';
import { upconvertPaperStudies } from './tm3270/upconvert-paper.js';
import { upconvertThesisStudies } from './tm3270/upconvert-thesis.js';

export const studies: readonly Study[] = [
  ...motionThesisStudies,
  motionPaperStudy,
  ...upconvertThesisStudies,
  ...upconvertPaperStudies,
  ...encoderKernelStudies,
  ...encoderFrameStudies,
  suiteStudy,
  cabacStudy,
  ...idctStudies,
  ...pelStudies,
  parallelVldStudy,
  ...arithmeticStudies,
  rasterStudy,
  ...sarcStudies,
  ...csiStudies,
  audioLatencyStudy,
  coprocessorStudy,
  frozenLruStudy,
];

/** The studies whose names start with any of `prefixes`, or all of them if there is none. */
export function selectStudies(prefixes: readonly string[]): Study[] {
  const matches = ({ name }: Study, prefix: string) => name.startsWith(prefix.toLowerCase());
  for (const prefix of prefixes) {
    if (studies.some((study) => matches(study, prefix))) continue;
    const names = studies.map((study) => study.name);
    const families = [...new Set(names.map((name) => name.split('-')[0]))];
    throw new PelsimError(
      'usage',
      `No study's name starts with "${prefix}". Names start with ${families.join(' or ')}, and ` +
        `--list shows them.${suggestion(prefix, [...families, ...names])}`,
    );
  }
  return studies.filter(
    (study) => prefixes.length === 0 || prefixes.some((prefix) => matches(study, prefix)),
  );
}
