import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { join, relative } from 'node:path';
import { isInside } from '../files.js';
import { NULL_DEVICE } from './sandbox.js';
import type { Descriptor } from './state.js';
import { WasiError } from './wasi-abi.js';

export const MOST_OPEN = 512;

/** Opens a real path. `flags` are the host's, and say how to create it. */
export function openOnHost(
  { path, readable, writable }: Pick<Descriptor, 'path' | 'readable' | 'writable'>,
  flags = 0,
): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_NOFOLLOW = 0 } = constants;
  const access = writable ? (readable ? O_RDWR : O_WRONLY) : O_RDONLY;
  return openSync(path === NULL_DEVICE ? devNull : path, access | flags | O_NOFOLLOW);
}

/** The program's descriptors, and the host's open files behind them. */
export class Descriptors {
  private readonly handles = new Map<Descriptor, number>();

  constructor(private readonly table: (Descriptor | undefined)[]) {}

  get(fd: number): Descriptor {
    const descriptor = this.table[fd];
    if (!descriptor) throw new WasiError('EBADF');
    return descriptor;
  }

  /** Where a path that is given with `fd` starts. The root has no one place. */
  folder(fd: number): string | undefined {
    const { kind, path } = this.get(fd);
    if (kind === 'root') return undefined;
    if (kind !== 'folder') throw new WasiError('ENOTDIR');
    if (path === '') throw new WasiError('ENOENT');
    return path;
  }

  /** The lowest free number. */
  nextNumber(): number {
    const free = this.table.findIndex((descriptor) => !descriptor);
    if (free < 0 && this.table.length >= MOST_OPEN) throw new WasiError('EMFILE');
    return free < 0 ? this.table.length : free;
  }

  set(fd: number, descriptor: Descriptor, handle?: number): void {
    this.table[fd] = descriptor;
    if (handle !== undefined) this.handles.set(descriptor, handle);
  }

  handle(descriptor: Descriptor): number {
    const handle = this.handles.get(descriptor);
    if (handle !== undefined) return handle;
    const isFolder = descriptor.kind === 'folder' || descriptor.kind === 'root';
    throw new WasiError(isFolder ? 'EISDIR' : 'ESPIPE');
  }

  size(descriptor: Descriptor): number {
    return fstatSync(this.handle(descriptor)).size;
  }

  close(fd: number): void {
    const descriptor = this.get(fd);
    const handle = this.handles.get(descriptor);
    this.table[fd] = undefined;
    this.handles.delete(descriptor);
    if (handle !== undefined) closeSync(handle);
  }

  renumber(from: number, to: number): void {
    const descriptor = this.get(from);
    if (from === to) return;
    this.close(to);
    this.table[to] = descriptor;
    this.table[from] = undefined;
  }

  /** Keeps paths true when `from` is renamed, or is removed, which is a move to nowhere. */
  moved(from: string, to?: string): void {
    for (const descriptor of this.table) {
      if (!descriptor?.path || !isInside(from, descriptor.path)) continue;
      descriptor.path = to === undefined ? '' : join(to, relative(from, descriptor.path));
    }
  }

  /** Closes the host's files. The table stays as it is. */
  release(): void {
    for (const handle of this.handles.values()) closeSync(handle);
    this.handles.clear();
  }
}
