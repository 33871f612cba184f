import { open, type FileHandle } from 'node:fs/promises';
import type { Report } from '../base/diagnostic.js';
import { XmlResourceError } from '../base/errors.js';
import { limitError, resolveLimits, type Limits } from '../base/limits.js';
import type { AsyncOptions } from '../base/source.js';
import { STORED, type StoredSource } from '../resolve/chunks.js';
import type { XmlDocument } from '../tree/document.js';
import { parseAsync, type ParseOptions } from '../tree/parse.js';
import type { ValidateAsyncOptions } from '../validate/options.js';
import { validateAsync } from '../validate/validate.js';
import { gunzipped } from './gzip.js';
import { baseOf, pathOf, type FileLocation } from './paths.js';
import { describeSystemError } from './system-errors.js';

/** Each read is a trip to another thread, so it takes much at a time. */
const READ_BYTES = 2 ** 18;

async function* read(
  path: string,
  stored: StoredSource[typeof STORED],
): AsyncGenerator<Uint8Array, void> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const stats = await file.stat();
    stored.bytes = 0;
    stored.total = stats.isFile() && stats.size > 0 ? stats.size : undefined;
    for (;;) {
      // One byte more than is left finds the end, or that the file has grown.
      const left = (stored.total ?? Infinity) - stored.bytes;
      const room = Buffer.allocUnsafe(left < 0 ? READ_BYTES : Math.min(left + 1, READ_BYTES));
      const { bytesRead } = await file.read(room, 0, room.length, null);
      if (bytesRead === 0) return;
      stored.bytes += bytesRead;
      yield room.subarray(0, bytesRead);
    }
  } catch (cause) {
    throw new XmlResourceError(`Could not read "${path}": ${describeSystemError(cause)}`, {
      cause,
    });
  } finally {
    await file?.close();
  }
}

/**
 * A file as a source for `EventParser`, `streamElements` or any asynchronous call. It is opened when
 * the reading starts, and unpacked if it is gzipped. References in it start from its location.
 */
export function fileSource(
  location: FileLocation,
  options: { limits?: Partial<Limits> | undefined } = {},
): AsyncIterable<Uint8Array> {
  const path = pathOf(location);
  const { gzipBytes } = resolveLimits(options.limits);
  const most = options.limits?.gzipBytes === undefined ? Infinity : gzipBytes;
  const source: StoredSource = {
    name: baseOf(location),
    [STORED]: { bytes: 0, total: undefined },
    [Symbol.asyncIterator]: () => gunzipped(read(path, source[STORED]), most, path),
  };
  return source;
}

/**
 * Parses a file, which may be gzipped. Nothing that it names is read without the option `resolver`.
 *
 * @throws XmlResourceError if the file cannot be read, with the system's error as its `cause`.
 */
export async function parseFile(
  location: FileLocation,
  options: AsyncOptions<ParseOptions> = {},
): Promise<XmlDocument> {
  // What is read whole has a limit even if the caller sets none.
  return parseAsync(fileSource(location, { limits: resolveLimits(options.limits) }), options);
}

/**
 * Validates a file, which may be gzipped, as {@link validateAsync} does: against a grammar,
 * with no tree. Nothing that it names is read without the option `resolver`.
 *
 * @throws XmlResourceError if the file cannot be read, with the system's error as its `cause`.
 */
export async function validateFile(
  location: FileLocation,
  options: ValidateAsyncOptions = {},
): Promise<Report> {
  const source = fileSource(location, options) as StoredSource;
  const limits = resolveLimits(options.limits);
  const onHeld = (size: number): void => {
    const isGzipped = size > source[STORED].bytes;
    if (isGzipped && size > limits.gzipBytes)
      throw limitError(`"${pathOf(location)}" unpacks to more bytes`, 'gzipBytes', limits);
  };
  return validateAsync(source, { ...options, onHeld });
}
