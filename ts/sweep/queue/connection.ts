// What a sweep and its workers agree on, and how both reach Redis.

import { setTimeout as delay } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { packageManifest } from '../../package-files.js';
import { sweepError } from '../description.js';

export const KEY_PREFIX = 'pelsim';

/** Versions may count cycles differently, so each has its own queue. */
export const queueName = (): string => `points-${packageManifest().version}`;

/** What a sweep has abandoned leaves Redis after this long. */
export const KEPT_SECONDS = 7 * 24 * 3600;

const FIRST_ANSWER_MS = 10_000;

/** The address, without a password. */
export function shownAddress(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed && /^rediss?:$/.test(parsed.protocol) && parsed.host !== '') {
    return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
  }
  throw sweepError('The queue is the address of a Redis server, such as redis://localhost:6379.');
}

/** Fails if the server is not there now. After that, commands wait for it to come back. */
export async function connect(url: string, onNotice: (message: string) => void): Promise<Redis> {
  const address = shownAddress(url);
  const redis = new Redis(url, { maxRetriesPerRequest: null });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('it does not answer')), FIRST_ANSWER_MS);
      redis.on('error', reject).ping().then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    const { message, code } = error as NodeJS.ErrnoException;
    throw sweepError(`Cannot use Redis at ${address}: ${message || code}.`);
  } finally {
    clearTimeout(timer);
  }

  let isLost = false;
  redis.on('ready', () => (isLost = false));
  redis.on('reconnecting', () => {
    if (!isLost) onNotice(`Lost the connection to ${address}, and waiting for it.`);
    isLost = true;
  });
  return redis;
}

/** Closing waits for the server, which may be gone. */
export function atMost(milliseconds: number, work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work.catch(() => {}), delay(milliseconds, undefined, { ref: false })]);
}
