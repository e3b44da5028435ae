// The addon plays the units' planned bursts, and the ts engine serves each one. They must agree
// whatever a program does to the units in the middle of a plan.
import { createHash } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { Signal } from '../../ts/chip/chip.js';
import { PLANE_FIELDS, TABLE_FIELDS } from '../../ts/chip/media/icp-table.js';
import { Control, Flag, IcpControl, IcpRoutine, Serial } from '../../ts/chip/media/registers.js';
import { VideoInMode, VideoOutMode } from '../../ts/chip/media/registers.js';
import { Stream } from '../../ts/chip/media/stream.js';
import { Unit } from '../../ts/chip/media/unit.js';
import { Pcsw } from '../../ts/isa/state.js';
import { chipWith, counting, everyCycles } from '../support/chip.js';
import { randomSource } from '../support/random-program.js';

const SEEDS = Number(process.env.PELSIM_SEEDS ?? 20);
const [TABLE, COEFFICIENTS] = [0xf000, 0xf400];

function pinsFor({ pick }, [video, audio]) {
  const hashed = (hash, values) =>
    hash.update(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  return {
    videoIn: {
      bytesPerSecond: pick([3e6, 2.7e7, 8e7]),
      length: 1e9,
      messageFrom: (position) => [0, 1000].map((end) => 1000 * Math.ceil(position / 1000) + end),
      copy: (_, position, count, target, at) => target.set(counting(count, position), at),
    },
    videoOut: {
      write: (bytes) => hashed(video, bytes),
      beginMessage: (length) => video.update(`${length}`),
      show: ({ planes }) => Boolean(hashed(video, planes)),
    },
    audioIn: {
      rate: pick([1e6, 3.1e6]),
      samples: 1e9,
      read: (position, pairs) => pairs.forEach((_, at) => (pairs[at] = 259 * (2 * position + at))),
    },
    audioOut: { play: (pairs) => hashed(audio, pairs) },
  };
}

/** What a program might do, each with random settings. */
function actionsFor({ pick, between, chance, word }, rig) {
  const { base, memory } = rig;
  const buffer = () => base + 64 * between(0, 500);
  const control = (modes) =>
    (chance(0.9) ? Control.ENABLE : pick([0, Control.RESET])) |
    (pick(modes) << 28) |
    (chance(0.3) ? word() & 0xfff : Flag.BUF1 | Flag.BUF2 | Flag.HBE | (Flag.BUF1 << 4));
  const stream = (unit, modes, more = 0) =>
    rig.write({
      [`${unit}_BASE1`]: buffer(),
      [`${unit}_BASE2`]: buffer(),
      [`${unit}_SIZE`]: 64 * between(1, 40),
      [`${unit}_CTL`]: control(modes) | more,
    });
  const refresh = () =>
    rig.write({
      ...{ VO_FRAME: 20, VO_FIELD: 2 | (pick([2, 11]) << 12), VO_LINE: 220 | (20 << 16) },
      ...{ VO_IMAGE: pick([64, 130, 200]) | (8 << 16), VO_YTHR: between(0, 9) },
      ...{ VO_YOLF: 256, VO_VUF: 128 | (128 << 16), VO_YADD: buffer(), VO_UADD: buffer() },
      ...{ VO_VADD: buffer(), VO_CTL: control([VideoOutMode.YUV420, VideoOutMode.YUV422]) },
    });
  const filter = () => {
    const [width, height] = [between(1, 200), between(1, 12)];
    const table = {
      ...{ control: pick([0, 0, IcpControl.BYPASS, IcpControl.GETB]) },
      ...{ coefficients: base + COEFFICIENTS, output: buffer() + 1, outputOffset: 200 },
      ...{ outputWidth: width, outputHeight: height, inputHeight: height },
    };
    const plane = {
      ...{ address: buffer() + 3000, offset: pick([200, -200]), width },
      ...{ increment: between(0x4000, 0x30000), fraction: word() },
    };
    const words = Uint32Array.from([
      ...TABLE_FIELDS.map((name) => table[name] ?? 0),
      ...PLANE_FIELDS.map((name) => plane[name] ?? 0),
    ]);
    const greatest = pick([300, 32767]);
    const weights = Int16Array.from({ length: 160 }, () => between(-greatest >> 1, greatest));
    memory.set(new Uint8Array(words.buffer), base + TABLE);
    memory.set(new Uint8Array(weights.buffer), base + COEFFICIENTS);
    const routine = pick([IcpRoutine.HORIZONTAL, IcpRoutine.VERTICAL]);
    rig.write({ ICP_MPC: routine, ICP_DP: base + TABLE, ICP_SR: control([0]) });
  };
  const audioModes = [0, 1, 2, 3];
  return [
    () => stream('VI', Object.values(VideoInMode)),
    () => stream('VO', [VideoOutMode.STREAM, VideoOutMode.MESSAGE]),
    () => stream('AI', audioModes, chance(0.3) ? Control.DIAGMODE : 0),
    () => stream('AO', audioModes, chance(0.5) ? Control.LITTLE_ENDIAN : 0),
    refresh,
    filter,
    () => rig.write({ VO_CLOCK: everyCycles(pick([2, 3.7, 9])) }),
    () => rig.write({ AO_FREQ: everyCycles(between(5, 30)), AO_SERIAL: Serial.MASTER | 1 }),
    () => rig.write({ ARB_BW_CTL: word(), ARB_RAISE: word() }),
    () => memory.fill(word(), buffer(), base + 0x8000),
  ];
}

function historyOf(seed, engine) {
  const random = randomSource(seed);
  const { pick, between, chance, word } = random;
  const outputs = [createHash('md5'), createHash('md5')];
  const set = { 'memory.delay': pick([0, 0, 30, 150]) };
  const rig = chipWith(pinsFor(random, outputs), set, engine);
  const { chip, memory, base } = rig;
  for (let at = 0; at < 0x10000; at++) memory[base + at] = word();
  rig.write({ IMASK: word(), VO_CLOCK: everyCycles(4) });
  chip.followPcsw(Pcsw.interruptEnable);

  const actions = actionsFor(random, rig);
  const history = [];
  for (let [step, cycle] = [0, 0]; step < 300; step++) {
    cycle += between(1, pick([30, 300, 2000]));
    if (chance(0.5)) {
      chip.claim(cycle);
      chip.signals[Signal.freeAt] = Math.max(cycle, chip.signals[Signal.freeAt]) + 20;
    }
    rig.at(cycle);
    if (chance(0.2)) pick(actions)();
    if (chance(0.1)) history.push(rig.read(pick(['VI_STATUS', 'VO_STATUS', 'ICP_SR', 'IPENDING'])));
    if (chance(0.02)) chip.restore(chip.save());
    history.push([Signal.due, Signal.wake, Signal.freeAt].map((signal) => chip.signals[signal]));
  }
  const saved = chip.save();
  outputs.push(createHash('md5').update(memory.subarray(base, base + 0x10000)));
  return { history, saved, notices: rig.notices, bytes: outputs.map((hash) => hash.digest('hex')) };
}

afterEach(() => vi.restoreAllMocks());

test("a stream's end is remembered only while it holds", () => {
  const histories = () => counting(SEEDS).map((seed) => historyOf(seed, 'interpreter'));
  const remembered = histories();
  vi.spyOn(Stream.prototype, 'hasFixedEnd').mockReturnValue(false);
  expect(remembered).toEqual(histories());
});

test('planned bursts end as served ones do, and are most of all bursts', () => {
  const served = vi.spyOn(Unit.prototype, 'served');
  const counts = { ts: 0, interpreter: 0 };
  const counted = (seed, engine) => {
    served.mockClear();
    const history = historyOf(seed, engine);
    counts[engine] += served.mock.calls.length;
    return history;
  };
  for (let seed = 0; seed < SEEDS; seed++) {
    expect(counted(seed, 'interpreter'), `seed ${seed}`).toEqual(counted(seed, 'ts'));
  }
  expect(counts.interpreter).toBeLessThan(counts.ts / 2);
});
