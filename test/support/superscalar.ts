import { createEngine } from '../../ts/architecture/superscalar.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { assemble } from '../../ts/superscalar/asm/assemble.js';
import { link } from '../../ts/superscalar/asm/link.js';
import { registerNames } from '../../ts/superscalar/isa/state.js';

export const riscMachine = (set = {}, machine = 'superscalar-csi') =>
  resolveMachine({ machine, set: { 'memory.size': '4M', ...set } });

export const riscImage = (source, machine = riscMachine()) =>
  link([assemble(source, 'test.s', machine)], machine);

/** Runs `body` as main, up to its end or a fault. */
export function runRisc(body, { set, isa, data = '', engine: name = 'ts' } = {}) {
  const machine = riscMachine({ ...set, ...(isa && { isa }) });
  const image = riscImage(
    `main:\n${body}\nhostcall wasi.proc_exit\n.data\n.balign 4096\n${data}`,
    machine,
  );
  const engine = createEngine(name, image, machine);
  const stop = engine.runUntil(1e7);
  const at = (label) => image.symbols.find((symbol) => symbol.name === label).address;
  const read = (label, length, Kind = Uint8Array) => [
    ...new Kind(engine.memory.buffer, at(label), length),
  ];
  const register = (text) => engine.readCell(registerNames.x.indexOf(text));
  return { engine, stop, at, read, register, ...engine.counters() };
}

/** The Misc register of docs/csi.md. Sizes are in bytes, and a negative shift goes right. */
export function misc({ size = 1, group = size, process = size, shift = 0, ...flags } = {}) {
  const fields = [
    [group - 1, 30],
    [size - 1, 28],
    [flags.float, 27],
    [flags.signed, 26],
    [process - 1, 24],
    [Math.abs(shift), 19],
    [shift < 0, 18],
    [flags.saturate, 17],
    [flags.round, 16],
  ];
  return fields.reduce((word, [value = 0, place]) => word | (value << place), 0) >>> 0;
}

const moves = (values, set, isBits) =>
  values.map((value, number) => `li t1, ${value}; csi_mt_scr t1, ${set}, ${number}, ${isBits}`);

/** Assembly that describes a stream. It uses t1. */
export function stream(set, base, length, { stride, rows = 1, rowStride = 0, ...format } = {}) {
  const step = stride ?? format.group ?? format.size ?? 1;
  return moves([base, step, length, rowStride, rows, 0, 0, misc(format)], set, 0).join('\n');
}

export const bitStream = (set, base, length) => moves([base, length, 0], set, 1).join('\n');

export const Mode = { mask: 2 ** 31, sequential: 2 ** 30, floatExceptions: 2 ** 29 };
export const setMode = (bits) => `li t1, ${bits}; csi_mt_ssr_pacc t1, 0, 0`;
