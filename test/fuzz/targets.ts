// The readers. Each has `sample`, which gives a valid input, `mutate`, and `read`, which uses an
// input as the product would. `prepare` runs once, in the folder that `read` is given.
import { assemblyTarget } from './targets/assembly.js';
import { engineTarget } from './targets/engine.js';
import { guestY4m, wav, y4m } from './targets/media.js';
import { mediaUnits } from './targets/media-units.js';
import { checkpoint, image } from './targets/stored.js';
import { machine, matrixMarket, obj, sweep } from './targets/text.js';
import { wasm } from './targets/wasm.js';
import { fuzzedFamilies } from './families.js';

const assemblers = Object.entries(fuzzedFamilies).map(([name, family]) => [
  `${name}-assembly`,
  assemblyTarget(family),
]);

export const targets = {
  wasm,
  ...Object.fromEntries(assemblers),
  ...{ image, checkpoint, engine: engineTarget, 'media-units': mediaUnits, machine, sweep },
  ...{ y4m, 'guest-y4m': guestY4m, wav, 'matrix-market': matrixMarket, obj },
};
