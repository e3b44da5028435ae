// The PNX1300's media units, as the rest of the chip sees them. docs/pnx1300.md gives the model.

import type { Snapshot } from '../../machine/snapshot.js';
import { MMIO_BASE } from '../../isa/mmio.js';
import { PelsimError } from '../../errors.js';
import { APERTURE_SHIFT, type Chip, Signal } from '../chip.js';
import { AudioIn } from './audio-in.js';
import { AudioOut } from './audio-out.js';
import type { Board, BoardCore, Pins } from './board.js';
import { checkFields } from './check-fields.js';
import { Highway } from './highway.js';
import { ImageCoprocessor } from './icp.js';
import { MediaRegister } from './registers.js';
import { restoreFields, saveFields } from './stored-fields.js';
import { type Unit, UNIT_WORDS, type UnitStatistics } from './unit.js';
import { VideoIn } from './video-in.js';
import { RefreshingVideoOut } from './video-refresh.js';
import { XioBus } from './xio.js';

const { ARB_BW_CTL, ARB_RAISE } = MediaRegister;

function describeInputs({ videoIn, audioIn }: Pins): Map<number, number | undefined> {
  const format = videoIn?.format;
  return new Map([
    [MediaRegister.BOARD_VIDEO_WIDTH, format?.width],
    [MediaRegister.BOARD_VIDEO_HEIGHT, format?.height],
    [MediaRegister.BOARD_VIDEO_FRAME_BYTES, format?.frameBytes],
    [MediaRegister.BOARD_VIDEO_FRAMES, format?.frames],
    [MediaRegister.BOARD_VIDEO_RATE, format && Math.round(1000 * format.framesPerSecond)],
    [MediaRegister.BOARD_AUDIO_RATE, audioIn?.rate],
    [MediaRegister.BOARD_AUDIO_SAMPLES, audioIn?.samples],
  ]);
}

export class MediaUnits {
  readonly highway: Highway;
  private readonly xio: XioBus;
  private readonly units: Readonly<Record<string, Unit>>;
  private readonly byOffset = new Map<number, Unit>();
  private readonly mastersBySource: (number | undefined)[] = [];
  private readonly inputs: Map<number, number | undefined>;

  /** Adds the units to a chip at reset. */
  constructor(
    core: BoardCore,
    private readonly chip: Chip,
    private readonly pins: Pins,
    notice: Board['notice'],
  ) {
    this.highway = new Highway(chip.machine, chip, chip.player);
    const board = { core, chip, highway: this.highway, pins, notice };
    const audioOut = new AudioOut(board);
    this.xio = new XioBus(board);
    this.units = {
      videoIn: new VideoIn(board),
      videoOut: new RefreshingVideoOut(board),
      audioIn: new AudioIn(board, audioOut),
      audioOut,
      icp: new ImageCoprocessor(board),
      xio: this.xio,
    };
    for (const unit of Object.values(this.units)) {
      const { first, source, master } = unit.wiring;
      this.mastersBySource[source] = master;
      for (const offset of Object.values(MediaRegister)) {
        if (offset >= first && offset < first + 4 * UNIT_WORDS) this.byOffset.set(offset, unit);
      }
    }
    this.inputs = describeInputs(pins);
    chip.media = this;
  }

  /** The core wants this source's interrupt, if it is a unit's. */
  watch(source: number): void {
    const master = this.mastersBySource[source];
    if (master !== undefined) this.highway.watch(master);
  }

  /** Brings the units, and so their outputs, up to what the player has done for them. */
  settle(): void {
    this.highway.settle();
    for (const unit of Object.values(this.units)) unit.settle();
  }

  /** Gives nothing if no unit answers. */
  read(address: number, cycle: number): number | undefined {
    const offset = address - MMIO_BASE;
    const unit = this.byOffset.get(offset);
    if (unit) {
      this.awaitHighway(cycle);
      return unit.read(offset);
    }
    if (offset === ARB_BW_CTL) return this.highway.arbiter.weights;
    if (offset === ARB_RAISE) return this.highway.arbiter.raises;
    return this.isOnXio(address) ? this.xio.access(address) : this.inputs.get(offset);
  }

  /** Returns whether a unit answers. */
  write(address: number, word: number, cycle: number): boolean {
    const offset = address - MMIO_BASE;
    const unit = this.byOffset.get(offset);
    if (unit) unit.write(offset, word, this.awaitHighway(cycle));
    else if (offset === ARB_BW_CTL) this.highway.arbiter.weights = word;
    else if (offset === ARB_RAISE) this.highway.arbiter.raises = word;
    else if (this.isOnXio(address)) this.xio.access(address);
    else return false;
    this.chip.signals[Signal.aperture] = this.xio.aperture;
    return true;
  }

  /** For each unit that has used the highway. */
  statistics(): Record<string, UnitStatistics> {
    this.settle();
    const all = Object.entries(this.units).map(
      ([name, unit]) => [name, unit.statistics()] as const,
    );
    return Object.fromEntries(all.filter(([, { bursts }]) => bursts > 0));
  }

  save(): Snapshot {
    this.settle();
    const parts = this.parts().flatMap(([path, part]) => Object.entries(saveFields(part, path)));
    return {
      'media.clock': Float64Array.of(this.chip.machine.clock),
      ...Object.fromEntries(parts),
    };
  }

  /** A run that had no units leaves them at reset. */
  restore(saved: Snapshot): void {
    if (!('media.clock' in saved)) return;
    this.highway.settle();
    for (const unit of Object.values(this.units)) unit.dropPlan();
    for (const [path, part] of this.parts()) restoreFields(part, path, saved);
    checkFields(saved, this.pins);
    this.chip.signals[Signal.aperture] = this.xio.aperture;
    if (saved['media.clock'][0] === this.chip.machine.clock || this.highway.due === Infinity)
      return;
    throw new PelsimError('checkpoint', 'the clock cannot change while a media unit is running');
  }

  private parts(): [string, object][] {
    const parts = Object.entries({ highway: this.highway, ...this.units });
    return parts.map(([name, part]) => [`media.${name}`, part]);
  }

  /** Registers are reached over the highway, so an access follows the bursts already granted. */
  private awaitHighway(cycle: number): number {
    const { highway } = this;
    highway.time = Math.max(highway.time, cycle);
    this.chip.signals[Signal.stall] = highway.time - cycle;
    return highway.time;
  }

  private isOnXio(address: number): boolean {
    return address >>> APERTURE_SHIFT === this.xio.aperture;
  }
}
