// The bus between the SDRAM, the core and the units. It is also the units' event queue.

import type { Machine } from '../../machine/machine.js';
import { memoryBytesACycle } from '../../machine/machine.js';
import { Signal } from '../chip.js';
import { Arbiter, Master, MASTER_COUNT } from './arbiter.js';
import { type BurstPlayer, Plans } from './plans.js';

export const BURST_BYTES = 64;

export interface Client {
  /** Its burst, which it asked for at `asked`, is complete at `end`. */
  served(asked: number, end: number): void;
  /** The cycle of its alarm has come. */
  ring(cycle: number): void;
  dropPlan(): void;
  earliestRequest(): number;
  hasFixedEnd(): boolean;
}

export class Highway {
  readonly arbiter = new Arbiter();
  /** The cycle of the latest grant or alarm. It can be a few bursts ahead of the core. */
  time = 0;
  /** By master: when its one request reaches the arbiter, and when its one alarm rings. */
  private readonly requests = new Float64Array(MASTER_COUNT).fill(Infinity);
  private readonly alarms = new Float64Array(MASTER_COUNT).fill(Infinity);
  readonly plans: Plans;
  private readonly clients: Client[] = [];
  private readonly timing: { burstCycles: number; delayCycles: number };

  constructor(
    { clock, memory }: Machine,
    private readonly chip: { readonly signals: Float64Array },
    player: BurstPlayer | undefined,
  ) {
    const coreCycles = (memoryCycles: number) => Math.round((memoryCycles * clock) / memory.clock);
    // With the preset's memory this is 20, the TM1300 data book's figure in its section 20.5.1.
    const burst = 1 + memory.cas + Math.ceil(BURST_BYTES / memoryBytesACycle(memory));
    this.timing = { burstCycles: coreCycles(burst), delayCycles: coreCycles(memory.delay) };
    const { requests, alarms, arbiter, timing } = this;
    this.plans = new Plans(player, arbiter, { requests, alarms, ...timing });
  }

  /** The first cycle at which any unit wants attention. */
  get due(): number {
    let due = Infinity;
    for (let master = 1; master < MASTER_COUNT; master++) due = Math.min(due, this.dueOf(master));
    return due;
  }

  watchNone(): void {
    for (let master = 1; master < MASTER_COUNT; master++) this.plans.notBefore[master] = Infinity;
  }

  /** The core must look in when this master is due, once it could interrupt. */
  watch(master: number): void {
    if (this.dueOf(master) === Infinity) return;
    const { notBefore, fixedEnds } = this.plans;
    notBefore[master] = fixedEnds[master];
    if (!Number.isNaN(notBefore[master])) return;
    const client = this.clients[master];
    notBefore[master] = client.earliestRequest();
    if (client.hasFixedEnd()) fixedEnds[master] = notBefore[master];
  }

  /** Adds the units' part to the chip's signals. */
  publish(timersDue: number): void {
    const { plans } = this;
    const { signals } = this.chip;
    let wake = signals[Signal.wake];
    plans.publish(wake, timersDue);
    for (let master = 1; master < MASTER_COUNT; master++) {
      wake = Math.min(wake, Math.max(this.dueOf(master), Math.floor(plans.notBefore[master])));
    }
    signals[Signal.wake] = wake;
    signals[Signal.due] = this.due;
  }

  /** Takes in what the player has granted. */
  settle(): void {
    this.time = this.plans.takeLastGrant() ?? this.time;
  }

  dueOf(master: number): number {
    return Math.min(this.requests[master], this.alarms[master]);
  }

  isAsking(master: number): boolean {
    return this.requests[master] < Infinity;
  }

  connect(master: number, client: Client): void {
    this.clients[master] = client;
  }

  request(master: number, cycle: number): void {
    this.requests[master] = Math.max(Math.ceil(cycle), this.time) + this.timing.delayCycles;
  }

  setAlarm(master: number, cycle: number): void {
    this.alarms[master] = Math.max(Math.ceil(cycle), this.time);
  }

  cancel(master: number): void {
    this.requests[master] = this.alarms[master] = Infinity;
  }

  /** Plays out all that starts by `cycle`. If the core is asking, goes on until it has its turn. */
  run(cycle: number, coreAsks: boolean): void {
    const { requests, alarms, timing } = this;
    const { signals } = this.chip;
    for (;;) {
      const horizon = coreAsks ? Math.max(cycle, signals[Signal.freeAt]) : cycle;
      const isOver = this.plans.hasAnyBy(horizon) && this.plans.play(cycle, coreAsks);
      this.settle();
      if (isOver) return;
      let asked = coreAsks ? cycle : Infinity;
      let ringing = 1;
      for (let master = 1; master < MASTER_COUNT; master++) {
        if (requests[master] < asked) asked = requests[master];
        if (alarms[master] < alarms[ringing]) ringing = master;
      }
      const start = Math.max(asked, signals[Signal.freeAt]);
      const next = Math.min(start, alarms[ringing]);
      if (next > cycle && !coreAsks) return;
      if (alarms[ringing] === next) {
        this.time = next;
        alarms[ringing] = Infinity;
        this.clients[ringing].dropPlan();
        this.clients[ringing].ring(next);
        continue;
      }
      const master = this.winnerAt(start, coreAsks && cycle <= start);
      if (master === Master.cpu) return;
      asked = requests[master] - timing.delayCycles;
      requests[master] = Infinity;
      this.time = start;
      this.clients[master].served(asked, (signals[Signal.freeAt] = start + timing.burstCycles));
    }
  }

  private winnerAt(cycle: number, coreAsks: boolean): number {
    const { requests, arbiter } = this;
    let waiting = 0;
    let raised = +coreAsks;
    for (let master = 1; master < MASTER_COUNT; master++) {
      if (requests[master] > cycle) continue;
      waiting |= 1 << master;
      if (requests[master] + arbiter.patienceOf(master) <= cycle) raised |= 1 << master;
    }
    return arbiter.choose(raised || waiting);
  }
}
