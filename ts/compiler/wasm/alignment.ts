// Proves how a module's loads and stores are aligned. WebAssembly's own alignments are only hints,
// and an access that breaks one must still work.

import type { Core } from '../../machine/machine.js';
import type { Op, Routine, Value } from '../ir/ir.js';
import { Pseudo } from '../ir/opcodes.js';
import type { WasmModule } from './module.js';
import { Program, type Access, type AlignmentOf } from './program.js';

/** The remainders modulo 8 that a value can have, a bit for each. */
type Residues = number;

const RESIDUES = [0, 1, 2, 3, 4, 5, 6, 7];
const ANY: Residues = 0xff;
/** The multiples of 8, 4 and 2. */
const MULTIPLES: readonly Residues[] = [0x01, 0x11, 0x55];

const only = (n: number): Residues => 1 << (n & 7);

/** The operations whose low bits follow from those of their sources. */
const rules: Partial<Record<string, (a: number, b: number) => Residues>> = {
  iadd: (a, b) => only(a + b),
  isub: (a, b) => only(a - b),
  imul: (a, b) => only(a * b),
  bitand: (a, b) => only(a & b),
  bitor: (a, b) => only(a | b),
  bitxor: (a, b) => only(a ^ b),
  // The count may be 8 or more above its remainder.
  asl: (a, count) => only(a << count) | only(0),
};

function combine(rule: (a: number, b: number) => Residues, first: Residues, second: Residues) {
  let result = 0;
  for (const a of RESIDUES) {
    if (first & only(a)) for (const b of RESIDUES) if (second & only(b)) result |= rule(a, b);
  }
  return result;
}

/** Follows residues through values, direct calls and globals, until no set grows. */
class ResidueFlow {
  private readonly values = new Map<Routine, Uint8Array>();
  private readonly routines = new Map<string | undefined, Routine>();
  /** By the symbol of a global, for its low word. */
  private readonly globals = new Map<string | undefined, Residues>();
  private hasGrown = true;

  constructor({ routines, data, exports }: Program) {
    const calledFromAnywhere = new Set<string | undefined>(exports.keys());
    for (const { labels, bytes, relocations } of data) {
      this.globals.set(labels[0].name, only(bytes[0]));
      for (const { target } of relocations) calledFromAnywhere.add(target.symbol);
    }
    for (const routine of routines) {
      const values = Uint8Array.from(routine.constants, (constant) =>
        constant === undefined ? 0 : typeof constant === 'number' ? only(constant) : ANY,
      );
      if (calledFromAnywhere.has(routine.symbol)) {
        for (const parameter of routine.entry.parameters) values[parameter] = ANY;
      }
      this.values.set(routine, values);
      this.routines.set(routine.symbol, routine);
    }
    while (this.hasGrown) {
      this.hasGrown = false;
      for (const routine of routines) this.visit(routine);
    }
  }

  of(routine: Routine, value: Value): Residues {
    return this.values.get(routine)![value];
  }

  private add(routine: Routine, value: Value, residues: Residues): void {
    const values = this.values.get(routine)!;
    this.hasGrown ||= (residues & ~values[value]) !== 0;
    values[value] |= residues;
  }

  private visit(routine: Routine): void {
    const pass = (values: readonly Value[], to: Routine, parameters: readonly Value[]) =>
      parameters.forEach((parameter, index) =>
        this.add(to, parameter, this.of(routine, values[index])),
      );
    for (const { ops, end } of routine.blocks) {
      for (const op of ops) {
        const callee =
          op.opcode === Pseudo.call && this.routines.get(routine.symbolOf(op.sources[0]));
        if (callee) pass(op.sources.slice(1), callee, callee.entry.parameters);
        if (op.space === 'globals' && op.effect === 'store') this.setGlobal(routine, op);
        for (const result of op.results) this.add(routine, result, this.resultOf(routine, op));
      }
      for (const { target, values } of end.edges) pass(values, routine, target.parameters);
    }
  }

  private setGlobal(routine: Routine, { sources: [value, address], modifier }: Op): void {
    if (modifier !== 0) return;
    const symbol = routine.symbolOf(address);
    const known = this.globals.get(symbol) ?? ANY;
    this.hasGrown ||= (this.of(routine, value) & ~known) !== 0;
    this.globals.set(symbol, known | this.of(routine, value));
  }

  private resultOf(routine: Routine, { opcode, sources, space, modifier }: Op): Residues {
    const source = (index: number) => this.of(routine, sources[index]);
    if (opcode === Pseudo.copy || opcode === Pseudo.restrict) return source(0);
    if (opcode === Pseudo.select) return source(1) | source(2);
    if (space === 'globals' && modifier === 0) {
      return this.globals.get(routine.symbolOf(sources[0])) ?? ANY;
    }
    const rule = rules[opcode.name];
    return rule ? combine(rule, source(0), source(1)) : ANY;
  }
}

/** Translates the module once to see where its addresses come from. */
export function provenAlignments(module: WasmModule, core: Core): AlignmentOf {
  const accesses: Access[] = [];
  const survey = new Program(module, core, (access) => {
    accesses.push(access);
    return access.hint;
  });
  const flow = new ResidueFlow(survey);
  const proven = new Map<number, number>();
  for (const { place, routine, address, offset } of accesses) {
    const residues = combine(rules.iadd!, flow.of(routine, address), only(offset));
    proven.set(place, MULTIPLES.filter((multiples) => (residues & ~multiples) === 0).length);
  }
  return ({ place }) => proven.get(place)!;
}
