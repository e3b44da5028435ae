// What the media units are connected to, inside the chip and outside it.

import type { Image } from '../../image/image.js';
import type { Chip } from '../chip.js';
import type { Highway } from './highway.js';

/** A stream of bytes on the video pins. */
export interface VideoSource {
  readonly bytesPerSecond: number;
  /** Its planes are then in sequence, and each frame is one message. */
  readonly format?: VideoFormat & { readonly frameBytes: number; readonly frames: number };
  /** In bytes, when it is not read as messages. */
  readonly length: number;
  /** The start and the end of the next message. After the last, they are equal. */
  messageFrom(position: number): readonly number[];
  copy(hasMessages: boolean, position: number, count: number, target: Uint8Array, at: number): void;
}

export interface VideoFormat {
  readonly width: number;
  readonly height: number;
  readonly framesPerSecond: number;
}

export interface Picture extends VideoFormat {
  readonly isInterlaced: boolean;
  readonly chroma: '420' | '422';
  readonly planes: Uint8Array;
}

export interface VideoSink {
  write(bytes: Uint8Array): void;
  beginMessage(length: number): void;
  /** Returns false if the file cannot hold the picture, because earlier ones had another shape. */
  show(picture: Picture): boolean;
}

export interface AudioSource {
  readonly rate: number;
  readonly samples: number;
  /** Fills `pairs` with left and right values from this sample on, and silence past the end. */
  read(position: number, pairs: Int16Array): void;
}

export interface AudioSink {
  play(pairs: Int16Array, rate: number): void;
}

/** Any of these may be left unconnected. */
export interface Pins {
  readonly videoIn?: VideoSource;
  readonly videoOut?: VideoSink;
  readonly audioIn?: AudioSource;
  readonly audioOut?: AudioSink;
  readonly xioRom?: Uint8Array;
  readonly pciOut?: { write(bytes: Uint8Array): void };
}

/** What the units use of an engine. */
export interface BoardCore {
  readonly image: Image;
  readonly machine: { readonly name: string };
  readonly chip?: Chip;
  readonly memory: Uint8Array;
  readonly heapEnd: number;
  hostWrote(address: number, length: number): void;
}

export interface Board {
  readonly core: BoardCore;
  readonly chip: Chip;
  readonly highway: Highway;
  readonly pins: Pins;
  /** Tells the user of a mistake that real hardware would suffer in silence. */
  readonly notice: (message: string) => void;
}
