// pelsim unit multiply, filter and search: units at work on the user's files.

import { type Command, Option } from 'commander';
import { PelsimError } from '../../../errors.js';
import { writeAtomically } from '../../../files.js';
import { matcherFor, searchModes, SIDE } from '../../../hardware/uses/block-matchers.js';
import { searchFrame } from '../../../hardware/uses/block-search.js';
import { matrixFormats, type MatrixFormat } from '../../../hardware/uses/matrix-formats.js';
import { readMatrixMarket, vectorFile } from '../../../hardware/uses/matrix-market.js';
import { multiplyMatrix, type MatrixProduct } from '../../../hardware/uses/multiply-matrix.js';
import { readFrames, type Frame } from '../../../hardware/uses/y4m.js';
import { LANES } from '../../../hardware/units/matrix-vector.js';
import type { Invocation } from '../../command-list.js';
import { checkOutput } from '../../execute.js';
import { engineOption } from '../../flags.js';
import { counted, grouped, percent, table } from '../../../format.js';
import { clearStatus, print, say, showStatus } from '../../terminal.js';
import { emit, engineOf, printJson, wholeNumber, type UnitFlags } from './flags.js';

interface MultiplyFlags extends UnitFlags {
  readonly format?: MatrixFormat;
  readonly scale?: boolean;
  readonly denseUnit?: boolean;
}

function productText(product: MatrixProduct): string {
  const { rows, columns, nonZeros, format, storedWords, cycles, groups, stalls } = product;
  const { matrixShift, vectorShift, largestError } = product;
  const scaling = `the matrix by 2^${matrixShift} and the vector by 2^${vectorShift}`;
  const isExact = matrixShift === 0 && vectorShift === 0 && largestError === 0;
  return (
    `${grouped(rows)} × ${grouped(columns)} with ${counted(nonZeros, 'non-zero')}, in ${counted(storedWords, 'word')} as ${format}\n` +
    table(
      [
        [
          'cycles',
          `${grouped(cycles)}: ${counted(groups, 'group')} of four, and ${counted(stalls, 'stall')}`,
        ],
        ['multipliers', `${percent(nonZeros, LANES * cycles)} busy with non-zeros`],
        ...(isExact
          ? []
          : [['scaled', `${scaling}; the largest error is ${largestError.toPrecision(3)}`]]),
      ],
      '',
      '  ',
    ).trimEnd()
  );
}

function multiply(path: string, vectorPath: string | undefined, flags: MultiplyFlags): void {
  const { output, format, scale, denseUnit: isDenseUnit } = flags;
  if (output !== undefined) checkOutput(output, [path, vectorPath ?? path]);
  const matrix = readMatrixMarket(path);
  const vector = vectorPath === undefined ? undefined : readMatrixMarket(vectorPath);
  const product = multiplyMatrix(matrix, {
    format,
    vector,
    scale,
    isDenseUnit,
    ...engineOf(flags),
  });
  if (output !== undefined || !flags.json) emit(flags, [vectorFile(product.result)]);
  if (flags.json) printJson(product);
  else say(productText(product));
}

async function filter(path: string, flags: UnitFlags): Promise<boolean> {
  if (flags.output !== undefined) checkOutput(flags.output, [path]);
  const { filterRows, readPng } = await import('../../../hardware/uses/png-filter.js');
  const samples = readPng(path);
  const { rows, ...figures } = filterRows(samples, engineOf(flags));
  if (flags.output !== undefined) writeAtomically(flags.output, rows);
  const { width, height } = samples;
  const { bytes, cycles, deflatedPlain, deflatedFiltered, isRestored } = figures;
  const facts = [
    ['picture', `${width} × ${height}, ${counted(bytes, 'byte')}`],
    ['cycles', `${grouped(cycles)} to encode`],
    [
      'deflated',
      `${grouped(deflatedPlain)} bytes as they are, and ${grouped(deflatedFiltered)} filtered`,
    ],
    ['decoded', isRestored ? 'equal to the picture' : 'DIFFERENT from the picture'],
  ];
  if (flags.json) printJson({ width, height, ...figures });
  else print(table(facts));
  return isRestored;
}

interface SearchFlags extends UnitFlags {
  readonly unit: string;
  readonly range: number;
  readonly frames?: number;
}

function search(path: string, flags: SearchFlags): void {
  if (flags.output !== undefined) checkOutput(flags.output, [path]);
  const matcher = matcherFor(flags.unit, engineOf(flags));
  const refuse = (cause: string) => new PelsimError('input', `Cannot search ${path}: ${cause}.`);
  const totals = { unit: flags.unit, frames: 0, blocks: 0, candidates: 0, cycles: 0, sad: 0 };
  const lines = ['frame,x,y,dx,dy,sad\n'];
  let previous: Frame | undefined;
  for (const frame of readFrames(path)) {
    if (Math.min(frame.width, frame.height) < SIDE)
      throw refuse(`it is smaller than a block of ${SIDE} × ${SIDE}`);
    if (previous) {
      const { vectors, candidates, cycles } = searchFrame(matcher, previous, frame, flags.range);
      showStatus(`pelsim: frame ${++totals.frames}`);
      totals.blocks += vectors.length;
      totals.candidates += candidates;
      totals.cycles += cycles;
      totals.sad += vectors.reduce((sum, { sad }) => sum + sad, 0);
      lines.push(
        vectors
          .map(({ x, y, dx, dy, sad }) => `${[totals.frames, x, y, dx, dy, sad].join()}\n`)
          .join(''),
      );
    }
    if (totals.frames === flags.frames) break;
    previous = frame;
  }
  clearStatus();
  if (totals.frames === 0) throw refuse('it has fewer than two frames');
  if (flags.output !== undefined) writeAtomically(flags.output, lines);
  if (flags.json) return printJson(totals);
  const { frames, blocks, candidates, cycles, sad } = totals;
  print(
    table([
      [
        'searched',
        `${counted(frames, 'frame')}, ${counted(blocks, 'block')}, ${counted(candidates, 'candidate')}`,
      ],
      ['cycles', `${grouped(cycles)} on ${flags.unit}, ${grouped(cycles / frames)} a frame`],
      ['best SAD', `${(sad / blocks).toFixed(1)} a block`],
    ]),
  );
}

export function defineWorkloads(command: Command, invocation: Invocation): void {
  const workload = (name: string, description: string) =>
    command
      .command(name)
      .description(description)
      .option('--json', 'print JSON')
      .addOption(engineOption());

  workload('multiply', 'multiply a Matrix Market matrix by a vector, on the matrix-vector unit')
    .argument('<matrix.mtx>')
    .argument('[vector.mtx]', 'by default, all ones')
    .addOption(
      new Option('--format <name>', 'how it is stored (default: bbcs)').choices(
        Object.keys(matrixFormats),
      ),
    )
    .option('--scale', 'scale and round values that are not 16-bit integers')
    .option('--dense-unit', 'use matrix-vector-dense')
    .option('-o, --output <file.mtx>', 'write the result here, and not to standard output')
    .action(multiply);

  workload('filter', "filter a PNG's rows on the Paeth unit, and decode them again")
    .argument('<picture.png>')
    .option(
      '-o, --output <file>',
      'write the filtered rows, as a PNG holds them before compression',
    )
    .action(async (path: string, flags: UnitFlags) => {
      if (!(await filter(path, flags))) invocation.exitCode = 1;
    });

  workload('search', "find the motion of a clip's 16×16 blocks by full search, on a SAD unit")
    .argument('<clip.y4m>')
    .addOption(
      new Option('--unit <name>', 'the unit')
        .choices(Object.keys(searchModes))
        .default('sad-16x16'),
    )
    .option('--range <pels>', 'how far a block may move', wholeNumber(0, 128), 7)
    .option('--frames <n>', 'stop after searching this many', wholeNumber(1, 1e9))
    .option('-o, --output <file.csv>', 'write the motion vectors')
    .action(search);
}
