// The files on a chip's pins, through a run and its checkpoints.

import { statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fingerprintOf } from '../../file-handles.js';
import { PelsimError } from '../../errors.js';
import { checkWritable, isInside } from '../../files.js';
import type { BoardCore, Pins } from '../media/board.js';
import { MediaUnits } from '../media/media-units.js';
import type { PinFiles, PinName, SavedConnection } from '../pins.js';
import { AudioFile, audioSource } from './audio-files.js';
import { InputFile } from './input-file.js';
import { OutputFile } from './output-file.js';
import { VideoFile, videoSource } from './video-files.js';

/** The bus has 24 address lines. */
const LARGEST_ROM = 2 ** 24;

function readRom(file: InputFile): Uint8Array {
  if (file.size > LARGEST_ROM) throw file.refusal('it is larger than the 16 MB of the XIO bus');
  return file.read(0, file.size);
}

/** Equal for two names of one file. */
function identityOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : path;
}

export class Connections {
  private readonly inputs = new Map<PinName, InputFile>();
  private readonly outputs = new Map<PinName, OutputFile>();
  private readonly media?: MediaUnits;

  /** Gives the engine's chip its media units. It changes no file, which waits for `open`. */
  constructor(
    engine: BoardCore,
    files: PinFiles,
    private readonly folder: string,
    private readonly notice: (message: string) => void,
    private readonly saved: readonly SavedConnection[] = [],
  ) {
    try {
      const pins = this.connect(files);
      this.checkOutputs();
      this.media = new MediaUnits(engine, engine.chip!, pins, notice);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  open(): void {
    try {
      for (const output of this.outputs.values()) output.open();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Leaves complete files on the disk, and gives their paths. */
  flush(): string[] {
    this.media?.settle();
    return [...this.outputs.values()].map((output) => (output.flush(), output.path));
  }

  save(): SavedConnection[] {
    this.flush();
    return [...this.inputs, ...this.outputs].map(([pin, file]) => ({
      pin,
      path: isInside(this.folder, file.path) ? relative(this.folder, file.path) : file.path,
      size: file.size,
      fingerprint: file instanceof InputFile ? fingerprintOf(file.handle, file.size) : '',
    }));
  }

  close(): void {
    try {
      this.media?.settle();
    } finally {
      for (const file of [...this.inputs.values(), ...this.outputs.values()]) file.close();
      this.inputs.clear();
    }
  }

  private connect(files: PinFiles): Pins {
    const pathOf = (pin: PinName) => {
      const path = files[pin] ?? this.savedOn(pin)?.path;
      return path === undefined ? undefined : resolve(this.folder, path);
    };
    const input = <Source>(pin: PinName, read: (file: InputFile) => Source) => {
      const path = pathOf(pin);
      if (path === undefined) return undefined;
      const [file, saved] = [new InputFile(path), this.savedOn(pin)];
      this.inputs.set(pin, file);
      if (
        saved &&
        (saved.size !== file.size || saved.fingerprint !== fingerprintOf(file.handle, file.size))
      ) {
        throw new PelsimError('checkpoint', `Cannot resume: ${path} has changed.`);
      }
      return read(file);
    };
    const output = <Sink extends OutputFile>(
      pin: PinName,
      Kind: new (path: string, size?: number) => Sink,
    ) => {
      const path = pathOf(pin);
      if (path === undefined) return undefined;
      const file = new Kind(path, this.savedOn(pin)?.size);
      this.outputs.set(pin, file);
      return file;
    };
    return {
      videoIn: input('videoIn', (file) => videoSource(file, this.notice)),
      audioIn: input('audioIn', (file) => audioSource(file, this.notice)),
      xioRom: input('xioRom', readRom),
      videoOut: output('videoOut', VideoFile),
      audioOut: output('audioOut', AudioFile),
      pciOut: output('pciOut', OutputFile),
    };
  }

  private checkOutputs(): void {
    const taken = new Set([...this.inputs.values()].map(({ path }) => identityOf(path)));
    for (const { path, size } of this.outputs.values()) {
      checkWritable(path);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats && !stats.isFile()) continue;
      if (taken.has(identityOf(path))) {
        throw new PelsimError('usage', `${path} is on two pins, and will not be overwritten.`);
      }
      taken.add(identityOf(path));
      if ((stats?.size ?? 0) >= size) continue;
      const problem = `the run had written ${size} bytes to ${path}, and it now has ${stats?.size ?? 0}`;
      throw new PelsimError('checkpoint', `Cannot resume: ${problem}.`);
    }
  }

  private savedOn(pin: PinName): SavedConnection | undefined {
    return this.saved.find((connection) => connection.pin === pin);
  }
}
