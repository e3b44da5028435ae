// Folds constants, applies algebraic rules and shares equal computations, in one walk down the
// dominator tree.

import type { SourcePosition } from '../../asm/object.js';
import type { Core } from '../../machine/machine.js';
import { Replacements, incomingEdges, renameEndUses, renameOpUses } from '../ir/edit.js';
import { analyse, dominates } from '../ir/graph.js';
import { ONE, ZERO, makeOp, type Block, type Op, type Routine, type Value } from '../ir/ir.js';
import { Pseudo, opcodeNamed } from '../ir/opcodes.js';
import { possibleBits, possibleBitsOfPair } from './known-bits.js';
import { algebraicRules, isCommutative, type Rewriter, type Rules } from './rules.js';

function hashOf({ opcode, sources, modifier }: Op): number {
  let hash = opcode.id + Math.imul(modifier, 0x9e3779b1);
  for (const source of sources) hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + source;
  return hash & 0x3fffffff;
}

function isSame(first: Op, second: Op): boolean {
  if (first.opcode !== second.opcode || first.modifier !== second.modifier) return false;
  return first.sources.every((source, index) => source === second.sources[index]);
}

class Simplifier implements Rewriter {
  private readonly replacements = new Replacements();
  private readonly definitions: (Op | undefined)[];
  private readonly masks: (number | undefined)[];
  private readonly computed = new Map<number, { op: Op; block: Block }>();
  /** A condition's value in the blocks that one edge of a branch on it leads to. */
  private readonly outcomes = new Map<Value, { value: Value; block: Block }>();
  private block: Block;
  private position: SourcePosition | undefined;

  constructor(
    readonly routine: Routine,
    readonly core: Core,
    private readonly ruleSets: readonly Rules[],
  ) {
    this.block = routine.entry;
    this.definitions = new Array<undefined>(routine.valueCount).fill(undefined);
    this.masks = new Array<undefined>(routine.valueCount).fill(undefined);
  }

  run(): void {
    const { routine } = this;
    analyse(routine);
    for (const block of routine.blocks.toSorted((a, b) => a.firstDominated - b.firstDominated)) {
      this.enter(block);
      const { ops } = block;
      block.ops = [];
      for (const op of ops) {
        renameOpUses(op, this.replacements.resolve);
        this.position = op.position;
        this.add(op)?.forEach((value, index) => this.replacements.set(op.results[index], value));
      }
      this.simplifyEnd(block);
    }
  }

  number(value: Value): number | undefined {
    return this.routine.numberOf(value);
  }

  constant(n: number): Value {
    return this.routine.constant(n);
  }

  bits(value: Value): number {
    return this.number(value) ?? this.masks[value] ?? -1;
  }

  definition(value: Value): Op | undefined {
    return this.definitions[value];
  }

  operands(value: Value, name: string): readonly Value[] | undefined {
    const op = this.definitions[value];
    return op?.opcode.name === name ? op.sources : undefined;
  }

  make(name: string, ...sources: Value[]): Value {
    const op = makeOp(opcodeNamed(name), sources, [this.routine.newValue()], this.position);
    return (this.add(op) ?? op.results)[0];
  }

  private enter(block: Block): void {
    this.block = block;
    const { predecessors, parameters } = block;
    if (predecessors.length === 1 && predecessors[0].end.kind === 'branch') {
      const { sources, edges } = predecessors[0].end;
      const value = edges[0].target === block ? ONE : ZERO;
      if (this.outcomeOf(sources[0]) === sources[0])
        this.outcomes.set(sources[0], { value, block });
    }
    if (parameters.length === 0 || block.index === 0) return;
    if (predecessors.some(({ index }) => index >= block.index)) return;
    const edges = incomingEdges(block);
    parameters.forEach((parameter, index) => {
      this.masks[parameter] = edges.reduce((mask, edge) => mask | this.bits(edge.values[index]), 0);
    });
  }

  private outcomeOf(condition: Value): Value {
    const outcome = this.outcomes.get(condition);
    return outcome && dominates(outcome.block, this.block) ? outcome.value : condition;
  }

  /** Appends an op, or else returns the values that stand for its results. */
  private add(op: Op): readonly Value[] | undefined {
    if (op.guard !== ONE) op.guard = this.outcomeOf(op.guard);
    if (op.guard === ZERO) return op.results.map(() => ZERO);
    if (op.opcode === Pseudo.select) op.sources[0] = this.outcomeOf(op.sources[0]);
    if (op.opcode.size > 0 && op.opcode.operation?.modifier) this.foldOffset(op);
    const isConstantLoad = op.effect === 'load' && op.space === 'readOnly';
    if (op.guard === ONE && (op.effect === 'pure' || isConstantLoad)) {
      const values = this.rewrite(op) ?? this.share(op);
      if (values) return values;
    }
    this.block.ops.push(op);
    if (op.results.length === 1 && op.guard === ONE) {
      this.definitions[op.results[0]] = op;
      this.masks[op.results[0]] = possibleBits(op, this);
    } else if (op.results.length === 2 && op.guard === ONE) {
      possibleBitsOfPair(op).forEach((mask, index) => (this.masks[op.results[index]] = mask));
    }
    return undefined;
  }

  private foldOffset(op: Op): void {
    const index = op.opcode.effect === 'store' ? 1 : 0;
    const [base, step] = this.operands(op.sources[index], 'iadd') ?? [ZERO, op.sources[index]];
    const offset = this.number(step);
    if (offset !== undefined) {
      op.sources[index] = base;
      op.modifier = (op.modifier + offset) | 0;
    }
    if (index === 1 && op.opcode.size < 4)
      op.sources[0] = this.narrow(op.sources[0], op.opcode.size);
  }

  /** A store of few bytes does not need the others cleared. */
  private narrow(value: Value, size: number): Value {
    const mask = 2 ** (8 * size) - 1;
    for (const { lowByte } of size === 1 ? this.ruleSets : []) {
      value = lowByte?.(this, value, ZERO, ZERO) ?? value;
    }
    const [word, kept] = this.operands(value, 'bitand') ?? [value, ZERO];
    if (((this.number(kept) ?? 0) & mask) === mask) return word;
    return this.operands(value, 'sex16')?.[0] ?? value;
  }

  private rewrite(op: Op): readonly Value[] | undefined {
    const { opcode, sources } = op;
    const { routine } = this;
    if (
      opcode.operation &&
      !opcode.operation.widths &&
      opcode.effect === 'pure' &&
      !opcode.raisesFlags
    ) {
      if (sources.every((source) => this.number(source) !== undefined)) {
        const [a = 0, b = 0, c = 0, d = 0] = sources.map((source) => this.number(source));
        const operands = { a, b, c, d, n: op.modifier, bigEndian: false };
        const { results = [] } = opcode.operation.meaning(operands);
        if (results.every((n) => typeof n === 'number'))
          return results.map((n) => this.constant(n));
      }
    }
    if (isCommutative(opcode.name)) {
      // A number goes last, and otherwise the older value goes first.
      const rank = (value: Value) => (routine.numberOf(value) === undefined ? value : Infinity);
      if (rank(sources[0]) > rank(sources[1])) sources.reverse();
    }
    for (const rules of this.ruleSets) {
      const value = rules[opcode.name]?.(this, sources[0], sources[1], sources[2]);
      if (value !== undefined) return [value];
    }
    return undefined;
  }

  private share(op: Op): readonly Value[] | undefined {
    if (op.opcode === Pseudo.hold) return undefined;
    const hash = hashOf(op);
    const earlier = this.computed.get(hash);
    if (earlier && isSame(earlier.op, op) && dominates(earlier.block, this.block)) {
      return earlier.op.results;
    }
    this.computed.set(hash, { op, block: this.block });
    return undefined;
  }

  private simplifyEnd({ end }: Block): void {
    renameEndUses(end, this.replacements.resolve);
    if (end.kind === 'branch') {
      const [tested, other] = this.operands(end.sources[0], 'ieql') ?? [];
      if (other === ZERO && this.bits(tested) === 1) {
        end.sources[0] = tested;
        end.edges.reverse();
        end.chance &&= 1 - end.chance;
      }
      end.sources[0] = this.outcomeOf(end.sources[0]);
    } else if (end.kind !== 'switch') {
      return;
    }
    const known = this.number(end.sources[0]);
    if (known === undefined) return;
    end.edges = [end.edges[end.table ? end.table[known] : 1 - known]];
    end.kind = 'jump';
    end.sources = [];
    end.table = undefined;
  }
}

export function simplify(routine: Routine, core: Core, rules = [algebraicRules]): void {
  new Simplifier(routine, core, rules).run();
}
