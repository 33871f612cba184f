import { XmlResourceError } from '../base/errors.js';
import { DEFAULT_LIMITS, limitError } from '../base/limits.js';
import { concatBytes } from '../base/source.js';

async function* unpack(
  packed: AsyncIterable<Uint8Array>,
  most: number,
  name: string,
): AsyncGenerator<Uint8Array, void> {
  // Loaded on demand, since most programs never meet a gzipped file.
  const [{ createGunzip }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  // An error of either side ends the loop below.
  const pieces = pipeline(packed, createGunzip({ chunkSize: 2 ** 16 }), () => undefined);
  let size = 0;
  try {
    for await (const piece of pieces as AsyncIterable<Uint8Array>) {
      if ((size += piece.length) > most) {
        const limits = { ...DEFAULT_LIMITS, gzipBytes: most };
        throw limitError(`"${name}" unpacks to more bytes`, 'gzipBytes', limits);
      }
      yield piece;
    }
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw cause;
    throw new XmlResourceError(`Could not unpack "${name}": ${message}`, { cause });
  }
}

/** The bytes as they come, or, if they are gzipped, what they hold: `most` bytes at most. */
export async function* gunzipped(
  bytes: AsyncIterable<Uint8Array>,
  most: number,
  name: string,
): AsyncGenerator<Uint8Array, void> {
  const pieces = bytes[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array(0);
  async function* all(): AsyncGenerator<Uint8Array, void> {
    yield head;
    for (let next; !(next = await pieces.next()).done;) yield next.value;
  }
  try {
    for (let next; head.length < 2 && !(next = await pieces.next()).done;)
      head = head.length === 0 ? next.value : concatBytes([head, next.value]);
    yield* head[0] === 0x1f && head[1] === 0x8b ? unpack(all(), most, name) : all();
  } finally {
    await pieces.return?.();
  }
}
