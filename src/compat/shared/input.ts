// How the bindings decode XML, wherever they succeed with another result than ours would be.
import { isUtf8 } from 'node:buffer';
import type { Source } from '../../base/source.js';
import { decode } from '../../encoding/decoder.js';
import type { Job } from '../../engine/job.js';
import { decodeInput, type Input } from '../../engine/parser.js';

const SINGLE_BYTE = /^(?:(?:us-)?ascii|iso-8859-(?:[1-9]|1[013-6])|iso(?:-latin-| latin )[12])$/i;
const UNICODE = /^utf(?:-?8|-?16|-16[bl]e)$/i;

function isReadable(bytes: Uint8Array): boolean {
  const { content, detection } = decode(bytes);
  return detection.failure === undefined && isUtf8(content as Uint8Array);
}

/** `undefined` when the job has an error that says why the source cannot be decoded. */
export function decodeXml(job: Job, source: Source, label: string | undefined): Input | undefined {
  if (typeof source === 'string') return decodeInput(job, source, job.url);
  // They ignore an encoding that they lack. We use it where they would then throw.
  const isUsed = label && (SINGLE_BYTE.test(label) || UNICODE.test(label) || !isReadable(source));
  const encoding = isUsed ? label : undefined;
  const input = decodeInput(job, source, job.url, encoding);
  if (!input || encoding !== undefined) return input;
  // They trust the declaration over the byte-order mark of UTF-8.
  const { name, markLength, declared = '' } = input.detection;
  const isOverruled = name === 'utf-8' && markLength > 0 && SINGLE_BYTE.test(declared);
  return isOverruled ? decodeInput(job, source.subarray(markLength), job.url) : input;
}

/** A NUL ends the input, so a buffer may be padded. */
export function beforeNul(input: Input): Input {
  const { content } = input;
  const end = typeof content === 'string' ? content.indexOf('\0') : content.indexOf(0);
  return end < 0 ? input : { ...input, content: content.slice(0, end) };
}

/** What the document's `encoding()` says. A declaration of UTF-8 or UTF-16 always wins. */
export function reportedEncoding(
  source: Source,
  label: string | undefined,
  declared: string | undefined,
): string | null {
  if (declared !== undefined && /^utf-?(?:8|16)$/i.test(declared)) return declared;
  return typeof source === 'string' ? 'UTF-8' : (label ?? declared ?? null);
}
