import { INSTRUCTION_BYTES } from '../isa/state.js';
import { Flow } from './program.js';
import { type CoreState, Scalar } from './state.js';

/** The stage that finds out that fetch went the wrong way. */
export type Discovery = 'none' | 'dispatch' | 'execute';

/** Guesses where a jump goes, and learns where it went. */
export function predict(
  state: CoreState,
  flow: number,
  pc: number,
  target: number | undefined,
): Discovery {
  const { branchCounters, branchTargets, returns, scalars } = state;
  const index = pc / INSTRUCTION_BYTES;
  if (flow === Flow.return) {
    const top = (scalars[Scalar.returnTop] + returns.length - 1) % returns.length;
    scalars[Scalar.returnTop] = top;
    return returns[top] === target ? 'none' : 'execute';
  }
  if (flow === Flow.call || flow === Flow.computedCall) {
    const top = scalars[Scalar.returnTop] % returns.length;
    returns[top] = pc + INSTRUCTION_BYTES;
    scalars[Scalar.returnTop] = (top + 1) % returns.length;
  }

  let isWrongWay = false;
  if (flow === Flow.branch) {
    const place = index & (branchCounters.length - 1);
    const [counter, isTaken] = [branchCounters[place], target !== undefined];
    isWrongWay = counter >= 2 !== isTaken;
    branchCounters[place] = isTaken ? Math.min(counter + 1, 3) : Math.max(counter - 1, 0);
  }
  if (target === undefined) return isWrongWay ? 'execute' : 'none';

  const entry = (2 * index) & (branchTargets.length - 1);
  const isKnown = branchTargets[entry] === pc && branchTargets[entry + 1] === target;
  branchTargets[entry] = pc;
  branchTargets[entry + 1] = target;
  if (isWrongWay) return 'execute';
  if (isKnown) return 'none';
  return flow >= Flow.computedJump ? 'execute' : 'dispatch';
}
