// Each hot loop's instructions, slot by slot, beside the lines that they came from.

import { grouped, percent } from '../format.js';
import { SLOT_COUNT } from '../isa/state.js';
import { addCosts, type Costs, operationRate, ranked, rankedCauses } from '../profile/costs.js';
import { shareAmongLines } from '../profile/line-shares.js';
import { loopName, placeOf } from '../profile/names.js';
import type { Profile, ProfiledInstruction, ProfiledLoop } from '../profile/schema.js';
import { colourOf } from './bars.js';
import { type Content, Markup, markup, note, section } from './markup.js';
import { codeName } from './tables.js';

const SHOWN_LOOPS = 10;
const OPEN_LOOPS = 3;
const MOST_INSTRUCTIONS = 600;

const lineClass = (line: number | undefined) => (line === undefined ? '' : `line${line}`);

function sourcePane({ lines }: Profile, body: readonly ProfiledInstruction[], cycles: number) {
  const shares = new Map<number, Costs>();
  for (const instruction of body) {
    for (const [index, costs] of shareAmongLines(instruction)) {
      if (index === undefined) continue;
      if (!shares.has(index)) shares.set(index, {});
      addCosts(shares.get(index)!, costs);
    }
  }
  if (shares.size === 0) return markup`<div>${note('This code has no line table.')}</div>`;

  const files = [...new Set([...shares.keys()].map((index) => lines[index].file))];
  const groups = files.map((file) => {
    const indexes = [...shares.keys()].filter((index) => lines[index].file === file);
    const texts = indexes.flatMap((index) => lines[index].text ?? []);
    const indent = Math.min(...texts.map((text) => text.search(/\S|$/)));
    const rows = indexes
      .sort((first, second) => lines[first].line - lines[second].line)
      .map((index) => {
        const { line, text = '' } = lines[index];
        const cells = [percent(shares.get(index)!.cycles ?? 0, cycles), line].map(
          (cell) => markup`<td class="number">${cell}</td>`,
        );
        const source = markup`<td><code>${text.slice(indent)}</code></td>`;
        return markup`<tr class="${lineClass(index)}">${cells}${source}</tr>\n`;
      });
    return [markup`<tr><th colspan="3">${file}</th></tr>`, rows];
  });
  return markup`<div class="scrolls"><table>${groups}</table></div>`;
}

function slotCells(
  { lines }: Profile,
  { operations }: ProfiledInstruction,
  count: number,
): Markup[] {
  const cells = [];
  for (let slot = 1; slot <= count; slot++) {
    const operation = operations.find((each) => each.slot === slot);
    if (!operation) {
      cells.push(markup`<td class="empty"></td>`);
      continue;
    }
    const { unit, text, line } = operation;
    const span = unit.startsWith('super') ? 2 : 1;
    const tip = line === undefined ? '' : placeOf(lines[line]);
    const attributes = markup`class="slot ${lineClass(line)}" colspan="${span}" title="${tip}"`;
    cells.push(markup`<td ${attributes}><code>${text}</code></td>`);
    slot += span - 1;
  }
  return cells;
}

function stallCell({ costs }: ProfiledInstruction): Markup {
  const causes = rankedCauses(costs);
  if (causes.length === 0) return markup`<td></td>`;
  const tip = causes.map(([cause, cycles]) => `${cause}: ${grouped(cycles)}`).join('\n');
  const swatch = markup`<span class="swatch" style="background:${colourOf(causes[0][0])}"></span>`;
  return markup`<td class="number" title="${tip}">${swatch}${grouped(costs.stalls ?? 0)}</td>`;
}

function schedulePane(profile: Profile, body: readonly ProfiledInstruction[]): Markup {
  // A machine that is not a VLIW has a slot for each pipe.
  const used = body.flatMap(({ operations }) => operations.map(({ slot }) => slot));
  const isVliw = 'writeBacks' in profile.statistics.settings;
  const slotCount = isVliw ? SLOT_COUNT : Math.max(...new Set(used));
  const rows = body.slice(0, MOST_INSTRUCTIONS).map((instruction, index) => {
    const runs = instruction.costs.instructions ?? 0;
    // Where the count changes, control enters or leaves.
    const isEdge = index > 0 && runs !== body[index - 1].costs.instructions;
    const cells = [
      markup`<td><code>${instruction.address.toString(16)}</code></td>`,
      markup`<td class="number">${(index === 0 || isEdge) && grouped(runs)}</td>`,
      stallCell(instruction),
      slotCells(profile, instruction, slotCount),
    ];
    return markup`<tr class="${isEdge ? 'edge' : ''}">${cells}</tr>\n`;
  });
  const slots = Array.from({ length: slotCount }, (_, slot) => markup`<th>Slot ${slot + 1}</th>`);
  const counts = markup`<th class="number">Runs</th><th class="number">Stalls</th>`;
  const table = markup`<table><tr><th>Address</th>${counts}${slots}</tr>\n${rows}</table>`;
  const rest = body.length > rows.length && note(`And ${grouped(body.length - rows.length)} more.`);
  return markup`<div class="scrolls">${table}${rest}</div>`;
}

function loopDetails(
  profile: Profile,
  loop: ProfiledLoop,
  body: ProfiledInstruction[],
  open: boolean,
) {
  const { cycles = 0, stalls = 0 } = loop.costs;
  const facts = [
    `${grouped(body.length)} instructions`,
    `${grouped(loop.iterations)} iterations of ${(cycles / loop.iterations).toFixed(1)} cycles`,
    `${operationRate(loop.costs)} ops/instr`,
    `${percent(stalls, cycles)} stalled`,
  ];
  const share = markup`<b>${percent(cycles, profile.costs.cycles ?? 0)}</b>`;
  const name = codeName(loopName(profile, loop));
  const summary = markup`<summary>${share} ${name} — ${facts.join(', ')}</summary>`;
  const panes = [sourcePane(profile, body, cycles), schedulePane(profile, body)];
  return markup`<details${open && ' open'}>${summary}<div class="loop">${panes}</div></details>\n`;
}

/** Pointing at a line or at one of its operations lights them all. */
function lightingRules(bodies: readonly ProfiledInstruction[][]): Content {
  const used = new Set(
    bodies.flat().flatMap(({ operations }) => operations.map(({ line }) => line)),
  );
  const rules = [...used]
    .map(lineClass)
    .filter((name) => name !== '')
    .map((name) => `.loop:has(.${name}:hover) .${name} { background: var(--lit); }\n`);
  return new Markup(`<style>${rules.join('')}</style>`);
}

export function loopSection(profile: Profile): Markup | undefined {
  const loops = ranked(profile.loops).slice(0, SHOWN_LOOPS);
  if (loops.length === 0) return undefined;
  const bodies = loops.map((loop) =>
    profile.instructions.filter(
      (each) => each.loop !== undefined && profile.loops[each.loop] === loop,
    ),
  );
  return section(
    'loops',
    'Hot loops',
    note(
      'Each is shown without the loops inside it, and without code that never ran. ' +
        'Point at a line to see its operations. Grey slots are empty.',
    ),
    lightingRules(bodies),
    loops.map((loop, rank) => loopDetails(profile, loop, bodies[rank], rank < OPEN_LOOPS)),
  );
}
