// Chooses the encoding of an output, and the label that tells a reader so.
import { XmlError } from '../base/errors.js';
import type { Detection } from './decoder.js';
import { htmlEncodingName } from './html.js';
import { encodingName } from './names.js';

export interface OutputEncoding {
  /** As `encoderFor` takes it. */
  readonly name: string;
  readonly label: string;
  readonly hasMark: boolean;
}

export const UTF_8: OutputEncoding = { name: 'utf-8', label: 'UTF-8', hasMark: false };

const isWide = (name: string): boolean => /^utf-(?:16|32)/.test(name);

/** `label` is kept as it is spelt, unless other readers would not know it. */
function labelled(label: string, named: string): OutputEncoding {
  const isUsual = named.startsWith('utf-')
    ? label.toLowerCase() === named
    : /^[a-z][\w.-]*$/i.test(label);
  return {
    name: /^utf-(?:16|32)$/.test(named) ? `${named}le` : named,
    label: isUsual ? label : named.toUpperCase(),
    hasMark: isWide(named),
  };
}

export function requestedEncoding(label: unknown): OutputEncoding {
  if (typeof label !== 'string') throw new TypeError('The option encoding must be a string');
  const named = encodingName(label);
  if (named === undefined) throw new XmlError(`Unsupported encoding ${JSON.stringify(label)}`);
  return labelled(label, named);
}

/** The encoding that a document was read from, unless its `stated` one has been changed since. */
export function ownEncoding(
  stated: string | undefined,
  detection: Detection | undefined,
  isHtml: boolean,
): OutputEncoding {
  const named = stated === undefined ? undefined : encodingName(stated);
  const own = stated !== undefined && named !== undefined ? labelled(stated, named) : undefined;
  const read = detection?.name;
  if (detection === undefined || read === undefined) return own ?? UTF_8;
  const agrees =
    own !== undefined &&
    (named === read ||
      named === read.replace(/(?<=\d)[bl]e$/, '') ||
      (isHtml && htmlEncodingName(own.label) === read));
  if (own && !agrees) return own;
  const hasMark = detection.markLength > 0;
  const label = own?.label ?? (hasMark ? read.replace(/[bl]e$/, '') : read).toUpperCase();
  return { name: read, label, hasMark };
}
