import type { SavedConnection } from '../chip/pins.js';
import type { Snapshot } from '../engine/engine.js';
import type { Descriptor, HostState } from '../host/state.js';
import type { FileFormat } from '../image/envelope.js';
import type { Image, Segment } from '../image/image.js';
import type { AnyMachine } from '../machine/family.js';

export const checkpointFormat: FileFormat = {
  identifier: 'PCKP',
  version: 1,
  noun: 'checkpoint',
  errorCode: 'checkpoint',
};

/** An open descriptor, with what is needed to check or restore its file. */
export interface SavedDescriptor extends Descriptor {
  readonly number: number;
  readonly size: number;
  readonly fingerprint?: string;
  readonly content?: Uint8Array;
}

export interface SavedHost extends Omit<HostState, 'descriptors'> {
  readonly descriptors: readonly SavedDescriptor[];
}

export interface RegionState {
  readonly name: string;
  visits: number;
  /** Begins that still await their ends. */
  depth: number;
  /** By path, such as `stalls.copyBack`: the counter's sum at each end, less that at each begin. */
  balance: ReadonlyMap<string, number>;
}

/** A host call that the program has made, and that has not been answered. */
export interface OpenCall {
  readonly service: number;
  readonly pc: number;
}

/** Everything about a run at one cycle. checkpoint.fbs describes the fields. */
export interface Checkpoint {
  readonly image: Image;
  readonly machine: AnyMachine;
  readonly snapshot: Snapshot;
  readonly pages: readonly Segment[];
  readonly host: SavedHost;
  readonly regions: readonly RegionState[];
  readonly openCall?: OpenCall;
  readonly connections?: readonly SavedConnection[];
}
