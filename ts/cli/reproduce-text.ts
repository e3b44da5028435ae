import { table } from '../format.js';
import type { Outcome } from '../studies/reproduce.js';
import { cells, citation, HEADINGS, misses, score } from '../studies/output/cells.js';

const WIDTH = 100;

function wrap(text: string, hanging = ''): string {
  const lines = text.match(new RegExp(`\\S(.{0,${WIDTH - 6}}(?=\\s|$)|\\S*)`, 'g')) ?? [];
  return lines.map((line, index) => `  ${index > 0 ? hanging : ''}${line}`).join('\n');
}

function section({ study, rows, notes }: Outcome): string {
  const remarks = [...notes, ...misses(rows).map((miss) => `${miss.rows}: ${miss.cause}`)];
  return [
    `${study.name}: ${study.title}`,
    wrap(citation(study.source)),
    '',
    table([HEADINGS, ...rows.map((row) => cells(row, study.source.table))], 'lrrr', '  ').trimEnd(),
    ...(remarks.length > 0 ? ['', ...remarks.map((remark) => wrap(`- ${remark}`, '  '))] : []),
  ].join('\n');
}

export function textReport(outcomes: readonly Outcome[]): string {
  const total = `${score(outcomes.flatMap((outcome) => outcome.rows))}.\n`;
  return [...outcomes.map(section), total].join('\n\n');
}
