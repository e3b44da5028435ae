// A schedule is only right on a core with the timing that it was made for. Even a shorter latency
// breaks it, since code may read a register's old value while the new one is in flight.

import { PelsimError } from '../errors.js';
import { effectsOf, type Issue } from '../isa/instruction.js';
import { isAvailable } from '../isa/operation.js';
import { familyOf } from '../machine/families.js';
import type { AnyMachine } from '../machine/family.js';
import { coreOf, unitOf, type Core, type Machine } from '../machine/machine.js';
import { ownIdentity } from '../machine/own/operations.js';
import { instructionsOf } from './code.js';
import type { Image } from './image.js';

/** One use of each operation in each slot. */
function distinctIssues(image: Image): Issue[] {
  const issues = new Map<number, Issue>();
  for (const { instruction } of instructionsOf(image)) {
    for (const issue of instruction) issues.set(issue.operation.opcode * 8 + issue.slot, issue);
  }
  return [...issues.values()];
}

export function difference(
  key: string,
  built: number | boolean,
  present: number | boolean,
): string {
  return `it needs ${key}=${built}, not ${present}`;
}

function issueProblem(issue: Issue, built: Core, core: Core): string | undefined {
  const { operation, slot } = issue;
  if (operation.own) {
    if (ownIdentity(built) === ownIdentity(core)) return undefined;
    return `it uses ${operation.name}, and the machine's designs or rfu settings are not the same`;
  }
  const [was, is] = [unitOf(built, operation), unitOf(core, operation)];
  const key = `units.${operation.unit}`;
  if (!isAvailable(operation, core.isa)) {
    return `it uses ${operation.name}, which the ${core.isa} instruction set lacks`;
  }
  if (!is.slots.includes(slot))
    return `it has ${operation.name} in slot ${slot}, which ${key}.slots lacks`;

  const { jump, updates, access } = effectsOf(issue, false);
  const isTimed = operation.results > 0 || jump !== undefined || updates !== undefined;
  if (isTimed && was.latency !== is.latency) {
    return difference(`${key}.latency`, was.latency, is.latency);
  }
  if (is.recovery > was.recovery) return difference(`${key}.recovery`, was.recovery, is.recovery);
  const isWide = access !== undefined && access.kind !== 'cache' && access.size > 1;
  if (isWide && built.unalignedAccess !== core.unalignedAccess) {
    return difference('unalignedAccess', built.unalignedAccess, core.unalignedAccess);
  }
  return undefined;
}

export function scheduleProblem(image: Image, machine: Machine): string | undefined {
  const built = image.core as Core;
  // The usual case needs no look at the code.
  if (JSON.stringify(coreOf(built)) === JSON.stringify(coreOf(machine))) return undefined;
  if (built.writeBacks > machine.writeBacks) {
    return difference('writeBacks', built.writeBacks, machine.writeBacks);
  }
  for (const issue of distinctIssues(image)) {
    const problem = issueProblem(issue, built, machine);
    if (problem) return problem;
  }
  return undefined;
}

type Check = (image: Image, machine: AnyMachine) => string | undefined;

function problemOf(image: Image, machine: AnyMachine, familyCheck: Check): string | undefined {
  const family = familyOf(image.core);
  if (family !== familyOf(machine)) return `it is ${family.name} code`;
  if (image.memorySize > machine.memory.size) {
    return difference('memory.size', image.memorySize, machine.memory.size);
  }
  return familyCheck(image, machine);
}

/** Throws unless the image gives the same results on this machine as on its own. */
export function checkImageFits(
  image: Image,
  machine: AnyMachine,
  familyCheck = scheduleProblem as Check,
): void {
  const problem = problemOf(image, machine, familyCheck);
  if (problem === undefined) return;
  throw new PelsimError(
    'image',
    `the image was built for ${image.machineName} and cannot run on this machine: ${problem}. ` +
      'Build it again with the same --machine and --set options as the run.',
  );
}
