// How dist/ loads its parts on first use in Node: see scripts/build/bundle/parts.ts.
import type Fs from 'node:fs';
import { home } from './shipped.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would be a read-only copy
const fs = require('node:fs') as typeof Fs;

/** What `require` calls on the module `fs`, where a test may later put stubs. */
const READERS = [
  'realpathSync',
  'readFileSync',
  'openSync',
  'fstatSync',
  'readSync',
  'closeSync',
] as const;

type Load = () => object;
type Readers = Partial<typeof fs>;

const currentReaders = (): Readers => Object.fromEntries(READERS.map((name) => [name, fs[name]]));
const original = currentReaders();

function withoutStubs(load: Load): object {
  const current = currentReaders();
  if (READERS.every((name) => current[name] === original[name])) return load();
  Object.assign(fs, original);
  try {
    return load();
  } finally {
    Object.assign(fs, current);
  }
}

/** mock-fs replaces the file system below `fs`, and has its own way to the real one. */
function withoutMock(load: Load): object {
  // A bundle reads no file, and may have no `require.cache`.
  const files = home === undefined ? [] : Object.keys(require.cache);
  const file = files.find((each) => /[/\\]mock-fs[/\\]lib[/\\]index\.js$/.test(each));
  if (file === undefined) return load();
  return (require.cache[file]?.exports as { bypass(load: Load): object }).bypass(load);
}

const loaded = new Map<Load, object>();

/** Stands for a part's exports until one is read. That loads the part, and gives it to `keep`. */
export function lazily(load: Load, keep: (part: object) => void): object {
  return new Proxy(
    {},
    {
      get(_, name): unknown {
        const part = loaded.get(load) ?? withoutStubs(() => withoutMock(load));
        loaded.set(load, part);
        keep(part);
        return Reflect.get(part, name);
      },
    },
  );
}
