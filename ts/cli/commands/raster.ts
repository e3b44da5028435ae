import { type Command, InvalidArgumentError } from 'commander';
import { PNG } from 'pngjs';
import type { EngineName } from '../../engine/engine.js';
import { writeAtomically } from '../../files.js';
import { readObj } from '../../raster/obj.js';
import { rasterize, type RasterCounts } from '../../raster/rasterize.js';
import { project, usualView, type Screen, type View } from '../../raster/view.js';
import { chooseEngine } from '../../run/choose-engine.js';
import { checkOutput } from '../execute.js';
import { engineOption } from '../flags.js';
import { counted, grouped, percent, table } from '../../format.js';
import { print, say } from '../terminal.js';

interface Flags {
  readonly output?: string;
  readonly size?: Screen;
  readonly rotate?: Pick<View, 'yaw' | 'pitch'>;
  readonly zoom?: number;
  readonly cull?: boolean;
  readonly json?: boolean;
  readonly engine?: EngineName | 'auto';
}

/** With these limits, edge functions stay exact in a double. */
const LARGEST_SIDE = 4096;
const LARGEST_ZOOM = 100;
const GREY = 0;

function parseSize(text: string): Screen {
  const [width, height] = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= 1 && side <= LARGEST_SIDE)) return { width, height };
  throw new InvalidArgumentError(
    `Give a width and a height up to ${LARGEST_SIDE}, such as 640x480.`,
  );
}

function parseRotation(text: string): Flags['rotate'] {
  const angles = text.split(',').map((angle) => (angle.trim() === '' ? NaN : Number(angle)));
  if (angles.length === 2 && angles.every(Number.isFinite))
    return { yaw: angles[0], pitch: angles[1] };
  throw new InvalidArgumentError('Give two angles in degrees, such as 30,20.');
}

function parseZoom(text: string): number {
  if (Number(text) > 0 && Number(text) <= LARGEST_ZOOM) return Number(text);
  throw new InvalidArgumentError(`Give a number over 0 and up to ${LARGEST_ZOOM}.`);
}

function report(counts: RasterCounts): string {
  const { triangles, jobs, ghosts, quads, pixels, bankHits, stencil, searching } = counts;
  const row = (name: string, { cycles, ghostCycles }: RasterCounts['stencil']) => [
    name,
    grouped(cycles),
    grouped(ghostCycles),
    (pixels / (cycles || 1)).toFixed(2),
  ];
  const rows = [
    ['', 'cycles', 'on ghosts', 'pixels a cycle'],
    row('stencil memory', stencil),
    row('searching', searching),
  ];
  return [
    `${counted(triangles, 'triangle')} in ${counted(jobs, 'tile job')}, with ${counted(ghosts, 'ghost')} (${percent(ghosts, jobs)})`,
    `${counted(pixels, 'pixel')} in ${counted(quads, 'quad')}; banks A to D took ${bankHits.map(grouped).join(' / ')}`,
    '',
    table(rows, 'lrrr'),
    `Search overhead ${percent(searching.overhead, 1)}: ${grouped(searching.searchCycles)} cycles to find ` +
      `first hits, against ${grouped(searching.walkCycles)} of walking.\n`,
  ].join('\n');
}

function pngOf({ width, height }: Screen, picture: Uint8Array): Buffer {
  const png = Object.assign(new PNG(), { width, height, data: Buffer.from(picture) });
  return PNG.sync.write(png, { colorType: GREY, inputColorType: GREY, inputHasAlpha: false });
}

export function define(command: Command): void {
  const { width, height, yaw, pitch } = usualView;
  command
    .argument('<mesh.obj>', 'a Wavefront OBJ file')
    .option('-o, --output <file.png>', 'write the picture')
    .option('--size <width>x<height>', `of the screen (default: ${width}x${height})`, parseSize)
    .option(
      '--rotate <yaw>,<pitch>',
      `turn the mesh, in degrees (default: ${yaw},${pitch})`,
      parseRotation,
    )
    .option('--zoom <factor>', 'with 1, the mesh just fits (default: 1)', parseZoom)
    .option('--cull', 'leave out the triangles that face away')
    .option('--json', 'print the counts as JSON')
    .addOption(engineOption())
    .action(
      (path: string, { output, size, rotate, zoom = 1, cull = false, json, engine }: Flags) => {
        if (output !== undefined) checkOutput(output, [path]);
        const view = { ...usualView, ...size, ...rotate, zoom, cull };
        const triangles = project(readObj(path), view);
        const { counts, picture } = rasterize(triangles, view, {
          engine: chooseEngine(engine, say),
        });
        if (output !== undefined) writeAtomically(output, pngOf(view, picture));
        print(json ? `${JSON.stringify(counts, undefined, 2)}\n` : report(counts));
      },
    );
}
