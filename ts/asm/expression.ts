// Constant expressions, with C's operators and precedence. They are evaluated once the whole file
// is read, so that they can name what comes later.

import type { Lexer, Token } from './lexer.js';

export interface Expression {
  /** A number, a name or an operator. */
  readonly token: Token;
  readonly operands: readonly Expression[];
}

/** A number, or a distance from a symbol whose address only the linker knows. */
export interface Quantity {
  readonly symbol?: string;
  readonly addend: number;
}

export interface Names {
  constant(name: string): Expression | undefined;
  /** How far the first label lies after the second, if that is known before linking. */
  distance(label: string, origin: string): number | undefined;
}

export const MAXIMUM_DEPTH = 500;
const levels = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '%']];
const precedence = new Map(levels.flatMap((signs, level) => signs.map((sign) => [sign, level])));

const arithmetic: Readonly<Record<string, (x: bigint, y: bigint) => bigint>> = {
  '|': (x, y) => x | y,
  '^': (x, y) => x ^ y,
  '&': (x, y) => x & y,
  '<<': (x, y) => x << BigInt.asUintN(6, y),
  '>>': (x, y) => x >> BigInt.asUintN(6, y),
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '/': (x, y) => x / y,
  '%': (x, y) => x % y,
};

const escapes: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

function byteOfEscape(escape: string): number {
  if (/^x./.test(escape)) return parseInt(escape.slice(1), 16);
  if (/^[0-7]/.test(escape)) return parseInt(escape, 8);
  return escapes[escape] ?? escape.charCodeAt(0);
}

/** The bytes of a quoted string or character: UTF-8, with C's escapes. */
export function bytesOfString({ text }: Token): Buffer {
  const bytes = Buffer.from(text.slice(1, -1)).toString('latin1');
  const plain = bytes.replace(/\\(x[\da-fA-F]{1,2}|[0-7]{1,3}|.)/g, (_, escape: string) =>
    String.fromCharCode(byteOfEscape(escape)),
  );
  return Buffer.from(plain, 'latin1');
}

function parseOperand(lexer: Lexer, depth: number): Expression {
  const token = lexer.peek();
  if (depth > MAXIMUM_DEPTH) throw lexer.error(token, 'this expression is nested too deeply.');
  if (token.kind === 'number' || token.kind === 'name')
    return { token: lexer.next(), operands: [] };
  if (lexer.accept('-') || lexer.accept('+') || lexer.accept('~')) {
    return { token, operands: [parseOperand(lexer, depth + 1)] };
  }
  if (!lexer.accept('(')) throw lexer.unexpected('a number or a name');
  const inner = parseExpression(lexer, 0, depth + 1);
  lexer.expect(')');
  return inner;
}

export function parseExpression(lexer: Lexer, weakest = 0, depth = 0): Expression {
  let left = parseOperand(lexer, depth);
  for (;;) {
    const level = precedence.get(lexer.peek().text) ?? -1;
    if (level < weakest) return left;
    const token = lexer.next();
    left = { token, operands: [left, parseExpression(lexer, level + 1, depth + 1)] };
  }
}

export class Evaluator {
  private readonly constants = new Map<Expression, Quantity>();

  constructor(
    private readonly lexer: Lexer,
    private readonly names: Names,
  ) {}

  quantity(expression: Expression, depth = 0): Quantity {
    const { token, operands } = expression;
    if (depth > MAXIMUM_DEPTH) {
      throw this.lexer.error(token, 'this is defined in terms of itself, or nested too deeply.');
    }
    if (token.kind === 'number') return { addend: this.literal(token) };
    if (token.kind === 'name') return this.named(token.text, depth);
    const values = operands.map((operand) => this.quantity(operand, depth + 1));
    if (values.length === 2) return this.combine(token, token.text, values[0], values[1]);
    if (token.text === '~') return this.combine(token, '^', { addend: -1 }, values[0]);
    return this.combine(token, token.text, { addend: 0 }, values[0]);
  }

  /** `what` names the value in an error. */
  number(expression: Expression, what: string, least: number, greatest: number): number {
    const { symbol, addend } = this.quantity(expression);
    const { token } = expression;
    if (symbol !== undefined) {
      throw this.lexer.error(
        token,
        `${what} must be a number, and ${symbol} is not a known constant.`,
      );
    }
    if (addend < least || addend > greatest) {
      throw this.lexer.error(token, `${what} must be from ${least} to ${greatest}, not ${addend}.`);
    }
    return addend;
  }

  private named(name: string, depth: number): Quantity {
    const definition = this.names.constant(name);
    if (!definition) return { symbol: name, addend: 0 };
    const value = this.constants.get(definition) ?? this.quantity(definition, depth + 1);
    // A symbol may yet turn out to be a constant that is defined further down.
    if (value.symbol === undefined) this.constants.set(definition, value);
    return value;
  }

  private literal(token: Token): number {
    // C's suffixes come with the constants of a header that C shares.
    const text = token.text.replace(/(?<=[\da-f])(ul{0,2}|l{1,2}u?)$/i, '');
    if (text.startsWith("'") && bytesOfString(token).length === 1) return bytesOfString(token)[0];
    if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
    if (/^(0|[1-9]\d*|0x[\da-f]+|0b[01]+)$/i.test(text)) return Number(text);
    throw this.lexer.error(token, `${token.text.slice(0, 40)} is not a whole number.`);
  }

  private combine(token: Token, sign: string, left: Quantity, right: Quantity): Quantity {
    let symbol = left.symbol ?? right.symbol;
    let addend = left.addend;
    if (sign === '-' && left.symbol !== undefined && right.symbol !== undefined) {
      const distance = this.names.distance(left.symbol, right.symbol);
      if (distance === undefined) {
        throw this.lexer.error(token, 'only labels of one data section can be subtracted.');
      }
      [symbol, addend] = [undefined, addend + distance];
    } else if (symbol !== undefined) {
      const isOffset = right.symbol === undefined || (sign === '+' && left.symbol === undefined);
      if (!isOffset || (sign !== '+' && sign !== '-')) {
        throw this.lexer.error(
          token,
          `${symbol} is not a constant, so it can only be offset by one.`,
        );
      }
    }
    if (right.addend === 0 && (sign === '/' || sign === '%')) {
      throw this.lexer.error(token, 'this divides by zero.');
    }
    if (![addend, right.addend].every(Number.isSafeInteger)) {
      throw this.lexer.error(token, 'this number is too large.');
    }
    return { symbol, addend: Number(arithmetic[sign](BigInt(addend), BigInt(right.addend))) };
  }
}
