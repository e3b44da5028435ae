import type { Engine } from '../engine/engine.js';
import { countExecutions, type Executions } from '../engine/probe.js';

/** In numbers. A log of this length stays in the host's caches until it is read. */
const LOG_LENGTH = 2 ** 16;

type Listener = (records: Float64Array) => void;

/** An engine has one probe, and draining it takes the records. This lets several tools read it. */
export class SharedProbe {
  private static readonly ofEngine = new WeakMap<Engine, SharedProbe>();
  /** The cycles in which the log should reach `LOG_LENGTH`, at its latest rate. */
  longestSlice = Infinity;
  private drainedAt: number;
  private readonly listeners = new Set<Listener>();
  /** What had run before the probe was last started, which makes the engine forget it. */
  private readonly earlier = new Map<number, Executions>();

  private constructor(private readonly engine: Engine) {
    engine.startProbe();
    this.drainedAt = engine.cycle;
  }

  /** The first call for an engine starts its probe. */
  static of(engine: Engine): SharedProbe {
    if (!this.ofEngine.has(engine)) this.ofEngine.set(engine, new SharedProbe(engine));
    return this.ofEngine.get(engine)!;
  }

  /** The listener hears what happens from now on, until the returned function is called. */
  listen(listener: Listener): () => void {
    this.drain();
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  drain(): void {
    const records = this.engine.drainProbe();
    const cycles = this.engine.cycle - this.drainedAt;
    if (cycles > 0) this.longestSlice = Math.ceil((cycles * LOG_LENGTH) / (records.length + 1));
    this.drainedAt = this.engine.cycle;
    for (const listener of this.listeners) listener(records);
  }

  logAccesses(accesses: boolean): void {
    this.drain();
    for (const [address, executions] of this.executions()) this.earlier.set(address, executions);
    this.engine.startProbe({ accesses });
  }

  executions(): Map<number, Executions> {
    const all = this.engine.executions();
    for (const [address, { count, chunkStalls, costs }] of this.earlier) {
      countExecutions(all, address, count, chunkStalls, costs);
    }
    return all;
  }
}
