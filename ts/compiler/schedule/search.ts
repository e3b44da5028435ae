// Schedules a region in a few ways, and keeps the best.

import { slotsSpanned, type UnitClass } from '../../isa/operation.js';
import { SLOT_COUNT } from '../../isa/state.js';
import { delayInstructions, unitOf, type Core } from '../../machine/machine.js';
import { findDeadlines } from './backward.js';
import type { Graph } from './dependences.js';
import { listSchedule, type Plan, type Schedule } from './list.js';
import { criticalPaths, exitChances } from './priorities.js';

const MOST_ROUNDS = 3;
const HEAD_STARTS = [8, 4, 2];
/** Above this share of its slots filled, a schedule may gain from a head start for one unit. */
const DENSE = 0.7;
const USUAL_HORIZON = 600;
const OTHER_HORIZONS = [300, Infinity];
/** Below this share of its slots filled, a schedule's length is set by its dependences alone. */
const SPARSE = 0.3;

interface Attempt {
  readonly plan: Plan;
  readonly schedule: Schedule;
  /** The expected instructions to an exit. Between equals, fewer operations win. */
  readonly cost: number;
}

const cheaper = (first: Attempt, second: Attempt) => (second.cost < first.cost ? second : first);

class Search {
  private readonly chances: number[];

  constructor(
    private readonly graph: Graph,
    private readonly core: Core,
  ) {
    this.chances = exitChances(graph);
  }

  run(isThorough: boolean): Schedule {
    const { nodes } = this.graph.code;
    const plan = {
      priorities: criticalPaths(this.graph, this.core),
      horizon: USUAL_HORIZON,
      reservations: [],
    };
    const first = this.attempt(plan);
    const { length, lackedRegisters } = first.schedule;
    const slots = nodes.reduce((total, { operation }) => total + slotsSpanned(operation.unit), 0);
    const isSparse = slots < SPARSE * SLOT_COUNT * length && !lackedRegisters;
    if (!isThorough || isSparse || nodes.length === 0) return this.hurryJumps(first).schedule;

    const starts = [first];
    if (nodes.length > 40) {
      starts.push(
        this.attempt({ ...plan, priorities: Float64Array.from(nodes, ({ index }) => -index) }),
      );
    }
    const best = starts.map((start) => this.improve(this.chooseHorizon(start))).reduce(cheaper);
    const isDense = slots > DENSE * SLOT_COUNT * best.schedule.length;
    return (isDense && this.graph.code.region.head.loop ? this.favourBusiest(best) : best).schedule;
  }

  private attempt(plan: Plan): Attempt {
    const schedule = listSchedule(this.graph, this.core, plan);
    const time = schedule.exitTimes.reduce((sum, end, exit) => sum + end * this.chances[exit], 0);
    return { plan, schedule, cost: time - schedule.diverted.size / 1000 };
  }

  private chooseHorizon(start: Attempt): Attempt {
    if (!start.schedule.lackedRegisters) return start;
    return OTHER_HORIZONS.map((horizon) => this.attempt({ ...start.plan, horizon })).reduce(
      cheaper,
      start,
    );
  }

  private improve(start: Attempt): Attempt {
    let best = this.hurryJumps(start);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const next = this.refine(best);
      if (next.cost >= best.cost) break;
      best = next;
    }
    return best;
  }

  /** Lets the operations of the busiest unit go ahead of others that are a little more urgent. */
  private favourBusiest(start: Attempt): Attempt {
    const loads = new Map<UnitClass, number>();
    for (const { operation } of this.graph.code.nodes) {
      const { slots, recovery } = unitOf(this.core, operation);
      loads.set(operation.unit, (loads.get(operation.unit) ?? 0) + recovery / slots.length);
    }
    const [[busiest]] = [...loads].sort((a, b) => b[1] - a[1]);
    return HEAD_STARTS.reduce((best, by) => cheaper(this.refine(best, busiest, by), best), start);
  }

  private refine({ plan, schedule }: Attempt, favoured?: UnitClass, headStart = 0): Attempt {
    const { nodes } = this.graph.code;
    const deadlines = findDeadlines(this.graph, this.core, schedule);
    const priorities = Float64Array.from(
      nodes,
      ({ operation, index }) => (operation.unit === favoured ? headStart : 0) - deadlines[index],
    );
    return this.hurryJumps(this.attempt({ ...plan, priorities, deadlines, reservations: [] }));
  }

  /** Where full instructions have pushed a jump late, tries again with a slot kept for it. */
  private hurryJumps(start: Attempt): Attempt {
    const { exitTimes, readyTimes } = start.schedule;
    let best = start;
    for (let slack = 0; slack < 2; slack++) {
      if (best.schedule.exitTimes.every((time, exit) => time <= readyTimes[exit] + slack)) break;
      const reservations = readyTimes.map(
        (time, exit) => Math.min(time + slack, exitTimes[exit]) - delayInstructions(this.core) - 1,
      );
      best = cheaper(best, this.attempt({ ...start.plan, reservations }));
    }
    return best;
  }
}

export function findSchedule(graph: Graph, core: Core, isThorough: boolean): Schedule {
  return new Search(graph, core).run(isThorough);
}
