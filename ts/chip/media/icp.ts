// The image coprocessor's registers and timing. Its filter is assumed to run at the memory clock,
// and to overlap each burst with an equal share of the line's filtering.

import { InterruptSource } from '../registers.js';
import { Master } from './arbiter.js';
import type { Board } from './board.js';
import { PHASES, TAPS } from './icp-filter.js';
import { type Area, IcpJob, problemWith } from './icp-job.js';
import { readTable, TABLE_WORDS } from './icp-table.js';
import type { Plans } from './plans.js';
import { Control, Flag, IcpControl, MediaRegister, Status } from './registers.js';
import { Unit } from './unit.js';
import { PCI_HERTZ } from './xio.js';

const { ICP_MPC, ICP_DP, ICP_SR } = MediaRegister;
const PCI_BYTES = 4;

export class ImageCoprocessor extends Unit {
  private isBusy = false;
  /** Copies of what the job was started with. */
  private routine = 0;
  private readonly table = new Uint32Array(TABLE_WORDS);
  private readonly coefficients = new Int16Array(PHASES * TAPS);
  private line = 0;
  private burstsLeft = 0;
  /** The filter's work for each of the line's bursts, and when it has done all so far. */
  private shareCycles = 0;
  private filteredAt = 0;
  private job: IcpJob | undefined;

  constructor(board: Board) {
    super(board, {
      title: 'The image coprocessor',
      master: Master.icp,
      source: InterruptSource.ICP,
      first: ICP_MPC,
      status: ICP_SR,
      control: ICP_SR,
    });
  }

  ring(cycle: number): void {
    this.stop();
    this.buffers++;
    this.raise(Flag.DONE, cycle);
  }

  /** ENABLE starts a job, and is not kept. One that cannot be run is done at once. */
  protected controlled(turnedOn: number, cycle: number): void {
    this.disable();
    if (!(turnedOn & Control.ENABLE)) return;
    if (this.isBusy) return this.complain('ignored a start, because it was busy');
    if (!this.load()) return this.raise(Flag.DONE, cycle);
    this.isBusy = true;
    this.filteredAt = cycle;
    this.beginLine(0);
    this.request(cycle);
  }

  protected earliestEnd(): number {
    this.settle();
    const job = this.currentJob();
    return this.filteredAt + (job.table.outputHeight - this.line - 1) * this.lineCycles(job) - 1;
  }

  protected condition(): number {
    return this.isBusy ? Status.BUSY : 0;
  }

  protected stop(): void {
    this.isBusy = false;
    this.job = undefined;
  }

  protected transfer(end: number): void {
    this.filteredAt = Math.max(this.filteredAt + this.shareCycles, end);
    if (--this.burstsLeft === 0) {
      const job = this.currentJob();
      this.putLine(job);
      if (this.line + 1 === job.table.outputHeight) return this.setAlarm(this.filteredAt);
      this.beginLine(this.line + 1);
    }
    this.request(this.filteredAt);
  }

  /** The player makes the lines of the two plain filters, but for the last. */
  protected override planAhead(plans: Plans): void {
    const job = this.currentJob();
    const { line, burstsLeft, filteredAt } = this;
    const { lineBursts } = job;
    const filter = job.plainFilter();
    let bursts = burstsLeft - 1;
    if (filter)
      for (let next = line + 1; next < lineBursts.length; next++) bursts += lineBursts[next];
    const progress = { line, burstsLeft, filteredAt };
    const pace = { lineBursts, lineCycles: this.lineCycles(job) };
    plans.offerLines(this.wiring.master, bursts, progress, pace, filter);
  }

  protected override skip(): void {
    const { line, burstsLeft, filteredAt } = this.board.highway.plans.progress;
    this.beginLine(line);
    this.burstsLeft = burstsLeft;
    this.filteredAt = filteredAt;
  }

  /** A restored unit makes its job again from the copies. */
  private currentJob(): IcpJob {
    return (this.job ??= new IcpJob(this.routine, readTable(this.table), this.coefficients));
  }

  private load(): boolean {
    const { memory, image } = this.board.core;
    const view = new DataView(memory.buffer, memory.byteOffset, memory.length);
    const address = this.word(ICP_DP);
    if (!this.canRead(address, this.table.byteLength)) return false;
    for (let index = 0; index < TABLE_WORDS; index++) {
      this.table[index] = view.getUint32(address + 4 * index, !image.bigEndian);
    }
    const table = readTable(this.table);
    const problem = problemWith((this.routine = this.word(ICP_MPC)), table);
    if (problem) this.complain(`skipped a job, because ${problem}`);
    if (problem) return false;
    if (!(table.control & IcpControl.BYPASS)) {
      if (!this.canRead(table.coefficients, this.coefficients.byteLength)) return false;
      for (let index = 0; index < PHASES * TAPS; index++) {
        this.coefficients[index] = view.getInt16(table.coefficients + 2 * index, !image.bigEndian);
      }
    }
    const isThere = ({ address, offset, width, height }: Area) =>
      this.canRead(address, width) && this.canRead(address + offset * (height - 1), width);
    this.job = new IcpJob(this.routine, table, this.coefficients);
    return this.job.inputs().every(isThere);
  }

  private beginLine(line: number): void {
    const job = this.currentJob();
    this.line = line;
    this.burstsLeft = job.lineBursts[line];
    this.shareCycles = this.lineCycles(job) / this.burstsLeft;
  }

  private lineCycles(job: IcpJob): number {
    const filterSeconds = job.filterClocks / (1e6 * this.board.chip.machine.memory.clock);
    const pciSeconds = job.isToPci ? job.bytes.length / PCI_BYTES / PCI_HERTZ : 0;
    return Math.max(filterSeconds, pciSeconds) * this.coreHertz;
  }

  private putLine(job: IcpJob): void {
    const { core, pins } = this.board;
    const { bytes, table } = job;
    job.make(this.line, core.memory);
    if (job.isToPci) return pins.pciOut?.write(bytes);
    const address = table.output + this.line * table.outputOffset;
    if (!this.canWrite(address, bytes.length)) return;
    core.memory.set(bytes, address);
    core.hostWrote(address, bytes.length);
  }
}
