// Delta debugging: drops ever smaller runs of lines, and then of bytes, while the fault stays.

/** A hang takes long to show, and is reported less shrunk. */
const PATIENCE_MS = 30_000;

async function dropRuns(pieces, fails, deadline) {
  for (let run = Math.ceil(pieces.length / 2); run >= 1; run = Math.floor(run / 2)) {
    for (let at = 0; at < pieces.length && performance.now() < deadline;) {
      const rest = pieces.toSpliced(at, run);
      if (await fails(rest)) pieces = rest;
      else at += run;
    }
  }
  return pieces;
}

/** A recipe keeps its first line, and its other lines stay whole. */
export async function shrink(input, fails, isRecipe = false) {
  const deadline = performance.now() + PATIENCE_MS;
  const lines = input.toString('latin1').split(/(?<=\n)/);
  const kept = isRecipe ? lines.shift() : '';
  const bytesOf = (pieces) => Buffer.from(kept + pieces.join(''), 'latin1');
  const drop = (pieces) => dropRuns(pieces, (rest) => fails(bytesOf(rest)), deadline);
  const fewer = await drop(lines);
  return bytesOf(isRecipe ? fewer : await drop([...fewer.join('')]));
}
