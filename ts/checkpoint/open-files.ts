// A program's open files, into a checkpoint and back.

import { closeSync, constants, ftruncateSync, mkdtempSync, openSync } from 'node:fs';
import { rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { PelsimError } from '../errors.js';
import { fileError, isInside } from '../files.js';
import { openOnHost } from '../host/descriptors.js';
import type { Host } from '../host/host.js';
import { NULL_DEVICE } from '../host/sandbox.js';
import type { Descriptor } from '../host/state.js';
import { fingerprintOf, readPart, transferAll } from '../file-handles.js';
import type { SavedDescriptor, SavedHost } from './checkpoint.js';

/** A larger output stays on disk, so that frequent checkpoints remain cheap. */
const LARGEST_CONTENT = 32 * 2 ** 20;

function withFile<Result>(path: string, work: (handle: number) => Result): Result {
  const handle = openSync(path, 'r');
  try {
    return work(handle);
  } finally {
    closeSync(handle);
  }
}

function fileFacts({ descriptors }: Host, file: Descriptor) {
  const [handle, size] = [descriptors.handle(file), descriptors.size(file)];
  const contentOf = (source: number) => readPart(source, 0, size);
  if (file.path === '') return { size, content: file.readable ? contentOf(handle) : undefined };
  if (!file.writable) return { size, fingerprint: fingerprintOf(handle, size) };
  if (size > LARGEST_CONTENT) return { size };
  try {
    return { size, content: withFile(file.path, contentOf) };
  } catch {
    // Someone has taken the file away. The run is still worth saving.
    return { size };
  }
}

export function saveHost(host: Host): SavedHost {
  const { state } = host;
  const portable = (path: string) =>
    path !== '' && isInside(state.folder, path) ? relative(state.folder, path) || '.' : path;
  const descriptors = state.descriptors.flatMap((descriptor, number) => {
    if (!descriptor) return [];
    const facts = descriptor.kind === 'file' ? fileFacts(host, descriptor) : { size: 0 };
    return [{ ...descriptor, ...facts, number, path: portable(descriptor.path) }];
  });
  return { ...state, descriptors };
}

function refusal(path: string, problem: string): PelsimError {
  return new PelsimError('checkpoint', `Cannot resume: the program had ${path} open, ${problem}.`);
}

/** The real path of a saved descriptor, once its file is known to be usable. */
function checkedPath(host: Host, saved: SavedDescriptor, isRewritten: boolean): string {
  if (saved.path === '' || saved.path === NULL_DEVICE) return saved.path;
  const wanted = resolve(host.state.folder, saved.path);
  if (saved.kind === 'stream') throw refusal(wanted, 'and a pipe or device cannot be rewound');
  let path: string;
  try {
    path = host.sandbox.resolve(dirname(wanted), basename(wanted), true);
  } catch {
    throw refusal(wanted, "and its folder is gone or is outside the program's folders");
  }
  if (saved.kind !== 'file' || isRewritten) return path;

  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) throw refusal(wanted, 'and it is gone');
  if (saved.writable && size < saved.size) {
    throw refusal(wanted, `with ${saved.size} bytes written, and it now has only ${size}`);
  }
  const isSame = () =>
    withFile(path, (handle) => fingerprintOf(handle, size)) === saved.fingerprint;
  if (!saved.writable && (size !== saved.size || !isSame())) {
    throw refusal(wanted, 'and it has changed');
  }
  return path;
}

function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), 'pelsim-'));
  try {
    return openSync(join(folder, 'file'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function reopen(descriptor: Descriptor, { size, content }: SavedDescriptor): number | undefined {
  const { kind, path, writable } = descriptor;
  if (kind === 'stream') return openOnHost({ ...descriptor, path: NULL_DEVICE });
  if (kind !== 'file') return undefined;
  const handle =
    path === '' ? openNameless() : openOnHost(descriptor, content && constants.O_CREAT);
  if (content) transferAll(writeSync, handle, content, 0);
  // What was written after the checkpoint is about to be written again.
  if (writable) ftruncateSync(handle, size);
  return handle;
}

/** Fills the host's empty table. No file is changed unless all of them can be had. */
export function reopenFiles(host: Host, descriptors: readonly SavedDescriptor[]): void {
  // A writer comes first, since it may have to make the file that a reader opens.
  const ordered = descriptors.toSorted((first, second) => +second.writable - +first.writable);
  const isRewritten = ({ path, writable }: SavedDescriptor) =>
    ordered.some((other) => other.path === path && other.writable && (other.content || !writable));
  const paths = ordered.map((saved) => checkedPath(host, saved, isRewritten(saved)));
  ordered.forEach((saved, index) => {
    const { number, kind, readable, writable, flags, offset } = saved;
    const descriptor = { kind, path: paths[index], readable, writable, flags, offset };
    try {
      host.descriptors.set(number, descriptor, reopen(descriptor, saved));
    } catch (error) {
      throw fileError('reopen', descriptor.path, error);
    }
  });
}
