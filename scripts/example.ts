// Validates the book in docs/examples, and then a copy of it with three mistakes.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './build/shell.js';

const BOOK = 'docs/examples/book';
const BROKEN = 'build/broken-book';
const MISTAKES = [
  ['chapters/leaves.xml', 'chapter="brewing"', 'chapter="steeping"'],
  ['chapters/brewing.xml', 'status="draft"', 'status="almost"'],
  ['chapters/brewing.xml', '  <title>Brewing</title>\n', ''],
] as const;

function validate(folder: string, expectedStatus: number): void {
  const args = ['validate', '--xinclude', `${folder}/book.xml`];
  console.log(`\n$ xmlwrap ${args.join(' ')}`);
  const { status } = spawnSync(process.execPath, ['dist/cli.cjs', ...args], {
    cwd: root,
    stdio: 'inherit',
  });
  if (status !== expectedStatus)
    throw new Error(`expected exit status ${expectedStatus}, got ${String(status)}`);
}

cpSync(join(root, BOOK), join(root, BROKEN), { recursive: true });
for (const [file, right, wrong] of MISTAKES) {
  const path = join(root, BROKEN, file);
  writeFileSync(path, readFileSync(path, 'utf8').replace(right, wrong));
}
validate(BOOK, 0);
validate(BROKEN, 1);
