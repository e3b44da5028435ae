import { mkdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isatty } from 'node:tty';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type EngineName, engineNames } from '../../engine/engine.js';
import { PelsimError } from '../../errors.js';
import { fileError, writeAtomically } from '../../files.js';
import { resolveMachine } from '../../machine/resolve.js';
import { chooseEngine } from '../../run/choose-engine.js';
import { selectStudies } from '../../studies/catalogue.js';
import { type Failure, type Outcome, reproduce } from '../../studies/reproduce.js';
import type { Study } from '../../studies/study.js';
import { type LabProgress, ThreadLab } from '../../studies/thread-lab.js';
import type { Invocation } from '../command-list.js';
import { checkOutput } from '../execute.js';
import { repeated } from '../flags.js';
import { table } from '../../format.js';
import { abortOnSignals } from '../interruption.js';
import { textReport } from '../reproduce-text.js';
import { clearStatus, print, say, showStatus, STDERR } from '../terminal.js';

interface Flags {
  readonly list?: boolean;
  readonly json?: boolean;
  readonly markdown?: string;
  readonly clip?: string;
  readonly stream?: string;
  readonly picture?: string;
  readonly set?: string[];
  readonly engine?: EngineName | 'auto';
  readonly jobs?: number;
  readonly quiet?: boolean;
}

const LOG_INTERVAL_MS = 10_000;

function parseJobs(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number of threads, such as 4.');
}

/** A terminal gets a line that is kept current, and a log gets a new one now and then. */
function progressDisplay(): (progress: LabProgress) => void {
  let due = performance.now() + LOG_INTERVAL_MS;
  return ({ building, finished, requested }) => {
    const [first, ...others] = new Set(building);
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    const builds = building.length > 0 ? `, building ${basename(first)}${more}` : '';
    const text = `${finished} of ${requested} runs done${builds}`;
    if (isatty(STDERR)) return showStatus(`pelsim: ${text}`, true);
    if (performance.now() < due) return;
    due = performance.now() + LOG_INTERVAL_MS;
    say(text);
  };
}

async function conduct(studies: Study[], flags: Flags) {
  const { clip, stream, picture, set, jobs, quiet } = flags;
  const engine = chooseEngine(flags.engine, say);
  const { signal } = abortOnSignals();
  const onProgress = quiet ? undefined : progressDisplay();
  const lab = new ThreadLab({ clip, stream, picture, set, engine, threads: jobs, onProgress });
  const interrupted = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
  });
  try {
    const plots = flags.markdown !== undefined;
    return await Promise.race([reproduce(studies, lab, { plots }), interrupted]);
  } finally {
    await lab.close();
    clearStatus();
  }
}

async function writeMarkdown(path: string, outcomes: Outcome[], command: string): Promise<void> {
  const { markdownReport } = await import('../../studies/output/markdown.js');
  const plotFolder = extname(path) ? basename(path, extname(path)) : `${basename(path)}-plots`;
  const { text, plots } = markdownReport(outcomes, command, plotFolder);
  const folder = join(dirname(path), plotFolder);
  try {
    if (plots.size > 0) mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
  for (const [name, svg] of plots) writeAtomically(join(folder, name), svg);
  writeAtomically(path, text);
}

/** Only what changes the report, and no folder that is peculiar to this host. */
function commandFor(prefixes: string[], flags: Flags, path: string): string {
  const { clip, stream, picture, set = [] } = flags;
  return [
    'pelsim reproduce',
    ...prefixes,
    ...(clip === undefined ? [] : ['--clip', basename(clip)]),
    ...(stream === undefined ? [] : ['--stream', basename(stream)]),
    ...(picture === undefined ? [] : ['--picture', basename(picture)]),
    ...set.flatMap((setting) => ['--set', setting]),
    ...['--markdown', path],
  ].join(' ');
}

function reportFailures(failures: Failure[]): void {
  const byMessage = new Map<string, string[]>();
  for (const { study, error } of failures) {
    const message = error instanceof PelsimError ? error.message : String(error);
    byMessage.set(message, [...(byMessage.get(message) ?? []), study.name]);
  }
  for (const [message, names] of byMessage) say(`Could not run ${names.join(', ')}: ${message}`);
}

export function define(command: Command, invocation: Invocation): void {
  const engines = ['auto', ...engineNames];
  command
    .argument('[study...]', 'how the names of the studies start (default: all)')
    .option('--list', 'list the studies, and run none')
    .option('--json', 'print the rows as JSON')
    .option('--markdown <file>', 'also write a report, with its plots in a folder beside it')
    .option('--stream <file>', 'MPEG-2 video, for the csi studies and more rows in rfu and vld')
    .option('--picture <file.ppm>', 'for the csi studies (default: a generated picture)')
    .option('--clip <file.y4m>', 'for studies that encode video (default: a generated clip)')
    .option('-s, --set <key=value>', 'change a setting that the experiments leave alone', repeated)
    .addOption(new Option('--engine <name>', 'they differ only in speed').choices(engines))
    .option('-j, --jobs <n>', 'threads to use (default: one for each core)', parseJobs)
    .option('-q, --quiet', 'show no progress')
    .action(async (prefixes: string[], flags: Flags) => {
      const studies = selectStudies(prefixes);
      if (flags.list) {
        const listed = studies.map(({ name, title, source }) => ({ name, title, source }));
        if (flags.json) return print(`${JSON.stringify(listed, null, 2)}\n`);
        return print(table(listed.map(({ name, title, source }) => [name, source.table, title])));
      }
      const { markdown, clip, stream, picture, set } = flags;
      // Both can fail now, rather than after minutes of work.
      resolveMachine({ set });
      const inputs = [clip, stream, picture].filter((path) => path !== undefined);
      if (markdown !== undefined) checkOutput(markdown, inputs);

      const { outcomes, failures } = await conduct(studies, flags);
      const rows = outcomes.flatMap((outcome) => outcome.rows);
      if (flags.json) print(`${JSON.stringify(rows, null, 2)}\n`);
      else if (outcomes.length > 0) print(textReport(outcomes));

      reportFailures(failures);
      if (failures.length > 0) invocation.exitCode = 1;
      if (markdown === undefined) return;
      if (failures.length > 0) return say(`${markdown} is unchanged, since it would be partial.`);
      await writeMarkdown(markdown, outcomes, commandFor(prefixes, flags, markdown));
    });
}
