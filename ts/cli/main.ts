import { Command, CommanderError } from 'commander';
import { isOutOfMemory, PelsimError } from '../errors.js';
import { packageManifest } from '../package-files.js';
import { commandList, type Invocation } from './command-list.js';
import { Interruption } from './interruption.js';
import { print, printError, say } from './terminal.js';

const BAD_INPUT = 2;
/** EX_OSERR of <sysexits.h>, which keeps our own failures apart from a guest's. */
const INTERNAL_ERROR = 71;

const EXAMPLES = `
Examples:
  pelsim run hello.c
  pelsim run app:mpeg2dec --set dcache.size=16K -- clip.m2v out.y4m`;

async function programFor(words: readonly string[], invocation: Invocation): Promise<Command> {
  const program = new Command('pelsim')
    .description('A cycle-accurate simulator of media processors.')
    .version(packageManifest().version)
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      outputError: (text) => say(text.replace(/^error: /, '').trimEnd()),
    })
    .exitOverride();
  const wanted = words[0] === 'help' ? words[1] : words[0];
  for (const [name, [summary, load]] of Object.entries(commandList)) {
    const command = program.command(name).summary(summary);
    command.description(`${summary[0].toUpperCase()}${summary.slice(1)}.`);
    if (name === wanted) (await load()).define(command, invocation);
  }
  return program;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interruption) {
    say(error.message);
    return error.exitCode;
  }
  if (error instanceof PelsimError) {
    // Diagnostics start with their file and line, which editors look for.
    if (/^\S.*:\d+:\d+: /m.test(error.message)) printError(`${error.message.trimEnd()}\n`);
    else say(error.message);
    return BAD_INPUT;
  }
  if (isOutOfMemory(error)) {
    say('There is not enough memory for this. A smaller memory.size may help.');
    return BAD_INPUT;
  }
  const detail = process.env.PELSIM_DEBUG && error instanceof Error ? error.stack : String(error);
  say(`Internal error. Please report it, with the output under PELSIM_DEBUG=1.\n${detail}`);
  return INTERNAL_ERROR;
}

/** Carries out a command line, and gives the exit code. */
export async function main(commandLine: readonly string[]): Promise<number> {
  const divider = commandLine.indexOf('--');
  const words = divider < 0 ? commandLine : commandLine.slice(0, divider);
  const invocation = { guestArguments: commandLine.slice(words.length + 1), exitCode: 0 };
  try {
    await (await programFor(words, invocation)).parseAsync(words, { from: 'user' });
    return invocation.exitCode;
  } catch (error) {
    return report(error);
  }
}
