import { constants, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { XmlResourceError } from '../base/errors.js';
import { XmlNodeBase } from '../tree/node.js';
import type { ReadonlyXmlNode } from '../tree/readonly.js';
import { serializeToChunks, type ByteOptions } from '../save/serialize.js';
import { openOutputFor, writeToOutput, type Content } from './open-outputs.js';
import { pathOf, type FileLocation } from './paths.js';

export interface SaveFileOptions extends ByteOptions {
  /** A gzip level from 0 to 9, or `true` for 6. Default: whether the name ends in `.gz`. */
  gzip?: number | boolean | undefined;
}

/** `undefined` in place of the error for a path that does not exist. */
async function ifPresent<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Where symbolic links lead, even to a file that does not exist yet. */
async function destinationOf(path: string): Promise<string> {
  const real = await ifPresent(fs.realpath(path));
  const link = real === undefined ? await ifPresent(fs.readlink(path)) : undefined;
  if (link === undefined) return real ?? path;
  // Not `join`: a ".." after a linked folder is for the system to resolve.
  return destinationOf(isAbsolute(link) ? link : dirname(path) + sep + link);
}

async function fill(file: fs.FileHandle, content: Content, old: Stats | undefined): Promise<void> {
  try {
    await fs.writeFile(file, content);
    if (old) {
      // Only root may give a file away, but the group can often be kept.
      await file
        .chown(old.uid, old.gid)
        .catch(() => file.chown(-1, old.gid))
        .catch(() => undefined);
      await file.chmod(old.mode & 0o7777);
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * @internal Replaces a file in one step, and keeps its mode and the links to it. A device, a pipe
 * or an output that the process has open is simply written to. Throws the system's errors as they are.
 */
export async function writeFileAtomically(path: string, content: Content): Promise<void> {
  const old = await ifPresent(fs.stat(path));
  const output = old && (await openOutputFor(path));
  if (output !== undefined) return writeToOutput(output, content);
  if (old && !old.isFile()) return fs.writeFile(path, content);
  // Renaming would get past a file's being read-only.
  if (old) await fs.access(path, constants.W_OK);
  const destination = await destinationOf(path);
  const draft = join(await fs.realpath(dirname(destination)), `.${crypto.randomUUID()}.tmp`);
  // Until it has the old file's mode, the draft is for its owner alone.
  const file = await fs.open(draft, 'wx', old ? 0o600 : 0o666);
  try {
    await fill(file, content, old);
    await fs.rename(draft, destination);
  } catch (error) {
    await fs.rm(draft, { force: true });
    throw error;
  }
}

function gzipLevel(gzip: unknown): number | undefined {
  if (typeof gzip === 'boolean') return gzip ? 6 : undefined;
  if (typeof gzip === 'number' && Number.isInteger(gzip) && gzip >= 0 && gzip <= 9) return gzip;
  throw new TypeError('The option gzip must be a level from 0 to 9, or true or false');
}

async function* gzipped(chunks: readonly Uint8Array[], level: number): AsyncGenerator<Uint8Array> {
  const [{ createGzip }, { Readable }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  yield* Readable.from(chunks).pipe(createGzip({ level }));
}

/**
 * Saves a document or a node as it is at the call. A failed save leaves the old file, and a
 * successful one keeps its mode and follows a symbolic link.
 *
 * @throws XmlResourceError if the file cannot be written. Its `cause` is the system's error.
 */
export async function saveFile(
  source: ReadonlyXmlNode,
  location: FileLocation,
  options: SaveFileOptions = {},
): Promise<void> {
  if (!(source instanceof XmlNodeBase))
    throw new TypeError('saveFile takes a document or a node, and then a path');
  const path = pathOf(location);
  const handle = source.type === 'document' ? undefined : source;
  const chunks = [...serializeToChunks(source.owner, handle, options)];
  const level = gzipLevel(options.gzip ?? /\.gz$/i.test(path));
  try {
    await writeFileAtomically(path, level === undefined ? chunks : gzipped(chunks, level));
  } catch (cause) {
    throw new XmlResourceError(`Could not save "${path}": ${(cause as Error).message}`, { cause });
  }
}
