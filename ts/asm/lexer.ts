import { PelsimError } from '../errors.js';
import type { SourcePosition } from './object.js';

interface Place extends Required<SourcePosition> {
  /** Where the line starts in the text, which may have come from several files. */
  readonly lineStart: number;
}

export interface Token extends Place {
  readonly kind: 'name' | 'number' | 'string' | 'sign' | 'end';
  readonly text: string;
}

/** The groups are the line and file of the preprocessor's note of where the next line came from. */
const SKIPPED = /\s+|\/\/.*|#(?:line)? *(\d+)(?: +"((?:[^"\\\n]|\\.)*)")?.*|#pragma\b.*/y;
const patterns = [
  ['name', /[A-Za-z_.$][\w.$]*/y],
  ['number', /0x\w*|\d[\w.]*(?:(?<=e)[+-]\d+)?|'(?:[^'\\\n]|\\[^'\n]*'?)'/iy],
  ['string', /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y],
  ['sign', /->|<<|>>|[(),;:=+\-*/%&|^~@]/y],
] as const;
const commentEnds: Readonly<Record<string, string>> = { '(*': '*)', '/*': '*/' };
const EXCERPT_WIDTH = 100;
/** A token takes some hundreds of bytes until the file is assembled. */
const MOST_TOKENS = 2 ** 22;

/** The tokens of a source file, read one at a time. Line breaks carry no meaning. */
export class Lexer {
  private offset = 0;
  private tokens = 0;
  private line = 1;
  private lineStart = 0;
  private origin: string;
  private ahead: Token;

  constructor(
    private readonly source: string,
    readonly file: string,
    /** White space, and comments that end with their line. */
    private readonly skipped = SKIPPED,
  ) {
    this.origin = file;
    this.ahead = this.scan();
  }

  peek(): Token {
    return this.ahead;
  }

  next(): Token {
    const token = this.ahead;
    this.ahead = this.scan();
    return token;
  }

  /** Takes the next token if it is this sign. */
  accept(sign: string): boolean {
    if (this.ahead.text !== sign) return false;
    this.next();
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) throw this.unexpected(`"${sign}"`);
  }

  take(kind: Token['kind'], wanted: string): Token {
    if (this.ahead.kind !== kind) throw this.unexpected(wanted);
    return this.next();
  }

  unexpected(wanted: string): PelsimError {
    const { kind, text } = this.ahead;
    const found = kind === 'end' ? 'the end of the file' : `"${text.slice(0, 40)}"`;
    return this.error(this.ahead, `expected ${wanted}, but found ${found}.`);
  }

  positionOf({ file, line, column }: Token): SourcePosition {
    return { file, line, column };
  }

  /** An error that shows the line, and points at the place. */
  error({ file, line, column, lineStart }: Place, message: string): PelsimError {
    const start = Math.max(0, column - EXCERPT_WIDTH);
    const text = this.source
      .slice(lineStart + start, lineStart + column + EXCERPT_WIDTH)
      .split('\n')[0];
    const excerpt = `  ${text.replace(/\p{Cc}/gu, ' ')}\n  ${'^'.padStart(column - start)}`;
    return new PelsimError('assembly', `${file}:${line}:${column}: ${message}\n${excerpt}`);
  }

  private place(): Place {
    const { origin: file, line, lineStart } = this;
    return { file, line, column: this.offset - lineStart + 1, lineStart };
  }

  private match(pattern: RegExp): readonly (string | undefined)[] {
    pattern.lastIndex = this.offset;
    try {
      return pattern.exec(this.source) ?? [];
    } catch {
      // V8 has no more room for backtracking after some millions of escapes.
      throw this.error(this.place(), 'this string is too long. Split it over several lines.');
    }
  }

  private skipTo(end: number): void {
    for (; this.offset < end; this.offset++) {
      if (this.source[this.offset] !== '\n') continue;
      this.line++;
      this.lineStart = this.offset + 1;
    }
  }

  private skipBlanks(): void {
    for (;;) {
      const closer = commentEnds[this.source.slice(this.offset, this.offset + 2)];
      if (closer) {
        const end = this.source.indexOf(closer, this.offset + 2);
        if (end < 0) throw this.error(this.place(), `this comment has no closing "${closer}".`);
        this.skipTo(end + 2);
      } else {
        const [blank, line, file] = this.match(this.skipped);
        if (blank === undefined) return;
        this.skipTo(this.offset + blank.length);
        if (line) this.line = Number(line) - 1;
        if (file) this.origin = file.replace(/\\(.)/g, '$1');
      }
    }
  }

  private scan(): Token {
    this.skipBlanks();
    const place = this.place();
    if (this.offset >= this.source.length) return { kind: 'end', text: '', ...place };
    if (++this.tokens > MOST_TOKENS) {
      throw this.error(place, `a file can have at most ${MOST_TOKENS} words and signs. Split it.`);
    }
    for (const [kind, pattern] of patterns) {
      const [text] = this.match(pattern);
      if (text === undefined) continue;
      this.offset += text.length;
      return { kind, text, ...place };
    }
    throw this.error(place, strayCharacter(this.source.codePointAt(this.offset)!));
  }
}

function strayCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  if (character === '"') return 'this string has no closing quote on its line.';
  if (character === '→') return 'write the arrow as "->".';
  if (character === '#') {
    return 'write a comment as (* ... *), and start a preprocessor directive on a line of its own.';
  }
  const unicode = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/[\p{Cc}\ufffd]/u.test(character)) return `this is not assembly text: it holds ${unicode}.`;
  return `"${character}" (${unicode}) has no meaning here.`;
}
