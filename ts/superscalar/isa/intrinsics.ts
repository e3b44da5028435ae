// The instructions as C functions.

import type { Extension, Operand, Operation } from './operation.js';
import { operationNamed, operations } from './operations.js';

export interface Intrinsic {
  readonly name: string;
  readonly header: Extension | 'traps';
  readonly operation: Operation;
  /** The operation's, with `either` settled, and without a rounding mode. */
  readonly operands: readonly Operand[];
}

function intrinsic(
  name: string,
  header: Intrinsic['header'],
  operation: Operation,
  isFloat = false,
) {
  const settled = (operand: Operand): Operand => {
    if (operand.kind !== 'either') return operand;
    return isFloat ? { ...operand, kind: 'f', type: 'float' } : { ...operand, kind: 'x' };
  };
  return { name, header, operation, operands: operation.operands.map(settled) };
}

function formsOf(operation: Operation): Intrinsic[] {
  const { extension, operands } = operation;
  if (!extension) return [];
  const name = extension === 'csi' ? operation.name : `${extension}_${operation.name}`;
  const plain = intrinsic(name, extension, operation);
  if (!operands.some(({ kind }) => kind === 'either')) return [plain];
  return [plain, intrinsic(`${name}_f`, extension, operation, true)];
}

export const intrinsics: ReadonlyMap<string, Intrinsic> = new Map(
  [
    ...operations.flatMap(formsOf),
    intrinsic('vis_load32', 'vis', operationNamed('flw')),
    intrinsic('vis_store32', 'vis', operationNamed('fsw')),
    intrinsic('vis_low', 'vis', operationNamed('fmv.x.w')),
    ...['csrrw', 'csrrs', 'csrrc'].map((name) =>
      intrinsic(`rv_${name}`, 'traps', operationNamed(name)),
    ),
  ].map((each) => [each.name, each]),
);

export const parametersOf = ({ operands }: Intrinsic): Operand[] =>
  operands.filter(({ use }) => use !== 'written');

export const resultOf = ({ operands }: Pick<Intrinsic, 'operands'>): Operand | undefined =>
  operands.find(({ use }) => use === 'written' || use === 'changed');

export function cTypeOf({ type, kind, isBase }: Operand, { operation }: Intrinsic): string {
  if (type) return type;
  if (isBase) return operation.unit === 'store' ? 'void *' : 'const void *';
  return kind === 'f' ? 'double' : kind === 'x' ? 'uint32_t' : 'int';
}

/** VIS's arithmetic touches nothing but its operands, so it can be moved, shared and dropped. */
export function isPure({ name, header, operation }: Intrinsic): boolean {
  const usesState = /pack|align|gsr/.test(name) || ['load', 'store'].includes(operation.unit);
  return header === 'vis' && !usesState;
}

export function prototypeOf(each: Intrinsic): string {
  const declared = (type: string, name: string) => `${type}${type.endsWith('*') ? '' : ' '}${name}`;
  const parameters = parametersOf(each).map((operand) =>
    declared(cTypeOf(operand, each), operand.name),
  );
  const result = resultOf(each);
  const head = declared(result ? cTypeOf(result, each) : 'void', each.name);
  return `${head}(${parameters.join(', ') || 'void'})`;
}
