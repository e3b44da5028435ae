// The assembler, C, and the tools that all families share.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeImage, encodeImage } from '../../ts/image/file.js';
import { build, profile, resolveMachine, resume, run } from '../../ts/index.js';
import { reportOf } from '../../ts/report/report.js';
import { disassemble } from '../../ts/superscalar/asm/disassemble.js';
import { instructionsPage } from '../../ts/superscalar/asm/reference.js';
import { operations } from '../../ts/superscalar/isa/operations.js';
import { compile, printingModule } from '../support/compiled.js';
import { folderWith, pelsim } from '../support/cli.js';
import { examplesOf, pageOf } from '../support/doc-examples.js';
import { riscImage, riscMachine, runRisc } from '../support/superscalar.js';

const [example] = examplesOf('superscalar.md', 'asm');

test('the reference page is current, and CSI has its 46 instructions', () => {
  expect(pageOf('superscalar-instructions.md')).toBe(instructionsPage());
  expect(operations.filter(({ extension }) => extension === 'csi')).toHaveLength(46);
});

// The words that the formats of "The RISC-V Instruction Set Manual" give.
test.each([
  ['addi sp, sp, -32', 0xfe010113],
  ['sw ra, 28(sp)', 0x00112e23],
  ['lw a0, (a1)', 0x0005a503],
  ['ret', 0x00008067],
  ['lui a0, %hi(0x12345fff)', 0x12346537],
  ['bnez a0, .', 0x00051063],
  ['j . - 4', 0xffdff06f],
  ['fadd.d fa0, fa1, fa2', 0x02c5f553],
  ['rdcycle a0', 0xc0002573],
])('%s is encoded', (text, word) => {
  expect(Buffer.from(riscImage(`main: ${text}`).text.bytes).readUint32LE(12)).toBe(word);
});

test.each([
  ['addi a0, a0, 2048', /test.s:1:20: addi takes -2048 to 2047 as its n, not 2048/],
  ['add a0, a1', /takes 3 operands, not 2/],
  ['add a0, a1, fa0', /expected an integer register/],
  ['addd a0, a1, a2', /Did you mean add\?/],
  ['lw a0, main(a1)', /Use %hi and %lo/],
  ['li a0, 1 << 32', /does not fit a word/],
  ['pdist f0, f1, f2', /pdist needs isa=rv32-vis/],
  ['fadd.s f0, f0, f0, rtz', /cannot round by rtz/],
  ['csrr a0, 0x123', /no control register 0x123/],
  ['j nowhere', /nowhere is not defined/],
  ['beqz a0, far; .data; far: .word 0', /test.s:1:7: beq reaches/],
  ['.endian big', /only for TriMedia/],
])('%s is refused', (text, message) => {
  expect(() => riscImage(`main: ${text}`)).toThrow(message);
});

test.each([1, 300])('a branch and a call reach over %i pages', (pages) => {
  const gap = 'ebreak; .balign 4096\n'.repeat(pages + 1);
  const body = `li a0, 5; bnez a0, 1f\nback: addi a0, a0, 1; ret\n${gap}1: call back; beqz a0, back`;
  expect(runRisc(body).register('a0')).toBe(6);
});

test('an image runs on any timing, but only where its instructions do', async () => {
  const vis = riscMachine({}, 'superscalar-vis');
  const image = decodeImage(
    encodeImage(riscImage('main: fone f0; fmv.x.w a0, f0; neg a0, a0; ret', vis)),
  );
  expect(await run(image, { set: { 'latency.multiply': 9 } })).toMatchObject({ exitCode: 1 });
  await expect(run(image, { machine: 'superscalar' })).rejects.toThrow(/fone needs isa=rv32-vis/);
  await expect(run(image, { machine: 'tm3270' })).rejects.toThrow(/it is superscalar code/);
  await expect(run(image, { set: { 'memory.size': '1M' } })).rejects.toThrow(/memory.size/);
  expect(await run(riscImage(example), { machine: 'superscalar' })).toMatchObject({ exitCode: 55 });
});

test("the manual's example is profiled, and resumes from a checkpoint", async () => {
  const file = join(folderWith({}), 'run.pckp');
  const checkpoint = { file, at: 12 };
  const { profile: made, host, ...whole } = await profile(riscImage(example), { checkpoint });
  expect([whole.exitCode, made.costs.cycles]).toEqual([55, whole.cycles]);
  expect(made.loops.map(({ iterations }) => iterations)).toEqual([10]);
  expect(reportOf(made)).toContain('bne');
  expect(host.engine).not.toBe('ts');
  expect(await resume(file, { engine: 'ts' })).toEqual({ ...whole, host: expect.anything() });
  const narrow = await resume(file, { set: { 'issue.width': 1, 'dcache.size': '1K' } });
  expect([narrow.exitCode, narrow.cycles > whole.cycles]).toEqual([55, true]);
});

test('a memory trace has each fetch and access', async () => {
  const folder = folderWith({ 'main.s': 'main: sh a0, -2(sp); lw a0, -4(sp); ret' });
  await pelsim(folder, 'run main.s -m superscalar --memory-trace trace.din');
  const lines = readFileSync(join(folder, 'trace.din'), 'utf8').trim().split('\n');
  expect(lines.map((line) => line[0] + line.at(-1)).join(' ')).toBe('i4 i4 w2 i4 r4 i4 i4 i4');
});

test('a traced window leaves the profile whole, and the summary gives the rate', async () => {
  const folder = folderWith({ 'sum.s': example });
  const flags = '--profile p.json --stats s.json --memory-trace t.din --trace-window 10:20';
  const { stderr } = await pelsim(folder, `run sum.s -m superscalar ${flags}`);
  const read = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
  const { cycles, instructions } = read('s.json');
  expect(read('p.json').costs).toMatchObject({ cycles, instructions });
  expect(stderr).toContain(`${(instructions / cycles).toFixed(2)} a cycle`);
});

test('a function that claims to be longer than the code is profiled all the same', async () => {
  const image = riscImage(example);
  const symbols = image.symbols.map((each) =>
    each.name === 'main' ? { ...each, size: 2 ** 31 } : each,
  );
  const { profile: made } = await profile({ ...image, symbols });
  expect(made.loops.map(({ iterations }) => iterations)).toEqual([10]);
});

test('a sweep varies its settings', async () => {
  const folder = folderWith({ 'sum.s': example });
  await pelsim(folder, 'sweep sum.s -m superscalar -s branch.penalty=0,10');
  const lines = readFileSync(join(folder, 'sweep-results/results.jsonl'), 'utf8')
    .trim()
    .split('\n');
  const [quick, slow] = lines.map((line) => JSON.parse(line));
  expect(slow.cycles).toBeGreaterThan(quick.cycles + 10);
});

test.each(['codecs', 'images', 'geometry', 'scaling'])('csi-%s.yaml is a machine', (name) => {
  const machine = new URL(`../../examples/machines/csi-${name}.yaml`, import.meta.url).pathname;
  expect(resolveMachine({ machine })).toMatchObject({ isa: 'rv32-csi', name: `csi-${name}` });
});

test('C calls assembly, takes interrupts in mid-stream, and survives disassembly', async () => {
  const folder = folderWith({
    'ninth.s': '.global _ninth\n_ninth: lw t0, 0(sp); sub a0, t0, a7; ret',
    'main.c': `#include <stdio.h>
      #include <superscalar/csi.h>
      #include <superscalar/traps.h>
      int ninth(int, int, int, int, int, int, int, int, int);
      static volatile int ticks;
      static volatile double spoiled = 1;
      static uint8_t bytes[20000];
      RV_TRAP_HANDLER { ticks++; spoiled *= 1.5; rv_write(RV_TIMER, 400); }
      int main(void) {
        rv_write(RV_TIMER, 100);
        rv_allow_interrupts();
        csi_row(0, CSI_UNSIGNED(1, 1), 1, sizeof bytes);
        CSI_WITH(csi_add_reg, 0, bytes, 0, bytes, 3);
        int in_stream = ticks;
        double sum = 0;
        for (unsigned i = 0; i < sizeof bytes; i++) sum += bytes[i] * 0.25;
        rv_write(RV_TIMER, 0);
        printf("%d %d %g %d", in_stream > 2, ticks > 50, sum, ninth(1, 2, 3, 4, 5, 6, 7, 8, 50));
      }`,
  });
  const machine = resolveMachine({ machine: 'superscalar-csi' });
  const image = await build(['main.c', 'ninth.s'], { folder, machine });
  let output = '';
  await run(image, { onStdout: (bytes) => (output += Buffer.from(bytes)) });
  expect(output).toBe('1 1 15000 42');
  expect(Buffer.compare(riscImage(disassemble(image), machine).text.bytes, image.text.bytes)).toBe(
    0,
  );
});

test.each([
  ['quadavg', '(param i32)', '(i32.const 0)', /quadavg is not one of RISC-V's/],
  ['vis_write_gsr', '(param i32)', '(i32.const 0)', /needs isa=rv32-vis/],
  ['csi_zero_pacc', '(param i32)', '(i32.load (i32.const 0))', /needs a constant as its p/],
  ['csi_zero_pacc', '(param i32)', '(i32.const 4)', /takes 0 to 3 as its p, not 4/],
  ['csi_zero_pacc', '', '', /is void csi_zero_pacc\(int p\), but is declared as/],
])('a wrong use of the intrinsic %s is refused: %#', (name, type, operand, message) => {
  const definitions = `(import "tm" "${name}" (func $used ${type}))`;
  const wasm = printingModule({ definitions, body: `(call $used ${operand})`, bytes: 0 });
  expect(() => compile(wasm, { machine: riscMachine() })).toThrow(message);
});
