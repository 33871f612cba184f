// A worker needs a file of its own, so pool.ts is of no use in a bundle. It is an entry point of
// dist/, which is loaded here in a way that no bundler follows.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { home } from '../binary/shipped.js';
import type { createPool, Pool } from './pool.js';

let pool: Promise<Pool | undefined> | undefined;

async function load(folder: string): Promise<Pool | undefined> {
  const path = join(folder, 'pool.cjs');
  try {
    return await (createRequire(path)(path) as { createPool: typeof createPool }).createPool(
      folder,
    );
  } catch {
    // A file tracer has left the file behind, or Jest cannot import tinypool, which is an ES module.
    return undefined;
  }
}

/** The worker threads, or `undefined` where there can be none. */
export function findPool(): Promise<Pool | undefined> {
  return (pool ??= home === undefined ? Promise.resolve(undefined) : load(home));
}
