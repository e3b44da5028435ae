// Runs WebAssembly modules through the compiler, and through V8 as the oracle.
import { runInNewContext } from 'node:vm';
import loadWabt from 'wabt';
import { link } from '../../ts/asm/link.js';
import { compileModule } from '../../ts/compiler/compile.js';
import { slotsSpanned, unitNames } from '../../ts/isa/operation.js';
import { presets } from '../../ts/machine/presets.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { run } from '../../ts/run/run.js';
import { link as linkRisc } from '../../ts/superscalar/asm/link.js';
import { compileModule as compileRisc } from '../../ts/superscalar/compiler/compile.js';

const wabt = await loadWabt();

export function wasmOf(text, features = {}) {
  const module = wabt.parseWat('test.wat', text, features);
  module.resolveNames();
  return module.toBinary({ write_debug_names: true }).buffer;
}

export function compile(wasm, { machine = presets.tm3270, optimization = 2, dump } = {}) {
  const options = { name: 'test.wasm', optimization, dump };
  if (machine.isa.startsWith('rv32'))
    return linkRisc([compileRisc(wasm, machine, options)], machine);
  return link([compileModule(wasm, machine, options)], machine);
}

/** Output is in Latin-1, so that it can be any bytes. */
export async function simulate(image, machine = presets.tm3270) {
  let output = '';
  const onStdout = (bytes) => (output += Buffer.from(bytes).toString('latin1'));
  const result = await run(image, { machine, onStdout, maxCycles: 2e9 });
  return { ...result, output, ending: result.fault?.kind ?? result.exitCode };
}

/** `ending` is the exit code, or 'trap', or 'timeout'. The host has only output and exit. */
export function runInV8(wasm, timeout = 10_000) {
  let output = '';
  const wasi = {
    fd_write(_, vectors, count, written) {
      const memory = Buffer.from(instance.exports.memory.buffer);
      const before = output.length;
      for (let at = vectors; at < vectors + 8 * count; at += 8) {
        const start = memory.readUInt32LE(at);
        output += memory.toString('latin1', start, start + memory.readUInt32LE(at + 4));
      }
      memory.writeUInt32LE(output.length - before, written);
      return 0;
    },
    proc_exit(exitCode) {
      throw Object.assign(new Error('exit'), { exitCode });
    },
  };
  const instance = new WebAssembly.Instance(new WebAssembly.Module(wasm), {
    wasi_snapshot_preview1: wasi,
  });
  try {
    runInNewContext('start()', { start: instance.exports._start }, { timeout });
    return { output, ending: 0 };
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return { output, ending: 'timeout' };
    if (error instanceof WebAssembly.RuntimeError) return { output, ending: 'trap' };
    if (error.exitCode === undefined) throw error;
    return { output, ending: error.exitCode };
  }
}

/** A machine with random slots, latencies and recovery times, on which any program can run. */
export function randomCore({ pick, between, chance }) {
  const machine = pick(['tm3270', 'tm3270', 'tm3260']);
  const set = { writeBacks: pick([2, 3, 5, 5]), unalignedAccess: chance(0.6) };
  for (const unit of unitNames) {
    if (presets[machine].units[unit].slots.length === 0) continue;
    const starts =
      slotsSpanned(unit) === 2
        ? pick([
            [1, 3],
            [2, 4],
          ])
        : [1, 2, 3, 4, 5];
    const slots = starts.filter(() => chance(0.5));
    if (chance(0.4) && slots.length > 0) set[`units.${unit}.slots`] = slots;
    if (unit === 'branch') set['units.branch.latency'] = between(1, 8);
    else if (unit !== 'store' && chance(0.4)) set[`units.${unit}.latency`] = between(1, 9);
    if (chance(0.1)) set[`units.${unit}.recovery`] = between(1, unit === 'branch' ? 2 : 4);
  }
  return resolveMachine({ machine, set });
}

/** A module whose `_start` runs `body`, and then prints its first `bytes` of memory from 64 on. */
export function printingModule({ definitions = '', body, bytes }) {
  return wasmOf(`(module
    (import "wasi_snapshot_preview1" "fd_write" (func $write (param i32 i32 i32 i32) (result i32)))
    ${definitions}
    (memory (export "memory") 4 8)
    (func (export "_start") ${body}
      (i32.store (i32.const 0) (i32.const 64))
      (i32.store (i32.const 4) (i32.const ${bytes}))
      (drop (call $write (i32.const 1) (i32.const 0) (i32.const 1) (i32.const 8)))))`);
}
