// Random machines and programs for comparing the engines. The programs obey no scheduling rule, so
// results are read early, collide and overflow the write-backs.
import { link } from '../../ts/asm/link.js';
import { CoreRegister, InterruptSource } from '../../ts/chip/registers.js';
import { Mmio, MMIO_BASE } from '../../ts/isa/mmio.js';
import { isAvailable, slotsSpanned, unitClasses } from '../../ts/isa/operation.js';
import { operationNamed, operationsByName } from '../../ts/isa/operations.js';
import { unitOf } from '../../ts/machine/machine.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { findOperation, ownOperationsOf } from '../../ts/machine/own/operations.js';

export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const word = () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (again ^ (again >>> 16)) >>> 0;
  };
  const between = (least, greatest) => least + (word() % (greatest - least + 1));
  const pick = (choices) => choices[between(0, choices.length - 1)];
  return { word, between, pick, chance: (share) => word() < share * 2 ** 32 };
}

export function randomMachine({ pick, between, chance }) {
  const machine = pick(['tm3270', 'tm3270', 'tm3270', 'tm3260', 'pnx1300', 'cpu64-rfu']);
  const set = { 'memory.size': 16 * 2 ** 20, 'rfu.bits': 300, 'rfu.setLatency': pick([3, 240]) };
  if (chance(0.15)) return resolveMachine({ machine, set });
  for (const cache of ['icache', 'dcache']) {
    const [line, ways] = [pick([32, 64, 128, 256]), pick([1, 2, 4, 6, 8])];
    set[`${cache}.line`] = line;
    set[`${cache}.ways`] = ways;
    set[`${cache}.size`] = line * ways * pick([2, 4, 16, 64]);
    set[`${cache}.replacement`] = ways > 1 ? pick(['lru', 'hierarchical']) : 'lru';
  }
  Object.assign(set, {
    'icache.chunkStall': chance(0.7),
    'dcache.writeMiss': pick(['allocate', 'fetch']),
    'dcache.writeBuffer': pick([0, 4, 6, 12]),
    'dcache.prefetch': chance(0.7),
    'dcache.prefetchQueue': between(1, 8),
    'dcache.bankConflicts': chance(0.3),
    'memory.delay': pick([0, 0, 7, 100]),
    'memory.activate': pick([0, 3]),
    'memory.banks': pick([1, 4, 8]),
    writeBacks: pick([2, 3, 5, 5]),
    unalignedAccess: chance(0.7),
    'units.branch.latency': between(1, 6),
  });
  for (const unit of ['alu', 'shifter', 'dspalu', 'mul', 'load']) {
    if (chance(0.3)) set[`units.${unit}.latency`] = between(1, 7);
  }
  return resolveMachine({ machine, set });
}

// Registers that random operations never write.
const [POINTERS, TARGETS, DEVICES] = [
  [10, 11, 12],
  [13, 14],
  [15, 16, 17],
];
const [BASE, MASK, OFFSET, SMALL, SIZE] = [18, 19, 20, 21, 22];
const DATA_BYTES = 0x10000;
const MARGIN = 0x1000;
const EDGES = [
  0, 1, 8, 31, 32, 33, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000,
];
const FLOATS = [0xffffffff, 0x3f800000, 0x7f800000, 0xff800000, 0x7fc00000, 0x00800000, 0x4f000000];
const MEMORY_UNITS = ['load', 'store', 'cache', 'loadFrac', 'superLoad'];
const COMMON = ['iadd', 'isub', 'igtr', 'bitxor', 'asri', 'uimm', 'ld32d', 'uld8d', 'h_st32d'];

class ProgramMaker {
  constructor(random, machine) {
    this.random = random;
    this.machine = machine;
    this.available = [...operationsByName.values(), ...ownOperationsOf(machine)].filter(
      (operation) =>
        isAvailable(operation, machine.isa) && unitOf(machine, operation).slots.length > 0,
    );
    this.labels = Array.from({ length: random.between(2, 12) }, (_, index) => `.L${index}`);
    // Few registers make many hazards, and many fill the translator's register cache.
    this.lastRegister = 30 + random.pick([5, 12, 40]);
    this.memoryShare = random.pick([0.1, 0.3, 0.6]);
    this.guardShare = random.pick([0, 0.2, 0.5]);
  }

  anyRegister = () => this.random.between(30, this.lastRegister);
  anySource = () =>
    this.random.chance(0.1) ? this.random.pick([0, 1, SMALL]) : this.anyRegister();
  anyLabel = () => ({ symbol: this.random.pick(this.labels), addend: 0 });

  anyWord() {
    const { chance, pick, word } = this.random;
    return chance(0.4) ? pick([...EDGES, ...FLOATS]) : word();
  }

  chooseOperation() {
    const { chance, pick } = this.random;
    const among = (units) => pick(this.available.filter(({ unit }) => units.includes(unit)));
    if (chance(0.03)) return among(['branch']);
    if (chance(this.memoryShare)) return among(chance(0.9) ? ['load', 'store'] : MEMORY_UNITS);
    if (chance(0.4)) return operationNamed(pick(COMMON));
    const others = unitClasses.filter((unit) => unit !== 'branch' && !MEMORY_UNITS.includes(unit));
    return among(others);
  }

  /** Gives accesses and jumps operands that mostly lead somewhere. */
  aim(issue) {
    const { chance, pick, between } = this.random;
    const { operation, sources } = issue;
    const writes = operation.unit === 'store' || operation.name.endsWith('_set');
    if (operation.name === 'hostcall') {
      issue.modifier = { service: pick(['wasi.sched_yield', 'wasi.fd_sync']) };
    } else if (operation.unit === 'branch') {
      issue.guard = this.anyRegister();
      if (operation.modifier) issue.modifier = this.anyLabel();
      else if (sources.length > 0) sources[1] = pick(TARGETS);
    } else if (operation.name.endsWith('32d') && chance(0.05)) {
      sources[writes ? 1 : 0] = pick(DEVICES);
      issue.modifier = 4 * between(0, 2);
      if (writes) sources[0] = pick([...POINTERS, ...TARGETS, SIZE, 0, 1]);
    } else if (MEMORY_UNITS.includes(operation.unit) && (writes || chance(0.95))) {
      sources[writes ? 1 : 0] = pick(POINTERS);
      if (!writes && sources.length > 1 && operation.unit !== 'loadFrac') sources[1] = SMALL;
      if (operation.modifier && chance(0.7))
        issue.modifier = Math.max(4, operation.modifier.scale) * between(0, 4);
    }
    return issue;
  }

  randomIssue() {
    const { chance, pick, between } = this.random;
    if (chance(0.04)) return this.issue('bitand', [this.anyRegister(), MASK], [OFFSET]);
    if (chance(0.04)) return this.issue('iadd', [BASE, OFFSET], [pick(POINTERS)]);
    if (chance(0.01)) return this.issue('uimm', [], [pick(TARGETS)], this.anyLabel());
    if (chance(0.02)) return this.issue('uimm', [], [SMALL], between(0, 40));
    const operation = this.chooseOperation();
    const { least = 0, greatest = 0, scale = 1 } = operation.modifier ?? {};
    const isWord = greatest > 0xffff;
    const issue = this.issue(
      operation.name,
      Array.from({ length: operation.sources }, this.anySource),
      Array.from({ length: operation.results }, this.anyRegister),
      isWord ? this.anyWord() : scale * between(least / scale, greatest / scale),
    );
    if (!isWord && chance(this.guardShare)) issue.guard = this.anySource();
    return this.aim(issue);
  }

  issue(name, sources, results, modifier = 0) {
    const operation = findOperation(this.machine, name);
    const slot = this.random.pick(unitOf(this.machine, operation).slots);
    return { operation, slot, guard: 1, sources, results, modifier };
  }

  randomInstruction() {
    const [issues, taken] = [[], new Set()];
    for (let tries = this.random.between(0, 8); tries > 0; tries--) {
      const issue = this.randomIssue();
      const slots = [issue.slot, issue.slot + slotsSpanned(issue.operation.unit) - 1];
      if (slots.some((slot) => taken.has(slot))) continue;
      slots.forEach((slot) => taken.add(slot));
      issues.push(issue);
    }
    return { labels: [], issues: issues.sort((a, b) => a.slot - b.slot) };
  }

  prologue() {
    const { pick, between } = this.random;
    const data = { symbol: 'data', addend: MARGIN };
    const devices = [
      Mmio.prefetchRegions + 16 * between(0, 3),
      Mmio.dcacheLockControl,
      pick([Mmio.icacheLockControl, Mmio.icacheLockAddress]),
    ];
    const values = [
      ...[BASE, ...POINTERS].map((register) => [register, data]),
      ...TARGETS.map((register) => [register, this.anyLabel()]),
      ...DEVICES.map((register, index) => [register, MMIO_BASE + devices[index]]),
      [MASK, pick([0x1f, 0x3fc, 0xfff, DATA_BYTES - 1, DATA_BYTES - 4])],
      [SIZE, pick([128, 700])],
    ];
    for (let register = 30; register <= this.lastRegister; register++) {
      values.push([register, this.anyWord()]);
    }
    return values.map(([register, value]) => this.alone('uimm', [register], value));
  }

  /** Gives exceptions somewhere to go, and starts a timer that interrupts whenever PCSW allows. */
  events() {
    const { between, pick } = this.random;
    const { EXCVEC, INTVEC0, ISETTING0, IMASK, TIMER1_TMODULUS, TIMER1_TCTL } = CoreRegister;
    const source = InterruptSource.TIMER1;
    const words = [
      [EXCVEC, this.anyLabel()],
      [INTVEC0 + 4 * source, this.anyLabel()],
      [ISETTING0, pick([0, 7]) << (4 * source)],
      [IMASK, 1 << source],
      [TIMER1_TMODULUS, between(1, 2000)],
      [TIMER1_TCTL, pick([0, 1, 1])],
    ];
    return words.flatMap(([offset, word]) => [
      this.alone('uimm', [30], MMIO_BASE + offset),
      this.alone('uimm', [31], word),
      { labels: [], issues: [this.issue('h_st32d', [31, 30], [])] },
    ]);
  }

  alone(name, results, modifier) {
    return { labels: [], issues: [this.issue(name, [], results, modifier)] };
  }

  make() {
    const empty = () => Array.from({ length: 8 }, () => ({ labels: [], issues: [] }));
    const instructions = [...this.events(), ...this.prologue(), ...empty()];
    instructions[0].labels.push('main');
    for (const label of this.labels) {
      const length = this.random.pick([2, 8, 20, 90]);
      const run = Array.from({ length }, () => this.randomInstruction());
      run[0].labels.push(label);
      instructions.push(...run);
    }
    instructions.push(this.alone('jmpi', [], { symbol: this.labels[0], addend: 0 }), ...empty());
    const bytes = Uint8Array.from({ length: DATA_BYTES + 2 * MARGIN }, this.random.word);
    const labels = [{ name: 'data', offset: 0 }];
    const object = {
      name: 'random',
      code: [{ name: 'main', instructions }],
      data: [{ alignment: 256, bytes, labels, relocations: [] }],
      globals: ['main'],
      bigEndian: this.random.chance(0.25),
    };
    const used = instructions.flatMap(({ issues }) => issues.map(({ operation }) => operation));
    return { image: link([object], this.machine), used };
  }
}

/** An endless program, and the operations in it. It may fault. */
export const randomProgram = (random, machine) => new ProgramMaker(random, machine).make();
