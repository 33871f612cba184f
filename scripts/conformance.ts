// Usage: conformance.ts SUITE. Runs the W3C XML conformance cases that SUITE/manifest.json lists.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { validate, validateAsync, type Report } from '../src/index.js';
import { fileResolver } from '../src/node-entry.js';

interface Case {
  id: string;
  file: string;
  expect: 'valid' | 'invalid' | 'malformed';
}

const suite = resolve(process.argv[2] ?? '');
const cases = JSON.parse(readFileSync(join(suite, 'manifest.json'), 'utf8')) as Case[];
const resolver = fileResolver({ roots: [suite], systemCatalogs: false });

function* chunks(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const WAYS: Record<string, (bytes: Uint8Array, url: string) => Report | Promise<Report>> = {
  whole: (bytes, url) => validate(bytes, { url, resolver }),
  'in 7-byte chunks': (bytes, url) =>
    validateAsync(Readable.from(chunks(bytes, 7)), { url, resolver }),
};

let failed = 0;
for (const [way, run] of Object.entries(WAYS)) {
  let right = 0;
  for (const { id, file, expect } of cases) {
    const url = join(suite, file);
    const report = await run(readFileSync(url), url);
    const verdict = report.valid ? 'valid' : report.wellFormed ? 'invalid' : 'malformed';
    if (verdict === expect) right++;
    else
      console.log(
        `${id} (${way}): ${verdict}, expected ${expect}. ${report.diagnostics[0]?.message ?? ''}`,
      );
  }
  console.log(`Conformance, ${way}: ${String(right)} of ${String(cases.length)} right`);
  failed += cases.length - right;
}
console.log(
  `conformance: ${String(cases.length * Object.keys(WAYS).length - failed)} passed, ${String(failed)} failed`,
);
process.exitCode = failed === 0 && cases.length > 0 ? 0 : 1;
