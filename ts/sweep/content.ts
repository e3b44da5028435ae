// Images and input files, named by the hash of their content.

import { createHash } from 'node:crypto';
import { closeSync, existsSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAtomically } from '../files.js';
import { sweepError } from './description.js';

const PIECE_BYTES = 2 ** 20;

const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** `hashOf` for a file that may be too large to hold. */
export function hashOfFile(path: string): string {
  const [hash, piece] = [createHash('sha256'), Buffer.allocUnsafe(PIECE_BYTES)];
  const handle = openSync(path, 'r');
  try {
    for (let length; (length = readSync(handle, piece)) > 0;) {
      hash.update(piece.subarray(0, length));
    }
  } finally {
    closeSync(handle);
  }
  return hash.digest('hex');
}

/** A temporary folder that threads share. It holds copies, so a sweep sees one version of each. */
export class ContentStore {
  constructor(readonly folder = mkdtempSync(join(tmpdir(), 'pelsim-sweep-'))) {}

  pathOf(hash: string): string {
    if (!/^[\da-f]{64}$/.test(hash)) throw sweepError(`${hash} is not a content hash.`);
    return join(this.folder, hash);
  }

  has(hash: string): boolean {
    return existsSync(this.pathOf(hash));
  }

  add(bytes: Uint8Array): string {
    const hash = hashOf(bytes);
    if (!this.has(hash)) writeAtomically(this.pathOf(hash), bytes);
    return hash;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 2 });
  }
}
