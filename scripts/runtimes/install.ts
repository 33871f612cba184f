// Installs the runtimes, and the tarballs in build/runtimes/installed/, as a user would.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { API_VERSIONS } from '../../src/compat/shared/api-versions.js';
import { modulesOf } from '../build/packages.js';
import { root, run } from '../build/shell.js';

const folder = join(root, 'build/runtimes/installed');
const pack = join(root, 'build/pack');

/** The tarball of the package, or of the stand-in for that version of a binding. */
function tarball(pattern: RegExp): string {
  return `file:${join(pack, readdirSync(pack).find((name) => pattern.test(name)) ?? '')}`;
}

const standIns = Object.entries(API_VERSIONS).map(([name, version]) => [
  name,
  tarball(new RegExp(`^xmlwrap-.+-${version}\\.tgz$`)),
]);
const dependencies: unknown = Object.fromEntries([
  ['xmlwrap', tarball(/^xmlwrap-\d/)],
  ...standIns,
]);

await modulesOf('runtimes');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
await run('npm', ['install', '--ignore-scripts', '--prefer-offline', '--no-audit'], {
  cwd: folder,
});
