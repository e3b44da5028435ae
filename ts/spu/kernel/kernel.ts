// The kernel builder for the SPU. docs/sarc.md describes it.

import { bytesOf, type Elements } from '../../kernel/data.js';
import { checkName, checkWhole, misuse } from '../../kernel/values.js';
import type { Image } from '../../image/image.js';
import { type MachineOptions, resolveMachine } from '../../machine/resolve.js';
import type { SpuMachine } from '../../machine/spu.js';
import { builtFor } from '../../image/image-machine.js';
import { assemble, MAIN_SECTION } from '../asm/assemble.js';
import { link } from '../asm/link.js';
import { type Callee, Code, type Operand, type Vector } from './code.js';
import { compile } from './compile.js';

export interface SpuDataOptions {
  /** It goes in main memory, where only DMA and the host reach it. */
  readonly inMainMemory?: boolean;
}

const ROW_BYTES = 64;

/** A program that is written by calls, with virtual registers, and scheduled for one machine. */
export class SpuKernel {
  readonly #machine: SpuMachine;
  readonly #names = new Set<string>();
  readonly #constants = new Map<string, string>();
  readonly #code: string[] = [];
  readonly #data: string[] = [];

  /** The default machine is `spu`. */
  constructor({ machine = 'spu', set }: MachineOptions = {}) {
    const resolved = resolveMachine({ machine, set });
    if (resolved.isa !== 'spu')
      throw misuse(`An SpuKernel cannot run on ${resolved.name}. Use Kernel.`);
    this.#machine = resolved as SpuMachine;
  }

  /** Big-endian data. Gives its label. */
  data(name: string, elements: Elements, options?: SpuDataOptions): string {
    return this.#addData(this.#claim(name), bytesOf(name, elements, true), 0, options);
  }

  /** Zeroes. Gives their label. */
  reserve(name: string, bytes: number, options?: SpuDataOptions): string {
    return this.#addData(
      this.#claim(name),
      Uint8Array.of(),
      checkWhole(`The size of ${name}`, bytes, 0, 2 ** 30),
      options,
    );
  }

  /** `body` runs now. The function has a parameter for each one of `body`'s after the first. */
  function(name: string, body: (code: Code, ...parameters: Vector[]) => Operand | void): Callee {
    const core = this.#machine;
    const code = new Code(this.#claim(name), {
      core,
      constantAt: (bytes) => this.#constantAt(bytes),
    });
    const parameterCount = Math.max(0, body.length - 1);
    code.define(parameterCount, (...parameters) => body(code, ...parameters));
    const { lines, clobbers } = compile(name, code.blocks, core);
    this.#code.push(lines.join('\n'));
    return { name, parameterCount, clobbers };
  }

  /** Where the program starts. The result is its exit code. */
  main(body: (code: Code) => Operand | void): void {
    this.function('main', (code) => body(code) ?? 0);
  }

  /** The program so far, as the assembler takes it. */
  assembly(): string {
    return [...this.#code, ...this.#data, ''].join('\n');
  }

  build(): Image {
    if (!this.#names.has('main')) throw misuse('The kernel has no main.');
    const machine = this.#machine;
    const image = link([assemble(this.assembly(), 'the kernel', machine)], machine);
    builtFor.set(image, machine);
    return image;
  }

  #claim(name: string): string {
    checkName(name, this.#names);
    this.#names.add(name);
    return name;
  }

  #constantAt(bytes: Uint8Array): string {
    const key = bytes.join();
    if (!this.#constants.has(key))
      this.#constants.set(key, this.#addData(`.Lconstant${this.#constants.size}`, bytes, 0));
    return this.#constants.get(key)!;
  }

  #addData(
    label: string,
    bytes: Uint8Array,
    zeroes: number,
    { inMainMemory }: SpuDataOptions = {},
  ): string {
    // Transfers are fastest from the start of a bus packet.
    this.#data.push(
      inMainMemory ? `.section ${MAIN_SECTION}; .align 7` : '.data; .align 4',
      `${label}:`,
    );
    for (let at = 0; at < bytes.length; at += ROW_BYTES)
      this.#data.push(`.byte ${bytes.subarray(at, at + ROW_BYTES).join()}`);
    if (zeroes > 0) this.#data.push(`.skip ${zeroes}`);
    return label;
  }
}
