// One run of the image coprocessor: what each output line holds, and what it costs.

import { fieldOf } from '../registers.js';
import { BURST_BYTES } from './highway.js';
import { isYuv, OUTPUT_BYTES, OVERLAY_BYTES, overlayRow, packLine } from './icp-colour.js';
import { Resampler } from './icp-filter.js';
import type { Table } from './icp-table.js';
import type { PlainFilter } from './plans.js';
import { IcpControl, IcpOverlay, IcpRoutine } from './registers.js';

/** Bytes in lines at a fixed distance, which may be negative. */
export interface Area {
  readonly address: number;
  readonly offset: number;
  readonly width: number;
  readonly height: number;
}

const burstsOf = (bytes: number) => Math.ceil(bytes / BURST_BYTES);

/** Why a table cannot be run, if it cannot. */
export function problemWith(routine: number, table: Table): string | undefined {
  const { control, planes, inputHeight, outputWidth, outputHeight } = table;
  const [output, overlay] = [control & IcpControl.RGB, fieldOf(control, IcpControl.OFRM)];
  const isColour = routine === IcpRoutine.COLOUR;
  const widths = planes.slice(0, isColour ? 3 : 1).map(({ width }) => width);
  if (routine > IcpRoutine.COLOUR) return `ICP_MPC names no routine`;
  if ([...widths, inputHeight, outputWidth, outputHeight].includes(0)) return 'a size is 0';
  if (routine === IcpRoutine.VERTICAL && outputWidth > widths[0]) {
    return 'the vertical filter cannot widen an image';
  }
  if (routine !== IcpRoutine.VERTICAL && outputHeight > inputHeight) {
    return 'a horizontal filter cannot add lines';
  }
  if (control & (IcpControl.OEN | IcpControl.BEN) && !(isColour && control & IcpControl.PCI)) {
    return 'the overlay and the bit mask work only with colour output to PCI';
  }
  if (!isColour) return undefined;
  if (output >= OUTPUT_BYTES.length) return `there is no output format ${output}`;
  if (isYuv(output) && !(control & IcpControl.SEQ422)) return 'YUV output needs 422SEQ';
  if (!(control & IcpControl.OEN)) return undefined;
  if (overlay >= OVERLAY_BYTES.length) return `there is no overlay format ${overlay}`;
  const isMixed = isYuv(output) && overlay !== IcpOverlay.YUV422_ALPHA;
  return isMixed ? 'YUV output needs a YUV overlay' : undefined;
}

export class IcpJob {
  readonly isToPci: boolean;
  /** The filter makes one value a clock: Y alone, U V Y for a pixel, or U V Y Y for two. */
  readonly filterClocks: number;
  /** The last line that `make` made. */
  readonly bytes: Uint8Array;
  /** The highway transfers of each output line. */
  readonly lineBursts: Int32Array;
  private readonly resamplers: readonly Resampler[];
  private readonly lines: readonly Uint8ClampedArray[];

  constructor(
    private readonly routine: number,
    readonly table: Table,
    coefficients: Int16Array,
  ) {
    const { control, planes, inputHeight, outputWidth, outputHeight } = table;
    const isColour = routine === IcpRoutine.COLOUR;
    const chromaWidth = control & IcpControl.SEQ422 ? Math.ceil(outputWidth / 2) : outputWidth;
    const widths = isColour ? [outputWidth, chromaWidth, chromaWidth] : [outputWidth];
    this.resamplers = widths.map((width, plane) =>
      routine === IcpRoutine.VERTICAL
        ? new Resampler(planes[plane], inputHeight, outputHeight, control, coefficients)
        : new Resampler(planes[plane], planes[plane].width, width, control, coefficients),
    );
    this.lines = widths.map((width) => new Uint8ClampedArray(width));
    this.filterClocks = widths.reduce((sum, width) => sum + width);
    this.isToPci = (control & IcpControl.PCI) !== 0;
    this.bytes = isColour
      ? new Uint8Array(outputWidth * OUTPUT_BYTES[control & IcpControl.RGB])
      : new Uint8Array(this.lines[0].buffer);
    this.lineBursts = new Int32Array(outputHeight);
    for (let line = 0; line < outputHeight; line++) this.lineBursts[line] = this.burstsIn(line);
  }

  /** The job as the highway's player takes it, if it only filters from memory to memory. */
  plainFilter(): PlainFilter | undefined {
    if (this.routine === IcpRoutine.COLOUR || this.isToPci) return undefined;
    const { planes, output, outputOffset, outputWidth } = this.table;
    const { taps, phases, coefficients } = this.resamplers[0];
    const isVertical = this.routine === IcpRoutine.VERTICAL;
    const [{ address: input, offset: inputOffset }] = planes;
    return {
      isVertical,
      taps,
      phases,
      coefficients,
      input,
      inputOffset,
      output,
      outputOffset,
      outputWidth,
    };
  }

  /** All that the job reads. */
  inputs(): Area[] {
    const { table } = this;
    const { control, inputHeight, outputWidth, outputHeight, overlayStartLine } = table;
    const areas: Area[] = this.lines.map((_, plane) => ({
      ...table.planes[plane],
      height: this.rowOf(plane, inputHeight - 1) + 1,
    }));
    const overlayLines = Math.min(table.overlayEndLine + 1, outputHeight) - overlayStartLine;
    if (control & IcpControl.OEN && overlayLines > 0) {
      const { overlay: address, overlayOffset: offset } = table;
      areas.push({ address, offset, width: this.overlayBytes(), height: overlayLines });
    }
    if (control & IcpControl.BEN) {
      const { mask: address, maskOffset: offset } = table;
      areas.push({ address, offset, width: Math.ceil(outputWidth / 8), height: outputHeight });
    }
    return areas;
  }

  /** The vertical filter reads each input line once. */
  private burstsIn(line: number): number {
    const { table, resamplers } = this;
    let bursts = this.isToPci ? 0 : burstsOf(this.bytes.length);
    if (this.routine === IcpRoutine.VERTICAL) {
      const rows = resamplers[0].inputsThrough(line) - resamplers[0].inputsThrough(line - 1);
      return Math.max(1, bursts + rows * burstsOf(table.outputWidth));
    }
    for (const each of resamplers) bursts += burstsOf(each.inputsThrough(each.outputs - 1));
    if (overlayRow(table, line) !== undefined) bursts += burstsOf(this.overlayBytes());
    return bursts + (table.control & IcpControl.BEN ? burstsOf(table.outputWidth / 8) : 0);
  }

  make(line: number, memory: Uint8Array): void {
    const { table, resamplers, lines, routine } = this;
    const { planes } = table;
    if (routine === IcpRoutine.VERTICAL)
      return resamplers[0].down(memory, planes[0], line, lines[0]);
    resamplers.forEach((resampler, plane) => {
      const address = planes[plane].address + planes[plane].offset * this.rowOf(plane, line);
      resampler.across(memory, address | 0, lines[plane]);
    });
    if (routine === IcpRoutine.COLOUR) packLine(lines, line, table, memory, this.bytes);
  }

  /** With 4:2:0 input, each line of U and V is used twice. */
  private rowOf(plane: number, line: number): number {
    return plane > 0 && this.table.control & IcpControl.YUV420 ? line >> 1 : line;
  }

  private overlayBytes(): number {
    const { control, overlayStartPixel, overlayEndPixel, outputWidth } = this.table;
    const pixels = Math.max(0, Math.min(overlayEndPixel + 1, outputWidth) - overlayStartPixel);
    return pixels * OVERLAY_BYTES[fieldOf(control, IcpControl.OFRM)];
  }
}
