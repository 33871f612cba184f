import { isBytes } from '../../base/source.js';
import type { BareTree } from '../../engine/compat/tree.js';
import type { RawError } from '../../engine/findings.js';
import { errorOf } from '../shared/errors.js';
import { HTMLParseFlags as Html, XMLParseFlags as Xml } from '../shared/flags.js';
import { parseHtmlPage, parseXmlTree } from '../shared/parse.js';
import { stringOf } from './strings.js';
import {
  DEFAULT_HTML_PARSE_OPTIONS,
  DEFAULT_XML_PARSE_OPTIONS,
  XMLStructuredError,
  type HTMLParseOptions,
  type XMLParseOptions,
  type XMLStructuredErrorData,
} from './types.js';

export interface Loaded {
  tree: BareTree;
  errors: XMLStructuredError[];
  flags: number;
}

export const union = (flags: readonly number[] = []): number => flags.reduce((a, b) => a | b, 0);

/** Each bit, with the options that decide it, and the value of each that sets it. The first that is given wins. */
const SWITCHES: readonly (readonly [number, Partial<Record<keyof XMLParseOptions, boolean>>])[] = [
  [Xml.XML_PARSE_NOCDATA, { cdata: false, nocdata: true, preserveCDATA: false }],
  [Xml.XML_PARSE_NOENT, { noent: true, replaceEntities: true }],
  [Xml.XML_PARSE_NOBLANKS, { blanks: false, noblanks: true, preserveWhitespace: false }],
  [Xml.XML_PARSE_DTDVALID, { dtdvalid: true, validateEntities: true }],
  [Xml.XML_PARSE_DTDATTR, { dtdattr: true, preserveWhitespace: true }],
];

function xmlFlags(options: XMLParseOptions): number {
  const given = options as Record<string, unknown>;
  let flags = union(DEFAULT_XML_PARSE_OPTIONS.flags) | union(options.flags);
  if (options.recover === true) flags |= Xml.XML_PARSE_RECOVER;
  for (const [bit, names] of SWITCHES) {
    const decisive = Object.entries(names).find(([name]) => given[name] !== undefined);
    if (decisive) flags = given[decisive[0]] === decisive[1] ? flags | bit : flags & ~bit;
  }
  return flags;
}

/** A document without a location has the empty one. */
export function listedError(raw: RawError): XMLStructuredError {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- as libxmljs types it
  return errorOf({ ...raw, url: raw.url ?? '' }) as XMLStructuredError;
}

function thrownError(raw: RawError): Error {
  const { line = 0, column = 0, url: file = '' } = raw;
  const message = `${raw.message.trim()} (Line: ${line}, Column: ${column})`;
  return new XMLStructuredError({ ...raw, line, column, file, message } as XMLStructuredErrorData);
}

function firstOf(...texts: (string | undefined)[]): string | undefined {
  const first = texts.find(Boolean);
  return first && stringOf(first, 'option');
}

const sourceOf = (given: unknown): string | Uint8Array =>
  isBytes(given) ? given : stringOf(given, 'source, unless it is a Buffer,');

/** The asynchronous call has another option for the base, and another form of error. */
export function loadXml(
  source: string | Uint8Array,
  options: XMLParseOptions,
  isAsync = false,
): Loaded {
  const flags = xmlFlags(options);
  const base = isAsync ? 'url' : 'baseUrl';
  const encoding = firstOf(options.encoding) ?? (isAsync ? '' : undefined);
  const given = sourceOf(source);
  // It hands over a string as UTF-8, and says so only if it has no other encoding to pass on.
  const input = encoding !== undefined && typeof given === 'string' ? Buffer.from(given) : given;
  const { tree, errors } = parseXmlTree(input, {
    // Nothing in libxmljs expands XInclude.
    flags: flags & ~Xml.XML_PARSE_XINCLUDE,
    url: firstOf(options[base], DEFAULT_XML_PARSE_OPTIONS[base]),
    encoding,
    failure: isAsync ? listedError : thrownError,
  });
  return { tree, errors: errors.map(listedError), flags };
}

export function loadHtml(
  source: string | Uint8Array,
  options: HTMLParseOptions,
  isAsync = false,
): Loaded {
  const flags =
    union(DEFAULT_HTML_PARSE_OPTIONS.flags) |
    union(options.flags) |
    (options.implied === false ? Html.HTML_PARSE_NOIMPLIED : 0) |
    (options.doctype === false ? Html.HTML_PARSE_NODEFDTD : 0);
  const { tree, errors } = parseHtmlPage(sourceOf(source), {
    flags,
    url: firstOf(options.url, DEFAULT_HTML_PARSE_OPTIONS.url),
    encoding: firstOf(
      options.encoding,
      typeof source === 'string' && !isAsync ? 'UTF-8' : undefined,
    ),
    failure: listedError,
  });
  return { tree, errors: errors.map(listedError), flags: 0 };
}
