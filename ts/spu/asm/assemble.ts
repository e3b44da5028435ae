// The assembler for IBM's syntax. Expressions, data and symbols are those of ts/asm/.

import type { Expression } from '../../asm/expression.js';
import { constantAt, GnuParser } from '../../asm/gnu-parser.js';
import type { Token } from '../../asm/lexer.js';
import type { ObjectFile } from '../../asm/object.js';
import type { SourceProgram } from '../../asm/source-program.js';
import type { SpuCore } from '../../machine/spu.js';
import { suggestion } from '../../text.js';
import { Channel } from '../engine/channels.js';
import { unused } from '../isa/control.js';
import { type Operand, type Operation, Register, REGISTER_COUNT } from '../isa/operation.js';
import { operationsByName, whyAbsent, whyLeftOut } from '../isa/operations.js';

/** An operand as it was written. `half` is from `@h` or `@l`. */
export interface Written {
  readonly expression: Expression;
  readonly half?: 'h' | 'l';
}

/** One word of code, or a place that is only labelled or aligned. */
export interface Item {
  readonly token: Token;
  readonly labels: readonly string[];
  readonly alignment?: number;
  readonly operation?: Operation;
  /** For `.long`, which has no operation, the one word. */
  readonly operands?: readonly Written[];
  readonly service?: string;
}

export interface SpuObject {
  readonly source: SourceProgram;
  /** It has no code, and its first data section is the one in main memory. */
  readonly object: ObjectFile;
  readonly items: readonly Item[];
  /** Labels that `.type` calls functions. */
  readonly functions: ReadonlySet<string>;
}

/** The section in main memory, as IBM's compilers name it. */
export const MAIN_SECTION = '._ea';

const synonyms: Readonly<Record<string, string>> = {
  bit: 'binz',
  bif: 'biz',
  biht: 'bihnz',
  bihf: 'bihz',
  lr: 'ori',
};
const registerNames: Readonly<Record<string, number>> = {
  lr: Register.link,
  sp: Register.stackPointer,
};
const channelNames = new Map(
  Object.entries(Channel).map(([name, number]) => [name.toLowerCase(), number]),
);

const constant = (token: Token, value: number): Written => ({
  expression: constantAt(token, value),
});

class Parser extends GnuParser {
  readonly items: Item[] = [];

  constructor(
    source: string | Uint8Array,
    fileName: string,
    private readonly core: SpuCore,
  ) {
    super(source, fileName);
    this.program.bigEndian = true;
    this.program.areaNamed(MAIN_SECTION);
  }

  private add(item: Omit<Item, 'labels'>): void {
    this.items.push({ ...item, labels: this.program.preamble.labels.splice(0) });
  }

  protected align(token: Token, alignment: number): void {
    this.add({ token, alignment });
  }

  protected word(token: Token): void {
    this.add({ token, operands: [this.number()] });
  }

  protected override directive(token: Token, name: string): void {
    if (['.endian', '.format', '.function', '.memory', '.heap'].includes(name)) {
      throw this.lexer.error(token, `${name} is only for TriMedia code.`);
    }
    super.directive(token, name);
  }

  protected instruction(token: Token): void {
    const { lexer } = this;
    const name = token.text.toLowerCase();
    if (name === 'hostcall') return this.add({ token, service: this.service() });
    const operation = operationsByName.get(Object.hasOwn(synonyms, name) ? synonyms[name] : name);
    if (!operation) {
      const hint = suggestion(name, [...operationsByName.keys()]);
      const reason = whyLeftOut(name);
      throw lexer.error(
        token,
        reason ? `${reason}.` : `there is no SPU instruction ${name.slice(0, 40)}.${hint}`,
      );
    }
    const problem = whyAbsent(operation, this.core);
    if (problem) throw lexer.error(token, `${problem}.`);
    this.add({ token, operation, operands: this.operands(token, operation) });
  }

  private operands(token: Token, { operands }: Operation): Written[] {
    const { lexer } = this;
    const given: Written[] = [];
    const isBase = (operand?: Operand) => operand?.kind === 'register' && operand.isBase;
    while (this.continues(token) && (given.length === 0 || lexer.accept(','))) {
      given.push(this.number());
      if (!isBase(operands[given.length])) continue;
      lexer.expect('(');
      given.push(this.number());
      lexer.expect(')');
    }
    // The operands that mean nothing can be left out.
    if (given.length === operands.length - 1) {
      if (operands[0] === unused) given.unshift(constant(token, 0));
      else if (/^(stop|lr)$/i.test(token.text)) given.push(constant(token, 0));
    }
    if (given.length !== operands.length) {
      throw lexer.error(
        token,
        `${token.text} takes ${operands.length} operands, not ${given.length}.`,
      );
    }
    return given.map((written, index) => this.named(written, operands[index]));
  }

  private number(): Written {
    const { lexer } = this;
    const expression = this.expression();
    if (!lexer.accept('@')) return { expression };
    const half = lexer.peek().text;
    if (half !== 'h' && half !== 'l') throw lexer.unexpected('h or l');
    lexer.next();
    return { expression, half };
  }

  /** Turns `$3`, `$sp`, `$ch21`, `$MFC_Cmd` or `$constant` into its number. */
  private named(written: Written, { kind }: Operand): Written {
    const { token } = written.expression;
    if (!token.text.startsWith('$')) return written;
    const name = token.text.slice(1).toLowerCase();
    if (kind === 'channel') {
      const number = channelNames.get(name) ?? Number(/^ch(\d+)$/.exec(name)?.[1]);
      if (number >= 0) return constant(token, number);
      throw this.lexer.error(
        token,
        `there is no channel ${token.text}.${suggestion(name, Object.keys(Channel))}`,
      );
    }
    if (kind !== 'register')
      throw this.lexer.error(token, `expected a number, but found ${token.text}.`);
    const number = Object.hasOwn(registerNames, name)
      ? registerNames[name]
      : Number(/^\d+$/.exec(name)?.[0]);
    if (number >= REGISTER_COUNT) throw this.lexer.error(token, 'the registers are $0 to $127.');
    if (number >= 0) return constant(token, number);
    return { expression: { token: { ...token, text: token.text.slice(1) }, operands: [] } };
  }
}

/** `source` is text, or the bytes of a file. An error is a `PelsimError` that shows the place. */
export function assemble(source: string | Uint8Array, fileName: string, core: SpuCore): SpuObject {
  const parser = new Parser(source, fileName, core);
  parser.parse();
  const { program, items, functions } = parser;
  return { source: program, object: program.finish(), items, functions };
}
