import { dirname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { PelsimError } from '../../errors.js';
import { whole } from '../../machine/values.js';
import { run } from '../../run/run.js';
import { build } from '../../run/build.js';
import { codedBlocksIn, decodeInParallel, detectorPlaces } from '../../vld/parallel.js';
import { LONGEST_CODE, SHORTEST_CODE } from '../../vld/parallel.js';
import { table } from '../../format.js';
import { print } from '../terminal.js';

function listOf(least: number, greatest: number) {
  const kind = whole(least, greatest);
  return (text: string) =>
    text.split(',').map((item) => {
      const value = kind.parse(item);
      if (value === undefined) throw new InvalidArgumentError(`Each must be ${kind.expected}.`);
      return value;
    });
}

export function define(command: Command): void {
  command
    .argument('<stream>', 'MPEG-2 video')
    .option('--width <bits,...>', 'of the buffer', listOf(LONGEST_CODE, 1024), [32])
    .option('--outputs <count,...>', 'the most symbols in a cycle', listOf(1, 512), [16, 6])
    .action(async (stream: string, flags: { width: number[]; outputs: number[] }) => {
      const options = { args: [stream, '-'], directories: [dirname(stream)] };
      const { exitCode, stdout, stderr } = await run(await build('app:mpeg2dec/codes'), options);
      if (exitCode !== 0) throw new PelsimError('input', stderr.trim());
      const blocks = codedBlocksIn(stdout).filter(({ table }) => table === 0);
      if (blocks.length === 0) {
        throw new PelsimError('input', `${stream} has no MPEG-2 block that uses Table B.14.`);
      }
      const rows = flags.width.flatMap((width) =>
        [undefined, ...flags.outputs].map((limit) => {
          const outputs = limit ?? width / SHORTEST_CODE;
          const decoder = { width, outputs, ignoresBlocks: limit === undefined };
          const { symbols, cycles } = decodeInParallel(blocks, decoder);
          const shape = [width, detectorPlaces(width).length, limit ?? 'ideal'];
          return [...shape, symbols, cycles, (symbols / cycles).toFixed(2)].map(String);
        }),
      );
      print(
        table([['width', 'detectors', 'outputs', 'symbols', 'cycles', 'symbols/cycle'], ...rows]),
      );
    });
}
