// Runs the commands of docs/tutorial.md, and holds them to the outputs that it shows.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, pelsim, ROOT } from '../support/cli.js';
import { pageOf } from '../support/doc-examples.js';

function patternOf(line) {
  const literal = line.trim().replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return new RegExp(literal.replace(/ +/g, ' +').replaceAll('…', '.*'));
}

test("the tutorial's commands print what it says", async () => {
  const folder = folderWith({ 'smooth.c': readFileSync(join(ROOT, 'examples', 'smooth.c')) });
  const page = pageOf('tutorial.md');
  const blocks = [...page.matchAll(/^```(sh|text)\n([^]*?)\n```$|`(npx pelsim [^`]+)`/gm)];
  let output = '';
  let commands = 0;
  for (const [, language, content, inline] of blocks) {
    for (const line of (inline ?? content).split('\n')) {
      if (language === 'text') {
        expect(output).toMatch(patternOf(line));
        continue;
      }
      const { status, stdout, stderr } = await pelsim(folder, line.replace('npx pelsim ', ''));
      expect(status, `${line}\n${stderr}`).toBe(0);
      output = stdout + stderr;
      commands++;
    }
  }
  expect(commands).toBe(page.split('npx pelsim ').length - 1);
  expect(readFileSync(join(folder, 'before.html'), 'utf8')).toContain('alt="smooth.pgm"');
});
