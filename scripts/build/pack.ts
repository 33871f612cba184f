// Writes the npm tarball to build/pack/.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, say } from './shell.js';

const destination = join(root, 'build/pack');

/** Packs dist/ under a manifest of its own, which has no scripts and nothing for development. */
async function pack(manifest: Record<string, unknown>): Promise<void> {
  const staging = join(root, 'build/staging');
  rmSync(staging, { recursive: true, force: true });
  for (const entry of ['dist', 'README.md', 'LICENSE']) {
    cpSync(join(root, entry), join(staging, entry), { recursive: true });
  }
  const shipped = {
    ...manifest,
    scripts: undefined,
    devDependencies: undefined,
    imports: undefined,
  };
  writeFileSync(join(staging, 'package.json'), `${JSON.stringify(shipped, undefined, 2)}\n`);
  const name = await run('npm', ['pack', '--silent', '--pack-destination', destination], {
    cwd: staging,
  });
  say(`wrote build/pack/${name.trim()}`);
  rmSync(staging, { recursive: true });
}

rmSync(destination, { recursive: true, force: true });
mkdirSync(destination, { recursive: true });
await pack(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as Record<string, unknown>);
