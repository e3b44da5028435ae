// The units trust their own fields, so saved ones must be such as a run can reach.

import { misfit, type Snapshot } from '../../machine/snapshot.js';
import { Master } from './arbiter.js';
import { SampleLayout } from './audio-format.js';
import type { Pins } from './board.js';
import { problemWith } from './icp-job.js';
import { readTable } from './icp-table.js';
import { Flag } from './registers.js';

type Range = readonly [least: number, greatest: number];

const [ANY, WORD] = [Number.MAX_SAFE_INTEGER, 2 ** 32];
/** The width of a field of video out's raster registers. */
const RASTER = 0xfff;
/** The fastest input that a file can describe, on the slowest core, is slower than this. */
const SHORTEST_PERIOD = 2 ** -40;

/** By the last part of a field's name. Any other is a count. */
const ranges: Readonly<Record<string, Range>> = {
  ...{ origin: [-ANY, ANY], recent: [-0x8000, 0x7fff], coefficients: [-0x8000, 0x7fff] },
  ...{ weights: [-WORD, WORD], raises: [-WORD, WORD], flags: [0, Flag.ALL] },
  ...{ active: [Flag.BUF1, Flag.BUF2], itemBytes: [1, 4], itemsLeft: [0, 2 * WORD] },
  ...{ phase: [0, 2], field: [0, 1], fields: [1, 2], chromaShift: [0, 1] },
  ...{ width: [0, RASTER], height: [0, RASTER], frameLines: [0, RASTER] },
  lineClocks: [0, 2 * RASTER],
};
const FRACTIONS = ['clock', 'origin', 'period', 'shareCycles', 'filteredAt'];
const DEADLINES = ['requests', 'alarms'];

function isInRange(name: string, section: Float64Array): boolean {
  const field = name.slice(name.lastIndexOf('.') + 1);
  const [least, greatest] = Object.hasOwn(ranges, field) ? ranges[field] : [0, ANY];
  const [isReal, isDeadline] = [FRACTIONS.includes(field), DEADLINES.includes(field)];
  return section.every((value) =>
    value === Infinity
      ? isDeadline
      : value >= least && value <= greatest && (isReal || Number.isInteger(value)),
  );
}

/** One unit's saved fields. */
class SavedUnit {
  readonly isAsking: boolean;
  readonly isWaiting: boolean;

  constructor(
    private readonly saved: Snapshot,
    private readonly name: string,
    master: number,
  ) {
    this.isAsking = saved['media.highway.requests'][master] < Infinity;
    this.isWaiting = saved['media.highway.alarms'][master] < Infinity;
  }

  get isActive(): boolean {
    return this.isAsking || this.isWaiting;
  }

  section = (field: string) => this.saved[`media.${this.name}.${field}`];
  get = (field: string) => this.section(field)[0];
}

/** `clocked` is the unit whose clock it follows. */
function isStream(unit: SavedUnit, itemBytes: number, clocked = unit): boolean {
  if (!unit.isActive && !unit.get('isHalted')) return true;
  const hasItems = !unit.isAsking || unit.get('itemsLeft') > 0;
  const isClocked = clocked.get('clock.period') >= SHORTEST_PERIOD;
  return isClocked && hasItems && unit.get('itemBytes') === itemBytes;
}

const isAudio = (unit: SavedUnit, clocked = unit) =>
  isStream(unit, new SampleLayout(unit.get('format')).bytes, clocked);

function isCapture(unit: SavedUnit, { videoIn }: Pins): boolean {
  if (!videoIn) return !unit.isActive && !unit.get('isHalted');
  const isInside = !unit.isAsking || unit.get('position') < unit.get('end');
  return isStream(unit, 1) && isInside && unit.get('end') <= videoIn.length;
}

function isDisplay(unit: SavedUnit): boolean {
  if (unit.get('phase') === 0) return isStream(unit, 1);
  const { get } = unit;
  const [width, height, fields, shift] = ['width', 'height', 'fields', 'chromaShift'].map(get);
  const pixels = width * height * fields;
  return (
    get('clock.period') >= SHORTEST_PERIOD &&
    pixels > 0 &&
    width % 2 === 0 &&
    height % (1 << shift) === 0 &&
    unit.section('planes').length === pixels + (pixels >> shift) &&
    get('lineClocks') >= 2 * width &&
    get('frameLines') >= height &&
    get('field') < fields &&
    get('line') < (unit.isAsking ? height : height + 1) &&
    get('burst') < Math.ceil(width / 64) + 2 * Math.ceil(width / 128)
  );
}

function isJob(unit: SavedUnit): boolean {
  if (!unit.isActive) return true;
  const table = readTable(Uint32Array.from(unit.section('table')));
  return (
    problemWith(unit.get('routine'), table) === undefined &&
    unit.get('line') < table.outputHeight &&
    (!unit.isAsking || unit.get('burstsLeft') > 0)
  );
}

/** Call it once every section is known to be there, with its length. */
export function checkFields(saved: Snapshot, pins: Pins): void {
  const unit = (name: keyof typeof Master) => new SavedUnit(saved, name, Master[name]);
  const [audioIn, audioOut] = [unit('audioIn'), unit('audioOut')];
  const checks: Record<string, () => boolean> = {
    ...Object.fromEntries(
      Object.entries(saved)
        .filter(([name]) => name.startsWith('media.'))
        .map(([name, section]) => [name, () => isInRange(name, section)]),
    ),
    'media.highway': () => !unit('cpu').isActive,
    'media.videoIn': () => isCapture(unit('videoIn'), pins),
    'media.videoOut': () => isDisplay(unit('videoOut')),
    'media.audioIn': () => isAudio(audioIn, audioIn.get('isLooped') ? audioOut : audioIn),
    'media.audioOut': () => isAudio(audioOut),
    'media.icp': () => isJob(unit('icp')),
  };
  const [name] = Object.entries(checks).find(([, holds]) => !holds()) ?? [];
  if (name === undefined) return;
  throw misfit(name);
}
