// Short runs that between them use everything that a checkpoint holds. They are assembly, so that
// their cycles do not depend on the compiler.
import { Control, MediaRegister } from '../../ts/chip/media/registers.js';
import { MMIO_BASE } from '../../ts/isa/mmio.js';
import { nops, RETURN } from './assembly.js';
import { counting, everyCycles, wavOf } from './chip.js';
import { stream } from './superscalar.js';

const store = (address, value) =>
  `uimm(${address}) -> r10, uimm(${value}) -> r11; nop, nop, nop, st32d(0) r10 r11;`;

/** Folds 2 KB at `table` into r30, `passes` times, and writes each new sum back. */
const fold = (passes, extra = '') => `
       uimm(${passes}) -> r20, uimm(12345) -> r30;
pass:  uimm(table) -> r21, uimm(64) -> r22;
word:  igtri(1) r22 -> r23, isubi(1) r22 -> r22, iaddi(32) r21 -> r21, nop, ld32 r21 -> r24;
       roli(5) r30 -> r30; ${extra} ${nops(4)}
       iadd r30 r24 -> r30, IF r23 jmpi(word);
       iaddi(1) r30 -> r30, nop, nop, st32d(-32) r21 r30; ${nops(4)}
       igtri(1) r20 -> r23, isubi(1) r20 -> r20;
       nop, IF r23 jmpi(pass); ${nops(5)}`;

const EXIT = `iimm(127) -> r5; bitand r5 r30 -> r5; ${RETURN} .common table, 2048, 128`;

const WRITE_NAME = `iadd r0 r31 -> r5, uimm(vector) -> r6, iimm(1) -> r7, uimm(answer) -> r8;
       hostcall(wasi.fd_write);`;

const withFile = `
main:  isubi(64) r4 -> r4, iimm(0x42) -> r10, uimm(answer) -> r11;
       nop, nop, nop, st32d(16) r4 r1;
       nop, nop, nop, st32d(20) r4 r10;
       nop, nop, nop, st32d(40) r4 r11;
       iimm(3) -> r5, iimm(0) -> r6, uimm(name) -> r7, iimm(7) -> r8;
       hostcall(wasi.path_open);
       nop, nop, nop, nop, ld32 r11 -> r31; ${nops(4)}
       ${WRITE_NAME}
       uimm(name) -> r5; hostcall(pelsim.region_begin);
       ${fold(6)}
       uimm(name) -> r5; hostcall(pelsim.region_end);
       ${WRITE_NAME}
       ${EXIT}
       .data
vector: .word name, 7
answer: .word 0
name:  .asciz "log.txt"`;

const unitSettings = {
  VI_BASE1: 'table',
  VI_BASE2: 'table + 512',
  VI_SIZE: 512,
  VI_CTL: Control.ENABLE,
  VO_CLOCK: everyCycles(12),
  VO_BASE1: 'table',
  VO_BASE2: 'table + 512',
  VO_SIZE: 512,
  VO_CTL: Control.ENABLE,
  AI_BASE1: 'table + 1024',
  AI_BASE2: 'table + 1280',
  AI_SIZE: 64,
  AI_CTL: Control.ENABLE | Control.MODE,
  AO_BASE1: 'table + 1024',
  AO_BASE2: 'table + 1280',
  AO_SIZE: 64,
  AO_CTL: Control.ENABLE | Control.MODE,
};

const withUnits = `
main:  ${Object.entries(unitSettings)
  .map(([name, value]) => store(MMIO_BASE + MediaRegister[name], value))
  .join('\n')}
       ${fold(12)}
       ${EXIT}`;

const withDesign = `
main:  iimm(8) -> r10;
       set_context(0) r10 r0 r0 -> r11, nop; ${nops(4)}
       activate_context(0) -> r12; ${nops(100)}
       ${fold(6, `vld1 r30 r30 -> r25 r26, nop; ${nops(7)} wide_quadavg r25 r26 -> r27; nop; nop; iadd r30 r27 -> r30;`)}
       ${EXIT}`;

const withTransfers = `
main:  il $3,0; il $4,12; ila $5,buffer; ilhu $6,far@h; iohl $6,far@l; il $7,128; il $8,1
1:     wrch $MFC_LSA,$5; wrch $MFC_EAL,$6; wrch $MFC_Size,$7; il $9,0; wrch $MFC_TagID,$9
       il $9,0x40; wrch $MFC_Cmd,$9
       wrch $MFC_WrTagMask,$8; il $9,2; wrch $MFC_WrTagUpdate,$9; rdch $9,$MFC_RdTagStat
       hbrr 2f,1b
       lqd $10,0($5); a $3,$3,$10; mpyi $3,$3,3; ai $3,$3,7; stqd $3,0($5)
       il $9,0x20; wrch $MFC_Cmd,$9; il $9,2; wrch $MFC_WrTagUpdate,$9; rdch $9,$MFC_RdTagStat
       ai $4,$4,-1
2:     brnz $4,1b
       andi $3,$3,127; bi $lr
       .data
       .align 7
buffer: .skip 128
       .section ._ea
       .align 7
far:   .word 5, 6, 7, 8
       .skip 112`;

const withStreams = `
main:  la t1, tick; csrw mtvec, t1; csrsi mstatus, 8; li s2, 50; csrw timer, s2; li s1, 6
1:     ${stream(0, 'table', 2048)}; csi_add_reg 0, 0, s1, 0
       ${stream(0, 'table', 2048)}; csi_acc 0, 0, 1
       csi_acc_psum a1, 1, 4, 3, 0; sw a1, -4(sp); lw a2, -4(sp); mul a0, a2, s1
       addi s1, s1, -1; bnez s1, 1b
       andi a0, a0, 127; ret
tick:  csrw timer, s2; mret
       .common table, 2048, 128`;

const frame = [Buffer.from('FRAME\n'), Buffer.from(counting(384))];

/** The files that the runs read, by name. */
export const sampleInputs = {
  'in.y4m': Buffer.concat([Buffer.from('YUV4MPEG2 W16 H16 F30000:1\n'), ...frame, ...frame]),
  'in.wav': wavOf(Buffer.from(counting(512)), { rate: 1_000_000 }),
};

const small = { 'memory.size': '4M', 'dcache.size': '4K', 'icache.size': '4K' };

/** `at` is a cycle in the middle of the run, and `outputs` are the files that it writes. */
export const sampleRuns = {
  tm3270: { source: withFile, set: small, at: 2500, outputs: ['log.txt'] },
  pnx1300: {
    source: withUnits,
    set: small,
    at: 5000,
    pins: { videoIn: 'in.y4m', videoOut: 'out.raw', audioIn: 'in.wav', audioOut: 'out.wav' },
    outputs: ['out.raw', 'out.wav'],
  },
  'cpu64-rfu': {
    source: withDesign,
    set: { ...small, 'rfu.bits': 192, 'rfu.setLatency': 3 },
    at: 4000,
    outputs: [],
  },
  spu: { source: withTransfers, set: { localStore: '32K' }, at: 3000, outputs: [] },
  'superscalar-csi': {
    source: withStreams,
    set: {
      'memory.size': '4M',
      'dcache.size': '1K',
      'l2.size': '4K',
      'branch.counters': 16,
      'branch.targets': 16,
    },
    at: 2500,
    outputs: [],
  },
};
