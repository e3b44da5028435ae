import { UNCOMPRESSED, decodeInstruction, type Decoded } from '../isa/encoding.js';
import type { Core } from '../machine/machine.js';
import { ownOperationsOf } from '../machine/own/operations.js';
import type { Image } from './image.js';

export interface PlacedInstruction extends Decoded {
  readonly address: number;
  readonly format: number;
}

/** The instructions of the text, in order. `from` must be a jump target. */
export function* instructionsOf(
  { text, core }: Pick<Image, 'text' | 'core'>,
  from = text.address,
): Generator<PlacedInstruction, void> {
  const own = ownOperationsOf(core as Core);
  let format = UNCOMPRESSED;
  for (let offset = from - text.address; offset < text.bytes.length;) {
    const { instruction, length, nextFormat, problem } = decodeInstruction(
      text.bytes,
      offset,
      format,
      own,
    );
    yield { instruction, length, nextFormat, problem, address: text.address + offset, format };
    offset += length;
    format = nextFormat;
  }
}
