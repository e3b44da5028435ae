// A study is an experiment from a paper, run for real: it pairs each published figure with what
// the simulator measures.

import type { Lab } from './lab.js';

export interface Source {
  readonly author: string;
  readonly title: string;
  /** Such as `Table 5.4` or `section 4.3.1`. */
  readonly table: string;
}

/** The bounds on measured / published within which a row holds. */
export const rules = {
  memory: { least: 0.9, most: 1.1, meaning: 'Stalls with prefetch off, and memory-bound cycles' },
  code: { least: 0, most: 1.1, meaning: 'Schedule lengths and instructions executed' },
  compute: { least: 0, most: 1.1, meaning: 'Compute-bound cycles' },
  ratio: { least: 0.85, most: 1.15, meaning: 'One variant, policy or machine over another' },
  rebuilt: { least: 0.75, most: 1.25, meaning: 'A ratio between programs whose sources are lost' },
  order: { least: 1, most: 1, meaning: 'A published ordering: 1 if it is found, and 0 if not' },
  limit: { least: 0, most: 1, meaning: 'An error that a standard bounds' },
  count: { least: 1, most: 1, meaning: 'Cells, rows, levels and cycles of a netlist' },
  rate: { least: 0.985, most: 1.015, meaning: "A netlist's share or rate, which the paper rounds" },
} as const;

export type Rule = keyof typeof rules;

export interface Comparison {
  /** Unique within its study, and with the unit in it: `A cycles`. */
  readonly row: string;
  /**
   * By default `measured`. `derived` is a measurement times a quoted figure, such as a clock.
   * The one `calibration` row is the one that a parameter was fitted to, so it is not counted.
   */
  readonly kind?: 'measured' | 'derived' | 'calibration';
  readonly rule: Rule;
  readonly published: number;
  readonly measured: number;
  /** Where the figure is, if not in the study's table. */
  readonly table?: string;
  /** Why the two differ. It is shown only if the row misses. */
  readonly cause?: string;
}

/** A figure that no simulation can check, such as a synthesis result. It is not counted. */
export interface Quotation {
  readonly row: string;
  readonly kind: 'quoted';
  readonly published: number;
  readonly table?: string;
}

export interface Findings {
  readonly rows: readonly (Comparison | Quotation)[];
  /** Sentences about this run, such as which clip it used. */
  readonly notes?: readonly string[];
}

export type Point = readonly [x: number, y: number];

/** Measured points are joined by a line, and published ones are marked in the same colour. */
export interface Curve {
  readonly label: string;
  readonly measured: readonly Point[];
  readonly published: readonly Point[];
}

export interface Plot {
  readonly title: string;
  readonly x: string;
  readonly y: string;
  readonly curves: readonly Curve[];
}

export interface Study {
  /** Lower case with hyphens. Users select studies by how their names start. */
  readonly name: string;
  readonly title: string;
  readonly source: Source;
  /** What is run and what is counted, in a few sentences. */
  readonly method: string;
  /** Start every run that can start before awaiting any, so that all cores have work. */
  measure(lab: Lab): Promise<Findings>;
  /** Only called for a report that can show them. */
  plots?(lab: Lab): Promise<Plot[]>;
}
