// Adds the video-refresh modes to video out: Tables 7-7 and 7-8 of the PNX1300 data book.

import { fieldOf } from '../registers.js';
import { BURST_BYTES } from './highway.js';
import { MOST_COPIES, type Plans } from './plans.js';
import { Control, Flag, MediaRegister, Raster, Status, VideoOutMode } from './registers.js';
import { VideoOut } from './video-out.js';

const { VO_FRAME, VO_FIELD, VO_LINE, VO_IMAGE, VO_YTHR, VO_YADD, VO_VUF, VO_YOLF } = MediaRegister;
/** Each pixel is a byte of luminance and one of chrominance. */
const CLOCKS_A_PIXEL = 2;
/** Assumed: a line's first bursts of Y, U and V are all due before its first pixel. */
const BURSTS_AHEAD = 3;

const Phase = { off: 0, blanking: 1, active: 2 };

export class RefreshingVideoOut extends VideoOut {
  private phase = Phase.off;
  /** The clock at which the frame's first line starts. */
  private frameStart = 0;
  private field = 0;
  private line = 0;
  private burst = 0;
  /** The picture's shape, which is fixed from the start of a frame. */
  private width = 0;
  private height = 0;
  private fields = 1;
  private chromaShift = 0;
  private lineClocks = 0;
  private frameLines = 0;
  /** The clock of the field's first pixel. */
  private firstPixel = 0;
  /** The field's copies of the address and the line offset of Y, U and V. */
  private readonly pointers = new Float64Array(3);
  private readonly offsets = new Float64Array(3);
  private planes = new Uint8Array();
  /** Whether the unit has been enabled since the frame began. */
  private isWhole = true;

  override ring(cycle: number): void {
    if (this.phase === Phase.off) return super.ring(cycle);
    if (this.phase === Phase.blanking) this.beginField(cycle);
    else this.endField(cycle);
  }

  protected override controlled(turnedOn: number, cycle: number): void {
    // Without ENABLE the reads stop, but the fields go on until a reset.
    if (this.phase !== Phase.off) return;
    if (this.mode < VideoOutMode.YUV422) return super.controlled(turnedOn, cycle);
    this.board.highway.cancel(this.wiring.master);
    if (!this.has(Control.ENABLE)) return;
    if (!this.startClock(cycle)) return this.disable();
    this.beginFrame(this.clock.nextAt(cycle) + BURSTS_AHEAD * BURST_BYTES);
  }

  protected override condition(): number {
    return this.phase === Phase.off ? super.condition() : (this.line << 20) & Status.CUR_Y;
  }

  protected override earliestEnd(): number {
    if (this.phase !== Phase.active) return this.phase === Phase.off ? super.earliestEnd() : 0;
    return this.clock.timeOf(this.firstPixel + (this.height - 1) * this.lineClocks);
  }

  protected override stop(): void {
    this.phase = Phase.off;
    super.stop();
  }

  protected override transfer(end: number): void {
    if (this.phase === Phase.off) return super.transfer(end);
    // A burst that is late leaves the pixels of the frame before.
    if (end <= this.deadline()) this.fetch();
    else this.raise(Flag.HBE, end);
    do this.nextBurst(end);
    while (this.line < this.height && this.deadline() < end);
    this.planBurst();
  }

  /** A plan stops short of the field's last line, and of the one that raises YTR. */
  protected override planAhead(plans: Plans): void {
    if (this.phase === Phase.off) return super.planAhead(plans);
    const { clock, firstPixel, lineClocks, lineBursts, spacing } = this;
    const threshold = this.word(VO_YTHR);
    const lastLine = threshold > this.line ? Math.min(threshold, this.height) - 1 : this.height - 1;
    let room = MOST_COPIES;
    for (let { line, burst } = this; line <= lastLine && room > 0; line++, burst = 0) {
      const lineStart = firstPixel + line * lineClocks;
      const end = Math.min(line === lastLine ? lineBursts - 1 : lineBursts, burst + room);
      room -= end - burst;
      for (; burst < end; burst++) {
        const { address, at, count } = this.pieceOf(line, burst);
        const deadline = clock.timeOf(lineStart + spacing * (burst + 1 - BURSTS_AHEAD));
        const next =
          burst + 1 < lineBursts
            ? deadline
            : clock.timeOf(lineStart + lineClocks + spacing * -BURSTS_AHEAD);
        plans.addCopy(deadline - 1, next, address, at, count);
      }
    }
    plans.offerCopies(this.wiring.master, this.planes, false);
  }

  protected override skip(bursts: number): void {
    if (this.phase === Phase.off) return super.skip(bursts);
    this.line += Math.floor((this.burst + bursts) / this.lineBursts);
    this.burst = (this.burst + bursts) % this.lineBursts;
  }

  private raster(register: number, mask: number): number {
    return fieldOf(this.word(register), mask);
  }

  private firstLineOf(field: number): number {
    return this.raster(VO_FIELD, field === 0 ? Raster.F1_VIDEO_LINE : Raster.F2_VIDEO_LINE);
  }

  private problem(): string | undefined {
    const { width, height, fields } = this;
    const [first, second] = [this.firstLineOf(0), this.firstLineOf(1)];
    const start = this.raster(VO_LINE, Raster.VIDEO_PIXEL_START);
    if (width * height === 0 || width % 2 !== 0 || height % (1 << this.chromaShift) !== 0) {
      return `an image of ${width} × ${height} is empty, or splits a sample of chrominance`;
    }
    if ((start + width) * CLOCKS_A_PIXEL > this.lineClocks) return 'the image is wider than a line';
    const overlaps = fields > 1 && first + height > second;
    if (first > 0 && !overlaps && second + height - 1 <= this.frameLines) return undefined;
    return `the fields do not lie, one after the other, in lines 1 to ${this.frameLines}`;
  }

  private beginFrame(start: number): void {
    this.width = this.raster(VO_IMAGE, Raster.IMAGE_WIDTH);
    this.height = this.raster(VO_IMAGE, Raster.IMAGE_HEIGHT);
    this.fields = this.firstLineOf(0) === this.firstLineOf(1) ? 1 : 2;
    this.chromaShift = this.mode === VideoOutMode.YUV420 ? 1 : 0;
    this.lineClocks = CLOCKS_A_PIXEL * this.raster(VO_LINE, Raster.FRAME_WIDTH);
    this.frameLines = this.raster(VO_FRAME, Raster.FRAME_LENGTH);
    const problem = this.problem();
    if (problem) {
      this.complain(`has stopped, because ${problem}`);
      this.disable();
      return this.stop();
    }
    const pixels = this.width * this.height * this.fields;
    const bytes = pixels + (pixels >> this.chromaShift);
    if (this.planes.length !== bytes) this.planes = new Uint8Array(bytes);
    this.frameStart = start;
    this.isWhole = true;
    this.awaitField(0);
  }

  private awaitField(field: number): void {
    const blanking = CLOCKS_A_PIXEL * this.raster(VO_LINE, Raster.VIDEO_PIXEL_START);
    this.phase = Phase.blanking;
    this.field = field;
    this.line = this.burst = 0;
    this.firstPixel = this.frameStart + (this.firstLineOf(field) - 1) * this.lineClocks + blanking;
    this.setAlarm(this.deadline(-1));
  }

  private beginField(cycle: number): void {
    // The old pointers then serve again.
    if (this.flags & (Flag.BUF1 | Flag.YTR)) this.raise(Flag.UNDERRUN, cycle);
    this.phase = Phase.active;
    this.pointers.forEach((_, plane) => (this.pointers[plane] = this.word(VO_YADD + 4 * plane)));
    this.offsets[0] = this.raster(VO_YOLF, Raster.Y_OFFSET);
    this.offsets[1] = this.raster(VO_VUF, Raster.U_OFFSET);
    this.offsets[2] = this.raster(VO_VUF, Raster.V_OFFSET);
    this.planBurst();
  }

  private endField(cycle: number): void {
    this.buffers++;
    this.raise(Flag.BUF1, cycle);
    if (this.field + 1 < this.fields) return this.awaitField(1);
    const frameClocks = this.frameLines * this.lineClocks;
    const picture = {
      width: this.width,
      height: this.height * this.fields,
      framesPerSecond: this.coreHertz / (frameClocks * this.clock.period),
      isInterlaced: this.fields > 1,
      chroma: this.chromaShift ? '420' : '422',
      planes: this.planes,
    } as const;
    if (this.isWhole && this.board.pins.videoOut?.show(picture) === false) {
      this.complain('changed its format, so its Y4M file lacks the frames in the new one');
    }
    this.beginFrame(this.frameStart + frameClocks);
  }

  /** A line's bursts of Y come first, and then those of U and of V. */
  private get lumaBursts(): number {
    return Math.ceil(this.width / BURST_BYTES);
  }

  private get chromaBursts(): number {
    return Math.ceil(this.width / 2 / BURST_BYTES);
  }

  private get lineBursts(): number {
    return this.lumaBursts + 2 * this.chromaBursts;
  }

  /** The clocks between a line's bursts. */
  private get spacing(): number {
    return Math.min(BURST_BYTES, this.lineClocks / this.lineBursts);
  }

  /** When the next burst of the line, or one that far from it, must be in. */
  private deadline(distance = 0): number {
    const within = this.spacing * (this.burst + distance + 1 - BURSTS_AHEAD);
    return this.clock.timeOf(this.firstPixel + this.line * this.lineClocks + within);
  }

  private nextBurst(cycle: number): void {
    if (++this.burst < this.lineBursts) return;
    this.burst = 0;
    if (++this.line === this.word(VO_YTHR)) this.raise(Flag.YTR, cycle);
  }

  private planBurst(): void {
    const { height, lineClocks, width } = this;
    this.isWhole &&= this.has(Control.ENABLE);
    if (this.has(Control.ENABLE) && this.line < height) return this.request(this.deadline(-1));
    const lastPixel = this.firstPixel + (height - 1) * lineClocks + CLOCKS_A_PIXEL * width;
    this.setAlarm(this.clock.timeOf(lastPixel));
  }

  /** Where a burst's bytes are in memory, and where they go in `planes`. */
  private pieceOf(imageLine: number, burst: number) {
    const { width, fields, lumaBursts, chromaBursts, chromaShift } = this;
    const chromaBurst = burst - lumaBursts;
    const plane = chromaBurst < 0 ? 0 : chromaBurst < chromaBursts ? 1 : 2;
    const column = BURST_BYTES * (plane === 0 ? burst : chromaBurst - (plane - 1) * chromaBursts);
    const rowBytes = plane === 0 ? width : width / 2;
    const line = plane === 0 ? imageLine : imageLine >> chromaShift;
    const pixels = width * this.height * fields;
    const planeStart = plane === 0 ? 0 : pixels + (plane - 1) * (pixels >> (1 + chromaShift));
    return {
      address: this.pointers[plane] + line * this.offsets[plane] + column,
      at: planeStart + (line * fields + this.field) * rowBytes + column,
      count: Math.min(BURST_BYTES, rowBytes - column),
    };
  }

  private fetch(): void {
    const { address, at, count } = this.pieceOf(this.line, this.burst);
    if (!this.canRead(address, count)) return;
    this.planes.set(this.board.core.memory.subarray(address, address + count), at);
  }
}
