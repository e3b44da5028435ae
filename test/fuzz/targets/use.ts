// What several targets do with an input.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { architectureOf } from '../../../ts/architecture/architecture.js';
import { run } from '../../../ts/run/run.js';

const ignore = () => {};

/** Enough for hot code to be translated. */
export const briefly = (folder) => ({
  ...{ folder, maxCycles: 20_000 },
  ...{ onStdout: ignore, onStderr: ignore },
});

export const outcomeOf = ({ status, fault }) => fault?.message.replace(/^.*?: /, '') ?? status;

export async function listAndRun(image, folder, options = {}) {
  await (await architectureOf(image.core)).disassemble(image);
  return outcomeOf(await run(image, { ...briefly(folder), ...options }));
}

export function saved(folder, name, input) {
  writeFileSync(join(folder, name), input);
  return join(folder, name);
}
