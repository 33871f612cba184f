import { Kind } from '../../engine/compat/kinds.js';
import { HtmlMarkup, stateEncoding } from '../../engine/compat/save/html.js';
import { SaveValues, xmlOf } from '../../engine/compat/save/xml.js';
import { quoted } from '../../engine/compat/markup.js';
import type { BareNode, BareTree } from '../../engine/compat/tree.js';
import { restrictionTo } from './encodings.js';
import { XMLSaveFlags as Save } from './flags.js';

/** The options of `toString` that both APIs have. */
export interface SaveSwitches {
  declaration?: unknown;
  format?: unknown;
  selfCloseEmpty?: unknown;
  whitespace?: unknown;
}

/** `type` is in lower case. */
export function saveFlags(options: SaveSwitches, type: unknown, given = 0): number {
  const flags =
    given |
    (options.declaration === false ? Save.XML_SAVE_NO_DECL : 0) |
    (options.format === true ? Save.XML_SAVE_FORMAT : 0) |
    (options.selfCloseEmpty === false ? Save.XML_SAVE_NO_EMPTY : 0) |
    (options.whitespace === true ? Save.XML_SAVE_WSNONSIG : 0);
  if (type === 'xml') return flags | Save.XML_SAVE_AS_XML;
  if (type === 'xhtml') return flags | Save.XML_SAVE_XHTML;
  if (type !== 'html') return flags;
  return flags | Save.XML_SAVE_AS_HTML | (flags & Save.XML_SAVE_FORMAT ? Save.XML_SAVE_XHTML : 0);
}

const XHTML_PUBLIC_ID = /^-\/\/W3C\/\/DTD XHTML 1\.0 (?:Strict|Frameset|Transitional)\/\/EN$/;
const XHTML_SYSTEM_ID =
  /^http:\/\/www\.w3\.org\/TR\/xhtml1\/DTD\/xhtml1-(?:strict|frameset|transitional)\.dtd$/;

function dialectOf(node: BareNode, flags: number): 'xml' | 'xhtml' | 'html' {
  const { document, doctype } = node.tree;
  const asksXhtml = (flags & Save.XML_SAVE_XHTML) !== 0;
  if (asksXhtml && node !== document) return 'xhtml';
  const isPage = document.kind === Kind.html_document && !(flags & Save.XML_SAVE_AS_XML);
  if (flags & Save.XML_SAVE_AS_HTML || (isPage && !asksXhtml)) return 'html';
  if (node !== document || !doctype || flags & Save.XML_SAVE_NO_XHTML)
    return asksXhtml ? 'xhtml' : 'xml';
  const isXhtml =
    XHTML_PUBLIC_ID.test(doctype.externalId ?? '') || XHTML_SYSTEM_ID.test(doctype.systemId ?? '');
  return isXhtml ? 'xhtml' : 'xml';
}

function declarationOf({ version, standalone }: BareTree, encoding: string): string {
  const alone = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  return `<?xml version=${quoted(version ?? '1.0')} encoding=${quoted(encoding)}${alone}?>\n`;
}

const LAYOUT_FLAGS = Save.XML_SAVE_FORMAT | Save.XML_SAVE_WSNONSIG | Save.XML_SAVE_NO_EMPTY;

/** As xmlSaveTree. It gives the empty string for an unknown encoding. */
export function save(node: BareNode, flags: number, encoding = 'UTF-8'): string {
  const restrict = restrictionTo(encoding);
  if (!restrict) return '';
  const { tree } = node;
  const isWhole = node === tree.document;
  const dialect = dialectOf(node, flags);
  if (dialect === 'html') {
    stateEncoding(tree, encoding);
    return restrict(new HtmlMarkup(node, (flags & Save.XML_SAVE_FORMAT) !== 0).write());
  }
  const own =
    (dialect === 'xhtml' ? Save.XML_SAVE_XHTML : 0) |
    (!isWhole && tree.encoding === null ? SaveValues.asAscii : 0);
  const markup = xmlOf(node, (flags & LAYOUT_FLAGS) | own, encoding);
  const isDeclared = isWhole && !(flags & Save.XML_SAVE_NO_DECL);
  return restrict(isDeclared ? declarationOf(tree, encoding) + markup : markup);
}
