// Random SPU machines and programs for comparing the engines.
import { extensionNames, spuUnits } from '../../ts/machine/spu.js';
import { formatInstruction } from '../../ts/spu/asm/print.js';
import { operations, whyAbsent } from '../../ts/spu/isa/operations.js';
import { spuImage, spuMachine } from '../support/spu.js';

const BYTES = [0, 0, 1, 3, 7, 0x10, 0x1f, 0x3f, 0x40, 0x7f, 0x80, 0x80, 0xc0, 0xff, 0xff];
const LENGTH = 200;
/** The random instructions leave these registers alone. */
const [TARGET, BUFFER, OFFSET, PARAMETER] = ['$20', '$21', '$22', '$23'];

export function randomQuad({ pick, word, chance }) {
  const isNoise = chance(0.5);
  return Buffer.from(Array.from({ length: 16 }, () => (isNoise ? word() : pick(BYTES))));
}

const noise = (random, count) =>
  Array.from({ length: count }, () => `.byte ${randomQuad(random).join()}`);

export function randomNumber({ between }, { least, greatest, scale }) {
  const step = Math.abs(scale);
  return least + step * between(0, (greatest - least) / step);
}

export function randomSpu({ pick, between, chance }) {
  const set = {
    localStore: pick(['32K', '256K']),
    'issue.model': pick(['pipes', 'cellsim']),
    'issue.rate': pick([1, 1.4, 1.75, 2]),
    'branch.penalty': pick([0, 3, 18]),
    'branch.hintDistance': pick([1, 2, 8]),
    'branch.hintLatency': pick([1, 15, 40]),
    'dma.latency': pick([0, 30, 290]),
    'dma.queue': pick([1, 2, 16]),
  };
  for (const name of extensionNames) set[`extensions.${name}`] = chance(0.7);
  for (const unit of spuUnits) if (chance(0.3)) set[`latency.${unit}`] = between(1, 20);
  return spuMachine(set);
}

function transfer({ pick, between }, changes = {}) {
  const parameters = {
    MFC_LSA: `buffer+${16 * between(0, 16)}`,
    MFC_EAL: `far+${16 * between(0, 16)}`,
    MFC_Size: pick([0, 4, 16, 256]),
    MFC_TagID: between(0, 2),
    MFC_Cmd: pick([0x20, 0x40, 0x42]),
    ...changes,
  };
  return Object.entries(parameters)
    .map(
      ([channel, value]) =>
        `ilhu ${PARAMETER},${value}@h; iohl ${PARAMETER},${value}@l; wrch $${channel},${PARAMETER}`,
    )
    .join('; ');
}

function channelUse(random, name, register) {
  const { pick, between, chance } = random;
  if (name === 'rchcnt')
    return `rchcnt ${register},$${pick(['MFC_Cmd', 'MFC_RdTagStat', 'MFC_LSA'])}`;
  if (name === 'wrch') return chance(0.2) ? `wrch $SPU_WrDec,${register}` : transfer(random);
  if (chance(0.3)) return `rdch ${register},$${pick(['SPU_RdDec', 'MFC_RdTagMask'])}`;
  return (
    `il ${PARAMETER},${between(1, 7)}; wrch $MFC_WrTagMask,${PARAMETER}; il ${PARAMETER},${between(0, 2)}; ` +
    `wrch $MFC_WrTagUpdate,${PARAMETER}; rdch ${register},$MFC_RdTagStat`
  );
}

/** Transfers of every kind, with waits between them. A few are mistakes. */
export function randomDmaProgram(random, machine) {
  const { pick, between, chance } = random;
  const element = () => {
    const size = chance(0.005) ? pick([3, 24, 2 ** 31]) : pick([0, 1, 2, 8, 16, 144]);
    return `.word ${size}, far+${16 * between(0, 16) + (size < 16 ? pick([0, 8]) : 0)}`;
  };
  const list = () => ({
    MFC_EAL: `list+${8 * between(0, 4)}`,
    MFC_Size: 8 * between(0, 4),
    MFC_Cmd: pick([0x24, 0x44, 0x46]),
  });
  const mistake = () =>
    pick([
      { MFC_LSA: pick([0, 'buffer+4', machine.localStore - 16]) },
      { MFC_EAL: pick(['buffer', 'far+2', 'far+100000', 0x7ffffff0]) },
      { MFC_Size: pick([3, 24, 16400]) },
      { MFC_Cmd: pick([0x43, 0x48, 0xd0, 0x44]) },
      { ...list(), MFC_Size: pick([4, 16392]) },
    ]);
  const statements = Array.from({ length: 30 }, () => {
    if (chance(0.4)) return channelUse(random, pick(['rdch', 'rchcnt']), `$${between(2, 5)}`);
    if (chance(0.2)) return `mpy $${between(2, 5)},$${between(2, 5)},$${between(2, 5)}`;
    if (chance(0.04)) return transfer(random, mistake());
    return transfer(random, pick([{}, list(), { MFC_Cmd: pick([0x21, 0xc0, 0xc8, 0xcc]) }]));
  });
  const source = [
    ...['main:', ...statements, 'br main', '.data', 'buffer:', ...noise(random, 60)],
    ...[
      'list:',
      ...Array.from({ length: 8 }, element),
      '.section ._ea',
      'far:',
      ...noise(random, 40),
    ],
  ];
  return spuImage(source.join('\n'), machine);
}

function statement(random, operation, index) {
  const { between, chance, pick } = random;
  const { name, operands, unit } = operation;
  const register = () => `$${between(2, 13)}`;
  if (unit === 'channel') return channelUse(random, name, register());
  if (name === 'stop') return 'hostcall wasi.sched_yield';
  // A few of these are wild, and fault.
  const isWild = chance(0.01);
  if (/^h(eq|l?gt)i?$/.test(name) && !isWild)
    return `${name} ${OFFSET},${name.endsWith('i') ? 400 : BUFFER}`;
  const target = `at${Math.min(LENGTH - 1, Math.max(0, index + between(chance(0.15) ? -9 : 1, 9)))}`;
  const isIndirect = /^(bi|hbr$)/.test(name);
  const texts = operands.map((operand) => {
    if (operand.kind === 'register') {
      if (isWild || (operand.name !== 'a' && operand.name !== 'b')) return register();
      if (isIndirect) return TARGET;
      return name.startsWith('stq') ? (operand.name === 'a' ? BUFFER : OFFSET) : register();
    }
    if (/^(br|hbr)/.test(name)) return operand.name === 'm' ? `branch${index}` : target;
    if (/^(lq|stq)[ar]/.test(name)) return `buffer+${4 * between(0, 100)}`;
    return name.startsWith('stq') ? 16 * between(0, 20) : randomNumber(random, operand);
  });
  const text = `${isIndirect && !isWild ? `ila ${TARGET},${target}; ` : ''}${formatInstruction(operation, texts)}`;
  if (!/^hbr[ar]?$/.test(name)) return text;
  const filler = `ai ${register()},${register()},1; `.repeat(between(0, 10));
  return `${text}; ${filler}branch${index}: ${pick(['br ', `brz ${register()},`, `brhnz ${register()},`])}${chance(0.8) ? target : `at${index + 1}`}`;
}

export function randomSpuProgram(random, machine) {
  const available = operations.filter((operation) => !whyAbsent(operation, machine));
  const frequent = available.filter(({ name }) => /^(hbr[ar]?|wrch|rdch|lqd|lqa)$/.test(name));
  const used = Array.from({ length: LENGTH }, () =>
    random.pick(random.chance(0.15) ? frequent : available),
  );
  const source = [
    `main: ila ${BUFFER},buffer; il ${OFFSET},${random.between(0, 300)}`,
    ...Array.from({ length: 12 }, (_, index) => `lqd $${2 + index},${16 * index}(${BUFFER})`),
    ...used.map((operation, index) => `at${index}: ${statement(random, operation, index)}`),
    `at${LENGTH}: br main`,
    ...['.data', 'buffer:', ...noise(random, 40), '.section ._ea', 'far:', ...noise(random, 40)],
  ];
  return { image: spuImage(source.join('\n'), machine), used };
}
