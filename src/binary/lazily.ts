// How dist/ loads its larger parts on first use in Node: see scripts/build/bundle/node.ts.
import fs from 'node:fs';

/** What `require` calls on the module `fs`, where a test may later put stubs. */
const READERS = [
  'realpathSync',
  'readFileSync',
  'openSync',
  'fstatSync',
  'readSync',
  'closeSync',
] as const;

type Readers = Partial<typeof fs>;

const currentReaders = (): Readers => Object.fromEntries(READERS.map((name) => [name, fs[name]]));
const original = currentReaders();

function withoutStubs(load: () => object): object {
  const current = currentReaders();
  if (READERS.every((name) => current[name] === original[name])) return load();
  Object.assign(fs, original);
  try {
    return load();
  } finally {
    Object.assign(fs, current);
  }
}

/** Stands for the exports of a module, which is loaded when one of them is first read. */
export function lazily(load: () => object): object {
  let loaded: object | undefined;
  return new Proxy(
    {},
    { get: (_, name) => Reflect.get((loaded ??= withoutStubs(load)), name) as unknown },
  );
}
