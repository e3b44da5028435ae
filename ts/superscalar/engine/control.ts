import { Cause, Cell, type ControlRegister, Status } from '../isa/state.js';
import { type CoreState, Event, Scalar } from './state.js';

/** The control registers, the timer, and the way into and out of a handler. */
export class Control {
  constructor(private readonly state: CoreState) {}

  get hasHandler(): boolean {
    return this.state.cells[Cell.mtvec] !== 0;
  }

  /** The cycle from which an interrupt will be taken. */
  get deadline(): number {
    const { cells, scalars } = this.state;
    const isAllowed = cells[Cell.mstatus] & Status.interrupts && this.hasHandler;
    return (isAllowed && scalars[Scalar.interruptAt]) || Infinity;
  }

  read(name: ControlRegister, cycle: number): number {
    const { cells, scalars } = this.state;
    if (name === 'timer') return Math.max(0, scalars[Scalar.interruptAt] - cycle);
    if (name === 'cycle' || name === 'cycleh') return cycle / (name === 'cycle' ? 1 : 2 ** 32);
    if (name === 'instret') return scalars[Scalar.instructions];
    return name === 'instreth' ? scalars[Scalar.instructions] / 2 ** 32 : cells[Cell[name]];
  }

  /** The counters cannot be changed. */
  write(name: ControlRegister, value: number, cycle: number): void {
    const { cells, scalars } = this.state;
    if (name === 'timer') scalars[Scalar.interruptAt] = value === 0 ? 0 : cycle + (value >>> 0);
    else if (name in Cell) cells[Cell[name as keyof typeof Cell]] = value;
  }

  /** Gives the handler's address. */
  enter(cause: number, returnAddress: number, value = 0): number {
    const { cells, scalars, events } = this.state;
    events[Event.traps]++;
    if (cause === Cause.timer) scalars[Scalar.interruptAt] = 0;
    cells[Cell.mcause] = cause;
    cells[Cell.mepc] = returnAddress;
    cells[Cell.mtval] = value;
    cells[Cell.mstatus] = cells[Cell.mstatus] & Status.interrupts ? Status.interruptsBefore : 0;
    return (cells[Cell.mtvec] & ~3) >>> 0;
  }

  /** Gives the address to return to. */
  leave(): number {
    const { cells } = this.state;
    const allowed = cells[Cell.mstatus] & Status.interruptsBefore ? Status.interrupts : 0;
    cells[Cell.mstatus] = Status.interruptsBefore | allowed;
    return (cells[Cell.mepc] & ~3) >>> 0;
  }
}
