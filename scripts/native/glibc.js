// Checks that a Linux prebuild asks no more of a system than Node itself does.

import { runCommand } from '../support/commands.js';

/** Node 20 needs 2.28. */
const OLDEST_GLIBC = 28;
const NODES_LIBRARIES = /^(libc|libm|libgcc_s|ld-linux-[\w-]+)\.so\b/;

export async function checkGlibc(path) {
  const printed = await runCommand('readelf', ['--wide', '--dynamic', '--dyn-syms', path]);
  const libraries = [...printed.matchAll(/\(NEEDED\).*\[(.*)\]/g)].map(([, name]) => name);
  const symbols = [...printed.matchAll(/\S+@GLIBC_2\.(\d+)/g)];
  const excess = [
    ...libraries.filter((name) => !NODES_LIBRARIES.test(name)),
    ...symbols.filter(([, minor]) => minor > OLDEST_GLIBC).map(([symbol]) => symbol),
  ];
  if (excess.length === 0) return;
  throw new Error(
    `${path} must load with glibc 2.${OLDEST_GLIBC}, but needs ${excess.join(', ')}.`,
  );
}
