// The library. Everything that is exported here is kept working: see docs/library.md.

export { resume } from './run/resume.js';
export type { Counters } from './engine/counters.js';
export type { EngineName } from './engine/engine.js';
export { type ErrorCode, PelsimError } from './errors.js';
export type { Image } from './image/image.js';
export { type Code, Kernel, type KernelBuildOptions } from './kernel/kernel.js';
export type { KernelFunction, Operand, Variable, Word } from './kernel/values.js';
export type { AnyMachine as Machine } from './machine/family.js';
export { type MachineOptions, presetNames, resolveMachine } from './machine/resolve.js';
export type { Settings } from './machine/settings.js';
export { profile } from './profile/profiler.js';
export type { Profile } from './profile/schema.js';
export type { GuestFault } from './run/faults.js';
export type { CheckpointOptions, Progress, ResumeOptions, RunOptions } from './run/options.js';
export type { RegionCounters } from './run/regions.js';
export type { RunResult, Statistics } from './run/result.js';
export { run } from './run/run.js';
export type { BuildOptions } from './toolchain/build-options.js';
export { build } from './run/build.js';
export { loadImage, saveImage } from './toolchain/image-files.js';
