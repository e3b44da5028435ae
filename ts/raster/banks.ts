// A tile's depths and colours, in four banks. A quad's pixels lie in four different banks, so they
// are all tested and written in the cycle that finds the quad.

import { times } from '../hardware/netlist/buses.js';
import { GROUP_QUADS, QUAD_BITS, TILE_GROUPS } from '../hardware/units/stencil-memory.js';
import type { Quad } from './stencil.js';
import { pixelAt, type Job } from './tiles.js';
import { valueAt, type Box } from './triangle.js';

const BANK_COUNT = QUAD_BITS;
const BANK_WORDS = TILE_GROUPS * GROUP_QUADS;
const path = times(BANK_WORDS * BANK_COUNT, pixelAt);

export class TileBanks {
  /** The covered pixels that each bank was given. */
  readonly hits = times(BANK_COUNT, () => 0);
  private readonly banks = times(BANK_COUNT, () => ({
    depths: new Float64Array(BANK_WORDS).fill(-Infinity),
    shades: new Float32Array(BANK_WORDS),
  }));

  draw({ tile, primitive }: Job, { code, mask }: Quad): void {
    this.banks.forEach(({ depths, shades }, bank) => {
      if (!((mask >> bank) & 1)) return;
      this.hits[bank]++;
      const [x, y] = path[code * BANK_COUNT + bank];
      const depth = valueAt(primitive.depth, tile.left + x, tile.top + y);
      if (depth <= depths[code]) return;
      depths[code] = depth;
      shades[code] = primitive.shade;
    });
  }

  /** Hands over every pixel that was drawn, and clears the banks for the next tile. */
  flush(tile: Box, put: (x: number, y: number, shade: number) => void): void {
    this.banks.forEach(({ depths, shades }, bank) => {
      depths.forEach((depth, code) => {
        const [x, y] = path[code * BANK_COUNT + bank];
        if (depth > -Infinity) put(tile.left + x, tile.top + y, shades[code]);
      });
      depths.fill(-Infinity);
    });
  }
}
