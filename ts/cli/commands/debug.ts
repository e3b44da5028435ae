import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { restoreSimulation } from '../../run/resume.js';
import { helpText, Interpreter } from '../../debug/commands.js';
import { Session } from '../../debug/session.js';
import { position } from '../../debug/views.js';
import { engineNames } from '../../engine/engine.js';
import { PelsimError } from '../../errors.js';
import { readInput } from '../../files.js';
import type { ResumeOptions } from '../../run/options.js';
import { Simulation } from '../../run/simulation.js';
import { decodeText } from '../../text.js';
import { build } from '../../run/build.js';
import type { Invocation } from '../command-list.js';
import { addBuildFlags, type BuildFlags, buildOptions, machineOptions } from '../flags.js';
import { parseCycles, repeated, type RunFlags } from '../flags.js';
import { clearStatus, print, printable, say, STDERR, STDOUT, write } from '../terminal.js';

const PROMPT = '(pelsim) ';

interface Flags extends BuildFlags, RunFlags {
  readonly execute?: string[];
  readonly stdin?: string;
  readonly resume?: boolean;
}

const show = (text: string) =>
  print(text.replaceAll('\t', '    ').split('\n').map(printable).join('\n'));

async function start(inputs: string[], flags: Flags, args: readonly string[]): Promise<Simulation> {
  const options: ResumeOptions = {
    ...machineOptions(flags),
    engine: flags.engine,
    directories: flags.dir,
    maxCycles: flags.maxCycles,
    stdin: flags.stdin === undefined ? undefined : readInput(flags.stdin),
    onStdout: (bytes) => write(STDOUT, bytes),
    onStderr: (bytes) => write(STDERR, bytes),
    onNotice: (message) => say(printable(message)),
  };
  if (!flags.resume) {
    return Simulation.start(await build(inputs, buildOptions(flags)), { ...options, args });
  }
  if (inputs.length === 1 && args.length === 0) return restoreSimulation(inputs[0], options);
  throw new PelsimError('usage', '--resume takes one checkpoint, and no program arguments.');
}

/** A mistake ends a script, since what follows may depend on it. */
async function runScript(interpreter: Interpreter, lines: readonly string[]): Promise<void> {
  for (const line of lines.filter((each) => each.trim() !== '')) {
    if (interpreter.hasQuit) return;
    show(`${PROMPT}${line}\n`);
    show(await interpreter.execute(line));
  }
}

async function converse(interpreter: Interpreter, session: Session): Promise<void> {
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
  });
  let isOpen = true;
  let isBusy = false;
  const interrupt = () => {
    session.isInterrupted = true;
    if (isBusy) return;
    terminal.write('', { ctrl: true, name: 'u' });
  };
  terminal.on('SIGINT', interrupt).on('close', () => (isOpen = false));
  process.on('SIGINT', interrupt);
  terminal.prompt();
  for await (const line of terminal) {
    isBusy = true;
    try {
      show(await interpreter.execute(line.trim() || interpreter.repeatable));
    } catch (error) {
      if (!(error instanceof PelsimError)) throw error;
      show(`${error.message}\n`);
    }
    isBusy = false;
    if (interpreter.hasQuit) break;
    if (isOpen) terminal.prompt();
  }
  terminal.close();
}

async function pipedLines(): Promise<string[]> {
  return decodeText(Buffer.concat((await process.stdin.toArray()) as Buffer[])).split('\n');
}

export function define(command: Command, invocation: Invocation): void {
  addBuildFlags(command)
    .optionsGroup('Debugging:')
    .option('-x, --execute <command>', 'carry out this command first', repeated)
    .option('--resume', 'the input is a checkpoint')
    .option('--stdin <file>', "the program's standard input, which is otherwise empty")
    .option('--dir <path>', 'let the program use this folder, as well as the current one', repeated)
    .option('--max-cycles <n>', 'stop at this cycle', parseCycles)
    .addOption(
      new Option('--engine <name>', 'they differ only in speed').choices(['auto', ...engineNames]),
    )
    .usage('[options] <input...> [-- <program arguments>]')
    .addHelpText('after', () => `\nCommands:\n${helpText()}`)
    .action(async (inputs: string[], flags: Flags) => {
      const simulation = await start(inputs, flags, invocation.guestArguments);
      try {
        clearStatus();
        const session = new Session(simulation);
        const interpreter = new Interpreter(session);
        show(position(session));
        await runScript(interpreter, flags.execute ?? []);
        if (interpreter.hasQuit) return;
        if (isatty(0)) await converse(interpreter, session);
        else await runScript(interpreter, await pipedLines());
      } finally {
        simulation.close();
      }
    });
}
