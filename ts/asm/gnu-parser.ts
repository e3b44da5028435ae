// The statements of the GNU assembler, for the families that use its syntax. Each adds its own
// instructions.

import { decodeText } from '../text.js';
import { runDirective } from './directives.js';
import { bytesOfString, type Expression, MAXIMUM_DEPTH, parseExpression } from './expression.js';
import { Lexer, type Token } from './lexer.js';
import { SourceProgram } from './source-program.js';

const BLANKS = /\s+|(?:#|\/\/).*/y;
const NOTES = ['.section', '.type', '.size', '.file', '.ident'];

export function constantAt(token: Token, value: number): Expression {
  return { token: { ...token, kind: 'number', text: String(value) }, operands: [] };
}

export abstract class GnuParser {
  readonly program: SourceProgram;
  /** Labels that `.type` calls functions. */
  readonly functions = new Set<string>();
  protected readonly lexer: Lexer;
  /** How often each label such as `1:` has been defined. */
  private readonly numbered = new Map<string, number>();

  /** `source` is text, or the bytes of a file. */
  constructor(source: string | Uint8Array, fileName: string, blanks = BLANKS) {
    const text = decodeText(typeof source === 'string' ? Buffer.from(source) : source);
    this.lexer = new Lexer(text, fileName, blanks);
    this.program = new SourceProgram(this.lexer);
  }

  /** An error is a `PelsimError` that shows the place. */
  parse(): void {
    while (this.lexer.peek().kind !== 'end') this.statement();
    // Labels at the very end need a place too.
    this.align(this.lexer.peek(), 1);
  }

  protected abstract instruction(token: Token): void;
  /** Reads one operand of a `.word` among the instructions. */
  protected abstract word(token: Token): void;
  protected abstract align(token: Token, bytes: number): void;

  /** Whether the statement that starts with this token has more to it. */
  protected continues({ line }: Token): boolean {
    const next = this.lexer.peek();
    return next.line === line && next.kind !== 'end' && next.text !== ';';
  }

  protected expression(): Expression {
    return this.withNumberedLabels(parseExpression(this.lexer));
  }

  /** The operand of `hostcall`. */
  protected service(): string {
    const { lexer } = this;
    if (lexer.peek().kind === 'string') return bytesOfString(lexer.next()).toString();
    return lexer.take('name', 'a service, such as wasi.fd_write').text;
  }

  protected directive(token: Token, name: string): void {
    const { lexer, program } = this;
    if (name === '.align' || name === '.p2align' || name === '.balign') {
      const bytes = this.alignment(token, name !== '.balign');
      return program.area ? program.area.align(token, bytes) : this.align(token, bytes);
    }
    if (['.long', '.word'].includes(name) && !program.area) {
      do this.word(token);
      while (lexer.accept(','));
      return;
    }
    if (!NOTES.includes(name)) return runDirective(program, token);

    const words = this.restOf(token);
    if (name === '.type' && words.includes('function')) this.functions.add(words[0]);
    if (name !== '.section') return;
    if (words.length === 0) throw lexer.error(token, '.section needs a name.');
    program.area = words[0].startsWith('.text') ? undefined : program.areaNamed(words[0]);
  }

  protected restOf(token: Token): string[] {
    const words: string[] = [];
    while (this.continues(token)) words.push(this.lexer.next().text);
    return words;
  }

  private statement(): void {
    const { lexer, program } = this;
    if (lexer.accept(';')) return;
    const isNumbered = /^\d+$/.test(lexer.peek().text);
    const token = isNumbered
      ? lexer.next()
      : lexer.take('name', 'a label, a directive or an instruction');
    if (isNumbered) {
      lexer.expect(':');
      this.numbered.set(token.text, (this.numbered.get(token.text) ?? 0) + 1);
      return program.addLabel(this.numberedLabel(token, token.text, 0));
    }
    if (lexer.accept(':')) return program.addLabel(token);
    if (lexer.accept('=')) program.define({ token, constant: parseExpression(lexer) });
    else if (token.text.startsWith('.')) this.directive(token, token.text.toLowerCase());
    else if (program.area)
      throw lexer.error(token, 'this is an instruction, so put .text before it.');
    else this.instruction(token);
    if (this.continues(token)) throw lexer.unexpected('the end of the line');
  }

  private alignment(token: Token, isPower: boolean): number {
    const { lexer, program } = this;
    const greatest = isPower ? 12 : 4096;
    const given = program.evaluator.number(parseExpression(lexer), 'an alignment', 0, greatest);
    const bytes = isPower ? 2 ** given : given;
    if (bytes > 0 && (bytes & (bytes - 1)) === 0) return bytes;
    throw lexer.error(token, `${given} is not a power of two.`);
  }

  private numberedLabel(token: Token, number: string, ahead: number): Token {
    return {
      ...token,
      kind: 'name',
      text: `.L(${number}.${(this.numbered.get(number) ?? 0) + ahead})`,
    };
  }

  private withNumberedLabels({ token, operands }: Expression, depth = 0): Expression {
    if (depth > MAXIMUM_DEPTH)
      throw this.lexer.error(token, 'this expression is nested too deeply.');
    const [, number, direction] = /^(\d+)([bf])$/.exec(token.text) ?? [];
    if (number) return { token: this.numberedLabel(token, number, +(direction === 'f')), operands };
    return {
      token,
      operands: operands.map((operand) => this.withNumberedLabels(operand, depth + 1)),
    };
  }
}
