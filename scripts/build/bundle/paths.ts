import { join } from 'node:path';
import { root } from '../shell.js';

export const dist = join(root, 'dist');

export const sourceOf = (module: string): string => join(root, 'src', `${module}.ts`);

/** A table of entries.ts, as a bundler's `input`. */
export function inputOf(entries: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(entries).map(([name, module]) => [name, sourceOf(module)]),
  );
}
