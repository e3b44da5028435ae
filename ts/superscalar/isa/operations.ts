import type { SuperscalarCore } from '../../machine/superscalar.js';
import { baseOperations } from './base.js';
import { accumulations } from './csi/accumulate.js';
import { arithmetic } from './csi/arithmetic.js';
import { moves } from './csi/moves.js';
import { reorganisations } from './csi/reorganise.js';
import { specials } from './csi/special.js';
import { floatOperations } from './float.js';
import { extension, type Operation } from './operation.js';
import { sseOperations } from './sse.js';
import { visOperations } from './vis.js';

export const operationFamilies: Readonly<Record<string, readonly Operation[]>> = {
  'Integers and control': baseOperations,
  'Floating point': floatOperations,
  VIS: visOperations,
  SSE: sseOperations,
  CSI: extension('csi', [
    ...arithmetic,
    ...accumulations,
    ...reorganisations,
    ...specials,
    ...moves,
  ]),
};

export const operations = Object.values(operationFamilies).flat();

export const operationsByName: ReadonlyMap<string, Operation> = new Map(
  operations.map((operation) => [operation.name, operation]),
);

export function operationNamed(name: string): Operation {
  const operation = operationsByName.get(name);
  if (!operation) throw new Error(`there is no instruction ${name}`);
  return operation;
}

export function whyAbsent({ name, extension }: Operation, core: SuperscalarCore) {
  if (!extension || core.isa === `rv32-${extension}`) return undefined;
  return `${name} needs isa=rv32-${extension}, as on superscalar-${extension}, not ${core.isa}`;
}
