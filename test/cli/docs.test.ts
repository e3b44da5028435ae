// What the manual names must exist.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { commandList } from '../../ts/cli/command-list.js';
import { ROOT } from '../support/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const manual = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, part]) => part);

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#');
  const path = file ? join(dirname(page), file) : page;
  if (!existsSync(join(ROOT, path))) return false;
  return (
    !anchor ||
    found(read(path), /^#+ (.*)/gm)
      .map(anchorOf)
      .includes(anchor)
  );
}

test.each(pages)('the links, paths and scripts of %s exist', (page) => {
  const text = read(page);
  const { scripts } = JSON.parse(read('package.json'));
  const paths = found(text, /`((?:ts|native|guest|test|scripts|bench|examples)\/[\w./-]+)`/g);
  expect([
    ...found(text, /\]\((?!http)([^)\s]+)\)/g).filter((link) => !leadsSomewhere(page, link)),
    ...paths.filter((path) => !existsSync(join(ROOT, path))),
    ...found(text, /npm run ([\w:]+)/g).filter((name) => !(name in scripts)),
  ]).toEqual([]);
});

test('the README leads to every page, and the command line page has every command', () => {
  expect(manual.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([]);
  const named = found(read('docs/cli.md'), /`(\w+)/g);
  expect(Object.keys(commandList).filter((name) => !named.includes(name))).toEqual([]);
});
