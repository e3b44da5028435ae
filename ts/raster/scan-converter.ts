// What the systolic scan converter gives the stencil memory: a group of 4×4 coverage bits a cycle,
// in the order of the path. The paper leaves its insides to another report.

import { times } from '../hardware/netlist/buses.js';
import { TILE_GROUPS } from '../hardware/units/stencil-memory.js';
import { pixelAt, type Job } from './tiles.js';
import { valueAt } from './triangle.js';

const GROUP_PIXELS = 16;
const GROUP_SIDE = 4;

const groupCorners = times(TILE_GROUPS, (group) => pixelAt(group * GROUP_PIXELS));
const places = times(GROUP_PIXELS, pixelAt);

/** Each edge is evaluated at a group's corner, and reaches the pixels by adding fixed offsets. */
export function scanConvert({ tile, primitive }: Job): number[] {
  // The screen's border is two more edges.
  const edges = [
    ...primitive.edges,
    { origin: tile.right, perX: -1, perY: 0 },
    { origin: tile.bottom, perX: 0, perY: -1 },
  ];
  return groupCorners.map(([x, y]) => {
    let bits = 2 ** GROUP_PIXELS - 1;
    for (const edge of edges) {
      const { perX, perY } = edge;
      const corner = valueAt(edge, tile.left + x, tile.top + y);
      if (corner + (GROUP_SIDE - 1) * (Math.max(perX, 0) + Math.max(perY, 0)) < 0) return 0;
      for (let place = 0; place < GROUP_PIXELS; place++) {
        if (corner + perX * places[place][0] + perY * places[place][1] < 0) bits &= ~(1 << place);
      }
    }
    return bits;
  });
}
