import { closest, distance } from 'fastest-levenshtein';

/** A 32-bit value as `0x0000abcd`. */
export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).padStart(8, '0')}`;
}

/** A sentence that offers the nearest known name, or nothing when none is near. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const wanted = name.toLowerCase().slice(0, 100);
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(wanted, lowered);
  if (distance(wanted, nearest) > Math.max(2, wanted.length / 2)) return '';
  return ` Did you mean ${known[lowered.indexOf(nearest)]}?`;
}

const [LINE_FEED, RETURN] = [10, 13];

/** A regular expression would take some 40 bytes of memory for each line. */
function withLineFeeds(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(RETURN)) return bytes;
  const result = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== RETURN) result[length++] = bytes[at];
    else if (bytes[at + 1] !== LINE_FEED) result[length++] = LINE_FEED;
  }
  return result.subarray(0, length);
}

/** Decodes a text file as editors save it: UTF-8 or UTF-16, with any line ending. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) encoding = 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) encoding = 'utf-16be';
  const utf8 = encoding === 'utf-8' ? bytes : Buffer.from(new TextDecoder(encoding).decode(bytes));
  return new TextDecoder().decode(withLineFeeds(utf8));
}
