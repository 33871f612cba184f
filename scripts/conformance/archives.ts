// The suites that come as archives, each with a manifest.json.
import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cache, once, root, run, sha256 } from '../build/shell.js';

/** Where benchmarks and tests look for the suites. */
export const SHARED = resolve(root, process.env.SHARED ?? '../shared');

/** Unpacks a suite into the cache, once, and gives the folder of its manifest. */
export async function unpackSuite(name: string, shared = SHARED): Promise<string> {
  const archive = join(shared, 'suites', `${name}.tar.gz`);
  const folder = join(cache, 'suites', sha256(readFileSync(archive)).slice(0, 24));
  await once(folder, (draft) => {
    mkdirSync(draft);
    return run('tar', ['-xzf', archive, '-C', draft]);
  });
  return join(folder, name);
}

export function manifestOf(folder: string): unknown[] {
  return JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as unknown[];
}
