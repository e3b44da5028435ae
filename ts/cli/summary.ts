// The few lines that follow a run.

import { type Counters, stallCycles } from '../engine/counters.js';
import { presetNamed } from '../machine/resolve.js';
import { differences } from '../machine/settings.js';
import type { Statistics } from '../run/result.js';
import { duration, grouped, percent, scaled, table } from '../format.js';
import { printable } from './terminal.js';

const SHOWN_STALLS = 3;
const SHOWN_REGIONS = 10;
const SHOWN_CHANGES = 4;
const INDENT = '  ';

const operationRate = ({ operations, instructions }: Counters) =>
  (instructions === 0 ? 0 : operations / instructions).toFixed(2);

function machineName({ machine, settings }: Statistics): string {
  const preset = presetNamed(machine);
  const changes = preset ? differences(settings, preset) : [];
  if (changes.length === 0) return printable(machine);
  return `${machine} with ${changes.length > SHOWN_CHANGES ? `${changes.length} changes` : changes.join(' ')}`;
}

function stallCauses(statistics: Statistics): string {
  const { stalls, cycles } = statistics;
  const largest = Object.entries(stalls)
    .filter(([, count]) => count >= cycles / 2000 && count > 0)
    .sort(([, first], [, second]) => second - first)
    .slice(0, SHOWN_STALLS)
    .map(([cause, count]) => `${cause} ${percent(count, cycles)}`);
  const share = percent(stallCycles(statistics), cycles);
  return largest.length === 0 ? share : `${share}: ${largest.join(', ')}`;
}

function regionTable({ regions, cycles }: Statistics): string {
  const all = Object.entries(regions).sort(([, first], [, second]) => second.cycles - first.cycles);
  if (all.length === 0) return '';
  const rows = all
    .slice(0, SHOWN_REGIONS)
    .map(([name, region]) => [
      printable(name).slice(0, 40),
      grouped(region.visits),
      grouped(region.cycles),
      percent(region.cycles, cycles),
      operationRate(region),
      percent(stallCycles(region), region.cycles),
    ]);
  const header = ['region', 'visits', 'cycles', 'share', 'ops/instr', 'stalled'];
  const hidden = all.length - rows.length;
  const rest = hidden > 0 ? `${INDENT}and ${grouped(hidden)} more, in --stats\n` : '';
  return `\n${table([header, ...rows], 'lrrrrr', INDENT)}${rest}`;
}

function chipTables({ chip }: Statistics): string {
  const interrupts = Object.entries(chip?.interrupts ?? {}).map(([name, source]) => [
    name,
    ...[source.taken, Math.round(source.meanLatency), source.worstLatency].map(grouped),
  ]);
  const units = Object.entries(chip?.units ?? {}).map(([name, unit]) => [
    name,
    ...[unit.buffers, unit.missedDeadlines, unit.bandwidthErrors, unit.longestWait].map(grouped),
  ]);
  const shown = (header: string[], rows: string[][]) =>
    rows.length === 0 ? '' : `\n${table([header, ...rows], 'lrrrr', INDENT)}`;
  return (
    shown(['interrupt', 'taken', 'mean latency', 'worst'], interrupts) +
    shown(['unit', 'buffers', 'missed deadlines', 'bandwidth errors', 'longest wait'], units)
  );
}

/** It starts with the machine's name. */
export function summaryOf(statistics: Statistics): string {
  const { cycles, instructions, simulatedSeconds, settings, estimates, host } = statistics;
  const ending = statistics.status === 'exited' ? `exit code ${statistics.exitCode}` : 'unfinished';
  const overlaps = instructions + stallCycles(statistics) > cycles;
  const rate = overlaps
    ? `${(instructions / cycles).toFixed(2)} a cycle`
    : `${operationRate(statistics)} operations each`;
  const counts = [
    ['cycles', grouped(cycles), `${duration(simulatedSeconds)} at ${settings.clock} MHz`],
    ['instructions', grouped(instructions), rate],
    ['stalls', grouped(stallCycles(statistics)), stallCauses(statistics)],
  ];
  const power = estimates && [
    scaled(estimates.milliwatts / 1000, 'W'),
    scaled(estimates.millijoules / 1000, 'J'),
    `${estimates.squareMillimetres.toFixed(1)} mm² in 90 nm`,
  ];
  const speed = scaled(host.cyclesPerSecond, 'cycles/s');
  const notes = [
    ...(power ? [['estimates', power.join(', ')]] : []),
    [
      'simulation'.padEnd('instructions'.length),
      `${duration(host.seconds)} on the ${host.engine} engine, ${speed}`,
    ],
  ];
  return (
    `${machineName(statistics)}, ${ending}\n` +
    table(counts, 'lr', INDENT) +
    table(notes, '', INDENT) +
    chipTables(statistics) +
    regionTable(statistics)
  );
}
