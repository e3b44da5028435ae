// The operation records as the reference page, docs/operations.md.

import { markdownTable } from 'markdown-table';
import { alias, mnemonics, pseudoDefinitions } from '../isa/mnemonics.js';
import { anyWord, type ModifierRange, type Operation } from '../isa/operation.js';
import { operationFamilies, wideOperations } from '../isa/operations.js';
import { syntaxOf } from './parse-instruction.js';

const INTRODUCTION = `<!-- Generated from ts/isa by scripts/generate-operation-lists.js. -->

# Operations

These are all the operations, as [assembly](assembly.md) writes them. [C](intrinsics.md) and the
[kernel builder](kernel-builder.md) use the same names. In a meaning, a to d are the sources and n
is the modifier. A [machine](machines.md) gives each unit its slots and latency. Each instruction
set holds the ones before it: \`tm1300\`, \`tm3260\`, \`tm3270\`, [\`cpu64\`](cpu64.md).

The last column says where the meaning comes from:

- **data book**: a Philips data book;
- **thesis**: van de Waerdt, "The TM3270 Media-Processor";
- **public code**: the way that public TriMedia code uses the operation;
- **assumed**: our own reading of its name.

The opcodes of the \`tm3270\` and \`cpu64\` operations are unpublished, so those are our own.`;

export const quoted = (text: string) => `\`${text}\``;

export function table(header: string[], rows: string[][]): string {
  const escaped = rows.map((row) => row.map((cell) => cell.replace(/[|*<]/g, '\\$&')));
  return markdownTable([header, ...escaped], { alignDelimiters: false });
}

function rangeText(range?: ModifierRange): string {
  if (!range) return '';
  if (range === anyWord) return 'any word';
  return `${range.least} to ${range.greatest}${range.scale > 1 ? ` by ${range.scale}` : ''}`;
}

function operationRow(operation: Operation) {
  const { name, summary, modifier, unit, since, opcode, origin } = operation;
  const syntax = quoted(syntaxOf(alias(name, operation)));
  return [syntax, summary, rangeText(modifier), unit, since, String(opcode), origin];
}

export function operationsPage(): string {
  const header = ['Operation', 'Meaning', 'n', 'Unit', 'Since', 'Opcode', 'Source'];
  const all = { ...operationFamilies, '64 bits': wideOperations };
  const families = Object.entries(all).flatMap(([title, members]) => [
    `## ${title}`,
    table(header, members.map(operationRow)),
  ]);
  const otherNames = [...mnemonics.values()]
    .filter(({ name, operation }) => name !== operation.name)
    .map((mnemonic) => [
      quoted(syntaxOf(mnemonic)),
      quoted(pseudoDefinitions[mnemonic.name] ?? mnemonic.operation.name),
    ]);
  const others = ['## Other names', table(['Name', 'Stands for'], otherNames)];
  return `${[INTRODUCTION, ...families, ...others].join('\n\n')}\n`;
}
