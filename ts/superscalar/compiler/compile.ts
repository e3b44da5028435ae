// From a WebAssembly module to RISC-V. The front end and the first passes are the TriMedia ones.

import type { DataSection } from '../../asm/object.js';
import { calleesFirst } from '../../compiler/back-end.js';
import { type CompileOptions, withModule } from '../../compiler/compile.js';
import type { Routine } from '../../compiler/ir/ir.js';
import { tidyControlFlow } from '../../compiler/passes/control-flow.js';
import { removeDeadCode } from '../../compiler/passes/dead-code.js';
import { joinHalves } from '../../compiler/passes/halves.js';
import { inlineCalls } from '../../compiler/passes/inline.js';
import { algebraicRules, type Rules } from '../../compiler/passes/rules.js';
import { simplify } from '../../compiler/passes/simplify.js';
import { expandSmallSwitches } from '../../compiler/passes/switches.js';
import type { WasmModule } from '../../compiler/wasm/module.js';
import { ENTRY_SYMBOL, Program } from '../../compiler/wasm/program.js';
import { presets } from '../../machine/presets.js';
import type { SuperscalarCore } from '../../machine/superscalar.js';
import { addressOf, code, type Item, label, loadWord, type RiscObject } from '../asm/object.js';
import { Register } from '../isa/state.js';
import { allocate } from './allocate.js';
import { dialectOf } from './dialect.js';
import { emit } from './emit.js';
import { planFrame } from './frame.js';
import { legalRules } from './legalise.js';
import { selectInstructions } from './select.js';
import { HANDLER, installHandler, trapEntry } from './trap-entry.js';

/** The front end asks of a core only what it can do, and this one too accesses any address. */
const STAND_IN = presets.tm3270;

function clean(routine: Routine, ...rules: Rules[]): void {
  tidyControlFlow(routine);
  simplify(routine, STAND_IN, [algebraicRules, ...rules]);
  removeDeadCode(routine);
  tidyControlFlow(routine);
}

function optimise(routines: readonly Routine[], level: number): void {
  const finished = new Map<string, Routine>();
  for (const routine of routines) {
    clean(routine);
    if (level >= 2 && inlineCalls(routine, finished, level > 2)) clean(routine);
    if (level >= 1) expandSmallSwitches(routine);
    joinHalves(routine);
    finished.set(routine.symbol, routine);
  }
  for (const routine of routines) clean(routine, legalRules);
}

function compileProgram(module: WasmModule, core: SuperscalarCore, options: CompileOptions) {
  const program = new Program(module, STAND_IN, undefined, dialectOf(core));
  const routines = calleesFirst(program.routines);
  optimise(routines, options.optimization);

  // Only the module's own entry can put its stack pointer in gp.
  const stackPointer = program.exports.has(ENTRY_SYMBOL) ? program.stackPointer : undefined;
  const hasHandler = module.exports.has(HANDLER);
  const setUp = hasHandler ? [...installHandler] : [];
  if (stackPointer) {
    const { linearStack } = Register;
    setUp.push(
      ...loadWord(linearStack, addressOf(stackPointer)),
      code('lw', linearStack, 0, linearStack),
    );
  }

  const doubles = new Map<string, DataSection>();
  const pool = (...words: number[]) => {
    const name = `.Ldouble(${words.join()})`;
    const bytes = new Uint8Array(Int32Array.from(words).buffer);
    doubles.set(name, { alignment: 8, bytes, labels: [{ name, offset: 0 }], relocations: [] });
    return addressOf(name);
  };
  const clobbers = new Map<string, readonly number[]>();
  const emitted = new Map<Routine, ReturnType<typeof emit>>();
  for (const routine of routines) {
    const selected = selectInstructions(routine, { pool, stackPointer, clobbers });
    const assignment = allocate(selected);
    const [frame, changed] = planFrame(selected, assignment);
    clobbers.set(routine.symbol, changed);
    emitted.set(
      routine,
      emit(selected, assignment, frame, routine.symbol === ENTRY_SYMBOL ? setUp : []),
    );
  }

  const items = program.routines.flatMap((routine): Item[] => [
    { kind: 'function', name: routine.name },
    ...[routine.symbol, ...(program.exports.get(routine.symbol) ?? [])].map(label),
    ...emitted.get(routine)!.items,
  ]);
  const tables = [...emitted.values()].flatMap(({ data }) => data);
  return {
    items: hasHandler ? [...items, ...trapEntry()] : items,
    data: [...program.data, ...doubles.values(), ...tables],
    globals: [...program.exports.values()].flat(),
  };
}

export function compileModule(
  wasm: Uint8Array,
  core: SuperscalarCore,
  options: CompileOptions,
): RiscObject {
  return withModule(wasm, options, (module, linearMemory) => ({
    ...compileProgram(module, core, options),
    ...{ name: options.name, code: [], linearMemory },
  }));
}
