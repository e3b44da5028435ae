import { TIMER_COUNT } from '../chip/chip.js';
import { CONTROLLER_WORDS } from '../chip/interrupt-controller.js';
import { Timer } from '../chip/timer.js';
import { misfit } from '../machine/snapshot.js';
import type { Image } from '../image/image.js';
import { EMPTY_FORMAT } from '../isa/encoding.js';
import { unitClasses } from '../isa/operation.js';
import type { Machine } from '../machine/machine.js';
import { stateCellsOf } from '../machine/own/operations.js';
import { eventNames, stallCauses } from '../machine/trimedia-counters.js';
import type { Snapshot } from './engine.js';
import { DEVICE_WORDS } from './memory/devices.js';
import { REGION_WORDS } from './memory/prefetch-unit.js';
import { SDRAM_TIMES } from './memory/sdram.js';
import { memorySettings, type CacheSettings } from './memory/settings.js';
import { LineFlag, NONE, Tags } from './memory/tags.js';
import { HORIZON } from './memory/write-buffer.js';
import { merges, records } from './snapshot.js';

/** More than any latency, and so more than anything can have in flight. */
export const LONGEST_FLIGHT = 256;
const MOST_IN_FLIGHT = 700;

const within = (value: number, least: number, greatest: number) =>
  value >= least && value <= greatest;

function isCache(section: Float64Array, geometry: CacheSettings, memorySize: number): boolean {
  const tags = new Tags(geometry);
  if (section.length !== 3 * tags.flags.length) return false;
  return records(section, 3).every(([line, lastUse, flags], slot) => {
    if (line === NONE) return flags === 0 && lastUse === NONE;
    const fits =
      within(line, 0, memorySize - 1) &&
      line === tags.lineOf(line) &&
      tags.firstSlot(line) === slot - (slot % geometry.ways) &&
      tags.find(line) === NONE &&
      within(flags, 0, 31) &&
      (!(flags & LineFlag.locked) || tags.canLock(line));
    tags.addresses[slot] = line;
    tags.flags[slot] = flags;
    return fits;
  });
}

/** Refuses a snapshot that no run of this image on this machine could have made. */
export function checkSnapshot(snapshot: Snapshot, image: Image, machine: Machine): void {
  const settings = memorySettings(machine, image);
  const { memorySize } = settings;
  const cellCount = stateCellsOf(machine);
  const cacheWords = machine.dcache.size / 4;
  const hasLength = (length: number) => (section: Float64Array) => section.length === length;
  const inFlight =
    (length: number, isValid: (record: number[]) => boolean) => (section: Float64Array) =>
      section.length % length === 0 &&
      section.length <= MOST_IN_FLIGHT * length &&
      records(section, length).every((each) => within(each[0], 1, LONGEST_FLIGHT) && isValid(each));

  const checks: Record<string, (section: Float64Array) => boolean> = {
    core: (core) =>
      core.length === 4 &&
      within(core[0], settings.textStart, settings.textEnd) &&
      within(core[1], 0, EMPTY_FORMAT),
    cells: (cells) => cells.length === cellCount && cells[0] === 0 && cells[1] === 1,
    writes: inFlight(4, ([, cell, merge]) => within(cell, 2, cellCount - 1) && merge in merges),
    jumps: inFlight(3, ([, target]) => within(target, 0, 0xffffffff)),
    units: hasLength(unitClasses.length),
    time: (time) => time.length === 3 && time[0] >= 0 && within(time[1], 0, memorySize),
    stalls: hasLength(Object.keys(stallCauses).length),
    events: hasLength(Object.keys(eventNames).length),
    icache: (section) => isCache(section, settings.icache, memorySize),
    dcache: (section) => isCache(section, settings.dcache, memorySize),
    missingBytes: hasLength(cacheWords),
    underlyingBytes: hasLength(cacheWords),
    writeBuffer: (buffer) =>
      buffer.length >= 4 &&
      buffer.length % 2 === 0 &&
      buffer.every((value, index) => within(value, 0, index < 4 ? 2 ** (HORIZON - 1) : Infinity)),
    prefetch: (prefetch) => {
      const waiting = records(snapshot.dcache, 3).flatMap(([, , flags], slot) =>
        flags & LineFlag.inFlight ? [slot] : [],
      );
      const queue = prefetch.slice(REGION_WORDS + 1).sort();
      return prefetch.length > REGION_WORDS && queue.join() === waiting.join();
    },
    sdram: hasLength(SDRAM_TIMES + settings.banks),
    devices: hasLength(DEVICE_WORDS),
    interrupts: hasLength(CONTROLLER_WORDS),
    timers: hasLength(TIMER_COUNT * Timer.WORDS),
  };
  for (const [name, isValid] of Object.entries(checks)) {
    const section = snapshot[name] as Float64Array | undefined;
    if (section?.every(Number.isSafeInteger) && isValid(section)) continue;
    throw misfit(name);
  }
}
