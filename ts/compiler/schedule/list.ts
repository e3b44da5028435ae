// Fills instructions one after another with the most urgent operations that are ready. A jump is
// placed when all that its exit needs has been, as far back as its delay instructions allow. At
// an exit nothing is in flight, so each region can be scheduled alone.

import { Register } from '../../isa/state.js';
import { delayInstructions, type Core } from '../../machine/machine.js';
import { distance, type Graph } from './dependences.js';
import { FIRST_LOCAL, type Node, type Storage } from './node.js';
import { Pressure } from './pressure.js';
import { Resources } from './resources.js';

export interface Plan {
  /** Of the nodes that are ready, the one with the highest goes first. */
  readonly priorities: Float64Array;
  /** For each node, the latest time at which it is expected to delay nothing. */
  readonly deadlines?: Int32Array;
  /** How far ahead of its turn a node must be to be denied the spare registers. */
  readonly horizon: number;
  /** For each exit, an instruction in which to keep a slot for its jump. */
  readonly reservations: readonly (number | undefined)[];
}

export interface Schedule {
  readonly length: number;
  readonly resources: Resources;
  readonly times: Int32Array;
  /** The guard that each node has been given. */
  readonly guards: Int32Array;
  /** The locals whose values go straight to where a copy would have put them. */
  readonly diverted: ReadonlyMap<Storage, Storage>;
  /** For each exit, the instructions up to it, and how many would do if its jump had a slot. */
  readonly exitTimes: readonly number[];
  readonly readyTimes: readonly number[];
  readonly lackedRegisters: boolean;
}

/** Longer than any latency, recovery and delay together. */
const LONGEST_WAIT = 260;

class ListScheduler {
  private readonly nodes: readonly Node[];
  private readonly resources: Resources;
  private readonly pressure: Pressure;
  private readonly delay: number;
  private readonly times: Int32Array;
  private readonly guards: Int32Array;
  private readonly latencies: Int32Array;
  private readonly earliest: Int32Array;
  private readonly waitingFor: Int32Array;
  private readonly diverted = new Map<Storage, Storage>();
  /** For each storage, the writes still to be issued, and when the others will have landed. */
  private readonly unwritten: Int32Array;
  private readonly landed: Int32Array;
  /** For each storage, the exits on whose paths a shelter has left it without a value. */
  private readonly skipped: Int32Array;
  /** For each exit: the nodes that it still needs, and when all that runs on its path is done. */
  private readonly owed: number[];
  private readonly quiet: number[];
  private readonly exitTimes: number[] = [];
  private readonly readyTimes: number[] = [];
  private ready: Node[] = [];
  private arrivals: Node[] = [];
  private jumps: Node[];
  private remaining: number;
  private length = 0;
  private now = 0;
  /** False once nothing has issued for so long that a node may be waiting in vain. */
  private isPatient = true;

  constructor(
    private readonly graph: Graph,
    core: Core,
    private readonly plan: Plan,
  ) {
    const { nodes, region, storageCount } = graph.code;
    this.nodes = nodes;
    this.resources = new Resources(core);
    this.pressure = new Pressure(graph.code, plan.horizon);
    this.delay = delayInstructions(core);
    this.times = new Int32Array(nodes.length).fill(-1);
    this.guards = new Int32Array(nodes.length);
    this.latencies = graph.latencies.slice();
    this.earliest = new Int32Array(nodes.length);
    this.waitingFor = Int32Array.from(graph.before, ({ length }) => length);
    this.unwritten = graph.writeCounts.slice();
    this.landed = new Int32Array(storageCount);
    this.skipped = new Int32Array(storageCount);
    this.owed = region.exits.map(() => 0);
    this.quiet = region.exits.map(() => 0);
    this.jumps = nodes.filter(({ exit }) => exit >= 0);
    this.remaining = nodes.length;
    for (const node of nodes) {
      if (node.exit < 0 && this.waitingFor[node.index] === 0) this.arrivals.push(node);
      this.owe(node, 1);
    }
  }

  run(): Schedule {
    const { resources, graph } = this;
    for (const { operation, exit, index } of this.jumps) {
      const time = this.plan.reservations[exit];
      const choices = time === undefined ? 0 : resources.choicesFor(operation, time);
      if (choices) resources.claim(operation, time!, choices, index);
    }
    for (let idle = 0; this.remaining > 0; this.now++) {
      const before = this.remaining;
      this.pressure.advanceTo(this.now);
      this.placeJumps();
      this.isPatient = idle < LONGEST_WAIT / 2;
      this.fillInstruction();
      idle = this.remaining < before ? 0 : idle + 1;
      if (idle > LONGEST_WAIT) throw new Error(`${graph.code.region.label} cannot be scheduled`);
    }
    // An exit without a jump is left by running off the end.
    graph.code.region.exits.forEach((_, exit) => {
      if (this.exitTimes[exit] === undefined) this.length = Math.max(this.length, this.quiet[exit]);
    });
    const { length, times, guards, diverted } = this;
    const exitTimes = this.quiet.map((_, exit) => this.exitTimes[exit] ?? length);
    const readyTimes = exitTimes.map((time, exit) => this.readyTimes[exit] ?? time);
    return {
      length,
      resources,
      times,
      guards,
      diverted,
      exitTimes,
      readyTimes,
      lackedRegisters: this.pressure.hasRefused,
    };
  }

  private owe({ neededBy }: Node, step: number): void {
    for (let exit = 0; neededBy >> exit !== 0; exit++) {
      if (neededBy & (1 << exit)) this.owed[exit] += step;
    }
  }

  private fillInstruction(): void {
    const { now, times, isPatient } = this;
    const { priorities, deadlines } = this.plan;
    // A node that only waited for a register to be read can share an instruction with the reader.
    do {
      if (this.arrivals.length > 0) {
        this.ready = this.ready.concat(this.arrivals);
        this.ready.sort((a, b) => priorities[b.index] - priorities[a.index] || a.index - b.index);
        this.arrivals = [];
      }
      for (const node of this.ready) {
        if (this.resources.isFull(now)) break;
        if (this.earliest[node.index] > now || times[node.index] >= 0) continue;
        const slack = deadlines ? deadlines[node.index] - now : 0;
        // With time to spare, a node waits until it can save its copy.
        const waits = isPatient && slack > 0 && this.graph.isOnlyCopied[node.index];
        if (!this.tryInPlaceOfCopy(node) && (waits || !this.tryAlone(node))) continue;
        this.placeJumps();
        if (this.arrivals.some(({ index }) => this.earliest[index] <= now)) break;
      }
      this.ready = this.ready.filter(({ index }) => times[index] < 0);
    } while (this.arrivals.some(({ index }) => this.earliest[index] <= now));
  }

  /** Whether a node would still be in flight at one of these exits. */
  private overruns(node: Node, exits: number): boolean {
    const end = this.now + this.graph.durations[node.index];
    if (end === this.now + 1) return false;
    return this.exitTimes.some(
      (time, exit) => exits & (1 << exit) && time > this.now && time < end,
    );
  }

  private shelterFor({ shelters }: Node) {
    const isReady = (guard: Storage) =>
      this.unwritten[guard] === 0 && this.landed[guard] <= this.now;
    const isHeld = (guard: Storage) => this.diverted.has(guard) || this.pressure.holds(guard);
    return shelters.find(({ guard }) => isReady(guard) && isHeld(guard));
  }

  private skippedBy({ sources }: Node): number {
    return sources.reduce((exits, source) => exits | this.skipped[source], 0);
  }

  /** A load from whatever a register held before would miss the cache, so it waits for a guard. */
  private loadsAtRandom(node: Node, guard: Storage, exits: number): boolean {
    if (!this.isPatient || !node.access || node.shelters.length === 0) return false;
    return guard !== node.shelters[0].guard && (this.skippedBy(node) & exits) !== 0;
  }

  private tryAlone(node: Node): boolean {
    const choices = this.resources.choicesFor(node.operation, this.now);
    if (choices === 0) return false;
    const shelter = this.shelterFor(node);
    const { exits } = shelter ?? node.scope;
    const guard = shelter?.guard ?? node.guard;
    if (this.overruns(node, exits) || this.loadsAtRandom(node, guard, exits)) return false;
    if (!this.pressure.admits(node)) return false;
    this.issue(node, choices, guard, exits);
    return true;
  }

  private canReplace(node: Node, copy: Node): boolean {
    const { graph, times, latencies } = this;
    const [[from], [to]] = [node.results, copy.results];
    const isOnlyUse = graph.readCounts[from] === 1;
    if (from < FIRST_LOCAL) return false;
    if (copy.guard === Register.one) {
      if (to >= FIRST_LOCAL || !(isOnlyUse || graph.writeCounts[to] === 1)) return false;
    } else if (!isOnlyUse || node.guard !== Register.one || node.operation.name === 'uimm') {
      return false;
    }
    return graph.before[copy.index].every(({ from: other, wait }) => {
      if (other === node.index) return true;
      const gap = distance(wait, latencies[other], latencies[node.index]);
      return times[other] >= 0 && times[other] + gap <= this.now;
    });
  }

  /** Lets a node write its result where a later copy would, if that copy could be issued now. */
  private tryInPlaceOfCopy(node: Node): boolean {
    const copy = this.graph.copies[node.index];
    if (!copy) return false;
    const choices = this.resources.choicesFor(node.operation, this.now);
    if (choices === 0 || !this.canReplace(node, copy)) return false;
    const isGuarded = copy.guard !== Register.one;
    const shelter = isGuarded ? undefined : this.shelterFor(node);
    const { guard } = isGuarded ? copy : (shelter ?? node);
    const { exits } = isGuarded ? copy.scope : (shelter ?? node.scope);
    if (this.overruns(node, exits)) return false;
    if (!isGuarded && this.loadsAtRandom(node, guard, exits)) return false;

    this.diverted.set(node.results[0], copy.results[0]);
    this.pressure.forget(node.results[0]);
    this.latencies[copy.index] = this.latencies[node.index];
    this.times[copy.index] = this.now;
    this.issue(node, choices, guard, exits);
    this.retire(copy, this.now);
    return true;
  }

  private issue(node: Node, choices: number, guard: Storage, exits: number): void {
    const { now, quiet } = this;
    this.resources.claim(node.operation, now, choices, node.index);
    this.guards[node.index] = guard;
    if (node.guard === Register.one) {
      const skipped = this.skippedBy(node) | (guard === Register.one ? 0 : ~exits);
      for (const result of node.results) {
        if (result >= FIRST_LOCAL && this.graph.writeCounts[result] === 1) {
          this.skipped[result] = skipped;
        }
      }
    }
    const end = now + this.graph.durations[node.index];
    for (let exit = 0; exit < quiet.length; exit++) {
      if (exits & (1 << exit)) quiet[exit] = Math.max(quiet[exit], end);
    }
    this.length = Math.max(this.length, now + 1);
    this.retire(node, now);
  }

  private retire(node: Node, time: number): void {
    const { latencies, earliest } = this;
    const latency = latencies[node.index];
    this.times[node.index] = time;
    this.remaining--;
    this.owe(node, -1);
    this.pressure.issue(node, time, latency);
    for (const result of node.results) {
      this.unwritten[result]--;
      this.landed[result] = Math.max(this.landed[result], time + latency);
    }
    for (const { to, wait } of this.graph.after[node.index]) {
      earliest[to] = Math.max(earliest[to], time + distance(wait, latency, latencies[to]));
      const isReleased = --this.waitingFor[to] === 0 && this.times[to] < 0;
      if (isReleased && this.nodes[to].exit < 0) this.arrivals.push(this.nodes[to]);
    }
  }

  private placeJumps(): void {
    const isDue = ({ exit, index }: Node) => this.owed[exit] === 0 && this.waitingFor[index] === 0;
    if (!this.jumps.some(isDue)) return;
    for (const jump of this.jumps) if (isDue(jump)) this.placeJump(jump);
    this.jumps = this.jumps.filter(({ index }) => this.times[index] < 0);
  }

  private placeJump(jump: Node): void {
    const { resources, delay } = this;
    const { operation, index, exit } = jump;
    const reserved = this.plan.reservations[exit];
    if (reserved !== undefined) resources.release(operation, reserved, index);
    let time = Math.max(this.earliest[index], this.quiet[exit] - delay - 1);
    this.readyTimes[exit] = time + delay + 1;
    while (resources.choicesFor(operation, time) === 0) time++;
    resources.claim(operation, time, resources.choicesFor(operation, time), index);
    this.guards[index] = jump.guard;
    this.exitTimes[exit] = time + delay + 1;
    this.length = Math.max(this.length, time + delay + 1);
    this.retire(jump, time);
  }
}

export function listSchedule(graph: Graph, core: Core, plan: Plan): Schedule {
  return new ListScheduler(graph, core, plan).run();
}
