// Modules that are too large or too deep to go through the text format.

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const leb = (number) => (number < 128 ? [number] : [(number & 127) | 128, ...leb(number >>> 7)]);
const sized = (bytes) => join(leb(bytes.length), bytes);
const section = (id, items) => join([id], sized(join(leb(items.length), ...items)));

const END = 0x0b;

/** Its functions have no parameters, results or locals. The first is `_start`. */
export function moduleWithBodies(bodies) {
  return join(
    '\0asm\x01\0\0\0',
    section(1, [[0x60, 0, 0]]),
    section(3, Array(bodies.length).fill([0])),
    section(7, [join(sized('_start'), [0, 0])]),
    section(
      10,
      bodies.map((body) => sized(join([0], body, [END]))),
    ),
  );
}

export const nestedBlocks = (depth) =>
  moduleWithBodies([
    join(Buffer.alloc(2 * depth, Buffer.of(0x02, 0x40)), Buffer.alloc(depth, END)),
  ]);
