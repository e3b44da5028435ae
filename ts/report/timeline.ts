// The charts that have time along their width: stalls, regions, and misses by cache set.

import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { grouped, percent, scaled } from '../format.js';
import { type CostName, missClasses, namesIn } from '../profile/costs.js';
import { intervalSpan } from '../profile/names.js';
import type { Profile, Visit } from '../profile/schema.js';
import { lanesOf } from '../profile/visits.js';
import { colourOf, cycleParts, legend } from './bars.js';
import { type Content, type Markup, markup, note, section } from './markup.js';
import { pngAddress } from './picture.js';

const [WIDTH, LEFT, RIGHT, TOP, AXIS_HEIGHT] = [1400, 56, 1380, 8, 24];
const [LANE_HEIGHT, MOST_LANES, LETTER_WIDTH] = [20, 8, 7.5];
const REGION_COLOURS = ['#0072b2', '#00795a', '#a8447e', '#b34f00', '#6655cc', '#6e6e24'];

type Scale = ScaleLinear<number, number>;

const rounded = (value: number) => Number(value.toFixed(2));

function timeScale({ firstCycle, statistics }: Profile): Scale {
  return scaleLinear([firstCycle, statistics.cycles], [LEFT, RIGHT]);
}

function box(left: number, right: number, top: number, height: number, fill: string, tip: string) {
  const [x, y, width] = [left, top, right - left].map(rounded);
  const place = markup`x="${x}" y="${y}" width="${width}" height="${rounded(height)}"`;
  return markup`<rect ${place} fill="${fill}"><title>${tip}</title></rect>\n`;
}

function levelLabel(y: number, text: string): Markup {
  return markup`<text x="${LEFT - 6}" y="${rounded(y) + 4}" text-anchor="end">${text}</text>`;
}

/** `height` is that of the content, above the axis. */
function chart(profile: Profile, title: string, height: number, content: Content): Markup {
  const x = timeScale(profile);
  const ticks = x
    .ticks(10)
    .filter(Number.isInteger)
    .map((cycle) => {
      const place = markup`x="${rounded(x(cycle))}" y="${TOP + height + 16}"`;
      const text = profile.firstCycle === 0 ? scaled(cycle, '') : grouped(cycle);
      return markup`<text ${place} text-anchor="middle">${text}</text>`;
    });
  const frame = markup`viewBox="0 0 ${WIDTH} ${TOP + height + AXIS_HEIGHT}"`;
  const svg = markup`<svg ${frame} role="img" aria-label="${title}">${content}${ticks}</svg>`;
  return markup`<h3>${title}</h3>${svg}`;
}

/** Stacks these costs of each interval, as so many in `per` cycles. */
function stackChart(profile: Profile, title: string, all: readonly CostName[], per: number) {
  const { costs } = profile.timeline;
  const names = all.filter((name) => costs.some((each) => each[name]));
  if (names.length === 0) return undefined;
  const rates = costs.map((each, index) =>
    names.map((name) => (per * (each[name] ?? 0)) / intervalSpan(profile, index).length),
  );
  const peak = rates.reduce(
    (most, row) =>
      Math.max(
        most,
        row.reduce((a, b) => a + b),
      ),
    0,
  );
  const height = 150;
  const x = timeScale(profile);
  const y = scaleLinear([0, peak], [TOP + height, TOP]).nice(4);
  const grid = y.ticks(4).map((tick) => {
    const level = markup`y1="${rounded(y(tick))}" y2="${rounded(y(tick))}"`;
    return [markup`<line x1="${LEFT}" x2="${RIGHT}" ${level}/>`, levelLabel(y(tick), `${tick}`)];
  });
  const bars = rates.map((row, index) => {
    const { start, length } = intervalSpan(profile, index);
    let top = 0;
    return row.map((rate, part) => {
      top += rate;
      const tip = `${names[part]}: ${rate.toFixed(1)}, from cycle ${grouped(start)}`;
      const fill = colourOf(names[part]);
      return rate > 0 && box(x(start), x(start + length), y(top), y(0) - y(rate), fill, tip);
    });
  });
  const content = [grid, markup`<g shape-rendering="crispEdges">${bars}</g>`];
  return [chart(profile, title, height, content), legend(names)];
}

function regionChart(profile: Profile): Content {
  const lanes = lanesOf(profile.visits).slice(0, MOST_LANES);
  if (lanes.length === 0) return undefined;
  const x = timeScale(profile);
  const colours = new Map<string, string>();
  const draw = ({ name, start, end }: Visit, top: number) => {
    if (!colours.has(name)) colours.set(name, REGION_COLOURS[colours.size % REGION_COLOURS.length]);
    const [left, right] = [x(start), Math.max(x(end) - 1, x(start) + 1)];
    const tip = `${name}: ${grouped(end - start)} cycles`;
    const room = Math.floor((right - left - 8) / LETTER_WIDTH);
    const place = markup`x="${rounded(left + 4)}" y="${top + 13}"`;
    return [
      box(left, right, top, LANE_HEIGHT - 2, colours.get(name)!, tip),
      room >= 3 && markup`<text class="label" ${place}>${name.slice(0, room)}</text>`,
    ];
  };
  const content = lanes.map((lane, index) => {
    // Of the short visits that start within one pixel, the first stands for all.
    let drawnTo = -Infinity;
    return lane.map((visit) => {
      if (x(visit.end) <= drawnTo) return undefined;
      drawnTo = Math.max(x(visit.end), x(visit.start) + 1);
      return draw(visit, TOP + index * LANE_HEIGHT);
    });
  });
  const { visitsLeftOut } = profile;
  return [
    chart(profile, 'Regions', lanes.length * LANE_HEIGHT, content),
    visitsLeftOut > 0 && note(`The last ${grouped(visitsLeftOut)} visits are not shown.`),
  ];
}

export function timelineSection(profile: Profile): Markup {
  return section(
    'timeline',
    'Timeline',
    note(`Each column is ${grouped(profile.timeline.interval)} cycles.`),
    regionChart(profile),
    stackChart(profile, 'Stalls, as a percentage of cycles', cycleParts, 100),
    stackChart(profile, 'Data-cache misses in 1,000 cycles', namesIn(missClasses), 1000),
  );
}

const heatColour = scaleLinear(
  [0, 0.5, 1],
  [
    [253, 227, 167],
    [230, 110, 20],
    [110, 10, 50],
  ],
);

function heatMap(profile: Profile, title: string, cache: 'dcache' | 'icache'): Content {
  const columns = profile.timeline[`${cache}Sets`];
  const groups = columns.at(0)?.length ?? 0;
  const peak = columns.flat().reduce((most, misses) => Math.max(most, misses), 0);
  const shape = profile.statistics.settings[cache];
  if (!shape || peak === 0 || groups === 0) return note(`${title}: no misses.`);
  const address = pngAddress(columns.length, groups, (column, group) => {
    const misses = columns[column][group] ?? 0;
    return misses === 0 ? [244, 246, 249] : heatColour(Math.sqrt(misses / peak));
  });

  const { size, ways, line } = shape;
  const sets = size / ways / line;
  const height = cache === 'dcache' ? 256 : 128;
  const x = timeScale(profile);
  const end = profile.firstCycle + columns.length * profile.timeline.interval;
  // The last column is cut to the cycles that it had.
  const frame = markup`x="${LEFT}" y="${TOP}" width="${RIGHT - LEFT}" height="${height}"`;
  const extent = markup`width="${rounded(x(end) - LEFT)}" height="${height}"`;
  const content = [
    markup`<svg ${frame}><image ${extent} preserveAspectRatio="none" href="${address}"/></svg>`,
    levelLabel(TOP + 4, 'set 0'),
    sets > 1 && levelLabel(TOP + height - 4, `${sets - 1}`),
  ];
  const totals = columns[0].map((_, group) => columns.reduce((sum, each) => sum + each[group], 0));
  const worst = totals.reduce((best, total, group) => (total > totals[best] ? group : best), 0);
  const share = percent(
    totals[worst],
    totals.reduce((sum, total) => sum + total),
  );
  const row = sets > groups ? `Each row is ${sets / groups} sets. ` : '';
  const reading =
    `${row}The darkest cell is ${grouped(peak)} misses. The busiest row, at set ` +
    `${(worst * sets) / groups}, has ${share} of them all; an even share is ${percent(1, groups)}.`;
  return [chart(profile, title, height, content), note(reading)];
}

export function heatSection(profile: Profile): Markup {
  return section(
    'sets',
    'Misses by cache set',
    note('A slanting line is a stream through memory. A level line is a set that is fought over.'),
    heatMap(profile, 'Data cache', 'dcache'),
    heatMap(profile, 'Instruction cache', 'icache'),
  );
}
