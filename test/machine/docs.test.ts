import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keyTable, referenceTables } from '../../ts/machine/reference.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { superscalar } from '../../ts/machine/superscalar.js';
import { planPoints } from '../../ts/sweep/plan.js';
import { readSweepFile } from '../../ts/sweep/sweep-file.js';
import { folderWith } from '../support/cli.js';
import { examplesOf, pageOf } from '../support/doc-examples.js';

const [machineFile] = examplesOf('machines.md', 'yaml');

test('the manual has the tables that scripts/generate-machines-page.js writes', () => {
  const unpadded = (text) => text.replace(/ +/g, ' ').replace(/-{3,}/g, '---');
  expect(unpadded(pageOf('machines.md'))).toContain(unpadded(referenceTables()));
  expect(unpadded(pageOf('superscalar.md'))).toContain(
    unpadded(keyTable(superscalar, ['superscalar'])),
  );
});

test("the manual's machine file is valid", () => {
  const machine = join(folderWith({ 'small.yaml': machineFile }), 'small.yaml');
  expect(resolveMachine({ machine })).toMatchObject({ name: 'small', dcache: { size: 32768 } });
});

test("the manual's sweep file has the points that it says", () => {
  const [study] = examplesOf('sweeps.md', 'yaml');
  const files = { 'study.yaml': study, 'small.yaml': machineFile, 'main.c': '', 'idct.c': '' };
  const points = planPoints(readSweepFile(join(folderWith(files), 'study.yaml')));
  expect(study).toContain(`= ${points.length} points`);
});
