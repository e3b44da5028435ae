// The kernel builder. docs/kernel-builder.md describes it.

import { PelsimError } from '../errors.js';
import type { Image } from '../image/image.js';
import { type MachineOptions, resolveMachine } from '../machine/resolve.js';
import { requireTriMedia } from '../machine/trimedia.js';
import { builtFor } from '../image/image-machine.js';
import { Contents, ENTRY } from './contents.js';
import { type Control, controlFor } from './control.js';
import { bytesOf, type DataOptions, dataSection, type Elements } from './data.js';
import type { Operations } from './operation-types.js';
import { operationsFor } from './operations.js';
import { Address, Callee, type KernelFunction, type Operand, type Word } from './values.js';
import { FunctionWriter } from './writer.js';

/** Each call adds to the function that is being written. The members can be taken apart. */
export interface Code extends Control, Operations {}

export interface KernelBuildOptions extends MachineOptions {
  /** 2 by default. */
  readonly optimization?: 0 | 1 | 2 | 3;
}

type Body<Parameters extends readonly Word[]> = (
  code: Code,
  ...parameters: Parameters
) => Operand | void;

/** A program that is written by calls, with virtual registers, and scheduled by the compiler. */
export class Kernel {
  readonly #contents: Contents;

  constructor({ bigEndian = false }: { readonly bigEndian?: boolean } = {}) {
    this.#contents = new Contents(bigEndian);
  }

  /** Writable data, in the kernel's byte order. Gives its address. */
  data(name: string, elements: Elements, options?: DataOptions): Word {
    return this.#addData(name, bytesOf(name, elements, this.#contents.bigEndian), 0, options);
  }

  /** Zeroes. Gives their address. */
  reserve(name: string, bytes: number, options?: DataOptions): Word {
    return this.#addData(name, Uint8Array.of(), bytes, options);
  }

  /** `body` runs now. The function has a parameter for each one of `body`'s after the first. */
  function<Parameters extends readonly Word[] = Word[]>(
    name: string,
    body: Body<Parameters>,
  ): KernelFunction<Parameters> {
    const contents = this.#contents;
    contents.claim(name);
    const writer = new FunctionWriter(contents, name);
    const { builder } = writer;
    const count = Math.max(0, body.length - 1);
    writer.inScope(() => {
      const parameters = Array.from({ length: count }, () => writer.wrap(builder.parameter()));
      const code = { ...controlFor(writer), ...operationsFor(writer) };
      const result = writer.synchronous(
        body(code, ...(parameters as readonly Word[] as Parameters)),
      );
      builder.return([writer.valueOf(result ?? 0, `The result of ${name}`)]);
    });
    contents.routines.push(builder.routine);
    return new Callee(contents, name, count);
  }

  /** Where the program starts. The result is its exit code. */
  main(body: Body<[]>): void {
    this.function(ENTRY, body);
  }

  /** A kernel can be built any number of times. Bad options reject with a `PelsimError`. */
  async build(options: KernelBuildOptions = {}): Promise<Image> {
    const { optimization = 2 } = options;
    if (![0, 1, 2, 3].includes(optimization)) {
      throw new PelsimError(
        'usage',
        `The optimization level is 0, 1, 2 or 3, not ${optimization}.`,
      );
    }
    const machine = requireTriMedia(resolveMachine(options), 'A Kernel');
    const image = await this.#contents.toImage(machine, optimization);
    builtFor.set(image, machine);
    return image;
  }

  #addData(name: string, bytes: Uint8Array, zeroes: number, options?: DataOptions): Word {
    const section = dataSection(name, bytes, zeroes, options);
    this.#contents.claim(name);
    this.#contents.data.push(section);
    return new Address(this.#contents, name);
  }
}
