// The WASI calls that take an open descriptor.

import { ftruncateSync, readdirSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { WasiContext } from './context.js';
import { fileTypeOf, inodeOf, writeStatus } from './file-status.js';
import type { Descriptor } from './state.js';
import { ALL_RIGHTS, DescriptorFlag, DIRENT_BYTES, FDSTAT_BYTES, FileType } from './wasi-abi.js';
import { Right, type WasiCalls, WasiError } from './wasi-abi.js';
import { transferAll } from '../file-handles.js';

/** IOV_MAX. */
const MOST_VECTORS = 1024;
const ROOT_NAME = Buffer.from('/');

const FILE_TYPES: Readonly<Record<Descriptor['kind'], number>> = {
  stdin: FileType.unknown,
  // libc then flushes each line, so output appears as it is made and survives a fault. It is the
  // same whether or not a terminal is there, because buffering changes the cycle count.
  stdout: FileType.characterDevice,
  stderr: FileType.unknown,
  root: FileType.directory,
  folder: FileType.directory,
  file: FileType.regularFile,
  stream: FileType.unknown,
};

interface Vector {
  readonly address: number;
  readonly length: number;
}

function checkOffset(offset: number): number {
  if (offset < 0 || !Number.isSafeInteger(offset)) throw new WasiError('EINVAL');
  return offset;
}

export function descriptorCalls(context: WasiContext): WasiCalls {
  const { state, memory, descriptors, listener } = context;

  function vectorsAt(list: number, count: number): Vector[] {
    if (count > MOST_VECTORS) throw new WasiError('EINVAL');
    return Array.from({ length: count }, (_, index) => {
      const address = memory.read(list + 8 * index, 4);
      const length = memory.read(list + 8 * index + 4, 4);
      if (length > 0) memory.bytes(address, length);
      return { address, length };
    }).filter(({ length }) => length > 0);
  }

  function opened(fd: number, access: 'readable' | 'writable'): Descriptor {
    const descriptor = descriptors.get(fd);
    if (!descriptor[access]) throw new WasiError('EBADF');
    return descriptor;
  }

  function seekable(descriptor: Descriptor): Descriptor {
    if (descriptor.kind !== 'file') throw new WasiError('ESPIPE');
    return descriptor;
  }

  function readStandardInput(vectors: Vector[]): number {
    const { input } = context;
    input.expect(vectors.reduce((sum, { length }) => sum + length, 0));
    const before = state.inputBytes;
    for (const { address, length } of vectors) {
      state.inputBytes += memory.fill(address, length, (buffer) => input.moveTo(buffer));
    }
    return state.inputBytes - before;
  }

  function read(descriptor: Descriptor, vectors: Vector[], offset: number): number {
    if (descriptor.kind === 'stdin') return readStandardInput(vectors);
    const handle = descriptors.handle(descriptor);
    let done = 0;
    for (const { address, length } of vectors) {
      const position = descriptor.kind === 'file' ? offset + done : null;
      done += memory.fill(address, length, (buffer) =>
        transferAll(readSync, handle, buffer, position),
      );
    }
    return done;
  }

  function write(descriptor: Descriptor, vectors: Vector[], offset: number): number {
    const { kind } = descriptor;
    const buffers = vectors.map(({ address, length }) => memory.bytes(address, length));
    if (kind === 'stdout' || kind === 'stderr') {
      const bytes = Buffer.concat(buffers);
      if (bytes.length > 0) listener[kind](bytes);
      return bytes.length;
    }
    const handle = descriptors.handle(descriptor);
    let done = 0;
    for (const buffer of buffers) {
      done += transferAll(writeSync, handle, buffer, kind === 'file' ? offset + done : null);
    }
    return done;
  }

  function folderEntries(fd: number): { name: string; path: string; type: number }[] {
    const folder = context.sandbox.resolve(descriptors.folder(fd), '.', true);
    const entries = readdirSync(folder, { withFileTypes: true })
      .map((entry) => ({ name: entry.name, type: fileTypeOf(entry) }))
      .sort((first, second) => (first.name < second.name ? -1 : 1));
    const dots = ['.', '..'].map((name) => ({ name, type: FileType.directory }));
    return [...dots, ...entries].map((entry) => ({ ...entry, path: join(folder, entry.name) }));
  }

  function checkRoot(fd: number): void {
    if (descriptors.get(fd).kind !== 'root') throw new WasiError('EBADF');
  }

  const ignore = (fd: number) => void descriptors.get(fd);

  return {
    fd_read(fd, list, count, doneAt) {
      const descriptor = opened(fd, 'readable');
      const done = read(descriptor, vectorsAt(list, count), descriptor.offset);
      descriptor.offset += done;
      memory.writeWord(doneAt, done);
    },
    fd_pread(fd, list, count, offset, doneAt) {
      const file = seekable(opened(fd, 'readable'));
      memory.writeWord(doneAt, read(file, vectorsAt(list, count), checkOffset(offset)));
    },
    fd_write(fd, list, count, doneAt) {
      const descriptor = opened(fd, 'writable');
      if (descriptor.kind === 'file' && descriptor.flags & DescriptorFlag.append) {
        descriptor.offset = descriptors.size(descriptor);
      }
      const done = write(descriptor, vectorsAt(list, count), descriptor.offset);
      descriptor.offset += done;
      memory.writeWord(doneAt, done);
    },
    fd_pwrite(fd, list, count, offset, doneAt) {
      const file = seekable(opened(fd, 'writable'));
      memory.writeWord(doneAt, write(file, vectorsAt(list, count), checkOffset(offset)));
    },
    fd_seek(fd, distance, whence, offsetAt) {
      const file = seekable(descriptors.get(fd));
      if (whence > 2) throw new WasiError('EINVAL');
      const origin = whence === 2 ? descriptors.size(file) : [0, file.offset][whence];
      file.offset = checkOffset(origin + distance);
      memory.writeLong(offsetAt, file.offset);
    },
    fd_tell: (fd, offsetAt) => memory.writeLong(offsetAt, seekable(descriptors.get(fd)).offset),
    fd_close: (fd) => descriptors.close(fd),
    fd_renumber: (from, to) => descriptors.renumber(from, to),

    fd_fdstat_get(fd, at) {
      const { kind, flags, readable, writable } = descriptors.get(fd);
      const withheld =
        (readable ? 0 : Right.read | Right.readFolder) |
        (writable ? 0 : Right.write) |
        (kind === 'file' ? 0 : Right.seek | Right.tell);
      const status = memory.pack(FDSTAT_BYTES, [
        [0, 1, FILE_TYPES[kind]],
        [2, 2, flags],
        [8, 8, ALL_RIGHTS & ~withheld],
        [16, 8, ALL_RIGHTS],
      ]);
      memory.writeBytes(at, status);
    },
    fd_fdstat_set_flags(fd, flags) {
      descriptors.get(fd).flags = flags & 0xffff;
    },
    fd_filestat_get(fd, at) {
      const descriptor = descriptors.get(fd);
      const { kind, path } = descriptor;
      const size = kind === 'file' ? descriptors.size(descriptor) : 0;
      writeStatus(context, at, { path, type: FILE_TYPES[kind], size });
    },
    fd_filestat_set_size(fd, size) {
      ftruncateSync(descriptors.handle(opened(fd, 'writable')), checkOffset(size));
    },
    fd_allocate(fd, offset, length) {
      const file = seekable(opened(fd, 'writable'));
      const size = checkOffset(checkOffset(offset) + checkOffset(length));
      if (size > descriptors.size(file)) ftruncateSync(descriptors.handle(file), size);
    },
    fd_readdir(fd, at, length, cookie, usedAt) {
      const records: Uint8Array[] = [];
      const entries = folderEntries(fd);
      let used = 0;
      for (let index = checkOffset(cookie); index < entries.length && used < length; index++) {
        const name = Buffer.from(entries[index].name);
        const header = memory.pack(DIRENT_BYTES, [
          [0, 8, index + 1],
          [8, 8, inodeOf(context, entries[index].path)],
          [16, 4, name.length],
          [20, 1, entries[index].type],
        ]);
        records.push(header, name);
        used += header.length + name.length;
      }
      const bytes = Buffer.concat(records).subarray(0, length);
      memory.writeBytes(at, bytes);
      memory.writeWord(usedAt, bytes.length);
    },

    // There is one preopened folder whatever --dir says, so that libc's start takes the same cycles.
    fd_prestat_get(fd, at) {
      checkRoot(fd);
      memory.writeBytes(at, memory.pack(8, [[4, 4, ROOT_NAME.length]]));
    },
    fd_prestat_dir_name(fd, at, length) {
      checkRoot(fd);
      memory.writeBytes(at, ROOT_NAME.subarray(0, length));
    },

    fd_advise: ignore,
    fd_datasync: ignore,
    fd_sync: ignore,
    fd_fdstat_set_rights: ignore,
    fd_filestat_set_times: ignore,
  };
}
