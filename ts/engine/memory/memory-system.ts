import { APERTURE_SHIFT, type Chip, Signal } from '../../chip/chip.js';
import type { CacheAction } from '../../micro/effects.js';
import { microFunctions } from '../../micro/operations.js';
import { Event, Stall } from '../counters.js';
import type { Snapshot } from '../engine.js';
import { MMIO_BASE, MMIO_SIZE } from '../../isa/mmio.js';
import { ProbeKind } from '../probe.js';
import { DataCache } from './data-cache.js';
import { Devices } from './devices.js';
import { InstructionCache } from './instruction-cache.js';
import { Sdram } from './sdram.js';
import type { MemorySettings } from './settings.js';
import { LineFlag, NONE } from './tags.js';
import { Timeline } from './timeline.js';
import { WriteBuffer } from './write-buffer.js';

const REVERSE_BYTES = 0x04050607;

/** Everything between the core and main memory. docs/memory-system.md gives the model. */
export class MemorySystem {
  readonly timeline = new Timeline();
  /** The bytes of the last load, or the answer of the last cache action. */
  readonly loaded = new Int32Array(2);
  heapEnd = 0;
  private readonly sdram: Sdram;
  private readonly dcache: DataCache;
  private readonly icache: InstructionCache;
  private readonly writeBuffer: WriteBuffer;
  private readonly devices: Devices;

  constructor(
    private readonly settings: MemorySettings,
    private readonly memory: Uint8Array,
    private readonly chip: Chip,
  ) {
    const { timeline } = this;
    this.sdram = new Sdram(settings, timeline, chip);
    this.dcache = new DataCache(settings, timeline, this.sdram, memory);
    this.icache = new InstructionCache(settings, timeline, this.sdram, this.dcache.prefetchUnit);
    this.writeBuffer = new WriteBuffer(settings.writeBuffer, timeline);
    this.devices = new Devices(this.icache, this.dcache);
  }

  fetch(line: number): void {
    const { timeline } = this;
    if (timeline.probingAccesses) timeline.log(ProbeKind.fetch, line, this.settings.icache.line);
    this.icache.fetch(line);
  }

  /** A load never faults, so that a compiler can move it above the test that guards it. */
  load(address: number, size: number, signed: boolean): void {
    const { timeline, loaded, memory } = this;
    timeline.events[Event.loads]++;
    loaded[0] = loaded[1] = 0;
    if (address + size > this.settings.memorySize) {
      if (this.isDevice(address, size)) loaded[0] = this.inDeviceOrder(this.readDevice(address));
      return;
    }
    if (timeline.probingAccesses) timeline.log(ProbeKind.load, address, size);
    this.writeBuffer.load(address, size);
    const inFirstLine = this.bytesInLine(address, size);
    this.dcache.read(address, inFirstLine);
    if (inFirstLine < size) this.dcache.read(address + inFirstLine, size - inFirstLine);

    for (let byte = 0; byte < size; byte++) {
      loaded[byte >> 2] |= memory[address + byte] << (8 * (byte & 3));
    }
    if (signed) loaded[0] = (loaded[0] << (32 - 8 * size)) >> (32 - 8 * size);
  }

  /** Returns whether the store is allowed. */
  store(address: number, size: number, value: number): boolean {
    const { timeline } = this;
    timeline.events[Event.stores]++;
    if (!this.isWritable(address, size)) {
      return this.isDevice(address, size) && this.writeDevice(address, this.inDeviceOrder(value));
    }
    if (timeline.probingAccesses) timeline.log(ProbeKind.store, address, size);
    const inFirstLine = this.bytesInLine(address, size);
    this.dcache.write(address, inFirstLine);
    if (inFirstLine < size) this.dcache.write(address + inFirstLine, size - inFirstLine);
    this.writeBuffer.store(address, size);
    for (let byte = 0; byte < size; byte++) this.memory[address + byte] = value >> (8 * byte);
    return true;
  }

  /** Returns whether the action is allowed: only one that writes can be refused. */
  control(action: CacheAction, address: number, value: number): boolean {
    const { dcache } = this;
    const line = dcache.tags.lineOf(address);
    this.loaded[0] = 0;
    if (action === 'allocateAndSet') return this.fillLine(line, value);
    if (action === 'clearInstructions') this.icache.clear();
    else if (action === 'bankConflict') this.timeline.stall(Stall.bankConflict, 1);
    else if (action === 'readTag') this.loaded[0] = this.tagAt(address);
    else if (action === 'readStatus') this.loaded[0] = this.statusAt(address);
    else if (line >= this.settings.memorySize) return true;
    else if (action === 'prefetch') dcache.prefetch(line);
    else if (action === 'allocate') dcache.allocate(line);
    else if (action === 'copyBack') dcache.clean(line);
    else dcache.invalidate(line);
    return true;
  }

  hostWrote(address: number, length: number): void {
    this.dcache.hostWrote(address, length);
  }

  /** Brings the counters up to the present cycle. */
  settle(): void {
    this.dcache.prefetchUnit.catchUp(this.timeline.now);
  }

  /** Brings the chip up to the present cycle, if it has asked for that. */
  wakeChip(): void {
    if (this.timeline.now < this.chip.signals[Signal.wake]) return;
    this.settle();
    this.chip.advance(this.timeline.now);
  }

  private isDevice(address: number, size: number): boolean {
    const isInWindow = address >= MMIO_BASE && address < MMIO_BASE + MMIO_SIZE;
    const isInAperture = address >>> APERTURE_SHIFT === this.chip.signals[Signal.aperture];
    return size === 4 && (isInWindow || isInAperture);
  }

  private readDevice(address: number): number {
    this.timeline.stall(Stall.mmio, this.settings.deviceCycles);
    const word = this.devices.read(address - MMIO_BASE);
    return word ?? this.askChip((cycle) => this.chip.read(address, cycle));
  }

  private writeDevice(address: number, word: number): boolean {
    this.timeline.stall(Stall.mmio, this.settings.deviceCycles);
    const isOurs = this.devices.write(address - MMIO_BASE, word);
    return isOurs || this.askChip((cycle) => this.chip.write(address, word >>> 0, cycle));
  }

  private askChip<Answer>(ask: (cycle: number) => Answer): Answer {
    this.settle();
    const answer = ask(this.timeline.now);
    this.timeline.stall(Stall.mmio, this.chip.signals[Signal.stall]);
    return answer;
  }

  private fillLine(line: number, value: number): boolean {
    const size = this.settings.dcache.line;
    if (!this.isWritable(line, size)) return false;
    this.dcache.makeDirty(this.dcache.allocate(line));
    this.timeline.stall(Stall.cacheControl, this.settings.moveCycles);
    for (let byte = 0; byte < size; byte++) this.memory[line + byte] = value >> (8 * (byte & 3));
    return true;
  }

  /** The address bits above the set choose the way. */
  private tagAt(address: number): number {
    const { tags } = this.dcache;
    const waySize = tags.geometry.sets * tags.geometry.line;
    const way = Math.floor(address / waySize) % tags.geometry.ways;
    const line = tags.addresses[tags.firstSlot(address) + way];
    return line === NONE ? 0 : Math.floor(line / waySize);
  }

  /** A valid bit for each of the first 16 ways, and above those a dirty bit for each. */
  private statusAt(address: number): number {
    const { tags } = this.dcache;
    const first = tags.firstSlot(address);
    let status = 0;
    for (let way = 0; way < Math.min(tags.geometry.ways, 16); way++) {
      if (tags.addresses[first + way] !== NONE) status |= 1 << way;
      if (tags.flags[first + way] & LineFlag.dirty) status |= 0x10000 << way;
    }
    return status;
  }

  private isWritable(address: number, size: number): boolean {
    const { heapStart, upperStart, upperEnd } = this.settings;
    const end = address + size;
    return (
      (address >= heapStart && end <= this.heapEnd) || (address >= upperStart && end <= upperEnd)
    );
  }

  private bytesInLine(address: number, size: number): number {
    const { line } = this.settings.dcache;
    return Math.min(size, line - (address & (line - 1)));
  }

  /** Registers are words, so a big-endian program's swap to memory order is undone. */
  private inDeviceOrder(value: number): number {
    return this.settings.bigEndian ? microFunctions.shuffle(value | 0, 0, REVERSE_BYTES) : value;
  }

  save(): Snapshot {
    this.settle();
    const { timeline, dcache } = this;
    const { line } = this.settings.dcache;
    const underlying = dcache.underlying.map((value, byte) =>
      dcache.tags.flags[Math.floor(byte / line)] & LineFlag.dirty ? value : 0,
    );
    return {
      time: Float64Array.of(timeline.now, this.heapEnd, dcache.copyBackFreeAt),
      stalls: timeline.stalls.slice(),
      events: timeline.events.slice(),
      icache: this.icache.tags.save(),
      dcache: dcache.tags.save(),
      missingBytes: Float64Array.from(new Uint32Array(dcache.missing.buffer)),
      underlyingBytes: Float64Array.from(new Uint32Array(underlying.buffer)),
      writeBuffer: Float64Array.from(this.writeBuffer.save()),
      prefetch: Float64Array.from(dcache.prefetchUnit.save()),
      sdram: Float64Array.from(this.sdram.save()),
      devices: Float64Array.from(this.devices.words),
    };
  }

  restore(saved: Snapshot): void {
    const { timeline, dcache } = this;
    [timeline.now, this.heapEnd, dcache.copyBackFreeAt] = saved.time;
    timeline.stalls.set(saved.stalls);
    timeline.stalled = saved.stalls.reduce((sum, cycles) => sum + cycles);
    timeline.events.set(saved.events);
    this.icache.tags.restore(saved.icache);
    dcache.tags.restore(saved.dcache);
    new Uint32Array(dcache.missing.buffer).set(saved.missingBytes);
    new Uint32Array(dcache.underlying.buffer).set(saved.underlyingBytes);
    this.writeBuffer.restore(saved.writeBuffer);
    dcache.prefetchUnit.restore(saved.prefetch);
    this.sdram.restore(saved.sdram);
    this.devices.restore(saved.devices);
  }
}
