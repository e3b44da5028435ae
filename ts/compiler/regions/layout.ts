// Orders regions so that frequent exits need no jump, after Pettis and Hansen, "Profile Guided
// Code Positioning".

import type { Region } from './region.js';

/** `resolve` gives the region that an exit really leads to. The entry stays first. */
export function layOut(regions: readonly Region[], resolve: (region: Region) => Region): Region[] {
  const links = regions.flatMap((from) =>
    from.exits.map(({ block, edge, targets, frequency }) => ({
      from,
      to: targets.length === 1 ? resolve(targets[0]) : from,
      // A call returns by a jump wherever the code after it is, so only locality is gained.
      weight: edge ? frequency : block.end.kind === 'call' ? 0 : -1,
    })),
  );
  return chained(regions, links);
}

interface Link<Place> {
  readonly from: Place;
  readonly to: Place;
  /** What it gains for `to` to follow `from`. It never does if this is negative. */
  readonly weight: number;
}

export function chained<Place>(places: readonly Place[], links: Link<Place>[]): Place[] {
  const next = new Map<Place, Place>();
  const hasPrevious = new Set<Place>();
  /** For each end of a chain, its other end. */
  const otherEnds = new Map(places.map((place) => [place, place]));
  for (const { from, to, weight } of links.sort((a, b) => b.weight - a.weight)) {
    if (weight < 0 || next.has(from) || hasPrevious.has(to) || otherEnds.get(from) === to) continue;
    if (from === to) continue;
    const [first, last] = [otherEnds.get(from)!, otherEnds.get(to)!];
    next.set(from, to);
    hasPrevious.add(to);
    otherEnds.set(first, last).set(last, first);
  }

  const ordered: Place[] = [];
  for (const first of places.filter((place) => !hasPrevious.has(place))) {
    for (let place: Place | undefined = first; place; place = next.get(place)) {
      ordered.push(place);
    }
  }
  return ordered;
}
