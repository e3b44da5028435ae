// Modules with one section or one function changed, and the sizes around it mended.
import { link } from '../../../ts/asm/link.js';
import { compileModule } from '../../../ts/compiler/compile.js';
import { ModuleProblem, Reader } from '../../../ts/compiler/wasm/reader.js';
import { resolveMachine } from '../../../ts/machine/resolve.js';
import { run } from '../../../ts/run/run.js';
import { link as linkRisc } from '../../../ts/superscalar/asm/link.js';
import { compileModule as compileRisc } from '../../../ts/superscalar/compiler/compile.js';
import { packagePath } from '../../../ts/package-files.js';
import { moduleOf } from '../../../ts/toolchain/pipeline.js';
import { printingModule } from '../../support/compiled.js';
import { randomModule } from '../../support/random-module.js';
import { edgeNumber, mutateBytes } from '../mutate.js';
import { briefly, outcomeOf } from './use.js';

const HEADER_BYTES = 8;
const CODE_SECTION = 10;
const machines = ['tm3270', 'tm3260', 'cpu64', 'superscalar', 'superscalar-csi'].map((machine) =>
  resolveMachine({ machine, set: { 'memory.size': '64M' } }),
);

const everySection = printingModule({
  definitions: `
    (import "tm" "quadavg" (func $average (param i32 i32) (result i32)))
    (import "tm" "asli" (func $shift (param i32 i32) (result i32)))
    (global $wide (mut i64) (i64.const 5)) (global $real f32 (f32.const 1.5))
    (table 4 funcref) (elem (i32.const 1) $choose) (elem $spare func $choose)
    (data (i32.const 9) "abc") (data $passive "def")
    (start $begin) (func $begin (memory.init $passive (i32.const 70) (i32.const 0) (i32.const 3)))
    (func $pair (result i32 f64) (memory.size) (f64.promote_f32 (global.get $real)))
    (func $choose (param i32) (result i32) (local i64)
      (block (block (br_table 0 1 (local.get 0)))
        (global.set $wide (i64.div_s (global.get $wide) (i64.load offset=8 (local.get 0)))))
      (call $pair) (i32.trunc_sat_f64_s) (call $average))`,
  body: `(loop (br_if 0 (call_indirect (param i32) (result i32) (i32.const 1) (i32.const 1))))
    (memory.copy (i32.const 64) (i32.const 9) (call $shift (i32.const 1) (i32.const 2)))`,
  bytes: 4,
});

let compiled;

/** This one has names and DWARF's line table. */
function fromClang() {
  const source = packagePath('test', 'fuzz', 'targets', 'small.c');
  return (compiled ??= moduleOf([source], machines[0], {}).wasm);
}

function leb(number) {
  const rest = Math.floor(number / 128);
  const isLast = rest === (number & 64 ? -1 : 0);
  return isLast ? [number & 127] : [(number & 127) | 128, ...leb(rest)];
}

const sized = (bytes) => Buffer.concat([Buffer.from(leb(bytes.length)), bytes]);

/** Ranges of opcodes that have one type, so that a swap leaves the module valid. */
const ALIKE = [
  ...[
    [0x2c, 0x2f],
    [0x30, 0x35],
    [0x3a, 0x3b],
    [0x46, 0x4f],
    [0x51, 0x5a],
    [0x5b, 0x60],
  ],
  ...[
    [0x61, 0x66],
    [0x6a, 0x78],
    [0x7c, 0x8a],
    [0x8b, 0x91],
    [0x92, 0x98],
    [0xa0, 0xa6],
  ],
];

function mutatePart(bytes, random) {
  if (bytes.length === 0 || random.chance(0.4)) return mutateBytes(Buffer.from(bytes), random);
  const at = random.between(0, bytes.length - 1);
  const alike = ALIKE.find(([first, last]) => bytes[at] >= first && bytes[at] <= last);
  if (alike) return bytes.with(at, random.between(...alike));
  const end =
    at +
    1 +
    Math.max(
      0,
      bytes.subarray(at).findIndex((byte) => byte < 128),
    );
  const number = random.chance(0.5) ? random.between(0, 8) : edgeNumber(random);
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(leb(number)), bytes.subarray(end)]);
}

function mutateCode(section, random) {
  const reader = new Reader(section);
  const bodies = reader.vector(() => reader.take(reader.unsigned()));
  if (bodies.length === 0) return section;
  const chosen = random.between(0, bodies.length - 1);
  bodies[chosen] = mutatePart(bodies[chosen], random);
  return Buffer.concat([Buffer.from(leb(bodies.length)), ...bodies.map(sized)]);
}

function mutateSection(input, random) {
  const reader = new Reader(input);
  const [header, sections] = [reader.take(HEADER_BYTES), []];
  while (!reader.done) sections.push({ id: reader.byte(), bytes: reader.take(reader.unsigned()) });
  const code = sections.find(({ id }) => id === CODE_SECTION);
  const chosen = code && random.chance(0.4) ? code : random.pick(sections);
  if (chosen) chosen.bytes = (chosen === code ? mutateCode : mutatePart)(chosen.bytes, random);
  const parts = sections.flatMap(({ id, bytes }) => [Buffer.of(id), sized(bytes)]);
  return Buffer.concat([header, ...parts]);
}

export const wasm = {
  sample(random) {
    if (random.chance(0.03)) return randomModule(random);
    return random.chance(0.3) ? fromClang() : everySection;
  },
  mutate(input, random) {
    try {
      if (random.chance(0.95)) return mutateSection(input, random);
    } catch (error) {
      if (!(error instanceof ModuleProblem)) throw error;
    }
    return mutateBytes(input, random);
  },
  async read(input, folder) {
    const machine = machines[input.length % machines.length];
    const options = { name: 'input.wasm', optimization: input.length % 4 === 0 ? 0 : 2 };
    const image = machine.name.startsWith('superscalar')
      ? linkRisc([compileRisc(input, machine, options)], machine)
      : link([compileModule(input, machine, options)], machine);
    return outcomeOf(await run(image, { ...briefly(folder), machine }));
  },
};
