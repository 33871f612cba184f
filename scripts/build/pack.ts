// Writes the npm tarballs to build/pack/: the package itself, and the stand-ins.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, say } from './shell.js';
import { stageStandIn, STAND_INS } from './stand-ins.js';

type Manifest = Record<string, unknown>;

const destination = join(root, 'build/pack');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as Manifest;

/** Packs the files that `stage` puts in an empty folder, under the manifest that it returns. */
async function pack(label: string, stage: (folder: string) => Manifest): Promise<void> {
  const staging = join(root, `build/staging-${label}`);
  rmSync(staging, { recursive: true, force: true });
  const shipped = stage(staging);
  writeFileSync(join(staging, 'package.json'), `${JSON.stringify(shipped, undefined, 2)}\n`);
  const name = await run('npm', ['pack', '--silent', '--pack-destination', destination], {
    cwd: staging,
  });
  say(`wrote build/pack/${name.trim()}`);
  rmSync(staging, { recursive: true });
}

/** What is shipped has no scripts and nothing for development. */
function stagePackage(folder: string): Manifest {
  for (const entry of ['dist', 'README.md', 'LICENSE'])
    cpSync(join(root, entry), join(folder, entry), { recursive: true });
  return { ...manifest, scripts: undefined, devDependencies: undefined, imports: undefined };
}

rmSync(destination, { recursive: true, force: true });
mkdirSync(destination, { recursive: true });
const { license, engines } = manifest;
await Promise.all([
  pack('xmlwrap', stagePackage),
  ...STAND_INS.map((name) =>
    pack(name, (folder) => ({ ...stageStandIn(name, folder), license, engines })),
  ),
]);
