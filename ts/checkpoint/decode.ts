import { inflateRawSync } from 'node:zlib';
import { PelsimError } from '../errors.js';
import { MOST_OPEN } from '../host/descriptors.js';
import { descriptorKinds } from '../host/state.js';
import { Malformed, required, unseal } from '../image/envelope.js';
import { decodeImage } from '../image/file.js';
import type { Image, Segment } from '../image/image.js';
import { familyOf, firstPreset } from '../machine/families.js';
import type { AnyMachine } from '../machine/family.js';
import { applySettings, storedSettings } from '../machine/settings.js';
import type { RegionState } from './checkpoint.js';
import {
  type Checkpoint,
  checkpointFormat,
  type SavedDescriptor,
  type SavedHost,
} from './checkpoint.js';
import {
  StoredCheckpoint,
  type StoredDescriptor,
  type StoredHost,
} from './generated/checkpoint.js';
import type { StoredPages, StoredRegion, StoredSection } from './generated/checkpoint.js';
import { changeableRanges } from './pages.js';

/** Twice the largest section of the largest cache. */
const LARGEST_SECTION = 2 ** 26;
/** Sections are packed, so a small file could fill the memory with many. */
const LARGEST_SNAPSHOT = 8 * LARGEST_SECTION;

function list<Item>(length: number, item: (index: number) => Item | null): Item[] {
  return Array.from({ length }, (_, index) => required(item(index), 'item in a list'));
}

function readMachine(stored: StoredCheckpoint, { core }: Image): AnyMachine {
  const set = list<string>(stored.machineSettingsLength(), (index) =>
    stored.machineSettings(index),
  );
  try {
    const machine = applySettings(firstPreset(familyOf(core)), storedSettings(set));
    return { ...machine, name: required(stored.machineName(), 'machine name') };
  } catch (error) {
    if (!(error instanceof PelsimError)) throw error;
    throw new Malformed(`its machine is not one that this pelsim knows. ${error.message}`);
  }
}

function readSection(stored: StoredSection): [string, Float64Array] {
  const name = required(stored.name(), 'section name');
  const packed = required(stored.valuesArray(), `${name} section`);
  try {
    const bytes = inflateRawSync(packed, { maxOutputLength: LARGEST_SECTION });
    return [name, new Float64Array(new Uint8Array(bytes).buffer)];
  } catch {
    throw new Malformed(`its ${name} section cannot be unpacked`);
  }
}

function readSnapshot(sections: StoredSection[]): Checkpoint['snapshot'] {
  let bytes = 0;
  const entries = sections.map((stored) => {
    const [name, values] = readSection(stored);
    bytes += values.byteLength;
    if (bytes > LARGEST_SNAPSHOT) throw new Malformed('it holds more state than any machine has');
    return [name, values] as const;
  });
  return Object.fromEntries(entries);
}

function readPages(stored: StoredPages, image: Image): Segment {
  const [address, bytes] = [stored.address(), required(stored.bytesArray(), 'page content')];
  const ranges = changeableRanges(image, image.heapLimit);
  if (!ranges.some(({ start, end }) => address >= start && address + bytes.length <= end)) {
    throw new Malformed('it has pages outside writable memory');
  }
  return { address, bytes };
}

function readDescriptor(stored: StoredDescriptor): SavedDescriptor {
  const kind = descriptorKinds.find((known) => known === stored.kind());
  if (!kind || stored.number() >= MOST_OPEN) throw new Malformed('it has an impossible open file');
  return {
    number: stored.number(),
    kind,
    path: stored.path() ?? '',
    readable: stored.readable(),
    writable: stored.writable(),
    flags: stored.flags(),
    offset: Number(stored.offset()),
    size: Number(stored.size()),
    fingerprint: stored.fingerprint() ?? undefined,
    content: stored.contentArray() ?? undefined,
  };
}

function readHost(stored: StoredHost): SavedHost {
  const descriptors = list(stored.descriptorsLength(), (index) => stored.descriptors(index));
  return {
    args: list<string>(stored.argsLength(), (index) => stored.args(index)),
    environment: list<string>(stored.environmentLength(), (index) => stored.environment(index)),
    folder: required(stored.folder(), 'working folder'),
    directories: list<string>(stored.directoriesLength(), (index) => stored.directories(index)),
    descriptors: descriptors.map(readDescriptor),
    inputBytes: Number(stored.inputBytes()),
    random: stored.random(),
    sleptNanoseconds: stored.sleptNanoseconds(),
  };
}

function readRegion(stored: StoredRegion, counterNames: string[]): RegionState {
  if (stored.balanceLength() !== counterNames.length)
    throw new Malformed('a region lacks counters');
  return {
    name: required(stored.name(), 'region name'),
    visits: Number(stored.visits()),
    depth: Number(stored.depth()),
    balance: new Map(counterNames.map((name, index) => [name, stored.balance(index) ?? 0])),
  };
}

/** `name` is what an error calls the file. */
export function decodeCheckpoint(bytes: Uint8Array, name: string): Checkpoint {
  return unseal(checkpointFormat, bytes, name, (buffer) => {
    const stored = StoredCheckpoint.getRootAsStoredCheckpoint(buffer);
    const image = decodeImage(required(stored.imageArray(), 'image'), `The image in ${name}`);
    const sections = list(stored.sectionsLength(), (index) => stored.sections(index));
    const pages = list(stored.pagesLength(), (index) => stored.pages(index));
    const regions = list(stored.regionsLength(), (index) => stored.regions(index));
    const counters = list<string>(stored.counterNamesLength(), (index) =>
      stored.counterNames(index),
    );
    const connections = list(stored.connectionsLength(), (index) => stored.connections(index));
    const service = stored.openService();
    return {
      image,
      machine: readMachine(stored, image),
      snapshot: readSnapshot(sections),
      pages: pages.map((run) => readPages(run, image)),
      host: readHost(required(stored.host(), 'host state')),
      regions: regions.map((region) => readRegion(region, counters)),
      openCall: service < 0 ? undefined : { service, pc: stored.openPc() },
      connections: connections.map((connection) => ({
        pin: required(connection.pin(), 'pin name'),
        path: required(connection.path(), "pin's file"),
        size: Number(connection.size()),
        fingerprint: connection.fingerprint() ?? '',
      })),
    };
  });
}
