// Four products a cycle, summed by rows that may end anywhere among them: Calderón and
// Vassiliadis, "Reconfigurable Fixed Point Dense and Sparse Matrix-Vector Multiply/Add Unit".

import { signed, unsigned } from '../codings.js';
import { add } from '../netlist/adders.js';
import { allOf, choose, pass, select, split, times } from '../netlist/buses.js';
import { Circuit } from '../netlist/circuit.js';
import { HIGH, LOW, type Bus, type Netlist, type Wire } from '../netlist/netlist.js';
import type { PortValues } from '../netlist/simulator.js';
import { multiplyTree, reduceRows, registerPair, type CarrySave } from '../netlist/trees.js';
import type { Random } from '../random.js';
import { field, pack, range, type ScriptMode, type Step, type Unit } from '../unit.js';

export const LANES = 4;
/** The entries of a register file, and so the columns of a section of the matrix. */
export const SECTION = 8;
const STAGES = 4;
const COLUMN_BITS = 3;

interface Lane {
  readonly product: CarrySave;
  readonly endsRow: Wire;
  readonly earlier: Bus;
}

/** Stages 1 and 2. A load starts on the files' first half, and the next cycle takes the second. */
function multiplyStage(circuit: Circuit, width: number, isDense: boolean) {
  const load = circuit.flag('load');
  const file = (name: string, bits: number) =>
    split(
      circuit.part('files', () => circuit.register(circuit.input(name, SECTION * bits), load)),
      bits,
    );
  const [values, vector] = [file('values', width), file('vector', width)];
  const columns = isDense ? undefined : file('columns', COLUMN_BITS);
  const [ends, earlier] = [file('ends', 1), file('earlier', 2 * width)];
  return circuit.part('route', () => {
    const [isFirst] = circuit.register([load]);
    const [isSecond] = circuit.register([circuit.and(isFirst, circuit.not(load))]);
    const isBusy = circuit.or(isFirst, isSecond);
    const lanes = times(LANES, (lane): Lane => {
      const entry = (entries: Bus[]) =>
        choose(circuit, isSecond, entries[LANES + lane], entries[lane]);
      const element = columns ? select(circuit, entry(columns), vector) : entry(vector);
      const value = pass(circuit, entry(values), isBusy);
      const canEnd = !isDense || lane === LANES - 1;
      return {
        product: circuit.part('multiply', () =>
          registerPair(circuit, multiplyTree(circuit, value, element)),
        ),
        endsRow: canEnd ? circuit.register(pass(circuit, entry(ends), isBusy))[0] : LOW,
        earlier: circuit.register(entry(earlier)),
      };
    });
    return { lanes, isSecond: circuit.register([isSecond])[0] };
  });
}

/**
 * Stage 3, the paper's Table 2 as a rule. Tree k takes the products since the last end of a row,
 * if lane k ends one. The last tree also takes an unfinished row, and feeds it back.
 */
function sumStage(circuit: Circuit, lanes: readonly Lane[]): CarrySave[] {
  const width = lanes[0].earlier.length;
  const last = circuit.part(`trees/${LANES}`, () => [circuit.state(width), circuit.state(width)]);
  const [wasEnded] = circuit.register([lanes[LANES - 1].endsRow]);
  const ends = [wasEnded, ...lanes.map((lane) => lane.endsRow)];
  const sources = [last.map((state) => state.value), ...lanes.map((lane) => lane.product)];
  return lanes.map(({ endsRow, earlier }, lane) => {
    const isLast = lane === LANES - 1;
    const rows = sources.slice(0, lane + 2).flatMap((pair, source) => {
      const isUnbroken = ends.slice(source, lane + 1).map((end) => circuit.not(end));
      const isTaken = allOf(circuit, [isLast ? HIGH : endsRow, ...isUnbroken]);
      return pair.map((row) => pass(circuit, row, isTaken));
    });
    // The paper feeds the earlier sum to both rows of its pair, which would double it.
    rows.push(pass(circuit, earlier, endsRow));
    return circuit.part(`trees/${lane + 1}`, () => {
      const pair = reduceRows(circuit, rows, width);
      if (!isLast) return registerPair(circuit, pair);
      last.forEach((state, index) => state.next(pair[index]));
      return [last[0].value, last[1].value];
    });
  });
}

/** The outputs are the write ports of the result file: a sum for each entry that ends a row. */
function netlistOf(name: string, width: number, isDense: boolean): Netlist {
  const circuit = new Circuit(name);
  const { lanes, isSecond } = multiplyStage(circuit, width, isDense);
  const pairs = circuit.part('allocate', () => sumStage(circuit, lanes));
  const sums = circuit.part('adders', () => pairs.map((pair) => add(circuit, ...pair).sum));
  circuit.part('update', () => {
    const [second, ...ends] = circuit.register([isSecond, ...lanes.map((lane) => lane.endsRow)]);
    const written = [circuit.not(second), second].flatMap((half) => pass(circuit, ends, half));
    circuit.output('written', written);
    circuit.output(
      'sums',
      written.flatMap((wire, entry) => pass(circuit, sums[entry % LANES], wire)),
    );
  });
  return circuit.finish();
}

export interface Entry {
  readonly value: bigint | number;
  readonly column: number;
  readonly endsRow: boolean;
  /** The row's sum over earlier sections. It counts only where the row ends. */
  readonly earlier: bigint | number;
}

/** The inputs that load four or eight entries, and the eight elements that they may pick. */
export function loadOf(
  entries: readonly Entry[],
  vector: readonly (bigint | number)[],
  width: number,
): PortValues {
  return {
    load: 1,
    values: pack(
      entries.map(({ value }) => value),
      width,
    ),
    vector: pack(vector, width),
    columns: pack(
      entries.map(({ column }) => column),
      COLUMN_BITS,
    ),
    ends: pack(
      entries.map(({ endsRow }) => Number(endsRow)),
      1,
    ),
    earlier: pack(
      entries.map(({ earlier }) => earlier),
      2 * width,
    ),
  };
}

/** Two loads of random entries, whose second group is the operands. The last entry ends a row. */
function scriptOf(width: number, isDense: boolean): ScriptMode['script'] {
  const randomValue = (random: Random) => BigInt.asIntN(width, random.bits(width));
  return ([values, ends, [element]], random) => {
    const steps = times(LANES + STAGES - 1, (): Step => ({ inputs: {}, outputs: { written: 0 } }));
    let sum = 0n;
    for (const start of [0, 2]) {
      const vector = times(SECTION, () => randomValue(random));
      const entries = times(SECTION, (at): Entry => {
        const isGiven = start === 0 && at >= LANES;
        const column = isDense ? at : random.below(SECTION);
        if (isGiven) vector[column] = element;
        const wouldEnd = isGiven ? ends[at % ends.length] === 1n : random.below(2) === 1;
        const endsRow =
          (start > 0 && at === SECTION - 1) || (wouldEnd && (!isDense || at % LANES === LANES - 1));
        const value = isGiven ? values[at - LANES] : randomValue(random);
        return { value, column, endsRow, earlier: random.bits(2 * width) };
      });
      steps[start] = { ...steps[start], inputs: loadOf(entries, vector, width) };
      for (const half of [0, 1]) {
        const sums = times(SECTION, () => 0n);
        const written = times(SECTION, () => 0);
        for (let at = half * LANES; at < (half + 1) * LANES; at++) {
          sum += BigInt(entries[at].value) * vector[entries[at].column];
          if (!entries[at].endsRow) continue;
          [sums[at], written[at], sum] = [sum + BigInt(entries[at].earlier), 1, 0n];
        }
        const cycle = start + half + STAGES - 1;
        steps[cycle] = {
          ...steps[cycle],
          outputs: { written: pack(written, 1), sums: pack(sums, 2 * width) },
        };
      }
    }
    return steps;
  };
}

function unitOf(name: string, title: string, isDense: boolean): Unit<'width'> {
  return {
    name,
    title,
    parameters: {
      width: { meaning: 'bits of a value', usual: 16, small: 2, allowed: range(2, 32) },
    },
    build({ width }) {
      const mode: ScriptMode = {
        name: 'group',
        summary: 'four values times an element, amid random entries',
        controls: {},
        operands: [
          field('values', signed(width), { count: LANES }),
          field('ends', unsigned(1), { count: isDense ? 1 : LANES }),
          field('element', signed(width)),
        ],
        script: scriptOf(width, isDense),
      };
      return { netlist: netlistOf(name, width, isDense), stages: STAGES, modes: [mode] };
    },
  };
}

export const matrixVector = unitOf(
  'matrix-vector',
  'Dense and sparse matrix-vector products, four entries a cycle',
  false,
);
export const denseMatrixVector = unitOf(
  'matrix-vector-dense',
  'The matrix-vector unit cut down to dense matrices, with one tree and adder',
  true,
);
