import { NONE } from '../../engine/memory/tags.js';
import type { SuperscalarMachine } from '../../machine/superscalar.js';
import { Bank, type CoreState, Event, Scalar } from './state.js';

/** Banks with open rows, behind one bus. It moves the second cache's lines. */
export class MainMemory {
  private readonly cycles: Record<'cas' | 'activate' | 'precharge' | 'delay' | 'transfer', number>;

  constructor(
    private readonly state: CoreState,
    private readonly machine: SuperscalarMachine,
  ) {
    const { clock, memory, l2 } = machine;
    const inCore = (memoryCycles: number) => Math.round((memoryCycles * clock) / memory.clock);
    this.cycles = {
      cas: inCore(memory.cas),
      activate: inCore(memory.activate),
      precharge: inCore(memory.precharge),
      delay: inCore(memory.delay),
      transfer: Math.max(1, inCore(Math.ceil((8 * l2.line) / memory.width))),
    };
  }

  /** Gives the cycle by which the whole line has crossed the bus. */
  transfer(line: number, askedAt: number): number {
    const { banks, events } = this.state;
    const { memory } = this.machine;
    const { cas, activate, precharge, delay, transfer } = this.cycles;
    const row = Math.floor(line / memory.row);
    const bank = (row % memory.banks) * Bank.words;
    let commandAt = Math.max(askedAt, banks[bank + Bank.commandAt]);
    if (banks[bank + Bank.row] !== row) {
      events[Event.rowMisses]++;
      const closing = banks[bank + Bank.row] === NONE ? 0 : precharge;
      commandAt = Math.max(commandAt, banks[bank + Bank.idleAt]) + closing + activate;
    }
    const end = this.bookBus(commandAt + cas) + transfer;
    // An SDRAM streams from its row, which must stay open. Page-mode chips are read side by side.
    const isPaged = memory.kind === 'page';
    banks[bank + Bank.row] = row;
    banks[bank + Bank.commandAt] = commandAt + (isPaged ? cas : 0);
    banks[bank + Bank.idleAt] = isPaged
      ? commandAt + cas
      : Math.max(end, banks[bank + Bank.idleAt]);
    return end + delay;
  }

  /** Requests come in program order, so one may be for a time before the last. It can use a gap. */
  private bookBus(earliest: number): number {
    const { scalars } = this.state;
    const { transfer } = this.cycles;
    const inGap = Math.max(earliest, scalars[Scalar.gapStart]);
    if (inGap + transfer <= scalars[Scalar.gapEnd]) {
      scalars[Scalar.gapStart] = inGap + transfer;
      return inGap;
    }
    const start = Math.max(earliest, scalars[Scalar.busFreeAt]);
    if (start - scalars[Scalar.busFreeAt] >= transfer) {
      scalars[Scalar.gapStart] = scalars[Scalar.busFreeAt];
      scalars[Scalar.gapEnd] = start;
    }
    scalars[Scalar.busFreeAt] = start + transfer;
    return start;
  }
}
