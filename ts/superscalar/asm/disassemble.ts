// An image as assembly text. On the same machine, the text assembles to the same code and data.

import { LabelChooser } from '../../asm/disassemble.js';
import { printHeap, printStatics } from '../../asm/print-data.js';
import { isPlainName, quote } from '../../asm/print.js';
import { entryNames, START_NAME } from '../../asm/start.js';
import type { Image } from '../../image/image.js';
import { hex } from '../../text.js';
import { instructionAt, isCode } from '../engine/program.js';
import type { Instruction } from '../isa/operation.js';
import { INSTRUCTION_BYTES, Register } from '../isa/state.js';
import { printInstruction } from './print.js';

const plain = (text: string) => text.replace(/\p{Cc}/gu, ' ');

function targetOf(decoded: Instruction | string | undefined): number | undefined {
  if (typeof decoded !== 'object') return undefined;
  return decoded.operation.operands.at(-1)?.kind === 'relative' ? decoded.values.at(-1) : undefined;
}

/** Where the start code, which the linker will add again, ends and leads. */
function bodyOf(image: Image): { first: number; entry: number } {
  const [start] = image.symbols;
  const call = instructionAt(image, image.entry);
  if (start?.name !== START_NAME || typeof call === 'string') {
    return { first: image.text.address, entry: image.entry };
  }
  const first = start.address + start.size;
  if (call.operation.name !== 'auipc') return { first, entry: targetOf(call) ?? first };
  const jump = instructionAt(image, image.entry + INSTRUCTION_BYTES);
  const low = typeof jump === 'string' ? 0 : jump.values[1];
  return { first, entry: image.entry + (call.values[1] << 12) + low };
}

export function disassemble(image: Image): string {
  const { text, hostCalls, lines } = image;
  const { first, entry } = bodyOf(image);
  const code = new Map<number, Instruction | string>();
  for (let pc = first; isCode(image, pc); pc += INSTRUCTION_BYTES) {
    code.set(pc, instructionAt(image, pc));
  }

  const chooser = new LabelChooser();
  const { labels } = chooser;
  const symbols = image.symbols.filter(({ address }) => address >= first);
  const named = symbols.find(({ name, address }) => address === entry && entryNames.includes(name));
  const entryName = named?.name ?? entryNames[0];
  chooser.add(entry, entryName);
  for (const symbol of symbols) if (symbol !== named) chooser.add(symbol.address, symbol.name);
  for (const target of [...code.values()].map(targetOf)) {
    if (target === undefined || !code.has(target) || labels.has(target)) continue;
    chooser.add(target, `.L${target.toString(16)}`);
  }
  const names = { hostCalls, labelAt: (address: number) => labels.get(address)?.[0] };

  const serviceAt = (pc: number): string | undefined => {
    const [load, call] = [code.get(pc), code.get(pc + INSTRUCTION_BYTES)];
    if (typeof load !== 'object' || typeof call !== 'object') return undefined;
    const [result, source, number] = load.values;
    const isPair = load.operation.name === 'addi' && call.operation.name === 'ecall';
    if (!isPair || result !== Register.service || source !== Register.zero) return undefined;
    return labels.has(pc + INSTRUCTION_BYTES) ? undefined : hostCalls[number];
  };
  const functions = new Map(
    symbols.filter(({ kind }) => kind === 'function').map(({ address, name }) => [address, name]),
  );
  const rows = new Map([...lines.address].map((address, row) => [address, row]));
  const bytes = Buffer.from(text.bytes);
  const printed = [`# Built for ${plain(image.machineName)}.`, `.global ${entryName}`];
  for (const [pc, decoded] of code) {
    if (serviceAt(pc - INSTRUCTION_BYTES) !== undefined) continue;
    if (functions.has(pc)) printed.push(`\n.function ${quote(Buffer.from(functions.get(pc)!))}`);
    printed.push(...(labels.get(pc) ?? []).map((label) => `${label}:`));
    const [service, row] = [serviceAt(pc), rows.get(pc)];
    let note = row === undefined ? '' : `${lines.files[lines.file[row]]}:${lines.line[row]}`;
    let statement = `.word ${hex(bytes.readUint32LE(pc - text.address))}`;
    if (typeof decoded === 'string') note = decoded;
    else if (service === undefined) statement = printInstruction(decoded, names);
    else statement = `hostcall ${isPlainName(service) ? service : quote(Buffer.from(service))}`;
    printed.push(`  ${statement.padEnd(32)} # ${hex(pc)} ${plain(note)}`.trimEnd());
  }
  return [...printed, ...printStatics(image, labels), ...printHeap(image), ''].join('\n');
}
