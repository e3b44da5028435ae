// Writes test/release/<version>/ from a built checkout of a release, which is its argument.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { stringify } from 'yaml';
import { packagePath } from '../../ts/package-files.js';
import { examplesOf } from '../support/doc-examples.js';
import { sampleInputs, sampleRuns } from '../support/sample-runs.js';
import { interfaceOf } from './interface.js';
import { describeFile, withRuns } from './stored-text.js';

const release = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
const fixtures = packagePath('test', 'release', version);
const cwd = mkdtempSync(join(tmpdir(), 'pelsim-'));
const read = (name) => readFileSync(join(cwd, name));
const save = (name, data) =>
  writeFileSync(join(fixtures, `${name}.yaml`), stringify(data, { lineWidth: 100 }));

function pelsim(line) {
  try {
    const command = [join(release, 'bin', 'pelsim.js'), ...line.split(/ +/)];
    execFileSync(process.execPath, command, { cwd, stdio: 'pipe' });
  } catch (error) {
    // The programs exit with their results, after a summary.
    if (!error.stderr.includes('cycles')) throw error;
  }
}

function recordRun(name, { source, set, at, pins = {}, outputs }) {
  const contents = (names) => Object.fromEntries(names.map((file) => [file, withRuns(read(file))]));
  const settings = Object.entries(set).map(([key, value]) => `--set ${key}=${value}`);
  const machine = `--machine ${name} ${settings.join(' ')}`;
  const connections = Object.entries(pins).map(
    ([pin, path]) => ` --${pin.replace(/[A-Z]/, '-$&').toLowerCase()} ${path}`,
  );
  const run = `run main.pimg ${machine}${connections.join('')}`;
  writeFileSync(join(cwd, 'main.s'), source);
  pelsim(`build main.s ${machine} -o main.pimg`);
  pelsim(`${run} --stats stats.json --checkpoint run.pckp --checkpoint-at ${at}`);
  const checkpoint = describeFile(fixtures, 'checkpoint', read('run.pckp'));
  checkpoint.content.host.folder = '/moved';
  save(name, {
    statistics: { ...JSON.parse(read('stats.json')), host: undefined },
    pins,
    inputs: contents(Object.values(pins).filter((path) => !outputs.includes(path))),
    outputs: contents(outputs),
    image: describeFile(fixtures, 'image', read('main.pimg')),
    checkpoint,
  });
}

function recordProfile() {
  writeFileSync(join(cwd, 'sum.s'), examplesOf('assembly.md', 'asm')[0]);
  pelsim('run sum.s --profile profile.json --trace trace.txt --memory-trace memory-trace.txt');
  for (const name of ['sum.s', 'profile.json', 'trace.txt', 'memory-trace.txt']) {
    copyFileSync(join(cwd, name), join(fixtures, name));
  }
}

mkdirSync(fixtures, { recursive: true });
for (const kind of ['image', 'checkpoint']) {
  copyFileSync(join(release, 'ts', kind, `${kind}.fbs`), join(fixtures, `${kind}.fbs`));
}
for (const [name, content] of Object.entries(sampleInputs)) writeFileSync(join(cwd, name), content);
for (const [name, run] of Object.entries(sampleRuns)) recordRun(name, run);
recordProfile();
const lists = Object.entries(await interfaceOf(release));
save('interface', Object.fromEntries(lists.map(([heading, names]) => [heading, names.join(' ')])));
rmSync(cwd, { recursive: true });
