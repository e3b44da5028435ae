// An instruction: operations in slot order, `[IF guard] name[(modifier)] sources [-> results]`,
// separated by commas and closed by a semicolon.

import type { Issue } from '../isa/instruction.js';
import { alias, arrangeSources, mnemonics, type Mnemonic } from '../isa/mnemonics.js';
import { isAvailable, slotsSpanned } from '../isa/operation.js';
import { REGISTER_COUNT, Register, SLOT_COUNT } from '../isa/state.js';
import { unitOf, type Core } from '../machine/machine.js';
import { findOperation, ownOperationsOf } from '../machine/own/operations.js';
import { suggestion } from '../text.js';
import { parseExpression, type Expression } from './expression.js';
import type { Lexer, Token } from './lexer.js';

export interface WrittenIssue extends Issue<Expression | undefined> {
  /** The operation's name, as written. */
  readonly token: Token;
}

const REGISTER = /^r\d+$/i;

export const isRegisterName = (name: string): boolean => REGISTER.test(name);

/** How an operation is written, with letters in place of its operands. */
export function syntaxOf({ name, operation, modifier, sources }: Mnemonic): string {
  const results = [[], ['->', 'rX'], ['->', 'rX', 'rY']][operation.results];
  const written = ['rA', 'rB', 'rC', 'rD'].slice(0, sources);
  return [modifier ? `${name}(n)` : name, ...written, ...results].join(' ');
}

function parseRegister(lexer: Lexer): number {
  if (!isRegisterName(lexer.peek().text)) throw lexer.unexpected('a register, r0 to r127');
  const token = lexer.next();
  const register = Number(token.text.slice(1));
  if (register >= REGISTER_COUNT) {
    throw lexer.error(token, `there is no ${token.text}. The registers are r0 to r127.`);
  }
  return register;
}

function findMnemonic(lexer: Lexer, token: Token, core: Core): Mnemonic {
  const { text } = token;
  const name = text.toLowerCase();
  const record = findOperation(core, name);
  const mnemonic = mnemonics.get(name) ?? (record && alias(name, record));
  if (!mnemonic) {
    const hint = isRegisterName(text)
      ? ' Separate registers with blanks, not commas.'
      : suggestion(text, [
          ...mnemonics.keys(),
          ...ownOperationsOf(core).map((own) => own.name),
          'nop',
        ]);
    throw lexer.error(token, `there is no operation ${text.slice(0, 40)}.${hint}`);
  }
  const { operation } = mnemonic;
  if (!isAvailable(operation, core.isa)) {
    const remedy = `Use --machine ${operation.since}.`;
    throw lexer.error(token, `the ${core.isa} instruction set has no ${text}. ${remedy}`);
  }
  return mnemonic;
}

function checkSlot(lexer: Lexer, { token, operation, slot }: WrittenIssue, core: Core): void {
  const { slots } = unitOf(core, operation);
  if (slots.includes(slot)) return;
  if (slots.length === 0) {
    throw lexer.error(token, `this machine has no ${operation.unit} unit to run ${token.text}.`);
  }
  const choices = slots.join(', ').replace(/, (\d)$/, ' or $1');
  const remedy = `Move it to slot ${choices}, with nop in the slots that stay empty.`;
  throw lexer.error(token, `${token.text} cannot run in slot ${slot}. ${remedy}`);
}

function parseOperands(lexer: Lexer, token: Token, mnemonic: Mnemonic) {
  const misuse = (problem: string) =>
    lexer.error(lexer.peek(), `${problem}. Write it as "${syntaxOf(mnemonic)}".`);
  const registers = (count: number, noun: string, isResult: boolean) => {
    const found: number[] = [];
    while (found.length < count && isRegisterName(lexer.peek().text)) {
      const place = lexer.peek();
      found.push(parseRegister(lexer));
      if (isResult && found.at(-1)! <= Register.one) {
        throw lexer.error(place, `${place.text} is a constant. Put the result in r2 to r127.`);
      }
    }
    if (found.length < count || isRegisterName(lexer.peek().text)) {
      throw misuse(`${token.text} takes ${count} ${noun} register${count === 1 ? '' : 's'}`);
    }
    return found;
  };

  const { name, operation } = mnemonic;
  if ((lexer.peek().text === '(') !== (mnemonic.modifier !== undefined)) {
    throw misuse(`${token.text} takes ${mnemonic.modifier ? 'a' : 'no'} modifier`);
  }
  let modifier: Expression | undefined;
  if (lexer.accept('(')) {
    const isQuoted = name === 'hostcall' && lexer.peek().kind === 'string';
    modifier = isQuoted ? { token: lexer.next(), operands: [] } : parseExpression(lexer);
    lexer.expect(')');
  }
  const sources = registers(mnemonic.sources, 'source', false);
  if ((lexer.peek().text === '->') !== operation.results > 0) {
    throw misuse(
      `${token.text} has ${['no result', 'a result', 'two results'][operation.results]}`,
    );
  }
  const results = lexer.accept('->') ? registers(operation.results, 'result', true) : [];
  return { modifier, sources: arrangeSources(mnemonic, sources, Register.zero), results };
}

/** Returns nothing for a nop. `first` is the operation's first token, already taken. */
function parseOperation(lexer: Lexer, first: Token, slot: number, core: Core) {
  const isGuarded = first.text.toUpperCase() === 'IF';
  const guard = isGuarded ? parseRegister(lexer) : Register.one;
  const token = isGuarded ? lexer.take('name', 'an operation') : first;
  if (token.text.toLowerCase() === 'nop') return undefined;

  const mnemonic = findMnemonic(lexer, token, core);
  const { operation } = mnemonic;
  if (operation.name === 'uimm' && guard !== Register.one) {
    const remedy = 'Put the constant in a spare register, and copy it with a guarded ident.';
    throw lexer.error(first, `${token.text} cannot have a guard. ${remedy}`);
  }
  const { modifier, sources, results } = parseOperands(lexer, token, mnemonic);
  const issue: WrittenIssue = { operation, slot, guard, sources, results, modifier, token };
  checkSlot(lexer, issue, core);
  return issue;
}

/** `first` is the instruction's first token, already taken. Slots left out at the end are empty. */
export function parseInstruction(lexer: Lexer, first: Token, core: Core): WrittenIssue[] {
  const issues: WrittenIssue[] = [];
  for (let slot = 1, token = first; ; slot++, token = lexer.take('name', 'an operation')) {
    if (slot > SLOT_COUNT) {
      throw lexer.error(
        token,
        `an instruction has ${SLOT_COUNT} slots. End it with ";" before this.`,
      );
    }
    const previous = issues.at(-1);
    const isTaken = previous && previous.slot + slotsSpanned(previous.operation.unit) > slot;
    const issue = parseOperation(lexer, token, slot, core);
    if (issue && isTaken) {
      throw lexer.error(token, `${previous.token.text} also takes slot ${slot}. Write nop there.`);
    }
    if (issue) issues.push(issue);
    if (lexer.accept(';')) return issues;
    if (!lexer.accept(',')) throw lexer.unexpected('"," or ";" after an operation');
  }
}
