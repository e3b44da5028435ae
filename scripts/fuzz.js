// `npm run fuzz`. The fuzzer is in test/fuzz, and docs/robustness.md describes it.

import { runTestProgram } from './support/test-program.js';

await runTestProgram('fuzzer', ['test/fuzz/main.ts', 'test/fuzz/child.ts']);
