// Records the files and names of a release, for test/release. Its argument is a built checkout.

import { runTestProgram } from './support/test-program.js';

await runTestProgram('recorder', ['test/release/record.ts']);
