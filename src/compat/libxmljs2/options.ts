import { HTMLParseFlags as Html, XMLParseFlags as Xml } from '../shared/flags.js';
import { saveFlags } from '../shared/save.js';

/** The options that take effect when true, and the bit of each. */
const WHEN_TRUE = Object.entries({
  recover: Xml.XML_PARSE_RECOVER,
  noent: Xml.XML_PARSE_NOENT,
  dtdload: Xml.XML_PARSE_DTDLOAD,
  dtdattr: Xml.XML_PARSE_DTDATTR,
  dtdvalid: Xml.XML_PARSE_DTDVALID,
  pedantic: Xml.XML_PARSE_PEDANTIC,
  noblanks: Xml.XML_PARSE_NOBLANKS,
  xinclude: Xml.XML_PARSE_XINCLUDE,
  nsclean: Xml.XML_PARSE_NSCLEAN,
  nocdata: Xml.XML_PARSE_NOCDATA,
  noxincnode: Xml.XML_PARSE_NOXINCNODE,
  old10: Xml.XML_PARSE_OLD10,
  nobasefix: Xml.XML_PARSE_NOBASEFIX,
  huge: Xml.XML_PARSE_HUGE,
  ignore_enc: Xml.XML_PARSE_IGNORE_ENC,
});

/** XML and HTML share their bits, so `doctype: false` is `dtdload` to the XML parser. */
const WHEN_FALSE = Object.entries({
  doctype: Html.HTML_PARSE_NODEFDTD,
  implied: Html.HTML_PARSE_NOIMPLIED,
  blanks: Xml.XML_PARSE_NOBLANKS,
  cdata: Xml.XML_PARSE_NOCDATA,
  xincnode: Xml.XML_PARSE_NOXINCNODE,
  basefix: Xml.XML_PARSE_NOBASEFIX,
});

export interface ParserOptions {
  /** Gives whatever tree there is of a document that is not well-formed. */
  recover?: boolean;
  /** Replaces references to entities with their content, and reads external entities from disk. */
  noent?: boolean;
  /** Reads the external DTD from disk. */
  dtdload?: boolean;
  /** Reads the DTD and adds its default attributes. */
  dtdattr?: unknown;
  /** Reads the DTD and validates against it. The faults go to `errors`. */
  dtdvalid?: boolean;
  pedantic?: boolean;
  /** Drops whitespace between elements, as does `blanks: false`. */
  noblanks?: boolean;
  blanks?: boolean;
  /** Makes text of CDATA sections, as does `cdata: false`. */
  nocdata?: boolean;
  cdata?: boolean;
  /** Drops declarations of namespaces that are in scope already. */
  nsclean?: boolean;
  /** Expands XInclude from disk. */
  xinclude?: boolean;
  /** Leaves no markers around what is included, as does `xincnode: false`. */
  noxincnode?: boolean;
  xincnode?: boolean;
  /** Adds no `xml:base` to what is included, as does `basefix: false`. */
  nobasefix?: boolean;
  basefix?: boolean;
  /** Takes names by the rules of XML 1.0 before its fifth edition. */
  old10?: boolean;
  /** Lifts the limit on depth. */
  huge?: boolean;
  /** Ignores the encoding that the document declares. */
  ignore_enc?: boolean;
  /** The encoding of a Buffer. */
  encoding?: string;
  /** The path or `file:` URL that references start from. Default: the working folder. */
  baseUrl?: string;
  /** For HTML, `false` adds no DOCTYPE. */
  doctype?: boolean;
  /** For HTML, `false` adds no `html` and `body`. */
  implied?: boolean;
  /** For HTML, both `doctype: false` and `implied: false`. */
  excludeImpliedElements?: boolean;
  /** This and the rest are accepted and change nothing. The network is never used. */
  nonet?: boolean;
  net?: boolean;
  noerror?: boolean;
  errors?: boolean;
  nowarning?: boolean;
  warnings?: boolean;
  sax1?: boolean;
  oldsax?: boolean;
  old?: boolean;
  nodict?: boolean;
  dict?: boolean;
  compact?: boolean;
  big_lines?: boolean;
}

export interface SaveOptions {
  /** `false` leaves out the XML declaration. */
  declaration?: boolean;
  /** Indents. */
  format?: boolean;
  /** `false` writes `<a></a>` for `<a/>`. */
  selfCloseEmpty?: boolean;
  /** Indents inside the tags, where it changes no content. */
  whitespace?: boolean;
  type?: 'xml' | 'html' | 'xhtml' | 'XML' | 'HTML' | 'XHTML';
  /** For a document: what it declares. Characters that the encoding lacks become references. */
  encoding?: 'HTML' | 'ASCII' | 'UTF-8' | 'UTF-16' | 'ISO-Latin-1' | 'ISO-8859-1';
}

/** @internal */
export function flagsOfParserOptions(options: ParserOptions): number {
  const given = options as Record<string, unknown>;
  let flags = 0;
  for (const [name, bit] of WHEN_TRUE) if (given[name]) flags |= bit;
  for (const [name, bit] of WHEN_FALSE) if (given[name] !== undefined && !given[name]) flags |= bit;
  return flags;
}

/** @internal */
export function flagsOfSaveOptions(options: SaveOptions | null): number {
  const type = String(options?.type);
  return saveFlags(options ?? {}, type === type.toUpperCase() ? type.toLowerCase() : type);
}
