// Writes the parts of guest/include that derive from the operation records and the device
// registers, and the built-in designs as data. It reads dist/, so it runs after tsc.

import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { MMIO_BASE, Mmio } from '../dist/isa/mmio.js';
import { cSignatureOf, isIntrinsic } from '../dist/isa/c-signature.js';
import { superscalarHeaders } from './support/superscalar-headers.js';
import { chipMacros } from './support/chip-macros.js';
import { arrangeSources, mnemonics } from '../dist/isa/mnemonics.js';
import { operations, wideOperations } from '../dist/isa/operations.js';
import { designData } from '../dist/machine/own/design.js';
import { declarationOf } from '../dist/machine/own/header.js';
import { BUILT_IN_FOLDER } from '../dist/machine/own/setting.js';

const LETTERS = ['a', 'b', 'c', 'd'];
/** Operators in C++, and in C after <iso646.h>. */
const OPERATOR_NAMES = ['bitand', 'bitor'];
const cTypes = {
  word: 'uint32_t',
  signed: 'int32_t',
  float: 'float',
  address: 'uintptr_t',
  index: 'int32_t',
};

function parametersOf({ modifier, sources }) {
  const named = sources.map((type, index) => ({ type, name: LETTERS[index] }));
  return modifier ? [{ type: modifier, name: 'n' }, ...named] : named;
}

function returnType(operation, signature) {
  if (operation.results !== 1) return operation.results === 0 ? 'void' : 'uint64_t';
  return signature.result === 'float' ? 'float' : 'uint32_t';
}

/** What stands in for an operation when its modifier is not a constant that fits. */
function withoutModifier(operation, parameters) {
  if (parameters[0].type !== 'address') return `${operation.name.slice(0, -1)}(a, n)`;
  const sources = parameters
    .slice(1)
    .map(({ type, name }) => (type === 'address' ? `${name} + n` : name));
  return `tm_fixed_${operation.name}(0, ${sources.join(', ')})`;
}

function importOf(operation) {
  const { name, modifier } = operation;
  const signature = cSignatureOf(operation);
  const parameters = parametersOf(signature);
  const list = parameters.map(({ type, name }) => `${cTypes[type]} ${name}`).join(', ') || 'void';
  const type = returnType(operation, signature);
  // Merging two calls would turn their constant modifiers into one variable.
  const attributes = ['nothrow', signature.purity, modifier && 'nomerge'].filter(Boolean);
  const head = `TM_IMPORT("${name}", ${attributes.join(', ')}) ${type}`;
  if (!modifier) return { declaration: `${head} tm_${name}(${list});` };

  const fits = `TM_FITS(n, ${modifier.least}, ${modifier.greatest}, ${modifier.scale})`;
  const direct = `tm_fixed_${name}(${parameters.map(({ name }) => name).join(', ')})`;
  return {
    declaration: `${head} tm_fixed_${name}(${list});`,
    wrapper: [
      `TM_INLINE ${type} tm_${name}(${list}) {`,
      `  ${type === 'void' ? '' : 'return '}${fits} ? ${direct} : ${withoutModifier(operation, parameters)};`,
      '}',
    ].join('\n'),
  };
}

function macrosOf(mnemonic) {
  const { operation } = mnemonic;
  const signature = cSignatureOf(operation);
  const written = LETTERS.slice(0, mnemonic.sources);
  const values = [
    ...(operation.modifier ? [mnemonic.modifier ? 'n' : '0'] : []),
    ...arrangeSources(mnemonic, written, '0'),
  ];
  const passed = parametersOf(signature).map(({ type }, index) =>
    type === 'address' ? `(uintptr_t)(${values[index]})` : values[index],
  );
  const call = `tm_${operation.name}(${passed.join(', ')})`;
  const type = cTypes[signature.result];
  const body = [call, `((${type})${call})`, `TM_STORE_PAIR(${type}, first, second, ${call})`];
  const parameters = [
    ...(operation.results === 2 ? ['first', 'second'] : []),
    ...(mnemonic.modifier ? ['n'] : []),
    ...written,
  ];
  const define = (name) => `#define ${name}(${parameters.join(', ')}) ${body[operation.results]}`;
  const { name } = mnemonic;
  const lowerCase = OPERATOR_NAMES.includes(name)
    ? ['#ifndef __cplusplus', `#ifndef ${name}`, define(name), '#endif', '#endif']
    : [define(name)];
  return [...lowerCase, define(name.toUpperCase())];
}

function registerMacros() {
  const constant = (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase();
  return Object.entries({ base: MMIO_BASE, ...Mmio }).map(
    ([name, value]) => `#define TM_MMIO_${constant(name)} 0x${value.toString(16)}u`,
  );
}

function write(path, source, lines) {
  const file = new URL(`../guest/include/${path}`, import.meta.url);
  mkdirSync(new URL('.', file), { recursive: true });
  const notice = `// Generated from ${source} by scripts/generate-headers.js.`;
  writeFileSync(file, [notice, ...lines, ''].join('\n'));
}

const imports = operations.filter(isIntrinsic).map(importOf);
const names = [...mnemonics.values()].filter(({ operation }) => isIntrinsic(operation));
write('ops/generated/names.h', 'ts/isa/mnemonics.ts', names.flatMap(macrosOf));
write('ops/generated/imports.h', 'ts/isa/operations/', [
  ...imports.map(({ declaration }) => declaration),
  ...imports.flatMap(({ wrapper }) => wrapper ?? []),
]);
write('pelsim/generated/chip.h', 'ts/chip/', chipMacros());
write('pelsim/generated/mmio_offsets.h', 'ts/isa/mmio.ts', registerMacros());
// C reaches memory through pointers.
const wide = wideOperations.filter(({ unit }) => unit !== 'load' && unit !== 'store');
write('pelsim/generated/wide.h', 'ts/isa/operations/wide.ts', wide.map(declarationOf));
for (const [name, lines] of superscalarHeaders()) {
  write(`superscalar/generated/${name}.h`, 'ts/superscalar/isa/', lines);
}

// A module without a default export is a part that designs share.
rmSync(BUILT_IN_FOLDER, { recursive: true, force: true });
mkdirSync(BUILT_IN_FOLDER, { recursive: true });
for (const file of readdirSync(new URL('../ts/designs', import.meta.url))) {
  const name = basename(file, '.ts');
  const { default: design } = await import(`../dist/designs/${name}.js`);
  if (design)
    writeFileSync(join(BUILT_IN_FOLDER, `${name}.json`), JSON.stringify(designData(design)));
}
