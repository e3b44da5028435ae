// The code at an image's entry: it calls the program, and exits with the result.

import { PelsimError } from '../errors.js';
import { operationNamed } from '../isa/operations.js';
import { Register } from '../isa/state.js';
import { delayInstructions, unitOf, type Core } from '../machine/machine.js';
import type { CodeSection, ObjectFile, ObjectInstruction, ObjectIssue } from './object.js';

/** The name of the start code in an image's symbols. */
export const START_NAME = '(start)';

/** Philips's compiler puts `_` before a C name, so each name comes in both forms. */
export const entryNames = ['_start', '__start', '_main', 'main'];

function labelsCode(object: ObjectFile, name: string): boolean {
  return object.code.some(({ instructions }) =>
    instructions.some(({ labels }) => labels.includes(name)),
  );
}

/** The label to call, and the object that has it. A global one is preferred. */
export function findEntry<Kind extends ObjectFile>(
  objects: readonly Kind[],
  defines: (object: Kind, name: string) => boolean = labelsCode,
): { name: string; object: Kind } {
  const exports = (object: Kind, name: string) =>
    object.globals.includes(name) && defines(object, name);
  for (const has of [exports, defines]) {
    for (const name of entryNames) {
      const object = objects.find((candidate) => has(candidate, name));
      if (object) return { name, object };
    }
  }
  throw new PelsimError(
    'link',
    `the program has nowhere to start. Label its first instruction with one of ${entryNames.join(', ')}.`,
  );
}

export function startCode(entry: string, core: Core): CodeSection {
  const alone = (name: string, modifier: ObjectIssue['modifier'], results: number[] = []) => {
    const operation = operationNamed(name);
    const [slot] = unitOf(core, operation).slots;
    return [{ operation, slot, guard: Register.one, sources: [], results, modifier }];
  };
  const empty = (count: number) =>
    new Array<ObjectInstruction>(count).fill({ labels: [], issues: [] });
  // The program may use the same unit in its first instruction.
  const { latency, recovery } = core.units.const;
  // No source file can spell these labels, so they clash with none.
  const [begin, exit] = ['.L(start)', '.L(exit)'];
  return {
    name: START_NAME,
    instructions: [
      {
        labels: [begin],
        issues: alone('uimm', { symbol: exit, addend: 0 }, [Register.returnAddress]),
      },
      ...empty(Math.max(latency, recovery) - 1),
      { labels: [], issues: alone('ijmpi', { symbol: entry, addend: 0 }) },
      ...empty(delayInstructions(core)),
      { labels: [exit], issues: alone('hostcall', { service: 'wasi.proc_exit' }) },
    ],
  };
}
