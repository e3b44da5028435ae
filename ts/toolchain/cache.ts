import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { digest } from '../digest.js';

const DIGEST_LENGTH = 64;

/** Where the platform keeps a user's caches, unless PELSIM_CACHE says otherwise. */
export function defaultCacheFolder(): string | undefined {
  const { PELSIM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (PELSIM_CACHE) return resolve(PELSIM_CACHE);
  if (XDG_CACHE_HOME) return resolve(XDG_CACHE_HOME, 'pelsim');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'pelsim', 'Cache');
  try {
    return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'pelsim');
  } catch {
    // A container's user may have no home.
    return undefined;
  }
}

/**
 * Build products by key. It never fails: an entry that cannot be read or fails its checksum is a
 * miss, and one that cannot be written is dropped. Entries appear by rename, so processes can
 * share a folder.
 */
export class Cache {
  /** With no folder, nothing is kept. */
  constructor(private readonly folder?: string) {}

  read(key: string): Buffer | undefined {
    if (this.folder === undefined) return undefined;
    try {
      const entry = readFileSync(entryPath(this.folder, key));
      const content = entry.subarray(DIGEST_LENGTH);
      const intact = entry.toString('latin1', 0, DIGEST_LENGTH) === digest(key, content);
      return intact ? content : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, content: Uint8Array): void {
    if (this.folder === undefined) return;
    const path = entryPath(this.folder, key);
    const temporary = `${path}.${randomUUID()}.tmp`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(temporary, Buffer.concat([Buffer.from(digest(key, content)), content]));
        renameSync(temporary, path);
      } finally {
        rmSync(temporary, { force: true });
      }
    } catch {
      // The next build does the work again.
    }
  }
}

function entryPath(folder: string, key: string): string {
  return join(folder, key.slice(0, 2), key.slice(2));
}
