// Random RV32IMFD programs against GNU's assembler and QEMU.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { availableEngines } from '../../ts/engine/create.js';
import { aliases } from '../../ts/superscalar/asm/aliases.js';
import { operations } from '../../ts/superscalar/isa/operations.js';
import { randomLoop } from '../superscalar/random-program.js';
import { temporaryFolder } from '../support/host-build.js';
import { randomSource } from '../support/random-program.js';
import { riscImage, runRisc } from '../support/superscalar.js';

const SEEDS = Number(process.env.PELSIM_SEEDS ?? 25);
const START_BYTES = 12;
const RESULT_WORDS = 1024 + 48;

const folder = temporaryFolder();
const standard = operations.filter(({ extension, unit }) => !extension && unit !== 'system');
const tool = (name, text) => execFileSync(name, text.split(' '), { cwd: folder });

/** Builds `program`, and gives its code. */
function gnuCode(source) {
  writeFileSync(join(folder, 'test.s'), `.globl _start\n_start:\n${source}\n`);
  tool('riscv64-linux-gnu-as', '-march=rv32imfd_zicsr -mabi=ilp32 -mno-relax test.s -o test.o');
  tool('riscv64-linux-gnu-ld', '-m elf32lriscv test.o -o program');
  tool('riscv64-linux-gnu-objcopy', '-O binary -j .text program text');
  return readFileSync(join(folder, 'text'));
}

function expectSameCode(source) {
  const ours = Buffer.from(riscImage(`main:\n${source}`).text.bytes.subarray(START_BYTES));
  const words = (bytes) => bytes.toString('hex').match(/.{8}/g);
  expect(words(ours)).toEqual(words(gnuCode(source)));
}

test('every standard instruction has the encoding that GNU gives it', () => {
  // GNU loads addresses in another way.
  const { code } = randomLoop(randomSource(0), standard, 3000);
  expectSameCode(`${code.replace(/la (x\d), [^;]*/g, 'li $1, 0x12345fff')}
    ecall; ebreak; mret; csrrw a0, mscratch, a1; csrrs a0, cycleh, zero; csrrci a0, mstatus, 8`);
});

test('so has every other name for one', () => {
  const lines = [...aliases]
    .filter(([name]) => name !== 'call' && name !== 'tail')
    .map(([alias, { parameters, name }]) => {
      const { operands } = operations.find((operation) => operation.name === name);
      const texts = parameters.map((parameter, index) => {
        const { kind } = operands[aliases.get(alias).operands.indexOf(parameter)];
        return { relative: '1b', control: 'mepc', number: '5' }[kind] ?? `${kind}${10 + index}`;
      });
      return `${alias} ${texts.join(', ')}`;
    });
  expectSameCode(`1:\n${lines.join('\n')}\nli a0, -1; li a0, 0x800; li a0, 0x80000000`);
});

test.each([...Array(SEEDS).keys()])('program %i leaves what it leaves under QEMU', (seed) => {
  const { code, data } = randomLoop(randomSource(seed), standard, 1500);
  const stores = Array.from(
    { length: 12 },
    (_, n) => `sw x${10 + n}, ${16 * n}(x8); fsd f${n}, ${16 * n + 8}(x8)`,
  );
  const [body, results] = [
    `${code}\nla x8, registers\n${stores.join('\n')}`,
    `${data}\nregisters: .skip 192`,
  ];
  const write = `li a0, 1; la a1, data; li a2, ${4 * RESULT_WORDS}; li a7, 64; ecall`;
  gnuCode(`${body}\n${write}\nli a0, 0; li a7, 93; ecall\n${results}`);
  const expected = [...new Int32Array(Uint8Array.from(tool('qemu-riscv32', 'program')).buffer)];
  for (const engine of availableEngines()) {
    const { read } = runRisc(body, { engine, data: results });
    expect(read('data', RESULT_WORDS, Int32Array), engine).toEqual(expected);
  }
});
