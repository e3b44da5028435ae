// Answers the fuzzer's inputs, while a thread ends the process if one takes too much.
import { Worker } from 'node:worker_threads';

/** It counts processor time, so that a busy machine is not taken for a hang. */
const WATCHDOG = `
  const { started, limits } = require('node:worker_threads').workerData;
  const end = (cause) => {
    require('node:fs').writeSync(2, 'The watchdog saw ' + cause + '\\n');
    process.kill(process.pid, 'SIGKILL');
  };
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    if ((user + system) / 1e6 - started[0] > limits.cpuSeconds) end('a hang');
    if (process.memoryUsage.rss() > limits.bytes) end('too much memory');
  }, 100);`;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function serve(read, limits) {
  const started = new Float64Array(new SharedArrayBuffer(8)).fill(Infinity);
  new Worker(WATCHDOG, { eval: true, workerData: { started, limits } }).unref();
  process.on('message', async (input) => {
    const start = (started[0] = cpuSeconds());
    const verdict = await read(Buffer.from(input));
    started[0] = Infinity;
    process.send({ ...verdict, cpuSeconds: cpuSeconds() - start });
  });
}
