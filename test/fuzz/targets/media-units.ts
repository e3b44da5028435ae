// The PNX1300's units under random register writes, and from saved states with a field changed.
import { Control, MediaRegister, Xio } from '../../../ts/chip/media/registers.js';
import { PelsimError } from '../../../ts/errors.js';
import { chipWith, everyCycles } from '../../support/chip.js';
import { randomSource } from '../../support/random-program.js';
import { edgeNumber } from '../mutate.js';
import { randomChange, readRecipe, recipeTarget, withFieldsChanged } from '../recipe.js';

const REGISTERS = Object.keys(MediaRegister).filter((name) => !name.startsWith('BOARD'));
const STREAM_BYTES = 5000;
const MESSAGE_BYTES = 200;
const ignore = () => {};

const pins = {
  videoIn: {
    bytesPerSecond: 2e7,
    length: STREAM_BYTES,
    messageFrom(position) {
      const start = Math.min(MESSAGE_BYTES * Math.ceil(position / MESSAGE_BYTES), STREAM_BYTES);
      return [start, Math.min(start + MESSAGE_BYTES, STREAM_BYTES)];
    },
    copy(_, position, count) {
      if (!(position >= 0 && position + count <= STREAM_BYTES)) throw new Error('past the input');
    },
  },
  audioIn: { rate: 1e6, samples: 100, read: ignore },
  videoOut: { write: ignore, beginMessage: ignore, show: () => true },
  audioOut: { play: ignore },
  pciOut: { write: ignore },
};

/** Every unit at work. The seed picks their modes. */
function startedRig({ between, pick }) {
  const rig = chipWith(pins);
  const { base, memory } = rig;
  const start = (more = 0) => Control.ENABLE | (between(0, 3) << 28) | more;
  const plane = [base, 64, 40, 0x8000, 0];
  const table = [pick([0, 0x4001, 0x3802]), base, 20, base + 0x4000, 256, 40, 20];
  const words = [...table, base, 0, 2, 9, 1, 5, 0, 0, base, 8, ...plane, ...plane, ...plane];
  memory.set(new Uint8Array(Uint32Array.from(words).buffer), base + 0x8000);
  for (const unit of ['VI', 'VO', 'AI', 'AO']) {
    rig.write({ [`${unit}_BASE1`]: base, [`${unit}_BASE2`]: base + 1024, [`${unit}_SIZE`]: 128 });
  }
  return rig.write({
    ...{ VO_CLOCK: everyCycles(5), VO_FRAME: 12, VO_FIELD: pick([0x2002, 0x7002]) },
    ...{ VO_LINE: 0x40050, VO_IMAGE: 0x40046, VO_CTL: start(), VI_CTL: start() },
    ...{ AO_CTL: start(), AI_CTL: start(pick([0, Control.DIAGMODE])) },
    ...{ ICP_MPC: between(0, 2), ICP_DP: base + 0x8000, ICP_SR: Control.ENABLE },
    ...{ XIO_CTL: 0x80000000 | Xio.ENABLE, SRC_ADR: 0x80000000, DEST_ADR: base, DMA_CTL: 300 },
  });
}

function randomStep(random) {
  const { pick, between, chance, word } = random;
  const wait = pick([0, between(1, 300), between(1, 5000)]);
  if (chance(0.4)) return { wait, change: { ...randomChange(random), kind: pick(['set', 'add']) } };
  const controls = REGISTERS.filter((name) => /CTL|SR$/.test(name));
  if (chance(0.4))
    return { wait, register: pick(controls), value: word() & pick([-1, 0x7fffffff]) };
  return { wait, register: pick(REGISTERS), value: edgeNumber(random) };
}

function expectRestorable(media) {
  try {
    media.restore(media.save());
  } catch (error) {
    if (!(error instanceof PelsimError)) throw error;
    throw new Error(`a state that a program reached is refused: ${error.message}`, {
      cause: error,
    });
  }
}

export const mediaUnits = {
  ...recipeTarget(({ word }) => ({ seed: word() }), randomStep),
  read(input) {
    const { original, changes: steps } = readRecipe(input);
    const rig = startedRig(randomSource(original.seed));
    const { media } = rig.chip;
    let [cycle, isForged] = [0, false];
    for (const { wait, register, value, change } of [...steps, { wait: 8000 }]) {
      rig.at((cycle += wait));
      if (!isForged) expectRestorable(media);
      if (register) rig.write({ [register]: value });
      if (change) media.restore(withFieldsChanged(media.save(), [change]));
      isForged ||= change !== undefined;
    }
    return rig.notices.at(-1);
  },
};
