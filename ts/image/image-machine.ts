// The machine that an image runs on when none is named.

import type { Image } from './image.js';
import { familyOf, firstPreset } from '../machine/families.js';
import type { AnyMachine } from '../machine/family.js';
import { type MachineOptions, presetNamed, resolveMachine } from '../machine/resolve.js';

/** An image holds only a core, so `build` leaves the rest of the machine here. */
export const builtFor = new WeakMap<Image, AnyMachine>();

function likelyMachine(image: Image, notice?: (message: string) => void): AnyMachine {
  let preset = presetNamed(image.machineName);
  if (!preset || familyOf(preset) !== familyOf(image.core)) {
    preset = presetNamed(image.core.isa) ?? firstPreset(familyOf(image.core));
    notice?.(
      `The image was built for ${image.machineName}, and holds only its core. ` +
        `The other settings are ${preset.name}'s, unless you give --machine.`,
    );
  }
  const size = Math.max(preset.memory.size, image.memorySize);
  return { ...preset, ...image.core, memory: { ...preset.memory, size } };
}

export function machineForImage(
  image: Image,
  { machine, set }: MachineOptions,
  notice?: (message: string) => void,
): AnyMachine {
  return resolveMachine({
    machine: machine ?? builtFor.get(image) ?? likelyMachine(image, notice),
    set,
  });
}
