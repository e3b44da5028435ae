// Reading and writing the user's files, with errors that name the file and the cause.

import { randomUUID } from 'node:crypto';
import { accessSync, closeSync, constants, fsyncSync, openSync, readFileSync } from 'node:fs';
import { realpathSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { isOutOfMemory, PelsimError } from './errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its links form a loop',
  ERR_INVALID_ARG_VALUE: 'the name holds a zero byte',
  ENAMETOOLONG: 'the name is too long',
};

export function fileError(verb: string, path: string, cause: unknown): PelsimError {
  if (cause instanceof PelsimError) return cause;
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const reason = isOutOfMemory(cause) ? 'there is not enough memory' : (CAUSES[code] ?? message);
  return new PelsimError('input', `Cannot ${verb} ${path}: ${reason}.`, { cause });
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

export function readInput(path: string, largest = 2 ** 31 - 1): Buffer {
  try {
    const stats = statSync(path);
    if (stats.isCharacterDevice()) throw new Error('it is a device');
    if (stats.size > largest) throw new Error(`it has over ${largest} bytes`);
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** A pipe, a device or an open descriptor must be added to, and not replaced. */
function isStream(path: string, stats?: Stats): boolean {
  return stats !== undefined && (!stats.isFile() || /^\/dev\/(std|fd\/)/.test(path));
}

/** Finds out before a long run that its result could not be saved. */
export function checkWritable(path: string): void {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error(CAUSES.EISDIR);
    if (path === '' || /[\\/]$/.test(path)) throw new Error('it has no file name');
    accessSync(isStream(path, stats) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/**
 * Whatever ends the process, `path` holds either all of the old content or all of the new. Long
 * text can come in pieces.
 */
export function writeAtomically(path: string, content: Uint8Array | Iterable<string>): void {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (isStream(path, stats)) {
      for (const piece of pieces) writeFileSync(path, piece, { flag: 'a' });
      return;
    }
    const target = stats ? realpathSync(path) : path;
    const temporary = `${target}.${randomUUID().slice(0, 8)}.tmp`;
    const handle = openSync(temporary, 'wx', stats?.mode);
    try {
      try {
        for (const piece of pieces) writeFileSync(handle, piece);
        fsyncSync(handle);
      } finally {
        closeSync(handle);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}
