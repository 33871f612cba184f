// Usage: huge-stream.bench.ts [GIGABYTES]. Writes one document to the temporary folder, and reads it
// in every streaming way, each in a process of its own and through the built package.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { root } from '../build/shell.js';

const STAGES = [
  'XmlWriter',
  'EventParser',
  'streamElements',
  'DTD validation',
  'XSD validation',
  'RELAX NG validation',
];
const MOST_RESIDENT = 200e6;

const size = Number(process.argv[2] ?? 5) * 1e9;
if (!(size > 0)) throw new Error('The size must be a number of gigabytes, such as 5 or 0.1');

// Compiled beforehand, since a TypeScript loader would count towards each stage's memory.
const script = join(root, 'build/huge-stream-stage.mjs');
const source = readFileSync(join(root, 'scripts/bench/huge-stream-stage.ts'), 'utf8');
const { code } = transformSync(source, { loader: 'ts' });
const built = code
  .replace('../../src/index.js', 'xmlwrap')
  .replace('../../src/node-entry.js', 'xmlwrap/node');
writeFileSync(script, built);

const folder = mkdtempSync(join(tmpdir(), 'xmlwrap-'));
const path = join(folder, 'huge.xml');
console.log(`## A stream of ${size / 1e9} GB

Each stage is one process. The target is under ${MOST_RESIDENT / 1e6} MB resident.

| Stage | Time | Rate | Peak resident |
| --- | ---: | ---: | ---: |`);
try {
  let written: number | undefined;
  for (const stage of STAGES) {
    const output = execFileSync(process.execPath, [script, stage, path, String(size)], {
      encoding: 'utf8',
    });
    const { sum, seconds, peak } = JSON.parse(output) as Record<'sum' | 'seconds' | 'peak', number>;
    if (!stage.endsWith('validation') && sum !== (written ??= sum))
      throw new Error(`${stage} did not read the pages that were written`);
    const rate = Math.round(statSync(path).size / 1e6 / seconds);
    const resident = `${Math.round(peak / 1e6)} MB${peak < MOST_RESIDENT ? '' : ' (over)'}`;
    console.log(`| ${stage} | ${seconds.toFixed(1)} s | ${rate} MB/s | ${resident} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
