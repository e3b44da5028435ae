// A profile as one HTML file. It has no script, and loads nothing.

import { duration, grouped, percent } from '../format.js';
import { operationRate } from '../profile/costs.js';
import type { Profile } from '../profile/schema.js';
import { frameSection } from './frames.js';
import { Markup, markup, note } from './markup.js';
import { loopSection } from './schedules.js';
import { STYLE } from './style.js';
import { functionSection, lineSection, regionSection, stallSection } from './tables.js';
import { heatSection, timelineSection } from './timeline.js';

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

function circumstances({ statistics, firstCycle }: Profile): string {
  const { settings, status, exitCode } = statistics;
  const cache = (title: string, shape: typeof settings.dcache) =>
    shape
      ? `${title}: ${shape.size / 1024} KiB, ${shape.ways}-way, ${shape.line}-byte lines. `
      : '';
  const ending = status === 'exited' ? `Exit code ${exitCode}` : `Unfinished (${status})`;
  const start = firstCycle > 0 ? ` The profile starts at cycle ${grouped(firstCycle)}.` : '';
  const caches = cache('Data cache', settings.dcache) + cache('Instruction cache', settings.icache);
  return `${settings.clock} MHz. ${caches}${ending}.${start}`;
}

function headlines({ costs, statistics }: Profile): Markup {
  const { cycles = 0, instructions = 0, stalls = 0 } = costs;
  const figures = [
    [grouped(cycles), 'cycles'],
    [duration(cycles / (statistics.settings.clock * 1e6)), 'of simulated time'],
    [grouped(instructions), 'instructions'],
    [operationRate(costs) || '0', 'operations in each'],
    [percent(stalls, cycles), 'of cycles stalled'],
  ].map(([figure, meaning]) => markup`<div><b>${figure}</b>${meaning}</div>`);
  return markup`<div class="figures">${figures}</div>`;
}

export function reportOf(profile: Profile): string {
  const title = `${profile.program} on ${profile.statistics.machine}`;
  const sections = Object.entries({
    stalls: stallSection(profile),
    timeline: timelineSection(profile),
    regions: regionSection(profile),
    functions: functionSection(profile),
    loops: loopSection(profile),
    lines: lineSection(profile),
    sets: profile.statistics.settings.dcache && heatSection(profile),
    frames: frameSection(profile.filesWritten),
  }).filter(([, content]) => content);
  const links = sections.map(([id]) => markup`<a href="#${id}">${id}</a>`);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1>${note(circumstances(profile))}<nav>${links}</nav></header>
${headlines(profile)}
${sections.map(([, content]) => content)}
</body>
</html>
`.text;
}
