// Finds the encoding of HTML much as a browser does, but takes undeclared UTF-8 for what it is.
import type { Source } from '../base/source.js';
import { decode, type Detection } from './decoder.js';
import { encodingName } from './names.js';
import { transcoder } from './transcode.js';

/** Browsers look at 1,024 bytes first, but start again when they meet a later `<meta>`. */
const SEARCHED_BYTES = 65536;

/** The first two alternatives pass over what only looks like a `<meta>`. */
const META =
  /<!--[^]*?(?:-->|$)|<(script|style|title|textarea)\b[^]*?(?:<\/\1|$)|<meta[\s/]((?:"[^"]*"|'[^']*'|[^>"'])*)/gi;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

const AS_BROWSERS_READ: Partial<Record<string, string>> = {
  'us-ascii': 'windows-1252',
  'iso-8859-1': 'windows-1252',
  'iso-8859-9': 'windows-1254',
  'iso-8859-11': 'windows-874',
};

/** What a label means in a `<meta>`. One that could be read as ASCII is not in UTF-16. */
export function htmlEncodingName(label: string): string | undefined {
  const name = encodingName(label);
  return name?.startsWith('utf-') ? 'utf-8' : (AS_BROWSERS_READ[name ?? ''] ?? name);
}

function charsetIn(start: string): string | undefined {
  for (const [, , attributes = ''] of start.matchAll(META)) {
    const values = new Map<string, string>();
    for (const [, name = '', double, single, bare] of [...attributes.matchAll(ATTRIBUTE)].reverse())
      values.set(name.toLowerCase(), double ?? single ?? bare ?? '');
    const header =
      values.get('http-equiv')?.toLowerCase() === 'content-type' ? values.get('content') : '';
    const label = values.get('charset') ?? /charset\s*=[\s"']*([^\s;"']+)/i.exec(header ?? '')?.[1];
    const spelt = /[\w.:-]+/.exec(label ?? '')?.[0];
    if (spelt) return spelt;
  }
  return undefined;
}

/** What the `<meta>` says, unless the page was read as something else. */
export function statedHtmlEncoding({ name, declared }: Detection): string | undefined {
  if (declared === undefined || name === undefined) return declared;
  const agrees =
    htmlEncodingName(declared) === name && !/^utf-(?!8)/.test(encodingName(declared) ?? '');
  return agrees ? declared : name.toUpperCase();
}

const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
const strict = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });

function isUtf8(bytes: Uint8Array): boolean {
  try {
    strict.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export interface DecodedHtml {
  /** Well-formed text, or valid UTF-8. */
  readonly content: Source;
  readonly detection: Detection;
  readonly warnings: readonly string[];
}

/** The order is a byte-order mark, `override`, a `<meta>`, an XML declaration, UTF-8, windows-1252. */
export function decodeHtml(source: Source, override?: string): DecodedHtml {
  if (typeof source === 'string') {
    const markLength = source.startsWith('\ufeff') ? 1 : 0;
    const declared = charsetIn(source.slice(0, SEARCHED_BYTES));
    const detection = { name: undefined, declared, markLength };
    return { content: source.slice(markLength).toWellFormed(), detection, warnings: [] };
  }
  const start = decode(source.subarray(0, SEARCHED_BYTES), override);
  const { name: found = 'utf-8', markLength, failure } = start.detection;
  const declared =
    charsetIn(lenient.decode(start.content as Uint8Array)) ?? start.detection.declared;
  if (failure !== undefined && (override !== undefined || declared === undefined))
    return { content: '', detection: start.detection, warnings: [] };

  const warnings: string[] = [];
  const isProven = override !== undefined || markLength > 0 || /^utf-(?!8)/.test(found);
  let name = isProven ? found : declared && htmlEncodingName(declared);
  if (!name) {
    name = isUtf8(source) ? 'utf-8' : 'windows-1252';
    if (declared) warnings.push(`Unsupported encoding "${declared}": read as ${name} instead`);
  }
  const detection = { name, declared, markLength };
  const content = transcoder(name)(source.subarray(markLength), true);
  if (isUtf8(content)) return { content, detection, warnings };
  warnings.push(
    `Some bytes are not valid ${name.toUpperCase()}, and were read as U+FFFD: the option encoding overrides it`,
  );
  return { content: lenient.decode(content), detection, warnings };
}
