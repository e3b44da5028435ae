// The fuzzer's command line.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { packagePath } from '../../ts/package-files.js';
import { campaign } from './campaign.js';
import { Subject } from './subject.js';
import { targets } from './targets.js';

const CHILD = packagePath('build', 'fuzzer', 'child.js');
const FINDINGS = packagePath('build', 'findings');

function save(name, { input, fault }, number) {
  const path = join(FINDINGS, `${name}-${number}`);
  mkdirSync(FINDINGS, { recursive: true });
  writeFileSync(path, input);
  console.log(`${path} (${input.length} bytes): ${fault}\n`);
}

/** Gives the number of faults. */
async function fuzz(name, { minutes, seed, replay }) {
  const subject = new Subject(CHILD, name);
  try {
    if (replay) {
      const { fault, outcome } = await subject.read(readFileSync(replay));
      console.log(fault ?? outcome);
      return fault ? 1 : 0;
    }
    const deadline = performance.now() + 60_000 * minutes;
    let faults = 0;
    const { inputs, accepted, outcomes } = await campaign(targets[name], subject, {
      seed,
      isOver: () => performance.now() > deadline,
      onFault: (finding) => save(name, finding, ++faults),
    });
    console.log(
      `${name}: ${minutes} minutes, seed ${seed}, ${subject.cpuSeconds.toFixed(0)} CPU seconds, ` +
        `${inputs} inputs, ${accepted} accepted, ${outcomes} kinds of outcome, ${faults} faults`,
    );
    return faults;
  } finally {
    subject.close();
  }
}

await program
  .name('npm run fuzz --')
  .addArgument(new Argument('[reader...]', 'by default, all').choices(Object.keys(targets)))
  .option('--minutes <n>', 'for each reader', Number, 1)
  .option('--seed <n>', 'the same seed gives the same inputs', Number, 1)
  .option('--replay <file>', 'only read this finding')
  .action(async (names, options) => {
    if (!(options.minutes > 0) || !Number.isInteger(options.seed)) {
      program.error('--minutes is a number over 0, and --seed is a whole number.');
    }
    for (const name of names.length > 0 ? names : Object.keys(targets)) {
      if ((await fuzz(name, options)) > 0) process.exitCode = 1;
    }
  })
  .parseAsync();
