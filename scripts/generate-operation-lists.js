// Writes the committed files that list every operation: the reference pages, and the kernel
// builder's types. It reads dist/, so it runs after tsc. Tests say when one is out of date.

import { writeFileSync } from 'node:fs';
import { operationsPage } from '../dist/asm/reference.js';
import { operationDeclarations } from '../dist/kernel/declarations.js';
import { instructionsPage } from '../dist/superscalar/asm/reference.js';

const write = (path, text) => writeFileSync(new URL(`../${path}`, import.meta.url), text);

write('docs/operations.md', operationsPage());
write('docs/superscalar-instructions.md', instructionsPage());
write('ts/kernel/operation-types.ts', operationDeclarations());
