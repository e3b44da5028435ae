import { poolNames, type SuperscalarMachine } from '../../machine/superscalar.js';
import { CALENDAR_CYCLES, type CoreState, Resource, RESOURCES } from './state.js';

export const capacitiesOf = ({ issue, dcache, count }: SuperscalarMachine): number[] => [
  issue.width,
  dcache.ports,
  ...poolNames.map((name) => count[name]),
];

/** How many issue slots, ports and units are taken in each cycle. Older instructions book first. */
export class Calendar {
  private readonly capacities: number[];

  constructor(
    private readonly state: CoreState,
    machine: SuperscalarMachine,
  ) {
    this.capacities = capacitiesOf(machine);
  }

  /** Books a slot, and a unit for `recovery` cycles. Gives the cycle of issue. */
  issue(resource: number, recovery: number, earliest: number): number {
    let cycle = earliest;
    while (!this.isFree(Resource.slot, cycle, 1) || !this.isFree(resource, cycle, recovery))
      cycle++;
    this.take(Resource.slot, cycle);
    for (let later = 0; later < recovery; later++) this.take(resource, cycle + later);
    return cycle;
  }

  port(earliest: number): number {
    let cycle = earliest;
    while (!this.isFree(Resource.port, cycle, 1)) cycle++;
    this.take(Resource.port, cycle);
    return cycle;
  }

  private isFree(resource: number, first: number, cycles: number): boolean {
    const { bookedCycles, bookings } = this.state;
    for (let cycle = first; cycle < first + cycles; cycle++) {
      const row = cycle & (CALENDAR_CYCLES - 1);
      const taken = bookedCycles[row] === cycle ? bookings[row * RESOURCES + resource] : 0;
      if (taken >= this.capacities[resource]) return false;
    }
    return true;
  }

  private take(resource: number, cycle: number): void {
    const { bookedCycles, bookings } = this.state;
    const row = cycle & (CALENDAR_CYCLES - 1);
    if (bookedCycles[row] !== cycle) {
      for (let column = 0; column < RESOURCES; column++) bookings[row * RESOURCES + column] = 0;
    }
    bookedCycles[row] = cycle;
    bookings[row * RESOURCES + resource]++;
  }
}
