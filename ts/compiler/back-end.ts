// From routines in the intermediate form to an object file. Every front end comes through here.

import type { CodeSection, DataSection, ObjectFile } from '../asm/object.js';
import type { Core } from '../machine/machine.js';
import type { RegisterSet } from './allocate/registers.js';
import { checkCore, checkUnits } from './core-checks.js';
import { generate } from './generate.js';
import type { Routine } from './ir/ir.js';
import { Pseudo } from './ir/opcodes.js';
import { codeText, routineText } from './ir/print.js';
import { earlyPasses, latePasses, type Context, type Pass } from './optimise.js';
import { orderFloatingPoint } from './passes/status-word.js';
import type { Region } from './regions/region.js';

export interface BackEndOptions {
  /** The object's name, for messages. */
  readonly name: string;
  readonly optimization: 0 | 1 | 2 | 3;
  /** Is given each routine's text after each pass. */
  readonly dump?: (pass: string, functionName: string, text: string) => void;
}

export interface Unit {
  /** Finished routines, which the back end changes. Their code comes out in this order. */
  readonly routines: readonly Routine[];
  readonly data: readonly DataSection[];
  /** The global labels of each routine that has any, by its symbol. */
  readonly exports: ReadonlyMap<string, readonly string[]>;
  /** The symbol of the word that points to the stack which compiled C keeps in memory. */
  readonly stackPointer?: string;
}

function calleesOf(routine: Routine): string[] {
  const calls = routine.blocks.flatMap(({ ops }) => ops.filter((op) => op.opcode === Pseudo.call));
  return calls.flatMap(({ sources }) => routine.symbolOf(sources[0]) ?? []);
}

/** Each routine comes after those that it calls, except where they call it back. */
export function calleesFirst(routines: readonly Routine[]): Routine[] {
  const unseen = new Map(routines.map((routine) => [routine.symbol, routine]));
  const ordered: Routine[] = [];
  const stack: { routine?: Routine; callees: string[] }[] = [{ callees: [...unseen.keys()] }];
  while (stack.length > 0) {
    const { routine, callees } = stack[stack.length - 1];
    const symbol = callees.pop();
    const callee = symbol === undefined ? undefined : unseen.get(symbol);
    if (callee) {
      unseen.delete(callee.symbol);
      stack.push({ routine: callee, callees: calleesOf(callee) });
    } else if (symbol === undefined) {
      if (routine) ordered.push(routine);
      stack.pop();
    }
  }
  return ordered;
}

export function compileRoutines(unit: Unit, core: Core, options: BackEndOptions): ObjectFile {
  const { optimization: level, dump } = options;
  checkCore(core);
  const context: Context = {
    core,
    level,
    stackPointer: unit.stackPointer,
    finished: new Map(),
  };
  orderFloatingPoint(unit.routines);
  const runPasses = (routine: Routine, passes: readonly Pass[]): void => {
    for (const pass of passes.filter((candidate) => candidate.level <= level)) {
      pass.steps.every((step) => step(routine, context) !== false);
      dump?.(pass.name, routine.name, routineText(routine));
    }
  };

  const routines = calleesFirst(unit.routines);
  for (const routine of routines) {
    dump?.('input', routine.name, routineText(routine));
    runPasses(routine, earlyPasses);
    context.finished.set(routine.symbol, routine);
  }
  const clobbers = new Map<string, RegisterSet>();
  const sections = new Map<Routine, CodeSection>();
  const data = [...unit.data];
  for (const routine of routines) {
    checkUnits(routine, core, options.name);
    runPasses(routine, latePasses);
    checkUnits(routine, core, options.name);
    const labels = [...(unit.exports.get(routine.symbol) ?? [])];
    const generated = generate(
      routine,
      labels.filter((label) => label !== routine.symbol),
      {
        core,
        optimises: level > 0,
        clobbers,
        dump: (pass: string, regions: readonly Region[]) =>
          dump?.(pass, routine.name, routineText(routine, regions)),
      },
    );
    dump?.('schedule', routine.name, codeText(generated.code));
    sections.set(routine, generated.code);
    data.push(...generated.data);
  }
  return {
    name: options.name,
    code: unit.routines.flatMap((routine) => sections.get(routine) ?? []),
    data,
    globals: [...unit.exports.values()].flat(),
  };
}
