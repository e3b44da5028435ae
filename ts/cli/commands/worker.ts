import type { Command } from 'commander';
import { chooseEngine } from '../../run/choose-engine.js';
import { shownAddress } from '../../sweep/queue/connection.js';
import { serveQueue } from '../../sweep/queue/worker.js';
import { engineOption, parseJobs, type RunFlags } from '../flags.js';
import { counted } from '../../format.js';
import { abortOnSignals } from '../interruption.js';
import { printable, say, showStatus } from '../terminal.js';

interface Flags extends Pick<RunFlags, 'engine'> {
  readonly queue: string;
  readonly jobs?: number;
}

export function define(command: Command): void {
  command
    .requiredOption('--queue <url>', 'the Redis server, as redis://host:port')
    .option('-j, --jobs <n>', 'points at once (default: one for each core)', parseJobs)
    .addOption(engineOption())
    .action(async ({ queue: url, jobs, engine }: Flags) => {
      let finished = 0;
      await serveQueue({
        url,
        jobs,
        engine: chooseEngine(engine, say),
        signal: abortOnSignals().signal,
        onNotice: (message) => say(printable(message)),
        onReady: (threads) =>
          say(`Serving ${shownAddress(url)} with ${counted(threads, 'thread')}.`),
        onPoint: () => showStatus(`pelsim: ${counted(++finished, 'point')}`, true),
      });
      say(`Stopped after ${counted(finished, 'point')}.`);
    });
}
