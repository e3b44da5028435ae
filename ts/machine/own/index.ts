// What a design imports, as `pelsim/operations`. docs/own-operations.md describes it.

export { absDiff, add, addSat, and, andNot, apply, avg } from '../../micro/expression.js';
export { bytes, clamp, eq, ge, gt, halves, lookup, max, min } from '../../micro/expression.js';
export { mul, mulHigh, mulSat, ne, or, select, shl, shr } from '../../micro/expression.js';
export { signedHigh, signedLow, sub, subSat, xor } from '../../micro/expression.js';
export { unsignedHigh, unsignedLow, type Value } from '../../micro/expression.js';
export type { Design, OwnOperation } from './design.js';
