// Usage: command.bench.ts [ROUNDS]. The command against native xmllint, in wall time with start-up.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { debianPackage } from '../build/apt.js';
import { root } from '../build/shell.js';
import { findXmllint } from '../build/xmllint.js';

const rounds = Number(process.argv[2] ?? 7);
const cwd = join(await debianPackage('unicode-cldr-core'), 'usr/share/unicode/cldr/common/main');
const files = readdirSync(cwd).filter((name) => name.endsWith('.xml'));
const xmllint = await findXmllint();

function millisecondsOf(program: string, args: string[], env = process.env): number {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} did not find the files valid:\n${stdout}${stderr}`);
  return performance.now() - start;
}

const native = (inputs: string[]) => (): number =>
  millisecondsOf(xmllint.path, ['--nonet', '--noout', '--valid', ...inputs], xmllint.env);
const ours = (args: string[]) => (): number =>
  millisecondsOf(process.execPath, [join(root, 'dist/cli.cjs'), 'validate', ...args]);

const CASES = [
  { name: `${files.length} files`, runs: [native(files), ours(files)] },
  {
    name: `${files.length} files, \`--jobs 1\``,
    runs: [native(files), ours(['--jobs=1', ...files])],
  },
  { name: '`en.xml` alone', runs: [native(['en.xml']), ours(['en.xml'])] },
];

const median = (times: number[]): number => times.sort((a, b) => a - b)[times.length >> 1] ?? NaN;

console.log(`## The command

Validating CLDR's \`common/main\` on ${availableParallelism()} cores: the median of ${rounds} runs. The target for all files is 0.67 of xmllint's time.

| Input | \`xmllint --nonet --noout --valid\` | \`xmlwrap validate\` | Ratio |
| --- | --: | --: | --: |`);
for (const { name, runs } of CASES) {
  // The two take turns, so that a change in the machine's load meets both. The first round fills the disk cache.
  const times = Array.from({ length: rounds + 1 }, () => runs.map((run) => run())).slice(1);
  const [theirs = NaN, own = NaN] = runs.map((_, i) =>
    median(times.map((round) => round[i] ?? NaN)),
  );
  console.log(
    `| ${name} | ${theirs.toFixed(0)} ms | ${own.toFixed(0)} ms | ${(own / theirs).toFixed(2)} |`,
  );
}
