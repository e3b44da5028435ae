// The pseudo-instructions of the "RISC-V Assembly Programmer's Manual" that are one instruction.

const floats = ['s', 'd'].flatMap((size) => [
  `fmv.${size} d,a = fsgnj.${size} d,a,a`,
  `fneg.${size} d,a = fsgnjn.${size} d,a,a`,
  `fabs.${size} d,a = fsgnjx.${size} d,a,a`,
  `fgt.${size} d,a,b = flt.${size} d,b,a`,
  `fge.${size} d,a,b = fle.${size} d,b,a`,
]);

const controls = ['w', 's', 'c', 'wi', 'si', 'ci'].map(
  (change) => `csr${change} n,a = csrr${change} zero,n,a`,
);

const counters = ['cycle', 'cycleh', 'instret', 'instreth'].map(
  (name) => `rd${name} d = csrrs d,${name},zero`,
);

/** The operands are in the instruction's order, with a base register after its offset. */
const definitions = [
  'nop = addi zero,zero,0',
  'mv d,a = addi d,a,0',
  'not d,a = xori d,a,-1',
  'neg d,a = sub d,zero,a',
  'seqz d,a = sltiu d,a,1',
  'snez d,a = sltu d,zero,a',
  'sltz d,a = slt d,a,zero',
  'sgtz d,a = slt d,zero,a',
  'sgt d,a,b = slt d,b,a',
  'sgtu d,a,b = sltu d,b,a',
  'beqz a,label = beq a,zero,label',
  'bnez a,label = bne a,zero,label',
  'blez a,label = bge zero,a,label',
  'bgez a,label = bge a,zero,label',
  'bltz a,label = blt a,zero,label',
  'bgtz a,label = blt zero,a,label',
  'bgt a,b,label = blt b,a,label',
  'ble a,b,label = bge b,a,label',
  'bgtu a,b,label = bltu b,a,label',
  'bleu a,b,label = bgeu b,a,label',
  'j label = jal zero,label',
  'tail label = jal zero,label',
  'jal label = jal ra,label',
  'call label = jal ra,label',
  'jr a = jalr zero,0,a',
  'jalr a = jalr ra,0,a',
  'ret = jalr zero,0,ra',
  'csrr d,n = csrrs d,n,zero',
  'fmv.x.s d,a = fmv.x.w d,a',
  'fmv.s.x d,a = fmv.w.x d,a',
  ...controls,
  ...counters,
  ...floats,
];

export interface Alias {
  readonly definition: string;
  readonly parameters: readonly string[];
  readonly name: string;
  /** Each is a parameter, a register or a number. */
  readonly operands: readonly string[];
}

export const aliases: ReadonlyMap<string, Alias> = new Map(
  definitions.map((definition) => {
    const [[alias, ...parameters], [name, ...operands]] = definition
      .split(' = ')
      .map((side) => side.split(/[ ,]/));
    return [alias, { definition, parameters, name, operands }];
  }),
);
