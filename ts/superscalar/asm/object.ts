// What the assembler and the compiler give the linker.

import type { ObjectFile, SourcePosition, SymbolReference } from '../../asm/object.js';
import type { Operation } from '../isa/operation.js';
import { operationNamed } from '../isa/operations.js';
import { Register } from '../isa/state.js';

/** As in `%hi` and `%lo`. The symbol `.` is the instruction's own address. */
export interface Reference extends SymbolReference {
  readonly part?: 'high' | 'low';
}

export type Argument = number | Reference;

interface Located {
  readonly position?: SourcePosition;
}

export interface CodeItem extends Located {
  readonly kind: 'code';
  readonly operation: Operation;
  readonly values: readonly Argument[];
}

export type Item =
  | CodeItem
  | (Located & { readonly kind: 'hostcall'; readonly service: string })
  | (Located & { readonly kind: 'word'; readonly value: Argument })
  | { readonly kind: 'align'; readonly bytes: number }
  | { readonly kind: 'label'; readonly name: string }
  /** Starts a function, under the name that faults and profiles show. */
  | { readonly kind: 'function'; readonly name: string };

/** Its `code` is empty. */
export interface RiscObject extends ObjectFile {
  readonly items: readonly Item[];
}

export function code(name: string, ...values: Argument[]): CodeItem {
  return { kind: 'code', operation: operationNamed(name), values };
}

export const label = (name: string): Item => ({ kind: 'label', name });
export const addressOf = (symbol: string, addend = 0): Reference => ({ symbol, addend });

export const lowPart = (word: number): number => (word << 20) >> 20;
/** The low part is signed, so this rounds. */
export const highPart = (word: number): number => (word - lowPart(word)) >>> 12;
export const isShort = (word: number): boolean => lowPart(word) === word;

export function partOf(value: Argument, part: 'high' | 'low'): Argument {
  if (typeof value !== 'number') return { ...value, part };
  return part === 'high' ? highPart(value) : lowPart(value);
}

/** The fewest instructions that put a word in a register. */
export function loadWord(register: number, value: Argument): CodeItem[] {
  if (typeof value === 'number' && isShort(value | 0)) {
    return [code('addi', register, Register.zero, value | 0)];
  }
  const [high, low] = [code('lui', register, partOf(value, 'high')), partOf(value, 'low')];
  return low === 0 ? [high] : [high, code('addi', register, register, low)];
}

const opposites = ['beq', 'bne', 'blt', 'bge', 'bltu', 'bgeu'];

export const oppositeBranch = (name: string): string => opposites[opposites.indexOf(name) ^ 1];
