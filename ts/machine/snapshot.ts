import { PelsimError } from '../errors.js';

/**
 * All of an engine's state apart from guest memory, as whole numbers. Every engine gives the same
 * snapshot at the same cycle, and can continue from any other's.
 */
export type Snapshot = Readonly<Record<string, Float64Array>>;

/** The error for a section that no run on this machine could have saved. */
export function misfit(name: string): PelsimError {
  return new PelsimError('checkpoint', `the saved state's "${name}" does not fit this machine`);
}
