// A few inputs for each target keep the fuzzer working. `npm run fuzz` is the real search.
import { expect, test } from 'vitest';
import { PelsimError } from '../../ts/errors.js';
import { campaign } from '../fuzz/campaign.js';
import { judge } from '../fuzz/judge.js';
import { mutateText } from '../fuzz/mutate.js';
import { targets } from '../fuzz/targets.js';
import { folderWith } from '../support/cli.js';

async function fuzz(target, count) {
  const [folder, findings] = [folderWith(), []];
  await target.prepare?.(folder);
  const subject = { read: (input) => judge(target, input, folder) };
  const { accepted } = await campaign(target, subject, {
    seed: 1,
    isOver: (inputs) => inputs === count,
    onFault: ({ fault, input }) => findings.push([fault.split('\n')[0], `${input}`]),
  });
  return { accepted, findings };
}

test.each(Object.keys(targets))('%s takes 60 changed inputs without a fault', async (name) => {
  const { accepted, findings } = await fuzz(targets[name], 60);
  expect(findings).toEqual([]);
  expect(accepted).toBeGreaterThan(0);
});

test('planted faults are found, and shrunk to their cause', async () => {
  const careless = {
    sample: () => 'width 4\nheight 3\n',
    mutate: mutateText,
    read(input) {
      if (input.includes('{')) throw new RangeError('planted');
      if (input.includes('[')) throw new PelsimError('input', 'the size is undefined');
    },
  };
  const { findings } = await fuzz(careless, 3000);
  expect(findings.sort()).toEqual([
    ['RangeError: planted', '{'],
    ['a message shows an internal value', '['],
  ]);
});
