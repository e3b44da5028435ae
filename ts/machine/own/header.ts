// C for 64-bit operations and for a core's own. guest/include/pelsim/operations.h takes it in.

import { widthsOf, type Operation, type Width } from '../../isa/operation.js';
import type { Core } from '../machine.js';
import { ownOperationsOf } from './operations.js';
import { uploadsOf } from './rfu.js';
import { designsIn } from './setting.js';

const typeOf = (bits?: Width) => (bits ? `uint${bits}_t` : 'void');

export function declarationOf(operation: Operation): string {
  const { name, modifier, own } = operation;
  const { sources, results } = widthsOf(operation);
  const names = [...(modifier ? ['n'] : []), ...'abcd'.slice(0, sources.length)];
  const widths: Width[] = modifier ? [32, ...sources] : [...sources];
  const parameters = names.map((parameter, index) => `${typeOf(widths[index])} ${parameter}`);
  const isPure = results.length === 1 && (own?.order ?? 'none') === 'none';
  const imported = (symbol: string) =>
    `TM_IMPORT("${name}", nothrow, ${isPure ? 'const' : 'nomerge'}) ` +
    `${typeOf(results[0])} ${symbol}(${parameters.join(', ') || 'void'});`;
  if (results.length < 2) return imported(name);

  const outputs = [`${typeOf(results[0])}* first`, `${typeOf(results[1])}* second`];
  return (
    `${imported(`tm_${name}`)} TM_INLINE void ${name}(${[...outputs, ...parameters].join(', ')}) ` +
    `{ *first = tm_${name}(${names.join(', ')}); *second = (${typeOf(results[1])})tm_second(); }`
  );
}

/** As macros, they need no file, and every cache of compiled C already depends on them. */
export function ownDefines(core: Core): string[] {
  const operations = ownOperationsOf(core);
  if (operations.length === 0) return [];
  const designs = designsIn(core.rfu.designs);
  return [
    ...operations.map(({ name }) => `PELSIM_HAS_${name.toUpperCase()}=1`),
    ...designs.map(({ name }, bit) => `RFU_${name.toUpperCase()}=${2 ** bit}`),
    ...(designs.length > 0 ? [`PELSIM_RFU_UPLOADS=${uploadsOf(core)}`] : []),
    `PELSIM_OPERATIONS=${operations.map(declarationOf).join(' ')}`,
  ];
}
