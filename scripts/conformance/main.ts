// Usage: main.ts SHARED [NAME…]. Runs each *.suite.ts here, or those that are named, on the public
// test suites in the folder SHARED.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Suite } from './tally.js';

const SUFFIX = '.suite.ts';
const [shared = '', ...wanted] = process.argv.slice(2);
const all = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

let passed = 0;
let failed = 0;
for (const name of wanted.length > 0 ? wanted : all) {
  if (!all.includes(name)) throw new Error(`no suite ${name}: choose from ${all.join(', ')}`);
  const { run } = (await import(`./${name}${SUFFIX}`)) as { run: Suite };
  for (const tally of await run(resolve(shared))) {
    console.log(tally.summary());
    passed += tally.right;
    failed += tally.failures;
  }
}
console.log(`conformance: ${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
