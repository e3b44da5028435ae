// Seeded programs that use every instruction of the superscalar host, and machines to run them on.
import { poolNames, superscalarIsas } from '../../ts/machine/superscalar.js';
import { formatInstruction } from '../../ts/superscalar/asm/print.js';
import { operations, whyAbsent } from '../../ts/superscalar/isa/operations.js';
import { bitStream, riscImage, riscMachine, setMode, stream } from '../support/superscalar.js';

const DATA_WORDS = 1024;
/** Zeroes, ones, denormals, halves, the edges of the integers, infinities and NaNs. */
const EDGES = [
  ...[0, 0, 1, -1, -1, 2, 31, 0x7fffffff, 0x80000000, 0x3f800000, 0x3f000000, 0xbfc00000],
  ...[0x40200000, 0x4f000000, 0x7f800000, 0xff800000, 0x7fc00000, 0x7f800001, 0x00800000],
  ...[0x3ff00000, 0x3fe00000, 0xc0040000, 0x41e00000, 0x7ff00000, 0x7ff80000, 0x00100000],
];

export function randomSuperscalar({ pick, between, chance }) {
  const set = { isa: pick(superscalarIsas) };
  const choices = {
    'issue.width': [1, 2, 3, 8],
    'issue.window': [1, 4, 64],
    'issue.memoryQueue': [1, 2, 32],
    'branch.counters': [1, 8],
    'branch.targets': [1, 8],
    'branch.returnStack': [1, 3],
    'branch.penalty': [0, 7],
    'dcache.size': [512, 1024],
    'dcache.ways': [2, 4],
    'dcache.line': [64],
    'dcache.latency': [2, 3],
    'dcache.ports': [1, 4],
    'dcache.misses': [1, 2],
    'l2.size': [1024, 2048],
    'memory.kind': ['page'],
    'stream.width': [4, 64],
  };
  for (const [key, values] of Object.entries(choices)) if (chance(0.5)) set[key] = pick(values);
  for (const pool of poolNames) if (chance(0.3)) set[`count.${pool}`] = between(1, 3);
  for (const name of ['multiply', 'floatAdd', 'divide']) {
    if (chance(0.3)) set[`latency.${name}`] = between(1, 6);
    if (chance(0.3)) set[`recovery.${name}`] = between(1, 6);
  }
  return riscMachine(set);
}

/** x8 points at the data and x9 counts. x1 and x2 take addresses, so no result depends on one. */
function operandOf({ pick, between, chance }, { kind, name, pieces, isSigned }, operation) {
  if (name === 'address') return 'x8';
  if (kind === 'x' || kind === 'either') {
    const holdsAddress = name === 'd' && /auipc|jal|alignaddr/.test(operation.name);
    return holdsAddress ? 'x1' : `x${chance(0.05) ? 0 : between(10, 21)}`;
  }
  if (kind === 'f') return `f${between(0, 11)}`;
  if (kind === 'xmm') return `xmm${between(0, 7)}`;
  if (kind === 'relative') return '1f';
  if (kind === 'control') return pick(['mscratch', 'mtval', 'cycle', 'instret', 'timer']);
  if (kind === 'rounding') {
    return /^fcvt\.w/.test(operation.name) ? pick(['rne', 'rtz', 'rdn', 'rup', 'rmm', '']) : '';
  }
  if (name === 'offset') return String(pick([0, 4, 8, 3, 30, 4 * between(-256, 250)]));
  const bits = pieces.reduce((sum, [, width]) => sum + width, 0);
  if (operation.extension === 'csi') return String(between(0, Math.min(2, 2 ** bits - 1)));
  return String(between(0, 2 ** bits - 1) - (isSigned ? 2 ** (bits - 1) : 0));
}

function describeStreams({ pick, between, chance }) {
  const size = pick([1, 2, 4]);
  const float = size === 4 && chance(0.7);
  const sets = [0, 1, 2].flatMap((set) => {
    const format = {
      size,
      float,
      signed: chance(0.5),
      saturate: chance(0.5),
      shift: between(-2, 2),
    };
    const shape = {
      rows: between(1, 8),
      rowStride: 4 * between(-9, 9),
      stride: size * between(0, 2),
    };
    const place = () => `data + ${4 * between(200, 800)}`;
    return [stream(set, place(), 8, { ...format, ...shape }), bitStream(set, place(), 400)];
  });
  return [...sets, setMode(between(0, 7) * 2 ** 29)].join('\n');
}

function statementOf(random, operation, choices) {
  const { name, unit, operands } = operation;
  const texts = operands.map((operand) => operandOf(random, operand, operation));
  const filler = () => {
    const plain = choices.filter(({ unit }) => unit === 'alu');
    return statementOf(random, random.pick(plain), choices);
  };
  if (name === 'jalr')
    return `la x2, 1f + 4; jalr ${random.pick(['x0', 'x1'])}, -4(x2); ${filler()}; 1:`;
  if (name === 'jal' && random.chance(0.5)) return 'jal x1, 2f; j 1f; 2: ret; 1:';
  if (name === 'ecall') return 'hostcall wasi.sched_yield';
  const text = formatInstruction(operation, texts);
  if (unit === 'branch') return `${text}; ${filler()}; 1:`;
  return unit === 'stream' ? `${describeStreams(random)}\n${text}` : text;
}

/** A loop over random instructions, which leaves its results in x10 to x21, f0 to f11 and `data`. */
export function randomLoop(random, choices, length) {
  const { pick, between, chance, word } = random;
  const offset = () => 4 * between(-256, 250);
  const reload = () =>
    pick([`lw x${between(10, 21)}`, `flw f${between(0, 11)}`, `fld f${between(0, 11)}`]) +
    `, ${offset()}(x8)`;
  const keep = () =>
    `${pick([`sw x${between(10, 21)}`, `fsd f${between(0, 11)}`])}, ${offset()}(x8)`;
  const body = Array.from({ length }, () => {
    const around = [reload, keep].filter(() => chance(0.4)).map((make) => make());
    return [...around, statementOf(random, pick(choices), choices)].join('\n');
  });
  const words = Array.from({ length: DATA_WORDS }, () => (chance(0.5) ? pick(EDGES) : word()));
  const clear = Array.from(
    { length: 12 },
    (_, n) => `li x${10 + n}, ${n}; fcvt.d.w f${n}, x${10 + n}`,
  );
  return {
    code: `${clear.join('\n')}\nla x8, data + ${2 * DATA_WORDS}; li x9, 4
      again:\n${body.join('\n')}\naddi x9, x9, -1; beqz x9, 1f; j again; 1:`,
    data: `.data\n.balign 64\ndata: .word ${words.join(', ')}`,
  };
}

/** A float exception would come again, so the handler turns those off. */
const HANDLER = `handler: csrr x4, mcause; li x3, 24; bleu x4, x3, 1f; bltz x4, 1f
  csi_mt_ssr_pacc x0, 0, 0; 1: mret`;

export function randomRiscProgram(random, machine) {
  const present = operations.filter((operation) => !whyAbsent(operation, machine));
  const usable = present.filter(({ name }) => name !== 'ebreak' && name !== 'mret');
  const own = usable.filter(({ extension }) => extension);
  const { code, data } = randomLoop(random, [...usable, ...own, ...own], 120);
  const handler = machine.isa === 'rv32-csi' ? HANDLER : 'handler: mret';
  const ending = random.pick(['ebreak', 'sw x0, 0(x0)', 'jr x0', '.word 0']);
  const source = `main: la x1, handler; csrw mtvec, x1; csrsi mstatus, 8
    li x1, ${random.between(1, 900)}; csrw timer, x1\n${code}\n${ending}\n${handler}\n${data}`;
  return { source, image: riscImage(source, machine) };
}
