import { codecKernelStudy, codecProgramStudy } from './codecs.js';
import { geometryStudy } from './geometry.js';
import { imageStudy } from './images.js';
import { scalingStudy } from './scaling.js';

export const csiStudies = [
  codecKernelStudy,
  codecProgramStudy,
  imageStudy,
  geometryStudy,
  scalingStudy,
];
