// Rewrites the tables of settings in docs/ from ts/machine/. It reads dist/.

import { readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { keyTable, referenceTables } from '../dist/machine/reference.js';
import { superscalar } from '../dist/machine/superscalar.js';

const generated = /(<!-- Generated .*?-->\n).*?(<!-- End of the generated tables. -->)/s;
const tables = {
  'machines.md': referenceTables(),
  'superscalar.md': keyTable(superscalar, ['superscalar']),
};
for (const [name, table] of Object.entries(tables)) {
  const page = new URL(`../docs/${name}`, import.meta.url);
  const text = readFileSync(page, 'utf8').replace(
    generated,
    (_, start, end) => `${start}\n${table}\n${end}`,
  );
  writeFileSync(page, await format(text, { parser: 'markdown' }));
}
