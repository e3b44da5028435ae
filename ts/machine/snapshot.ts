/**
 * All of an engine's state apart from guest memory, as whole numbers. Every engine gives the same
 * snapshot at the same cycle, and can continue from any other's.
 */
export type Snapshot = Readonly<Record<string, Float64Array>>;
