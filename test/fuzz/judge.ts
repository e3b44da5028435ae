// Anything but success or a clear PelsimError is a fault.
import { PelsimError } from '../../ts/errors.js';

const LEAKS = /\bundefined\b|\bNaN\b|\[object |Cannot read properties|is not (a function|iterable)/;

function vagueness({ message, cause }, input) {
  const leak = LEAKS.exec(message)?.[0];
  if (leak && !input.includes(leak)) return 'a message shows an internal value';
  const isOurMistake = (cause instanceof TypeError || cause instanceof RangeError) && !cause.code;
  return isOurMistake ? 'an internal error is passed on' : undefined;
}

export async function judge(target, input, folder) {
  try {
    return { isAccepted: true, outcome: String((await target.read(input, folder)) ?? 'read') };
  } catch (error) {
    if (!(error instanceof PelsimError)) return { fault: error.stack ?? String(error) };
    const problem = vagueness(error, input);
    if (!problem) return { outcome: error.message };
    return { fault: `${problem}\n${JSON.stringify(error.message.slice(0, 300))}` };
  }
}
