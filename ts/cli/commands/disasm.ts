import { type Command, InvalidArgumentError } from 'commander';
import { architectureOf } from '../../architecture/architecture.js';
import { PelsimError } from '../../errors.js';
import { readInput } from '../../files.js';
import { resolveMachine } from '../../machine/resolve.js';
import { requireTriMedia } from '../../machine/trimedia.js';
import { build } from '../../run/build.js';
import { addBuildFlags, type BuildFlags, buildOptions, machineOptions } from '../flags.js';
import { clearStatus, print } from '../terminal.js';

const LARGEST_MEMORY_IMAGE = 2 ** 24;

interface Flags extends BuildFlags {
  readonly raw?: boolean;
  readonly transposed?: boolean;
  readonly base?: number;
  readonly start?: number;
}

function parseAddress(text: string): number {
  const address = /^(0x[\da-f]+|\d+)$/i.test(text) ? Number(text) : Infinity;
  if (address < 2 ** 32) return address;
  throw new InvalidArgumentError('Give a 32-bit address, such as 0x40000000.');
}

async function printMemoryImage(inputs: string[], flags: Flags): Promise<void> {
  if (inputs.length > 1 || !(flags.raw || flags.transposed)) {
    const problem = 'A memory image is one file, given with --raw or --transposed.';
    throw new PelsimError('usage', `${problem} --base and --start are only for those.`);
  }
  const { disassembleMemory } = await import('../../asm/memory-image.js');
  const machine = requireTriMedia(resolveMachine(machineOptions(flags)), 'A memory image');
  print(disassembleMemory(readInput(inputs[0], LARGEST_MEMORY_IMAGE), machine, flags));
}

export function define(command: Command): void {
  addBuildFlags(command)
    .optionsGroup('Memory images:')
    .option('--raw', 'the input is bare instructions')
    .option('--transposed', 'the same, with the bits of each 32 bytes transposed, as in a boot ROM')
    .option('--base <address>', "the address of the file's first byte (default: 0)", parseAddress)
    .option('--start <address>', 'begin at this jump target (default: the base)', parseAddress)
    .action(async (inputs: string[], flags: Flags) => {
      if (flags.raw ?? flags.transposed ?? flags.base ?? flags.start)
        return printMemoryImage(inputs, flags);
      const image = await build(inputs, buildOptions(flags));
      clearStatus();
      const architecture = await architectureOf(image.core);
      print(await architecture.disassemble(image));
    });
}
