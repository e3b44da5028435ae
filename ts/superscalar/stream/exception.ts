import { Cause } from '../isa/state.js';

const abandoning: readonly number[] = [Cause.loadFault, Cause.storeFault, Cause.specification];

export class StreamException extends Error {
  constructor(
    override readonly cause: number,
    message: string,
    /** The set, with 16 added for a bit stream, and the address that it could not reach. */
    readonly stream = 0,
    readonly address = 0,
  ) {
    super(message);
  }

  /** Whether the handler returns to the next instruction. */
  get abandons(): boolean {
    return abandoning.includes(this.cause);
  }
}
