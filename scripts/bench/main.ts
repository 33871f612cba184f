// Usage: main.ts [NAME…]. Runs each *.bench.ts here in a process of its own, and they print Markdown.
// A name picks one of those files, or else a row of peers.bench.ts.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { root } from '../build/shell.js';

const SUFFIX = '.bench.ts';
const folder = join(root, 'scripts/bench');
const others = readdirSync(folder)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .filter((name) => name !== 'peers');

const wanted = process.argv.slice(2).flatMap((names) => names.split(','));
const isWanted = (name: string): boolean => wanted.length === 0 || wanted.includes(name);
const rows = wanted.filter((name) => name !== 'peers' && !others.includes(name));

function run(name: string, args: readonly string[] = []): void {
  const script = join(folder, name + SUFFIX);
  const { status } = spawnSync(process.execPath, [...process.execArgv, script, ...args], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
  console.log();
}

const processor = cpus()[0]?.model.trim() ?? process.arch;
console.log(
  `Node ${process.version} on ${process.platform}, ${availableParallelism()} cores of ${processor}.\n`,
);
if (isWanted('peers')) run('peers');
else if (rows.length > 0) run('peers', rows);
for (const name of others.filter(isWanted)) run(name);
