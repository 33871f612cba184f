// The package's own files in Node. A bundle has none of them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder of the binaries and the workers' code. In a bundle it is `undefined`. */
export const home = import.meta.dirname as string | undefined;

/**
 * Gives a function that returns the bytes of a binary. The file is read at once, so that a test can
 * stub `fs` afterwards.
 *
 * The build adds `embedded` to each call. It requires a module that holds the same bytes in Base64,
 * which is slower to load, but which every bundler and file tracer takes along.
 */
export function shippedBinary(name: string, embedded?: () => string): () => BufferSource {
  try {
    if (home !== undefined) {
      const bytes = readFileSync(join(home, name));
      return () => bytes;
    }
  } catch (error) {
    if (!embedded) throw error;
  }
  return () => Buffer.from(embedded?.() ?? '', 'base64');
}
