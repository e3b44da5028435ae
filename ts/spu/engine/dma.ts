// The queue of transfers between the local store and main memory. They share one bus and end in
// order, so a fence or a barrier always holds. Data moves when a transfer is found to have ended:
// a program that does not wait for its buffer reads the old bytes, as it might on the chip.

import { records } from '../../engine/snapshot.js';
import type { Image } from '../../image/image.js';
import type { SpuMachine } from '../../machine/spu.js';
import { hex } from '../../text.js';

export const Command = { put: 0x20, get: 0x40, list: 0x04 } as const;
const ORDERINGS = [0, 1, 2];
const BARRIERS = [0xc0, 0xc8, 0xcc];
const LARGEST_TRANSFER = 16 * 1024;
const LIST_ELEMENT_BYTES = 8;
/** The bus moves aligned packets of this size, however few of their bytes are wanted. */
const PACKET_BYTES = 128;
const MOVE_WORDS = 4;

export interface Request {
  readonly command: number;
  readonly local: number;
  /** For a list, its place in the local store. */
  readonly effective: number;
  readonly size: number;
}

type Move = readonly [to: number, from: number, size: number];

interface Queued {
  readonly tag: number;
  readonly end: number;
  readonly moves: Move[];
}

export class Dma {
  private queue: Queued[] = [];
  private busFree = 0;

  constructor(
    private readonly image: Image,
    private readonly machine: SpuMachine,
    private readonly memory: Uint8Array,
  ) {}

  get room(): number {
    return Math.max(0, this.machine.dma.queue - this.queue.length);
  }

  /** The cycle from which the queue has room. */
  get roomAt(): number {
    return this.queue.at(-this.machine.dma.queue)?.end ?? 0;
  }

  /** A bit for each tag that has a transfer under way. */
  get busyTags(): number {
    return this.queue.reduce((tags, { tag }) => tags | (1 << tag), 0);
  }

  /** The cycle from which no transfer has any of these tags, which are bits. */
  idleAt(tags: number): number {
    return this.queue.findLast(({ tag }) => (tags >> tag) & 1)?.end ?? 0;
  }

  catchUp(now: number): void {
    while (this.queue.length > 0 && this.queue[0].end <= now) {
      for (const [to, from, size] of this.queue.shift()!.moves)
        this.memory.copyWithin(to, from, from + size);
    }
  }

  /** What a request would move, or what is wrong with it. */
  plan(request: Request): Move[] | string {
    const { command } = request;
    if (BARRIERS.includes(command)) return [];
    const direction = command & ~7;
    if (
      (direction !== Command.put && direction !== Command.get) ||
      !ORDERINGS.includes(command & 3)
    ) {
      return `DMA command 0x${command.toString(16)} is not a get, a put, a list of them or a barrier`;
    }
    const elements = command & Command.list ? this.elementsOf(request) : [request];
    if (typeof elements === 'string') return elements;
    const moves: Move[] = [];
    for (const { local, effective, size } of elements.filter(({ size }) => size > 0)) {
      const move: Move =
        direction === Command.get ? [local, effective, size] : [effective, local, size];
      const problem = this.problemWith(move, local, effective);
      if (problem)
        return `DMA of ${size} bytes from ${hex(move[1])} to ${hex(move[0])}: ${problem}`;
      moves.push(move);
    }
    return moves;
  }

  start(moves: Move[], tag: number, now: number): void {
    const { bandwidth, latency } = this.machine.dma;
    this.busFree = Math.max(this.busFree, now);
    for (const [to, from, size] of moves) {
      const packets = Math.ceil(((Math.max(to, from) % PACKET_BYTES) + size) / PACKET_BYTES);
      this.busFree += Math.ceil((packets * PACKET_BYTES) / bandwidth);
    }
    const end = Math.max(this.busFree + latency, this.queue.at(-1)?.end ?? 0);
    this.queue.push({ tag, end, moves });
  }

  /** `commands` is when the bus is free, and each tag and end. A move follows its command's index. */
  save(): Record<'commands' | 'moves', Float64Array> {
    const { queue, busFree } = this;
    return {
      commands: Float64Array.of(busFree, ...queue.flatMap(({ tag, end }) => [tag, end])),
      moves: Float64Array.from(
        queue.flatMap(({ moves }, index) => moves.flatMap((move) => [index, ...move])),
      ),
    };
  }

  /** Returns false for a state that no run could have saved. */
  restore(commands: Float64Array, moves: Float64Array): boolean {
    this.busFree = commands[0];
    this.queue = records(commands.subarray(1), 2).map(([tag, end]) => ({ tag, end, moves: [] }));
    return (
      commands.length % 2 === 1 &&
      moves.length % MOVE_WORDS === 0 &&
      records(moves, MOVE_WORDS).every(([index, to, from, size]) => {
        const move: Move = [to, from, size];
        return !this.problemWith(move) && this.queue[index]?.moves.push(move);
      })
    );
  }

  private elementsOf({ local, effective: list, size: listBytes }: Request) {
    const { localStore } = this.machine;
    if (
      (list | listBytes) % LIST_ELEMENT_BYTES !== 0 ||
      listBytes > LARGEST_TRANSFER ||
      list + listBytes > localStore
    ) {
      return `DMA list of ${listBytes} bytes at ${hex(list)}: it must be whole, aligned elements in the local store`;
    }
    const view = new DataView(this.memory.buffer);
    const elements = [];
    for (let at = list, next = local & -16; at < list + listBytes; at += LIST_ELEMENT_BYTES) {
      if (view.getInt32(at) < 0)
        return "DMA list asks to stall and notify, which pelsim's SPU cannot";
      const [size, effective] = [view.getUint16(at + 2), view.getUint32(at + 4)];
      elements.push({ local: next + (effective & 15), effective, size });
      next += (size + 15) & -16;
    }
    return elements;
  }

  private problemWith(
    [to, from, size]: Move,
    local = Math.min(to, from),
    effective = Math.max(to, from),
  ): string | undefined {
    const { stack, statics } = this.image;
    if (![1, 2, 4, 8].includes(size) && (size % 16 !== 0 || size <= 0 || size > LARGEST_TRANSFER)) {
      return 'the size must be 1, 2, 4, 8, or a multiple of 16 up to 16384';
    }
    if (to % Math.min(size, 16) !== 0 || to % 16 !== from % 16) {
      return `both addresses must be multiples of ${Math.min(size, 16)}, and end in the same four bits`;
    }
    if (effective < statics.start || effective + size > statics.end) {
      return "the effective address is outside the program's main memory";
    }
    if (local < 0 || local + size > this.machine.localStore)
      return 'it runs past the end of the local store';
    return to < stack.start ? 'it would overwrite code' : undefined;
  }
}
