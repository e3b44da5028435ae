// The prototypes of the superscalar host's intrinsics. It reads dist/.

import { intrinsics, isPure, prototypeOf } from '../../dist/superscalar/isa/intrinsics.js';
import { Cause, controlRegisters } from '../../dist/superscalar/isa/state.js';

const constantName = (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase();

const macros = (prefix, table) =>
  Object.entries(table).map(
    ([name, value]) => `#define ${prefix}${constantName(name)} 0x${value.toString(16)}u`,
  );

function declarationOf(intrinsic) {
  // Merging two calls would turn their constant operands into one variable.
  const attributes = ['nothrow', 'nomerge', ...(isPure(intrinsic) ? ['const'] : [])];
  const source = `import_module("tm"), import_name("${intrinsic.name}")`;
  return `__attribute__((${source}, ${attributes.join(', ')})) ${prototypeOf(intrinsic)};`;
}

/** The lines of each header, by its name. */
export function superscalarHeaders() {
  const constants = [...macros('RV_', controlRegisters), ...macros('RV_CAUSE_', Cause)];
  return ['vis', 'sse', 'csi', 'traps'].map((name) => [
    name,
    [
      '#include <stdint.h>',
      ...(name === 'traps' ? constants : []),
      ...[...intrinsics.values()].filter(({ header }) => header === name).map(declarationOf),
    ],
  ]);
}
