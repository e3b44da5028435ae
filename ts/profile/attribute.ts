// From costs by address to a profile's functions, loops, lines and instructions.

import { CodeMap, type SourceLine } from '../image/code-map.js';
import type { Image, ImageSymbol } from '../image/image.js';
import { addCosts, charge, type Costs } from './costs.js';
import { shareAmongLines } from './line-shares.js';
import type { Listing } from '../image/listing.js';
import { closingJump, findLoops } from './loops.js';
import type { Profile, ProfiledInstruction } from './schema.js';
import { Sources } from './sources.js';

type Parts = Pick<Profile, 'costs' | 'functions' | 'loops' | 'lines' | 'instructions'>;

class Attribution {
  readonly parts: Parts = { costs: {}, functions: [], loops: [], lines: [], instructions: [] };
  private readonly sources = new Sources();
  private readonly lineIndexes = new Map<string, Map<number, number>>();
  /** By address, for the functions so far. */
  private readonly innermostLoops = new Map<number, number>();
  private owner: ImageSymbol | undefined;

  constructor(
    private readonly map: CodeMap,
    private readonly listing: Listing,
    private readonly costsByAddress: ReadonlyMap<number, Costs>,
  ) {}

  /** Addresses must ascend. */
  addInstruction(address: number, costs: Costs): void {
    const { map, parts } = this;
    const owner = map.functionAt(address) ?? this.owner ?? map.functions[0];
    if (owner !== this.owner) this.addFunction(owner);
    const issues = this.listing.operationsAt(map, address);
    charge(costs, 'operations', issues.length * (costs.instructions ?? 0));
    const instruction: ProfiledInstruction = {
      address,
      function: parts.functions.length - 1,
      loop: this.innermostLoops.get(address),
      line: this.indexOf(map.lineNear(address)),
      operations: issues.map((issue) => ({
        ...issue,
        line: this.indexOf(map.lineOf(address, issue.slot)),
      })),
      costs,
    };
    parts.instructions.push(instruction);
    addCosts(parts.costs, costs);
    addCosts(parts.functions[instruction.function].costs, costs);
    if (instruction.loop !== undefined) addCosts(parts.loops[instruction.loop].costs, costs);
    for (const [line, share] of shareAmongLines(instruction)) {
      if (line !== undefined) addCosts(parts.lines[line].costs, share);
    }
  }

  private addFunction(owner: ImageSymbol): void {
    const { map, parts } = this;
    this.owner = owner;
    parts.functions.push({ name: owner.name, address: owner.address, costs: {} });
    const runsOf = (address: number) => this.costsByAddress.get(address)?.instructions;
    const hasRun = (address: number) => runsOf(address) !== undefined;
    const flow = this.listing.flowIn(map, owner, hasRun);
    const firstLoop = parts.loops.length;
    for (const loop of findLoops(flow, hasRun)) {
      const address = flow.addresses[loop.header];
      const jump = closingJump(flow, loop);
      for (const index of loop.members) {
        this.innermostLoops.set(flow.addresses[index], parts.loops.length);
      }
      parts.loops.push({
        function: parts.functions.length - 1,
        address,
        parent: loop.parent === undefined ? undefined : firstLoop + loop.parent,
        line: this.indexOf((jump && map.lineOf(jump.address, jump.slot)) ?? map.lineNear(address)),
        iterations: runsOf(address)!,
        costs: {},
      });
    }
  }

  private indexOf(place: SourceLine | undefined): number | undefined {
    if (!place) return undefined;
    let indexes = this.lineIndexes.get(place.file);
    if (!indexes) this.lineIndexes.set(place.file, (indexes = new Map<number, number>()));
    if (!indexes.has(place.line)) {
      indexes.set(place.line, this.parts.lines.length);
      this.parts.lines.push({ ...place, text: this.sources.textOf(place), costs: {} });
    }
    return indexes.get(place.line);
  }
}

/** `costsByAddress` is in order of address. */
export function attribute(
  image: Image,
  listing: Listing,
  costsByAddress: ReadonlyMap<number, Costs>,
): Parts {
  const attribution = new Attribution(new CodeMap(image), listing, costsByAddress);
  for (const [address, costs] of costsByAddress) attribution.addInstruction(address, costs);
  return attribution.parts;
}
