// The assembler for GNU's RISC-V syntax. Expressions, data and symbols are those of ts/asm/.

import type { Expression } from '../../asm/expression.js';
import { constantAt, GnuParser } from '../../asm/gnu-parser.js';
import type { Token } from '../../asm/lexer.js';
import { entryNames } from '../../asm/start.js';
import type { SuperscalarCore } from '../../machine/superscalar.js';
import { suggestion } from '../../text.js';
import { operandProblem } from '../isa/encoding.js';
import { DYNAMIC_ROUNDING, roundingNames } from '../isa/float.js';
import type { Operand, Operation } from '../isa/operation.js';
import { operationsByName, whyAbsent } from '../isa/operations.js';
import { controlRegisters, registerNames } from '../isa/state.js';
import { aliases } from './aliases.js';
import { type Argument, type Item, label, loadWord, partOf, type RiscObject } from './object.js';

/** The preprocessor's line markers name a file, which tells them from comments. */
const BLANKS = /\s+|#(?:line)? +(\d+) +"((?:[^"\\\n]|\\.)*)".*|(?:#|\/\/).*/y;
const WORD_LOADS = ['li', 'la', 'lla'];
const IGNORED = ['.option', '.attribute'];

interface Written {
  readonly expression: Expression;
  readonly part?: 'high' | 'low';
}

const numbering = (names: readonly (string | undefined)[]) =>
  names.flatMap((name, number): [string, number][] => (name ? [[name, number]] : []));
const registerFile = (prefix: 'x' | 'f') => [
  ...numbering(registerNames[prefix]),
  ...numbering(registerNames[prefix].map((_, number) => `${prefix}${number}`)),
];
const integers: [string, number][] = [...registerFile('x'), ['fp', 8]];

/** The operands that are written as names: what an error calls them, and their numbers. */
const vocabularies: Partial<Record<Operand['kind'], [string, ReadonlyMap<string, number>]>> = {
  x: ['an integer register, such as a0', new Map(integers)],
  f: ['a floating-point register, such as fa0', new Map(registerFile('f'))],
  either: ['a register', new Map([...integers, ...registerFile('f')])],
  xmm: ['a register from xmm0 to xmm7', new Map(numbering(registerNames.xmm))],
  rounding: ['a rounding mode, such as rtz', new Map(numbering(roundingNames))],
  control: ['a control register', new Map(Object.entries(controlRegisters))],
};

class Parser extends GnuParser {
  /** A statement's items wait for the end of the file, where every constant is known. */
  private readonly statements: (() => Item[])[] = [];
  private hasFunction = false;

  constructor(
    source: string | Uint8Array,
    fileName: string,
    private readonly core: SuperscalarCore,
  ) {
    super(source, fileName, BLANKS);
  }

  finish(): RiscObject {
    const items = this.statements.flatMap((statement) => statement());
    return { ...this.program.finish(), items };
  }

  protected align(_: Token, bytes: number): void {
    this.add(() => [{ kind: 'align', bytes }]);
  }

  protected word(token: Token): void {
    const [written, position] = [this.operand(), this.lexer.positionOf(token)];
    this.add(() => [{ kind: 'word', value: this.wordOf(written), position }]);
  }

  protected override directive(token: Token, name: string): void {
    if (name === '.endian' || name === '.format') {
      throw this.lexer.error(token, `${name} is only for TriMedia code.`);
    }
    if (IGNORED.includes(name) || name.startsWith('.cfi_')) this.restOf(token);
    else super.directive(token, name);
  }

  protected instruction(token: Token): void {
    const position = this.lexer.positionOf(token);
    const name = token.text.toLowerCase();
    if (name === 'hostcall') {
      const service = this.service();
      return this.add(() => [{ kind: 'hostcall', service, position }]);
    }
    const given = this.operands(token);
    if (WORD_LOADS.includes(name)) {
      this.expectCount(token, given, 2);
      const register = this.numberNamed(given[0], 'x');
      return this.add(() =>
        loadWord(register, this.wordOf(given[1])).map((item) => ({ ...item, position })),
      );
    }
    const [operation, operands] = this.resolve(token, name, given);
    this.add(() => [
      { kind: 'code', operation, values: this.valuesOf(token, operation, operands), position },
    ]);
  }

  private add(statement: () => Item[]): void {
    const { program } = this;
    const { labels, functionName } = program.preamble;
    program.preamble = { labels: [] };
    const startsFunction = (name: string) =>
      this.functions.has(name) || program.globals.has(name) || entryNames.includes(name);
    this.statements.push(() => {
      const items = statement();
      const isFirst = !this.hasFunction && (labels.length > 0 || items[0].kind !== 'align');
      const first = isFirst ? (labels[0] ?? this.lexer.file) : undefined;
      const name = functionName ?? labels.find(startsFunction) ?? first;
      if (name === undefined) return [...labels.map(label), ...items];
      this.hasFunction = true;
      return [{ kind: 'function', name }, ...labels.map(label), ...items];
    });
  }

  private operands(token: Token): Written[] {
    const { lexer } = this;
    const given: Written[] = [];
    while (this.continues(token) && (given.length === 0 || lexer.accept(','))) {
      const isBracketed = lexer.peek().text === '(';
      const written = this.operand();
      // `(a0)` has no offset.
      if (isBracketed && vocabularies.x![1].has(written.expression.token.text)) {
        given.push({ expression: constantAt(token, 0) });
      }
      given.push(written);
      if (!this.continues(token) || !lexer.accept('(')) continue;
      given.push(this.operand());
      lexer.expect(')');
    }
    return given;
  }

  private operand(): Written {
    const { lexer } = this;
    if (!lexer.accept('%')) return { expression: this.expression() };
    if (!['hi', 'lo'].includes(lexer.peek().text)) throw lexer.unexpected('hi or lo');
    const part = lexer.next().text === 'hi' ? 'high' : 'low';
    lexer.expect('(');
    const expression = this.expression();
    lexer.expect(')');
    return { expression, part };
  }

  private expectCount(token: Token, given: readonly Written[], count: number): void {
    if (given.length === count) return;
    throw this.lexer.error(token, `${token.text} takes ${count} operands, not ${given.length}.`);
  }

  /** The instruction that a name stands for, with all of its operands. */
  private resolve(token: Token, name: string, given: Written[]): [Operation, Written[]] {
    const spelled = (text: string): Written => ({
      expression: /^-?\d/.test(text)
        ? constantAt(token, Number(text) >>> 0)
        : { token: { ...token, text }, operands: [] },
    });
    const alias = aliases.get(name);
    if (alias && (!operationsByName.has(name) || given.length === alias.parameters.length)) {
      this.expectCount(token, given, alias.parameters.length);
      const operands = alias.operands.map(
        (text) => given[alias.parameters.indexOf(text)] ?? spelled(text),
      );
      return this.resolve(token, alias.name, operands);
    }
    const operation = operationsByName.get(name);
    if (!operation) {
      const hint = suggestion(name, [...operationsByName.keys(), ...aliases.keys()]);
      throw this.lexer.error(token, `there is no instruction ${name.slice(0, 40)}.${hint}`);
    }
    const problem = whyAbsent(operation, this.core);
    if (problem) throw this.lexer.error(token, `${problem}.`);
    if (operation.operands[given.length]?.kind === 'rounding') {
      given.push(spelled(roundingNames[DYNAMIC_ROUNDING]!));
    }
    this.expectCount(token, given, operation.operands.length);
    return [operation, given];
  }

  private numberNamed({ expression, part }: Written, kind: Operand['kind']): number {
    const [wanted, numbers] = vocabularies[kind]!;
    const { token } = expression;
    const number = part ? undefined : numbers.get(token.text.toLowerCase());
    if (number !== undefined) return number;
    throw this.lexer.error(token, `expected ${wanted}, but found "${token.text.slice(0, 40)}".`);
  }

  private wordOf({ expression, part }: Written): Argument {
    const { symbol, addend } = this.program.evaluator.quantity(expression);
    if (!(addend >= -(2 ** 31) && addend < 2 ** 32)) {
      throw this.lexer.error(expression.token, `${addend} does not fit a word.`);
    }
    const value = symbol === undefined ? addend | 0 : { symbol, addend };
    return part ? partOf(value, part) : value;
  }

  private valuesOf(token: Token, operation: Operation, given: readonly Written[]): Argument[] {
    const values = operation.operands.map((operand, index) => {
      const { kind } = operand;
      const place = given[index].expression.token;
      const isNamed =
        kind === 'control' ? vocabularies[kind]![1].has(place.text) : vocabularies[kind];
      if (isNamed) return this.numberNamed(given[index], kind);
      const value = this.wordOf(given[index]);
      if (kind === 'relative' || (typeof value !== 'number' && value.part)) return value;
      const problem =
        typeof value === 'number'
          ? operandProblem(operand, value)
          : `needs a constant, and ${value.symbol} is not one. Use %hi and %lo, or la`;
      if (problem) throw this.lexer.error(place, `${token.text} ${problem}.`);
      return value;
    });
    const problem = values.every((value) => typeof value === 'number') && operation.check?.(values);
    if (problem) throw this.lexer.error(token, `${problem}.`);
    return values;
  }
}

/** `source` is text, or the bytes of a file. An error is a `PelsimError` that shows the place. */
export function assemble(
  source: string | Uint8Array,
  fileName: string,
  core: SuperscalarCore,
): RiscObject {
  const parser = new Parser(source, fileName, core);
  parser.parse();
  return parser.finish();
}
