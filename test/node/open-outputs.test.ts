import { spawnSync } from 'node:child_process';
import { closeSync, copyFileSync, openSync, readFileSync, symlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';
import { saveFile } from '../../src/node-entry.js';
import { folderWith, projectPath } from '../support/fixtures.js';

const contents = `import { writeFileAtomically } from './src/node/save-file.js';
console.log('before');
for (const path of process.argv.slice(2)) await writeFileAtomically(path, [Buffer.from('saved\\n')]);
console.log('after');`;

function printed(stdout: number | 'pipe', folder, paths) {
  const outfile = join(folder, 'script.mjs');
  const stdin = { contents, resolveDir: projectPath('') };
  buildSync({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', logLevel: 'silent' });
  copyFileSync(projectPath('src/binary/xmlwrap.wasm'), join(folder, 'xmlwrap.wasm'));
  const run = spawnSync(process.execPath, [outfile, ...paths], { stdio: ['ignore', stdout, 2] });
  expect(run.status).toBe(0);
  return String(run.stdout);
}

test('the file that standard output is redirected to is not replaced, by any of its names', () => {
  const folder = folderWith();
  const [log, link] = [join(folder, 'log.txt'), join(folder, 'link')];
  symlinkSync('/dev/stdout', link);
  const file = openSync(log, 'w');
  printed(file, folder, ['/dev/stdout', '/dev/fd/1', link, log]);
  closeSync(file);
  expect(readFileSync(log, 'utf8')).toBe(`before\n${'saved\n'.repeat(4)}after\n`);
});

test('standard output may be a socket, which cannot be opened again', () => {
  expect(printed('pipe', folderWith(), ['/dev/stdout'])).toBe('before\nsaved\nafter\n');
});

test('another descriptor is written where it stands', async () => {
  const log = join(folderWith(), 'log.txt');
  const file = openSync(log, 'w');
  writeSync(file, 'before\n');
  await saveFile(parse('<a/>'), `/dev/fd/${file}`);
  writeSync(file, 'after\n');
  closeSync(file);
  expect(readFileSync(log, 'utf8')).toBe('before\n<a/>\nafter\n');
});
