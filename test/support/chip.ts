// Drives the media units through their registers, with no program running.
import { MediaUnits } from '../../ts/chip/media/media-units.js';
import { MediaRegister } from '../../ts/chip/media/registers.js';
import { CoreRegister, InterruptSource, Isetting } from '../../ts/chip/registers.js';
import { createEngine } from '../../ts/engine/create.js';
import { MMIO_BASE } from '../../ts/isa/mmio.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { addressOf, imageOf, RETURN } from './assembly.js';

const REGISTERS = { ...CoreRegister, ...MediaRegister };

/** A PNX1300 at 100 MHz, where a burst takes 20 cycles. `base` starts 64 KB of memory. */
export function chipWith(pins = {}, set = {}, engineName = 'ts') {
  const machine = resolveMachine({
    machine: 'pnx1300',
    set: { clock: 100, 'memory.clock': 100, 'memory.size': '4M', ...set },
  });
  const image = imageOf(`main: ${RETURN} .common space, 0x10000, 64`, machine);
  const engine = createEngine(engineName, image, machine);
  const { chip, memory } = engine;
  const notices = [];
  new MediaUnits(engine, chip, pins, (message) => notices.push(message));
  const base = addressOf(image, 'space');
  let cycle = 0;
  const rig = {
    ...{ engine, chip, memory, base, notices },
    at(later) {
      chip.advance((cycle = later));
      return rig;
    },
    write(words) {
      for (const [name, word] of Object.entries(words)) {
        if (!chip.write(MMIO_BASE + REGISTERS[name], word >>> 0, cycle)) throw new Error(name);
      }
      return rig;
    },
    read: (name) => chip.read(MMIO_BASE + REGISTERS[name], cycle),
    flags: (name) => rig.read(name) & 0xffff,
    bytes: (offset, length) => [...memory.subarray(base + offset, base + offset + length)],
    isAsking: (source) => (rig.read('IPENDING') & (1 << InterruptSource[source])) !== 0,
    statistics: (unit) => chip.statistics().units[unit],
  };
  for (let word = 0; word < 4; word++) {
    chip.write(MMIO_BASE + CoreRegister.ISETTING0 + 4 * word, 0x11111111 * Isetting.LEVEL, 0);
  }
  return rig;
}

export const counting = (length, first = 0) =>
  Array.from({ length }, (_, index) => (first + index) & 255);

/** The synthesizer setting for a clock of one tick in so many core cycles, or very slightly less. */
export const everyCycles = (cycles) => 2 ** 31 + Math.ceil(2 ** 32 / (9 * cycles));

/** Stereo 16-bit WAV unless the options say otherwise. `extra` goes before the data chunk. */
export function wavOf(
  data,
  { coding = 1, channels = 2, rate = 48000, bits = 16, extra = '' } = {},
) {
  const format = Buffer.alloc(16);
  [coding, channels].forEach((value, index) => format.writeUInt16LE(value, 2 * index));
  [rate, (rate * channels * bits) / 8].forEach((value, at) =>
    format.writeUInt32LE(value, 4 + 4 * at),
  );
  [(channels * bits) / 8, bits].forEach((value, index) =>
    format.writeUInt16LE(value, 12 + 2 * index),
  );
  const chunk = (name, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const size = Buffer.from(Uint32Array.of(body.length).buffer);
    return Buffer.concat([Buffer.from(name), size, body, Buffer.alloc(body.length % 2)]);
  };
  const list = extra ? chunk('LIST', extra) : '';
  return chunk('RIFF', 'WAVE', chunk('fmt ', format), list, chunk('data', data));
}
