// Saves the units by reflection, so that no field can be left out of a checkpoint. Each number,
// boolean and typed array is a section, named by its path.

import { misfit, type Snapshot } from '../../machine/snapshot.js';
import { Arbiter } from './arbiter.js';
import { SampleClock } from './sample-clock.js';

type Fields = Record<string, unknown>;
type Numbers = Uint8Array | Int16Array | Uint32Array | Float64Array;

/** Other objects are wiring, or can be made again. */
const isPart = (value: unknown) => value instanceof SampleClock || value instanceof Arbiter;
const isScalar = (value: unknown) => typeof value === 'number' || typeof value === 'boolean';

function* fieldsOf(part: object, path: string): Generator<[Fields, string, string]> {
  for (const [key, value] of Object.entries(part as Fields)) {
    if (isPart(value)) yield* fieldsOf(value, `${path}.${key}`);
    if (isScalar(value) || ArrayBuffer.isView(value)) yield [part as Fields, key, `${path}.${key}`];
  }
}

export function saveFields(part: object, path: string): Snapshot {
  const sections = [...fieldsOf(part, path)].map(([holder, key, name]) => {
    const value = holder[key];
    return [name, Float64Array.from(isScalar(value) ? [+value] : (value as Numbers))] as const;
  });
  return Object.fromEntries(sections);
}

export function restoreFields(part: object, path: string, saved: Snapshot): void {
  for (const [holder, key, name] of fieldsOf(part, path)) {
    const [value, section] = [holder[key], saved[name] as Float64Array | undefined];
    // Only a picture can change its size.
    const length = value instanceof Uint8Array ? section?.length : (value as Numbers).length;
    if (!section || section.length !== (length ?? 1) || section.some(Number.isNaN)) {
      throw misfit(name);
    }
    if (isScalar(value)) holder[key] = typeof value === 'number' ? section[0] : section[0] !== 0;
    else if (value instanceof Uint8Array) holder[key] = Uint8Array.from(section);
    else (value as Numbers).set(section);
  }
}
