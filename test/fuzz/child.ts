// The process that reads the inputs.
import { judge } from './judge.js';
import { serve } from './serve.js';
import { targets } from './targets.js';

const target = targets[process.argv[2]];
await target.prepare?.(process.cwd());
// A sanitizer slows the addon, and every allocation of Node's.
serve((input) => judge(target, input, process.cwd()), {
  cpuSeconds: process.env.ASAN_OPTIONS ? 40 : 10,
  bytes: 2 ** 31,
});
