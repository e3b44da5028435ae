// Writes docs/timeline.svg: the timeline of the report on the README's first example. It reads dist/.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { element, label } from '../dist/svg.js';
import { root, runScript } from './support/commands.js';

const [WIDTH, MARGIN, LINE_HEIGHT, LETTER_WIDTH] = [1400, 56, 28, 9.3];
const STYLE =
  'svg { font: 16px sans-serif } text { fill: #1c2330 } line { stroke: #dde2ea }' +
  ' svg svg { font-size: 13px } .label { fill: #fff }';

async function report() {
  const folder = mkdtempSync(join(tmpdir(), 'pelsim-'));
  const [page, clip] = [join(folder, 'report.html'), join(folder, 'clip.y4m')];
  try {
    const options = ['--dir', folder, '--report', page];
    await runScript('bin/pelsim.js', [
      'run',
      'app:mpeg2dec',
      ...options,
      '--',
      'examples/clip.m2v',
      clip,
    ]);
    return readFileSync(page, 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The report's legends are HTML, so they are drawn again, from the right. */
function legendOf(html, y) {
  let x = WIDTH - MARGIN / 2;
  return [...html.matchAll(/background:(#\w+)"><\/span>(\w+)/g)]
    .toReversed()
    .map(([, fill, name]) => {
      x -= LETTER_WIDTH * name.length + 28;
      return (
        element('rect', { x, y: y - 12, width: 12, height: 12, fill }) +
        label(x + 16, y, name, 'start')
      );
    });
}

const [timeline] = /id="timeline"[^]*?<\/section>/.exec(await report());
const parts = [];
let top = 0;
for (const chart of timeline.split('<h3>').slice(1)) {
  const [, title, height, content] =
    /^(.*)<\/h3><svg viewBox="0 0 \d+ (\d+)".*?>([^]*)<\/svg>/.exec(chart);
  top += LINE_HEIGHT;
  parts.push(label(MARGIN, top - 6, title, 'start'), ...legendOf(chart, top - 6));
  // A picture in a page shows no tips.
  const drawing = content.replace(/><title>.*?<\/title><\/rect>/g, '/>');
  parts.push(`<svg y="${top}" width="${WIDTH}" height="${height}">${drawing}</svg>`);
  top += Number(height);
}

const picture = [
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${top}">`,
  '<!-- Drawn by scripts/draw-readme-picture.js. -->',
  element('style', {}, STYLE),
  element('rect', { width: WIDTH, height: top, fill: '#fff' }),
  ...parts,
  '</svg>\n',
];
writeFileSync(join(root, 'docs', 'timeline.svg'), picture.join('\n'));
