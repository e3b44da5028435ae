// JSON and YAML as people save them. Machine files and sweep files are read through this.

import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { type ErrorCode, PelsimError } from './errors.js';
import { readInput } from './files.js';
import { decodeText } from './text.js';

export interface YamlEntry {
  readonly key: string;
  readonly value: YamlValue;
  /** The file and line of the key. */
  readonly place: string;
}

export interface YamlMap {
  readonly entries: readonly YamlEntry[];
}

/** Every scalar is text, so that it is read just as it would be on the command line. */
export type YamlValue = string | YamlValue[] | YamlMap;

export const isMap = (value: YamlValue): value is YamlMap =>
  typeof value !== 'string' && !Array.isArray(value);

/** A value as it would be written on the command line. */
export function flatText(value: YamlValue): string {
  if (Array.isArray(value)) return `[${value.map(flatText).join(',')}]`;
  return isMap(value) ? '{...}' : value;
}

/** The values at the ends of nested maps, with dotted keys. */
export function leavesOf({ entries }: YamlMap, prefix = ''): YamlEntry[] {
  return entries.flatMap(({ key, value, place }) =>
    isMap(value) ? leavesOf(value, `${prefix}${key}.`) : [{ key: prefix + key, value, place }],
  );
}

/** Aliases can make a small file endless. */
const [DEEPEST, MOST_VALUES] = [10, 200_000];
const LARGEST_FILE = 2 ** 20;

/** Blanks the comments that editors allow in JSON, and keeps every position. */
function withoutJsonComments(text: string): string {
  const blank = (comment: string) => comment.replace(/[^\n]/g, ' ');
  // A token that is never closed is still taken, or it would be searched again from each opening.
  const token = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'|#.*|\/\/.*|\/\*[^]*?(\*\/|$)/g;
  const stripped = text.replace(token, (found, closer) =>
    /^["']/.test(found) || closer === '' ? found : blank(found),
  );
  return stripped.trimStart().startsWith('{') ? stripped : text;
}

function tidy(text: string): string {
  // Text that is pasted from a page or a word processor has these spaces and quotes.
  const plain = text.replace(/[\u00a0\u202f]/g, ' ').replace(/[\u201c\u201d]/g, '"');
  const indented = plain.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  return withoutJsonComments(indented);
}

/** The parser would take seconds, and a gigabyte, to find that its stack is too short. */
function nestsTooDeeply(yaml: typeof Yaml, text: string): boolean {
  const parser = new yaml.Parser();
  for (const lexeme of new yaml.Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > 10 * DEEPEST) return true;
  }
  return false;
}

/** What each alias stands for. The library would search the whole document for each. */
function targetsOfAliases(yaml: typeof Yaml, document: Yaml.Document) {
  const anchors = new Map<string, Yaml.Node>();
  const targets = new Map<Yaml.Alias, Yaml.Node | undefined>();
  yaml.visit(document, {
    Node(_, node) {
      if (yaml.isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** `example` is a line that such a file might have. */
export function readYamlFile(path: string, code: ErrorCode, example: string): YamlMap {
  // Loaded here because most runs have no such file, and the parser is slow to load.
  const yaml = createRequire(import.meta.url)('yaml') as typeof Yaml;
  const lineCounter = new yaml.LineCounter();
  const placeOf = (offset = 0) => `${path}:${lineCounter.linePos(offset).line}`;
  const source = tidy(decodeText(readInput(path, LARGEST_FILE)));
  if (nestsTooDeeply(yaml, source)) throw new PelsimError(code, `${path}: This nests too deeply.`);
  const document = yaml.parseDocument(source, {
    schema: 'failsafe',
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const [error] = document.errors;
  if (error) {
    const problem = error.code === 'MULTIPLE_DOCS' ? 'It has several documents' : error.message;
    const place = placeOf(error.pos[0]);
    throw new PelsimError(code, `${place}: This is not valid JSON or YAML. ${problem}.`);
  }

  function textOf({ value, type }: Yaml.Scalar, place: string): string {
    const text = String(value);
    // A code page cannot be guessed. It does no harm in a comment.
    if (text.includes('\ufffd')) {
      throw new PelsimError(code, `${place}: "${text}" is not UTF-8. Save the file as UTF-8.`);
    }
    return type === 'PLAIN' && /^(null|~)$/.test(text) ? '' : text;
  }

  const targets = targetsOfAliases(yaml, document);
  let values = 0;
  function valueOf(given: unknown, depth: number, place: string): YamlValue {
    if (depth > DEEPEST) throw new PelsimError(code, `${place}: This nests too deeply.`);
    if (++values > MOST_VALUES) {
      throw new PelsimError(code, `${place}: A file can have at most ${MOST_VALUES} values.`);
    }
    const node = yaml.isAlias(given) ? targets.get(given) : given;
    if (yaml.isAlias(given) && !node) {
      throw new PelsimError(code, `${place}: No &${given.source} comes before this alias.`);
    }
    if (yaml.isSeq(node)) return node.items.map((item) => valueOf(item, depth + 1, place));
    if (!yaml.isMap(node)) return yaml.isScalar(node) ? textOf(node, place) : '';
    const entries = node.items.map((pair) => {
      const line = placeOf(yaml.isNode(pair.key) ? pair.key.range?.[0] : undefined);
      const [key, value] = [pair.key, pair.value].map((part) => valueOf(part, depth + 1, line));
      return { key: flatText(key), value, place: line };
    });
    return { entries };
  }

  const root = valueOf(document.contents, 0, path);
  if (isMap(root)) return root;
  throw new PelsimError(code, `${path}: Expected keys and values, such as "${example}".`);
}
