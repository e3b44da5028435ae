// A program under way: an engine, the host that serves it, and its regions.

import { type Architecture, architectureOf } from '../architecture/architecture.js';
import type { Connections } from '../chip/files/connections.js';
import { connect, type SavedConnection } from '../chip/pins.js';
import type { Engine } from '../engine/engine.js';
import { PelsimError } from '../errors.js';
import type { HostListener } from '../host/context.js';
import { type Ending, Host } from '../host/host.js';
import { realFolder } from '../host/sandbox.js';
import { InputNeeded } from '../host/standard-input.js';
import { type HostState, initialState } from '../host/state.js';
import { checkImageFits } from '../image/fit.js';
import type { Image } from '../image/image.js';
import type { AnyMachine } from '../machine/family.js';
import { chooseEngine } from './choose-engine.js';
import { describeFault, describeTrap, type GuestFault } from './faults.js';
import { machineForImage } from '../image/image-machine.js';
import type { RunObserver } from './observer.js';
import type { ResumeOptions, RunOptions } from './options.js';
import { MOST_REGIONS, Regions } from './regions.js';
import type { OpenCall, RegionState } from '../checkpoint/checkpoint.js';

export type Outcome =
  | { readonly status: 'exited'; readonly exitCode: number }
  | { readonly status: 'fault'; readonly fault: GuestFault }
  | { readonly status: 'limit' | 'aborted' };

/** What a simulation holds beside its engine. */
export interface SimulationState {
  readonly host: HostState;
  readonly regions?: readonly RegionState[];
  readonly openCall?: OpenCall;
}

/** A program that calls the host without pause still lets the event loop turn this often. */
const LONGEST_ADVANCE_MS = 50;
const MOST_NOTICES = 20;

/** Resolves when `work` does or the signal fires. */
function untilAborted(work: Promise<void>, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = () => resolve();
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

export function engineFor(
  architecture: Architecture,
  image: Image,
  machine: AnyMachine,
  { engine, onNotice }: ResumeOptions,
): Engine {
  checkImageFits(image, machine, architecture.fitProblem);
  return architecture.createEngine(chooseEngine(engine, onNotice), image, machine);
}

export class Simulation {
  readonly host: Host;
  readonly regions: Regions;
  /** Where this run began: 0, or the cycle of its checkpoint. */
  firstCycle = 0;
  /** Add to these before the run starts. */
  readonly observers: RunObserver[] = [];
  /** Output that the options gave no receiver for. */
  readonly kept = { stdout: [] as Uint8Array[], stderr: [] as Uint8Array[] };
  openCall?: OpenCall;
  /** The files on the media units' pins. */
  connections?: Connections;
  private readonly notices = new Set<string>();

  constructor(
    readonly architecture: Architecture,
    readonly engine: Engine,
    state: SimulationState,
    readonly options: ResumeOptions,
  ) {
    this.openCall = state.openCall;
    this.regions = new Regions(() => engine.counters(), state.regions);
    const listener: HostListener = {
      stdout: options.onStdout ?? ((bytes) => this.kept.stdout.push(bytes)),
      stderr: options.onStderr ?? ((bytes) => this.kept.stderr.push(bytes)),
      fileWritten: (path) => this.observers.forEach((each) => each.fileWritten?.(path, this)),
      region: (edge, name) => this.region(edge, name),
      notice: (message) => this.notice(message),
    };
    this.host = new Host(engine, architecture.calling, state.host, options.stdin ?? '', listener);
  }

  /** A program at reset. */
  static async start(
    image: Image,
    options: RunOptions & Pick<HostState, 'isRoot'> = {},
  ): Promise<Simulation> {
    const { args = [], environment = {}, folder = '.', directories = [], onNotice } = options;
    if (!(image as Partial<Image> | undefined)?.core) {
      throw new PelsimError('usage', 'This needs an image, as from `await build(...)`.');
    }
    const machine = machineForImage(image, options, onNotice);
    const architecture = await architectureOf(machine);
    const engine = engineFor(architecture, image, machine, options);
    const host = initialState({
      args,
      environment: Object.entries(environment).map(([name, value]) => `${name}=${value}`),
      folder: realFolder(folder),
      directories: directories.map(realFolder),
      isRoot: options.isRoot,
    });
    const simulation = new Simulation(architecture, engine, { host }, options);
    await simulation.connect();
    return simulation.begin();
  }

  /** Adds any media units. It must come before a snapshot is restored. */
  async connect(saved?: readonly SavedConnection[]): Promise<void> {
    const { engine, options, host } = this;
    const notice = (message: string) => this.notice(message);
    this.connections = await connect(engine, options.pins ?? {}, host.state.folder, notice, saved);
  }

  /** Once the state is complete. No file on a pin is changed before this. */
  begin(): this {
    this.firstCycle = this.engine.cycle;
    this.connections?.open();
    return this;
  }

  /** The units run only when the core touches them, so they may have something left to do. */
  finishUnits(hasExited: boolean): void {
    const { engine, connections, observers } = this;
    // Reading the counters completes the core's own transfers, which come first.
    if (hasExited && connections) engine.chip?.advance(engine.counters().cycles);
    for (const path of connections?.flush() ?? []) {
      for (const observer of observers) observer.fileWritten?.(path, this);
    }
  }

  /**
   * Runs towards `cycle` and serves host calls. It gives an outcome only when the program has
   * ended, and returns early at a breakpoint, on abort, or when it has held the thread for long.
   * Unless `exact`, it may run a little past the cycle. With `pausesAtCalls` it also returns after
   * each host call, since the engine would run on through a breakpoint that follows one.
   */
  async advance(
    cycle: number,
    exact: boolean,
    pausesAtCalls = false,
  ): Promise<Outcome | undefined> {
    const { engine, host, options } = this;
    const deadline = performance.now() + LONGEST_ADVANCE_MS;
    do {
      if (!this.openCall) {
        const stop = exact ? engine.runUntil(cycle) : engine.runPast(cycle);
        if (stop.reason === 'limit') return undefined;
        if (stop.reason === 'fault') {
          return { status: 'fault', fault: describeFault(engine, stop.fault) };
        }
        this.openCall = stop;
      }
      const { service, pc } = this.openCall;
      const problem = this.architecture.stateProblem?.(engine, engine.machine);
      if (problem) return { status: 'fault', fault: describeTrap(engine, 'illegal', problem, pc) };
      try {
        const ending = host.serve(service);
        this.openCall = undefined;
        if (ending) return this.outcomeOf(ending, pc);
        if (pausesAtCalls) return undefined;
      } catch (error) {
        if (!(error instanceof InputNeeded)) throw error;
        await untilAborted(host.input.waitFor(error.length), options.signal);
      }
    } while (
      !options.signal?.aborted &&
      (this.openCall || (engine.cycle < cycle && performance.now() < deadline))
    );
    return undefined;
  }

  notice(message: string): void {
    if (this.notices.has(message) || this.notices.size >= MOST_NOTICES) return;
    this.notices.add(message);
    this.options.onNotice?.(message);
  }

  /** Closes the host's side of the program's files. */
  close(): void {
    this.host.descriptors.release();
    this.connections?.close();
  }

  private outcomeOf(ending: Ending, pc: number): Outcome {
    if ('exitCode' in ending) return { status: 'exited', exitCode: ending.exitCode };
    return { status: 'fault', fault: describeTrap(this.engine, ending.trap, ending.problem, pc) };
  }

  private region(edge: 'begin' | 'end', name: string): void {
    if (this.regions[edge](name)) {
      this.observers.forEach((each) => each.region?.(edge, name, this));
    } else if (edge === 'begin') {
      this.notice(`Only the first ${MOST_REGIONS} region names are counted.`);
    } else {
      this.notice(`The program ended the region ${JSON.stringify(name)}, which was not open.`);
    }
  }
}
