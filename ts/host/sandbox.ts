// Which host file a guest's path means, and whether the guest may have it.

import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { fileError, isInside } from '../files.js';
import type { HostState } from './state.js';
import { WasiError } from './wasi-abi.js';

/** As on Linux. */
const MOST_LINKS = 40;
const SEPARATORS = process.platform === 'win32' ? /[\\/]/ : '/';

/** Programs often send output there when only its cost matters. */
export const NULL_DEVICE = '/dev/null';

export function realFolder(path: string): string {
  try {
    if (!statSync(path).isDirectory()) throw new Error('it is not a folder');
    return realpathSync(path);
  } catch (error) {
    throw fileError('use the folder', path, error);
  }
}

/** The path in an argument such as `--out=path` or `-o/path`. */
export const pathIn = (argument: string): string => argument.replace(/^[^/]*=|^-\w(?=\/)/, '');

/** Where a path leads, with no link or `..` left. If it breaks off, as far as it got. */
function walk(start: string, path: string, followLast: boolean): { end: string; error?: Error } {
  let end = start;
  let links = 0;
  const remaining: string[] = [];
  const enter = (route: string) => {
    const { root } = parse(route);
    if (root !== '') end = root;
    remaining.unshift(...route.slice(root.length).split(SEPARATORS));
  };
  enter(path);
  try {
    for (let name = remaining.shift(); name !== undefined; name = remaining.shift()) {
      const next = join(end, name);
      const stats = lstatSync(next, { throwIfNoEntry: false });
      const isLast = remaining.length === 0;
      if (stats?.isSymbolicLink() && (followLast || !isLast)) {
        if (++links > MOST_LINKS) throw new WasiError('ELOOP');
        enter(readlinkSync(next));
        continue;
      }
      end = next;
      // Only slashes may follow a name that is still to be made.
      if (!stats && remaining.some((rest) => rest !== '')) throw new WasiError('ENOENT');
      if (stats && !stats.isDirectory() && !isLast) throw new WasiError('ENOTDIR');
    }
    return { end };
  } catch (error) {
    return { end, error: error as Error };
  }
}

export class Sandbox {
  /** `onRefusal` hears of a path that is outside the program's folders. */
  constructor(
    private readonly state: HostState,
    private readonly onRefusal: (path: string) => void,
  ) {}

  allows(realPath: string): boolean {
    return [this.state.folder, ...this.state.directories].some((root) => isInside(root, realPath));
  }

  /** The real path of `path`, which starts at the open folder `from`, or else at the root. */
  resolve(from: string | undefined, path: string, followLast: boolean): string {
    if (path === '') throw new WasiError('ENOENT');
    if (path.includes('\0')) throw new WasiError('EINVAL');
    if (from === undefined && `/${path}` === NULL_DEVICE && followLast) return NULL_DEVICE;
    // An open folder is walked again, since it may have been moved or replaced by a link.
    const route = from === undefined ? this.asWritten(path) : `${from}/${path}`;
    const { end, error } = walk(this.state.folder, route, followLast);
    if (!this.allows(end)) {
      this.onRefusal(route);
      throw new WasiError('EACCES');
    }
    if (error) throw error;
    return end;
  }

  /** The path of an entry that may be made, moved or removed, which a granted folder may not. */
  resolveEntry(from: string | undefined, path: string): string {
    const realPath = this.resolve(from, path, false);
    if (!this.allows(dirname(realPath))) throw new WasiError('EACCES');
    return realPath;
  }

  /** libc drops the slash from an absolute path, so `data/x` may have been `/data/x`. */
  private asWritten(path: string): string {
    const absolute = `/${path}`;
    const given = this.state.args.map(pathIn);
    if (this.state.isRoot || given.includes(path)) return path;
    const isNamed = (name: string) => /^\/[^/]/.test(name) && isInside(name, absolute);
    if (given.some(isNamed)) return absolute;

    const local = `${this.state.folder}/${path}`;
    if (existsSync(local) || !this.allows(walk(this.state.folder, absolute, true).end)) return path;
    return existsSync(absolute) || !existsSync(dirname(local)) ? absolute : path;
  }
}
