// Writes the steps that compute quads. An operand is the first of four cells, or a constant word
// that stands for all four.

import { type Quad, quadAt, type QuadPlace, TOP_WORD } from '../../micro/quads.js';
import {
  cellAt,
  Cells,
  type CodeSetting,
  type CodeWriter,
  type Operand,
  StepKind,
} from './code.js';

export class QuadWriter {
  private readonly computed = new Map<Quad, Operand>();
  private nextTemporary: number = Cells.scratch;

  constructor(
    private readonly code: CodeWriter,
    private readonly setting: CodeSetting,
  ) {}

  /** Forgets what has been computed, since cells are about to change. */
  startInstruction(): void {
    this.computed.clear();
    this.nextTemporary = Cells.scratch;
  }

  topWord(quad: Quad): Operand {
    if (typeof quad !== 'number' && quad.kind === 'words') return quad.words[TOP_WORD];
    const operand = this.evaluate(quad);
    return typeof operand === 'number' ? operand : cellAt(operand.index + TOP_WORD);
  }

  store(place: QuadPlace, value: Quad): void {
    this.code.step(StepKind.quadStore, { ...this.addressOf(place), c: this.evaluate(value) });
  }

  /** `waited` is in cycles, and stops at `longestWait`. */
  dma(request: number, command: Quad, firstLatch: number, longestWait: number) {
    const [a, c] = [this.topWord(command), cellAt(firstLatch + TOP_WORD)];
    const result = (this.nextTemporary += 8) - 4;
    this.code.step(StepKind.dma, { result, a, b: longestWait, c, detail: request });
    return { answer: quadAt(result), waited: cellAt(result + 4), hasWaited: cellAt(result + 5) };
  }

  /** Each value is computed from the cells as they were before any of these writes. */
  write(writes: readonly (readonly [cell: number, value: Quad])[]): void {
    const values = writes.map(([cell, value]) =>
      this.evaluate(value, writes.length === 1 ? cell : undefined),
    );
    const detail = this.setting.microNumbers.get('move');
    for (const [index, [result]] of writes.entries()) {
      const a = values[index];
      if (typeof a === 'number' || a.index !== result)
        this.code.step(StepKind.each, { result, a, detail });
    }
  }

  private addressOf({ base, offset, mask }: QuadPlace) {
    return { a: this.topWord(base), b: this.topWord(offset), detail: mask };
  }

  private evaluate(quad: Quad, into?: number): Operand {
    if (typeof quad === 'number') return quad | 0;
    if (quad.kind === 'cells') return cellAt(quad.first);
    if (quad.kind === 'words') return cellAt(this.setting.placeTable(quad.words));
    const known = this.computed.get(quad);
    if (known) return known;

    const result = into ?? (this.nextTemporary += 4);
    if (quad.kind === 'load') {
      this.code.step(StepKind.quadLoad, { result, ...this.addressOf(quad.place) });
    } else {
      const [a, b, c] = quad.operands.map((operand) => this.evaluate(operand));
      const detail = quad.kind === 'each' ? this.setting.microNumbers.get(quad.name) : 0;
      this.code.step(StepKind[quad.kind], { result, a, b, c, detail });
    }
    this.computed.set(quad, cellAt(result));
    return cellAt(result);
  }
}
