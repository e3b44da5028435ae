// The deblocking of one macroblock: widen, transpose, filter the vertical edges, transpose back,
// filter the horizontal edges, and narrow.

import type { Code, Operand, Vector } from '../kernel/code.js';
import type { SpuKernel } from '../kernel/kernel.js';
import { type EdgeKind, type EdgeLimits, filterEdge } from './edge-filter.js';
import { range, type RecordKernel, transpose, wideningPattern } from './vectors.js';

// ITU-T H.264, Tables 8-16 and 8-17, from index 16. Below that, all are 0.
const FIRST_INDEX = 16;
const LAST_INDEX = 51;
const ALPHAS = [
  4, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 17, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90,
  101, 113, 127, 144, 162, 182, 203, 226, 255, 255,
];
const BETAS = [
  2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15,
  15, 16, 16, 17, 17, 18, 18,
];
/** tC0 for strengths 1 to 3. */
const LIMITS = [
  [
    0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8,
    9, 10, 11, 13,
  ],
  [
    0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 8, 8, 10,
    11, 12, 13, 15, 17,
  ],
  [
    0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14,
    16, 18, 20, 23, 25,
  ],
];

/** Where things are in a record. */
const Offset = { strengths: 0, qps: 32, offsets: 80, luma: 96, chroma: 736, end: 1056 } as const;
const [VERTICAL, HORIZONTAL] = [0, 1];

interface Edge {
  readonly plane: number;
  readonly direction: number;
  /** From 0 to 3, counted in luma blocks. */
  readonly index: number;
  /** For luma, which eight of its lines. */
  readonly half: number;
}

/** Filters some lines across their edges. The first edge lies after `before` of them. */
type Pass = (lines: Vector[], before: number, edges: readonly Edge[]) => Vector[];

const kindOf = ({ plane, index }: Edge): EdgeKind => ({
  isLuma: plane === 0,
  isOuter: index === 0,
});
const reachOf = ({ isLuma }: EdgeKind) => (isLuma ? 4 : 2);

function lookUp(code: Code, table: string, index: Vector): Vector {
  if (code.has('lds')) return code.op('ldsw', table, index);
  const address = code.op('a', table, code.op('shli', index, 2));
  return code.op('rotqby', code.op('lqd', 0, address), address);
}

/** alpha, beta, and tC0 in the bytes 1 to 3, from the QPs on both sides in their first words. */
function thresholdsFor(code: Code, qp: Vector, otherQp: Vector, offsets: Vector): Vector[] {
  const mean = code.op('avgb', qp, otherQp);
  const [a, b] = [offsets, code.op('rotqbyi', offsets, 4)].map((offset) => {
    const index = code.op('a', mean, offset);
    if (code.has('clip')) return code.op('clipw', index, 0, LAST_INDEX);
    return code.op(
      'selb',
      code.op('and', index, code.op('cgti', index, 0)),
      LAST_INDEX,
      code.op('cgti', index, LAST_INDEX),
    );
  });
  const everyLane = (scalar: Vector) =>
    code.op(
      'shufb',
      scalar,
      scalar,
      wideningPattern(code, () => 3),
    );
  return [
    everyLane(lookUp(code, 'alphas', a)),
    everyLane(lookUp(code, 'betas', b)),
    lookUp(code, 'limits', a),
  ];
}

function limitsFor(code: Code, [alpha, beta, limits]: Vector[], strengths: Vector): EdgeLimits {
  // As a pattern, each halfword picks a zero from byte 0, and then the limit for its strength.
  return { alpha, beta, strengths, limit: code.op('shufb', limits, limits, strengths) };
}

/** Reads a record's parameters, each at most once. */
function parametersOf(code: Code, record: Vector) {
  const known = new Map<string, Vector[]>();
  const once = (key: string, make: () => Vector[]) =>
    known.get(key) ?? known.set(key, make()).get(key)!;
  const load = (offset: number) => once(`${offset}`, () => [code.op('lqd', offset, record)])[0];
  const qpsOf = ({ plane, direction, index }: Edge) => {
    const qps = load(Offset.qps + 16 * plane);
    return [
      qps,
      index === 0 ? code.op('rotqbyi', qps, 4 + 4 * direction) : qps,
      load(Offset.offsets),
    ] as const;
  };
  return {
    qpsOf,
    sharedThresholdsOf: (edge: Edge) =>
      once(`${edge.plane} ${edge.index === 0 && edge.direction}`, () =>
        thresholdsFor(code, ...qpsOf(edge)),
      ),
    strengthsOf: ({ plane, direction, index, half }: Edge): Vector => {
      const all = code.op('rotqbyi', load(Offset.strengths + 16 * direction), 4 * index + 2 * half);
      return code.op(
        'shufb',
        all,
        all,
        wideningPattern(code, (lane) => lane >> (plane === 0 ? 2 : 1)),
      );
    },
  };
}

/** Replaces the lines around the one at `at`. */
function filterLines(
  code: Code,
  lines: Vector[],
  at: number,
  limits: EdgeLimits,
  kind: EdgeKind,
): void {
  const reach = reachOf(kind);
  const [p, q] = filterEdge(
    code,
    [lines.slice(at - reach, at).reverse(), lines.slice(at, at + reach)],
    limits,
    kind,
  );
  lines.splice(at - reach, 2 * reach, ...p.reverse(), ...q);
}

/** The samples stay in registers. Edges with the same thresholds may share one look-up. */
function passInLine(code: Code, record: Vector, sharesThresholds: boolean): Pass {
  const { qpsOf, sharedThresholdsOf, strengthsOf } = parametersOf(code, record);
  const thresholdsOf = (edge: Edge) =>
    sharesThresholds ? sharedThresholdsOf(edge) : thresholdsFor(code, ...qpsOf(edge));
  return (lines, before, edges) => {
    edges.forEach((edge, order) =>
      filterLines(
        code,
        lines,
        before + 4 * order,
        limitsFor(code, thresholdsOf(edge), strengthsOf(edge)),
        kindOf(edge),
      ),
    );
    return lines;
  };
}

/** The report's baseline: a function for each edge looks up its thresholds, and works in memory. */
function passByCalls(kernel: SpuKernel): (code: Code, record: Vector) => Pass {
  const scratch = kernel.reserve('lines', 16 * 24);
  const callees = [false, true].map((isLuma) =>
    [false, true].map((isOuter) =>
      kernel.function(
        `${isLuma ? 'luma' : 'chroma'}_${isOuter ? 'outer' : 'inner'}_edge`,
        (code, at, strengths, qp, otherQp, offsets) => {
          const kind = { isLuma, isOuter };
          const reach = reachOf(kind);
          const old = range(2 * reach).map((line) => code.op('lqd', 16 * (line - reach), at));
          const lines = [...old];
          filterLines(
            code,
            lines,
            reach,
            limitsFor(code, thresholdsFor(code, qp, otherQp, offsets), strengths),
            kind,
          );
          lines.forEach(
            (line, index) => line === old[index] || code.op('stqd', line, 16 * (index - reach), at),
          );
        },
      ),
    ),
  );
  return (code, record) => {
    const { qpsOf, strengthsOf } = parametersOf(code, record);
    return (lines, before, edges) => {
      lines.forEach((line, index) => code.op('stqd', line, 16 * index, scratch));
      edges.forEach((edge, order) => {
        const { isLuma, isOuter } = kindOf(edge);
        const at: Operand = code.op('ai', scratch, 16 * (before + 4 * order));
        code.call(callees[+isLuma][+isOuter], at, strengthsOf(edge), ...qpsOf(edge));
      });
      return lines.map((_, index) => code.op('lqd', 16 * index, scratch));
    };
  };
}

function deblockPlane(code: Code, samples: Vector, plane: number, pass: Pass): void {
  const isLuma = plane === 0;
  const [halves, above, stride] = isLuma ? [2, 4, 32] : [1, 2, 16];
  const edgesOf = (direction: number, half: number) =>
    (isLuma ? [0, 1, 2, 3] : [0, 2]).map((index) => ({ plane, direction, index, half }));
  const widen = (quad: Vector, side: number) =>
    code.op(
      'shufb',
      quad,
      quad,
      wideningPattern(code, (lane) => 8 * side + lane),
    );
  const narrow = (left: Vector, right: Vector) =>
    code.op(
      'shufb',
      left,
      right,
      code.bytes((byte) => 2 * byte + 1),
    );

  // A row is groups of eight samples: those of the macroblock to the left, and then its own.
  const rows = range(halves).flatMap((half) => {
    const loaded = range(8).map((row) => {
      const [left, own] = range(halves).map((quad) =>
        code.op('lqd', (above + 8 * half + row) * stride + 16 * quad, samples),
      );
      return {
        left,
        groups: isLuma
          ? [widen(left, 1), widen(own, 0), widen(own, 1)]
          : [widen(left, 0), widen(left, 1)],
      };
    });
    const columns = range(halves + 1).flatMap((group) =>
      transpose(
        code,
        loaded.map(({ groups }) => groups[group]),
      ),
    );
    const filtered = pass(columns, 8, edgesOf(VERTICAL, half));
    const groups = range(halves + 1).map((group) =>
      transpose(code, filtered.slice(8 * group, 8 * group + 8)),
    );
    return loaded.map(({ left }, row) => {
      if (!isLuma) return [groups[0][row], groups[1][row]];
      const joining = code.bytes((byte) => (byte < 8 ? byte : 2 * byte + 1));
      code.op(
        'stqd',
        code.op('shufb', left, groups[0][row], joining),
        (above + 8 * half + row) * stride,
        samples,
      );
      return [groups[1][row], groups[2][row]];
    });
  });

  // From here on, a row is the two groups of its last quadword.
  const last = stride - 16;
  rows.unshift(
    ...range(above)
      .map((row) => code.op('lqd', row * stride + last, samples))
      .map((quad) => [widen(quad, 0), widen(quad, 1)]),
  );
  for (const half of range(halves)) {
    const group = isLuma ? half : 1;
    pass(
      rows.map((row) => row[group]),
      above,
      edgesOf(HORIZONTAL, half),
    ).forEach((line, row) => (rows[row][group] = line));
  }
  rows.forEach(([left, right], row) =>
    code.op('stqd', narrow(left, right), row * stride + last, samples),
  );
}

export const deblock: RecordKernel = {
  recordBytes: Offset.end,
  resultBytes: Offset.end - Offset.luma,
  define(kernel, isReportStyle) {
    const table = (name: string, values: number[]) =>
      kernel.data(name, Uint32Array.of(...range(FIRST_INDEX).fill(0), ...values));
    table('alphas', ALPHAS);
    table('betas', BETAS);
    table(
      'limits',
      ALPHAS.map((_, index) => LIMITS.reduce((word, limits) => (word << 8) | limits[index], 0)),
    );
    const byCalls = isReportStyle ? passByCalls(kernel) : undefined;
    const callee = kernel.function('deblock', (code, record, luma, cb, cr) => {
      // Section 5.3 of the report inlines its functions only with swapoe, and shares no look-ups.
      const pass =
        byCalls && !code.has('swapoe')
          ? byCalls(code, record)
          : passInLine(code, record, !isReportStyle);
      [luma, cb, cr].forEach((samples, plane) => deblockPlane(code, samples, plane, pass));
    });
    const planes = [Offset.luma, Offset.chroma, (Offset.chroma + Offset.end) / 2];
    return (code, record) =>
      code.call(callee, record, ...planes.map((offset) => code.op('a', record, offset)));
  },
};
