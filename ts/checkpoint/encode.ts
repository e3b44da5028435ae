import { constants, deflateRawSync } from 'node:zlib';
import { Builder, type Offset } from 'flatbuffers';
import type { SavedConnection } from '../chip/pins.js';
import { PelsimError } from '../errors.js';
import { seal } from '../image/envelope.js';
import { encodeImage } from '../image/file.js';
import { assignmentsOf } from '../machine/settings.js';
import type { RegionState } from './checkpoint.js';
import {
  type Checkpoint,
  checkpointFormat,
  type SavedDescriptor,
  type SavedHost,
} from './checkpoint.js';
import { StoredCheckpoint, StoredDescriptor, StoredHost } from './generated/checkpoint.js';
import {
  StoredConnection,
  StoredPages,
  StoredRegion,
  StoredSection,
} from './generated/checkpoint.js';

/** A FlatBuffer has 31-bit offsets. */
const LARGEST_BULK = 2 ** 31 - 2 ** 27;
const ROOM_FOR_THE_REST = 2 ** 20;

function offsets(builder: Builder, items: readonly Offset[]): Offset {
  builder.startVector(4, items.length, 4);
  for (const item of items.toReversed()) builder.addOffset(item);
  return builder.endVector();
}

const strings = (builder: Builder, texts: readonly string[]) =>
  offsets(
    builder,
    texts.map((text) => builder.createString(text)),
  );

function writeSection(builder: Builder, name: string, values: Float64Array): Offset {
  const packed = deflateRawSync(values, { level: constants.Z_BEST_SPEED });
  const fields = [builder.createString(name), builder.createByteVector(packed)] as const;
  return StoredSection.createStoredSection(builder, ...fields);
}

function writeDescriptor(builder: Builder, saved: SavedDescriptor): Offset {
  return StoredDescriptor.createStoredDescriptor(
    builder,
    saved.number,
    builder.createString(saved.kind),
    builder.createString(saved.path),
    saved.readable,
    saved.writable,
    saved.flags,
    BigInt(saved.offset),
    BigInt(saved.size),
    builder.createString(saved.fingerprint),
    builder.createByteVector(saved.content),
  );
}

function writeHost(builder: Builder, host: SavedHost): Offset {
  return StoredHost.createStoredHost(
    builder,
    strings(builder, host.args),
    strings(builder, host.environment),
    builder.createString(host.folder),
    strings(builder, host.directories),
    offsets(
      builder,
      host.descriptors.map((saved) => writeDescriptor(builder, saved)),
    ),
    BigInt(host.inputBytes),
    host.random,
    host.sleptNanoseconds,
  );
}

function writeRegion(builder: Builder, region: RegionState, counterNames: string[]): Offset {
  const balance = counterNames.map((name) => region.balance.get(name) ?? 0);
  return StoredRegion.createStoredRegion(
    builder,
    builder.createString(region.name),
    BigInt(region.visits),
    BigInt(region.depth),
    StoredRegion.createBalanceVector(builder, balance),
  );
}

function writeConnection(builder: Builder, saved: SavedConnection): Offset {
  return StoredConnection.createStoredConnection(
    builder,
    builder.createString(saved.pin),
    builder.createString(saved.path),
    BigInt(saved.size),
    builder.createString(saved.fingerprint),
  );
}

export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  const { machine, snapshot, pages, host, regions, openCall, connections = [] } = checkpoint;
  const imageFile = encodeImage(checkpoint.image);
  const bulk = [
    imageFile,
    ...pages.map(({ bytes }) => bytes),
    ...host.descriptors.map(({ content }) => content),
  ];
  const bulkBytes = bulk.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
  if (bulkBytes > LARGEST_BULK) {
    throw new PelsimError(
      'checkpoint',
      `The run has ${bulkBytes} bytes of state, and a checkpoint holds at most ${LARGEST_BULK}.`,
    );
  }
  // Sized at once, since growing would double it.
  const builder = new Builder(8 * Math.ceil((1.03 * bulkBytes + ROOM_FOR_THE_REST) / 8));
  const counterNames = [...new Set(regions.flatMap(({ balance }) => [...balance.keys()]))];
  // Sorted, so that every engine writes the same file.
  const sections = Object.keys(snapshot)
    .sort()
    .map((name) => writeSection(builder, name, snapshot[name]));
  const runs = pages.map(({ address, bytes }) =>
    StoredPages.createStoredPages(builder, address, builder.createByteVector(bytes)),
  );
  const fields = {
    image: builder.createByteVector(imageFile),
    machineName: builder.createString(machine.name),
    machineSettings: strings(builder, assignmentsOf(machine)),
    sections: offsets(builder, sections),
    pages: offsets(builder, runs),
    host: writeHost(builder, host),
    connections: offsets(
      builder,
      connections.map((saved) => writeConnection(builder, saved)),
    ),
    counterNames: strings(builder, counterNames),
    regions: offsets(
      builder,
      regions.map((region) => writeRegion(builder, region, counterNames)),
    ),
  };

  StoredCheckpoint.startStoredCheckpoint(builder);
  StoredCheckpoint.addImage(builder, fields.image);
  StoredCheckpoint.addMachineName(builder, fields.machineName);
  StoredCheckpoint.addMachineSettings(builder, fields.machineSettings);
  StoredCheckpoint.addSections(builder, fields.sections);
  StoredCheckpoint.addPages(builder, fields.pages);
  StoredCheckpoint.addHost(builder, fields.host);
  StoredCheckpoint.addCounterNames(builder, fields.counterNames);
  StoredCheckpoint.addRegions(builder, fields.regions);
  StoredCheckpoint.addOpenService(builder, openCall?.service ?? -1);
  StoredCheckpoint.addOpenPc(builder, openCall?.pc ?? 0);
  StoredCheckpoint.addConnections(builder, fields.connections);
  return seal(checkpointFormat, builder, StoredCheckpoint.endStoredCheckpoint(builder));
}
