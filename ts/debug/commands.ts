// The debugger's commands. Each gives the text to show, or throws a `PelsimError`.

import { grouped, table } from '../format.js';
import { hex, suggestion } from '../text.js';
import { misuse, parseAddress, parseCount, parsePlace } from './places.js';
import type { Session } from './session.js';
import { describeCode, describeStalls } from './state.js';
import * as views from './views.js';

const LARGEST_RANGE = 65536;

interface DebuggerCommand {
  /** The first is the full name. The rest are its short forms, and what gdb calls it. */
  readonly names: readonly string[];
  /** Brackets mark what can be left out. */
  readonly operands: string;
  readonly summary: string;
  /** Whether an empty line does it again. */
  readonly repeats?: boolean;
  readonly act: (session: Session, operands: string) => string | Promise<string>;
}

function endingOf({ outcome, engine }: Session): string | undefined {
  if (!outcome) return undefined;
  if (outcome.status === 'fault') return outcome.fault.message;
  const how =
    outcome.status === 'exited' ? `exited with code ${outcome.exitCode}` : 'met --max-cycles';
  return `The program ${how} at cycle ${grouped(engine.cycle)}.`;
}

/** Runs, and says why and where it stopped. */
async function proceed(session: Session, isDone?: () => boolean): Promise<string> {
  if (session.outcome) throw misuse('The program has ended. Its state can still be shown.');
  const before = isDone && session.engine.counters();
  const hits = await session.run(isDone);
  const reasons = hits.map((hit) => views.hitText(session, hit)).join('');
  const ending = endingOf(session);
  if (ending) return `${reasons}${ending}\n`;
  const stalls = before ? describeStalls(before, session.engine.counters()) : [];
  const stalled = stalls.length > 0 ? `Stalled: ${stalls.join(', ')}\n` : '';
  return (
    reasons + (session.isInterrupted ? 'Interrupted.\n' : '') + stalled + views.position(session)
  );
}

function step(session: Session, operands: string): Promise<string> {
  let left = operands === '' ? 1 : parseCount(operands, 'The number of instructions');
  return proceed(session, () => --left === 0);
}

function stepLine(session: Session): Promise<string> {
  const { map, engine } = session;
  const lineNow = () => JSON.stringify(map.lineNear(engine.pc));
  const first = lineNow();
  return proceed(session, () => lineNow() !== first && map.lineNear(engine.pc) !== undefined);
}

function addBreakpoint(session: Session, text: string): string {
  const { map, engine } = session;
  const [, count] = /^cycle\s+(.*)/i.exec(text) ?? [];
  if (count !== undefined) {
    const cycle = parseCount(count, 'A cycle');
    if (cycle <= engine.cycle) throw misuse(`Cycle ${grouped(cycle)} has already come.`);
    return `Breakpoint ${session.add(text, { kind: 'cycle', cycle }).number} at cycle ${grouped(cycle)}\n`;
  }
  const addresses = parsePlace(map, engine, text);
  const { number } = session.add(text, { kind: 'code', addresses });
  const others = addresses.length > 1 ? `, and ${addresses.length - 1} more` : '';
  return `Breakpoint ${number} at ${hex(addresses[0])} in ${describeCode(map, addresses[0])}${others}\n`;
}

/** `address [bytes]`. A datum's name alone stands for all of it. */
function parseRange({ engine }: Session, text: string, usualLength: number) {
  const [start, count, ...rest] = text.replace(/\s*([+-])\s*/g, '$1').split(/\s+/);
  if (rest.length > 0) throw misuse(`Give an address and a number of bytes, not "${text}".`);
  const address = parseAddress(engine, start);
  const datum = engine.image.symbols.find(({ name, kind }) => kind === 'data' && name === start);
  const length =
    count === undefined
      ? Math.min(datum?.size || usualLength, LARGEST_RANGE)
      : parseCount(count, 'The number of bytes', LARGEST_RANGE, 1024);
  if (address + length <= engine.memory.length) return { address, length };
  throw misuse(
    `${hex(address)} and what follows is outside memory, which ends at ${hex(engine.memory.length)}.`,
  );
}

function addWatch(session: Session, text: string): string {
  const { address, length } = parseRange(session, text, 4);
  const { number } = session.add(text, {
    kind: 'watch',
    address,
    bytes: session.read(address, length),
  });
  return `Watch ${number} on ${hex(address)} to ${hex(address + length - 1)}\n`;
}

function remove({ breakpoints }: Session, text: string): string {
  if (text === '') breakpoints.clear();
  else if (!breakpoints.delete(Number(text))) throw misuse(`There is no breakpoint ${text}.`);
  return '';
}

function listBreakpoints({ breakpoints }: Session): string {
  const rows = [...breakpoints.values()].map(({ number, text, trigger, hits }) => [
    String(number),
    `${trigger.kind === 'watch' ? 'watch' : 'break'} ${text}`,
    `hits: ${grouped(hits)}`,
  ]);
  return rows.length > 0 ? table(rows, 'r', '  ') : 'There are no breakpoints.\n';
}

const placeOrHere = ({ map, engine }: Session, text: string) =>
  text === '' ? engine.pc : parsePlace(map, engine, text)[0];

const commands: readonly DebuggerCommand[] = [
  {
    names: ['break', 'b'],
    operands: '<place>',
    summary: 'stop at a function, label, file:line, address or `cycle <n>`',
    act: addBreakpoint,
  },
  {
    names: ['watch'],
    operands: '<address> [bytes]',
    summary: 'stop when this memory changes',
    act: addWatch,
  },
  {
    names: ['delete', 'd'],
    operands: '[number]',
    summary: 'remove a breakpoint, or all',
    act: remove,
  },
  { names: ['breakpoints'], operands: '', summary: 'list the breakpoints', act: listBreakpoints },
  {
    names: ['continue', 'c', 'run'],
    operands: '',
    summary: 'run to the next breakpoint; Ctrl-C stops sooner',
    repeats: true,
    act: (session) => proceed(session),
  },
  {
    names: ['step', 's', 'stepi', 'si'],
    operands: '[count]',
    summary: 'run one instruction, or several',
    repeats: true,
    act: step,
  },
  {
    names: ['line'],
    operands: '',
    summary: 'run to another source line',
    repeats: true,
    act: stepLine,
  },
  {
    names: ['where'],
    operands: '',
    summary: 'show the cycle and the next instruction',
    act: views.position,
  },
  {
    names: ['registers', 'r'],
    operands: '',
    summary: 'show the registers',
    act: views.allRegisters,
  },
  {
    names: ['print', 'p'],
    operands: '<address>',
    summary: 'show a register or a sum as a word, halves, bytes and a float',
    act: (session, text) => views.valueText(session, text, parseAddress(session.engine, text)),
  },
  {
    names: ['flight', 'f'],
    operands: '',
    summary: 'show the results and jumps in flight',
    act: views.inFlight,
  },
  {
    names: ['cache'],
    operands: '[address]',
    summary: "show how full the caches are, or an address's set",
    act: (session, text) =>
      text === ''
        ? views.cacheSummary(session)
        : views.cacheSet(session, parseAddress(session.engine, text)),
  },
  {
    names: ['memory', 'x'],
    operands: '<address> [bytes]',
    summary: 'show memory',
    act(session, text) {
      const { address, length } = parseRange(session, text, 64);
      return views.memoryDump(session, address, length);
    },
  },
  {
    names: ['disassemble', 'disas'],
    operands: '[place]',
    summary: 'show the instructions around here',
    act: (session, text) => views.listing(session, placeOrHere(session, text)),
  },
  {
    names: ['list', 'l'],
    operands: '[place]',
    summary: 'show the source around here',
    act: (session, text) => views.sourceAround(session, placeOrHere(session, text)),
  },
  {
    names: ['counters'],
    operands: '',
    summary: 'show the counters so far',
    act: views.counterTable,
  },
  { names: ['help', 'h', '?'], operands: '', summary: 'show this list', act: () => helpText() },
  { names: ['quit', 'q', 'exit'], operands: '', summary: 'leave the debugger', act: () => '' },
];

const usageOf = ({ names, operands }: DebuggerCommand) => `${names[0]} ${operands}`.trim();

export function helpText(): string {
  const rows = commands.map((each) => [usageOf(each), each.names.at(1) ?? '', each.summary]);
  return `${table(rows, '', '  ')}An address is numbers, registers and symbols, joined by + and -.\n`;
}

export class Interpreter {
  hasQuit = false;
  /** What an empty line does. */
  repeatable = '';

  constructor(private readonly session: Session) {}

  async execute(line: string): Promise<string> {
    const [, word, operands] = /^(\S*)\s*(.*)$/s.exec(line.trim())!;
    if (word === '' || word.startsWith('#')) return '';
    this.repeatable = '';
    const command = commands.find(({ names }) => names.includes(word.toLowerCase()));
    if (!command) {
      const hint = suggestion(
        word,
        commands.map(({ names }) => names[0]),
      );
      throw misuse(`There is no command "${word}".${hint} \`help\` lists them.`);
    }
    const isMissing = operands === '' && command.operands.startsWith('<');
    if (isMissing || (operands !== '' && command.operands === '')) {
      throw misuse(`Write it as \`${usageOf(command)}\`.`);
    }
    this.hasQuit = command.names[0] === 'quit';
    if (command.repeats) this.repeatable = line;
    return command.act(this.session, operands);
  }
}
