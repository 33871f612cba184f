// Installs the tarball in an empty folder, as a user would, but with install scripts forbidden.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, say } from './shell.js';

const folder = join(root, 'build/installed');
const tarball =
  readdirSync(join(root, 'build/pack')).find((name) => /^xmlwrap-\d/.test(name)) ?? '';

say('installing the tarball in build/installed/');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
await run('npm', ['install', '--ignore-scripts', '--prefer-offline', `../pack/${tarball}`], {
  cwd: folder,
});
