/** Gives each name of a table its place there. */
export function numbered<Name extends string>(names: Record<Name, string>): Record<Name, number> {
  const entries = Object.keys(names).map((name, index) => [name, index]);
  return Object.fromEntries(entries) as Record<Name, number>;
}

/** The reverse: counts in that order, by name. */
export function named<Name extends string>(names: readonly Name[], values: Float64Array) {
  const entries = names.map((name, index) => [name, values[index]]);
  return Object.fromEntries(entries) as Record<Name, number>;
}
