// The places where a file can be connected to the media units.

import { PelsimError } from '../errors.js';
import type { Connections } from './files/connections.js';
import type { BoardCore } from './media/board.js';

export const pinDescriptions = {
  videoIn: 'play this Y4M or raw file into video in',
  videoOut: 'record video out as Y4M, or raw',
  audioIn: 'play this WAV or raw file into audio in',
  audioOut: 'record audio out as WAV, or raw',
  xioRom: 'put this file on the XIO bus as a ROM',
  pciOut: "record the image coprocessor's PCI output, raw",
} as const;

export type PinName = keyof typeof pinDescriptions;
export const pinNames = Object.keys(pinDescriptions) as PinName[];

/** Paths, from the program's working folder. */
export type PinFiles = Readonly<Partial<Record<PinName, string>>>;

export interface SavedConnection {
  readonly pin: string;
  readonly path: string;
  readonly size: number;
  /** Of an input. */
  readonly fingerprint: string;
}

/** Loads the media units, if the engine's machine has them. */
export async function connect(
  engine: BoardCore,
  pins: PinFiles,
  folder: string,
  notice: (message: string) => void,
  saved?: readonly SavedConnection[],
): Promise<Connections | undefined> {
  const named = Object.entries(pins).flatMap(([pin, path]) => (path === undefined ? [] : pin));
  const unknown = named.find((pin) => !Object.hasOwn(pinDescriptions, pin));
  if (unknown !== undefined) {
    throw new PelsimError(
      'usage',
      `There is no pin "${unknown}". The pins are ${pinNames.join(', ')}.`,
    );
  }
  if (engine.chip?.machine.mediaUnits) {
    const { Connections } = await import('./files/connections.js');
    return new Connections(engine, pins, folder, notice, saved);
  }
  if (named.length === 0) return undefined;
  const problem = `${engine.machine.name} has no media units to connect a file to`;
  throw new PelsimError('usage', `${problem}. Use --machine pnx1300, or --set mediaUnits=true.`);
}
