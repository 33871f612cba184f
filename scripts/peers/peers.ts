// The packages of scripts/peers/package.json, installed in the build cache. No install script runs:
// the native bindings are compiled here, against the headers that came with this Node.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { modulesOf } from '../build/packages.js';
import { cache, once, run, say } from '../build/shell.js';

/** iconv is here because xml-stream does not load without it. */
export const BINDINGS = ['libxmljs2', 'libxmljs', 'libxmljs-0.19', 'node-expat', 'iconv'] as const;
export type Binding = (typeof BINDINGS)[number];

/** The node_modules folder that holds every peer, with the bindings not compiled. */
export const peerModules = (): Promise<string> => modulesOf('peers');

/** What the bindings need in order to compile and to load. */
const SUPPORT = ['nan', 'bindings', 'file-uri-to-path'];

/**
 * The folder of a compiled binding, for `require`. The first call takes minutes, so the folder is
 * self-contained, and outlives a change to the other peers. JOBS limits the compiler processes.
 */
export async function bindingFolder(name: Binding): Promise<string> {
  const modules = await peerModules();
  const { version } = JSON.parse(readFileSync(join(modules, name, 'package.json'), 'utf8')) as {
    version: string;
  };
  const target = `${name}-${version}-node${process.versions.modules}`;
  return once(join(cache, 'bindings', target), async (draft) => {
    say(`compiling ${name} ${version}`);
    cpSync(join(modules, name), draft, { recursive: true });
    for (const each of SUPPORT) {
      const place = join(draft, 'node_modules', each);
      if (!existsSync(place)) cpSync(join(modules, each), place, { recursive: true });
    }
    const prefix = resolve(process.execPath, '../..');
    const headers = existsSync(join(prefix, 'include/node')) ? [`--nodedir=${prefix}`] : [];
    const gyp = join(modules, 'node-gyp/bin/node-gyp.js');
    const jobs = `--jobs=${process.env.JOBS ?? 'max'}`;
    await run(process.execPath, [gyp, 'rebuild', jobs, ...headers], { cwd: draft });
  });
}

/** The exports of a native binding. */
export async function loadBinding(name: Binding): Promise<unknown> {
  return createRequire(import.meta.url)(await bindingFolder(name)) as unknown;
}
