// Reads the file that an include names, as XML or as text (XInclude 1.0, 4.2 and 4.3).
import { CODES as PARSER_CODES } from '../base/codes.js';
import { findForbiddenCharacter } from '../base/names.js';
import type { ResourceRequest, Source } from '../base/source.js';
import { decode } from '../encoding/decoder.js';
import type { Job } from '../engine/job.js';
import type { Input } from '../engine/parser.js';
import { XINCLUDE_CODES as CODES } from '../engine/xinclude/nodes.js';
import { Absent, Fault, ResourceError } from './markup.js';

export interface File {
  readonly url: string;
  readonly content: Source;
}

export function fetchFile(job: Job, url: string): File {
  const request: ResourceRequest = { url, kind: 'xinclude' };
  const fetched = job.fetch(request);
  if (fetched.status === 'found') return fetched;
  // A file that is on its way takes no fallback, which might ask for more files in vain.
  const Class = { pending: Fault, failed: ResourceError, missing: Absent }[fetched.status];
  const message = `Could not read the included file "${url}": ${fetched.reason}`;
  throw new (job.hasResolver ? Class : ResourceError)(
    CODES.noFallback,
    message,
    'resource',
    request,
  );
}

/** With no fallback, an encoding that we do not read is reported as in any other file. */
export function decodeXml(
  job: Job,
  { url, content: source }: File,
  hasFallback: boolean,
): Input | undefined {
  const { content, detection } = decode(source);
  if (hasFallback && detection.failure !== undefined) {
    const message = `The included file "${url}" is not in an encoding that is supported`;
    throw new ResourceError(PARSER_CODES.unsupportedEncoding, message);
  }
  return job.noteEncoding(detection, url) ? { url, content, detection } : undefined;
}

/** `undefined` if the bytes are not in that encoding. Without one, they are read as XML is. */
function textOf(source: Source, encoding: string | undefined): string | undefined {
  const { content, detection } = decode(source, encoding);
  if (detection.failure !== undefined && encoding !== undefined)
    throw new ResourceError(CODES.text, `Unsupported encoding "${encoding}"`);
  if (typeof content === 'string') return content;
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(content);
  } catch {
    return undefined;
  }
}

/** No media type says that a file is XML, so its declaration counts only if it is not UTF-8. */
export function readText({ url, content }: File, encoding: string | undefined): string {
  const text = textOf(content, encoding ?? 'UTF-8') ?? textOf(content, encoding);
  if (text === undefined) {
    const message = `"${url}" is not valid ${encoding ?? 'UTF-8'}: name its encoding in the attribute encoding`;
    throw new Fault(CODES.text, message);
  }
  const at = findForbiddenCharacter(text);
  if (at < 0) return text;
  throw new Fault(
    CODES.text,
    `"${url}" holds a character that XML does not allow, on line ${text.slice(0, at).split('\n').length}`,
  );
}
