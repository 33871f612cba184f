import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { cache, once, root, say, sha256 } from './shell.js';
import type { Toolchain } from './toolchain.js';

/** One C file with everything that decides what it compiles to. */
export interface Unit {
  readonly folder: string;
  readonly file: string;
  readonly flags: readonly string[];
}

export const native = join(root, 'native');

/** Our files with that ending, relative to native/. The fuzz targets are no part of the binary. */
export function nativeFiles(ending: RegExp): string[] {
  return readdirSync(native, { recursive: true, encoding: 'utf8' })
    .filter((file) => ending.test(file) && !file.startsWith('fuzz'))
    .sort();
}

/** A file's text and that of the headers it includes, so that an edit rebuilds only their users. */
function closure(path: string, folders: readonly string[], seen = new Set<string>()): string[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const text = readFileSync(path, 'utf8');
  const headers = [...text.matchAll(/^\s*#\s*include\s*["<](.+?)[">]/gm)].flatMap(
    ([, name = '']) => {
      const header = [dirname(path), ...folders]
        .map((folder) => join(folder, name))
        .find(existsSync);
      return header ? closure(header, folders, seen) : [];
    },
  );
  return [text, ...headers];
}

/** Compiles the units that the cache lacks, on all cores. Returns the outputs in order. */
export async function compile(
  toolchain: Toolchain,
  source: string,
  units: readonly Unit[],
): Promise<string[]> {
  const folders = [native, join(source, 'include'), source];
  const jobs = units.map((unit) => {
    const inputs = closure(join(unit.folder, unit.file), folders);
    const key = sha256(toolchain.id, unit.file, unit.flags.join(' '), ...inputs);
    return { ...unit, output: join(cache, 'objects', `${key.slice(0, 24)}.o`) };
  });
  const pending = jobs.filter((job) => !existsSync(job.output));
  if (pending.length > 0)
    say(`compiling ${String(pending.length)} of ${String(jobs.length)} files`);
  const includes = ['-I', native, '-isystem', join(source, 'include'), '-isystem', source];
  const worker = async (): Promise<void> => {
    for (let job = pending.shift(); job; job = pending.shift()) {
      const { flags, file, folder } = job;
      await once(job.output, (draft) =>
        toolchain.emcc([...flags, ...includes, file, '-o', draft], folder),
      );
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return jobs.map((job) => job.output);
}
