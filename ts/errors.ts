/** What went wrong, in a form that a program can test. */
export type ErrorCode =
  | 'usage'
  | 'input'
  | 'machine'
  | 'assembly'
  | 'link'
  | 'compile'
  | 'wasm'
  | 'image'
  | 'checkpoint'
  | 'engine'
  | 'sweep';

const KEPT_AT_EACH_END = 500;

/** A message quotes its input, which must neither flood a terminal nor steer it. */
function printable(line: string): string {
  const isLong = line.length > 2 * KEPT_AT_EACH_END;
  const ends = [line.slice(0, KEPT_AT_EACH_END), line.slice(-KEPT_AT_EACH_END)];
  return (isLong ? ends.join('…') : line).replace(/(?!\t)\p{Cc}/gu, '?');
}

/** A fault in what the user supplied. Its message names the cause and needs no stack trace. */
export class PelsimError extends Error {
  override readonly name = 'PelsimError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message.split(/\r?\n/).map(printable).join('\n'), options);
  }
}

/** The system refused memory, or a thread's heap is full. */
export function isOutOfMemory(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = '' } = error as NodeJS.ErrnoException;
  if (['ERR_WORKER_OUT_OF_MEMORY', 'ERR_MEMORY_ALLOCATION_FAILED'].includes(code)) return true;
  return /^(Array buffer allocation failed|std::bad_alloc)|: Out of memory/.test(error.message);
}
