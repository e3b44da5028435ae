import { extname, isAbsolute, join } from 'node:path';
import { PelsimError } from '../errors.js';
import { readInput } from '../files.js';
import { APP_PREFIX, appNames } from './apps.js';

export type InputKind = 'source' | 'assembly' | 'wasm' | 'image' | 'app';

const KINDS = new Map<string, InputKind>([
  ...['.c', '.cpp', '.cc', '.cxx', '.c++'].map((extension) => [extension, 'source'] as const),
  ['.s', 'assembly'],
  ['.asm', 'assembly'],
  ['.wasm', 'wasm'],
  ['.pimg', 'image'],
]);

function kindOf(input: string, position: number): InputKind {
  if (input.toLowerCase().startsWith(APP_PREFIX)) return 'app';
  const kind = KINDS.get(extname(input).toLowerCase());
  if (kind) return kind;
  let advice = position > 0 ? " The program's own arguments go after --." : '';
  if (appNames().includes(input)) advice = ` Did you mean ${APP_PREFIX}${input}?`;
  if (/\.h(pp)?$/i.test(input)) advice = ' A header is found through #include and -I.';
  throw new PelsimError(
    'input',
    `${input} is not a program: an input is .c, .cpp, .s, .wasm, .pimg or app:<name>.${advice}`,
  );
}

/** Sorts inputs by kind, and refuses a set that cannot make one program. */
export function sortInputs(inputs: readonly string[]): Record<InputKind, string[]> {
  if (inputs.length === 0) throw new PelsimError('usage', 'There is no input to build.');
  const sorted: Record<InputKind, string[]> = {
    source: [],
    assembly: [],
    wasm: [],
    image: [],
    app: [],
  };
  inputs.forEach((input, position) => sorted[kindOf(input, position)].push(input));

  const programs = [...sorted.image, ...sorted.app, ...sorted.wasm, ...sorted.source.slice(0, 1)];
  const [first, second] = sorted.image.length > 0 ? [...programs, ...sorted.assembly] : programs;
  if (second === undefined) return sorted;
  throw new PelsimError(
    'input',
    `${first} is a whole program, and cannot be joined with ${second}. ` +
      "The program's own arguments go after --.",
  );
}

/** Larger ones could not be built in 2 GB. */
const LARGEST = { assembly: 2 ** 26, wasm: 2 ** 28 };

export function readProgram(kind: keyof typeof LARGEST, path: string, folder?: string): Buffer {
  return readInput(inputPath(folder, path), LARGEST[kind]);
}

export function inputPath(folder: string | undefined, input: string): string {
  return folder === undefined || isAbsolute(input) ? input : join(folder, input);
}
