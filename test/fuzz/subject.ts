// A reader in a process of its own, so that a crash or a hang ends only that.
import { fork } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export class Subject {
  /** Of the reader alone, without the making of inputs. */
  cpuSeconds = 0;
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'pelsim-fuzz-')));

  constructor(script, name) {
    [this.script, this.name] = [script, name];
  }

  start() {
    this.child = fork(this.script, [this.name], {
      cwd: this.folder,
      execArgv: ['--max-old-space-size=2048'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.child.stderr.on('data', (text) => (this.printed += text));
    this.child.on('message', ({ cpuSeconds, ...verdict }) => {
      this.cpuSeconds += cpuSeconds;
      this.answer(verdict);
    });
    this.child.on('close', (status, signal) => {
      this.child = undefined;
      const cause = /^.*(ERROR|runtime error|Error|watchdog).*/m.exec(this.printed)?.[0];
      this.answer({ fault: `${cause ?? `ended by ${signal ?? status}`}\n${this.printed}`.trim() });
    });
  }

  /** Gives what `judge` gives, or a fault if the process ends. */
  read(input) {
    if (!this.child) this.start();
    this.printed = '';
    // A failure to send shows as the end of the process.
    this.child.send(input, () => {});
    return new Promise((resolve) => (this.answer = resolve));
  }

  close() {
    this.child?.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
