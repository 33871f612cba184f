import { isBytes } from '../../base/source.js';
import { LIKE_2_9_8 } from '../../engine/compat/job.js';
import { BareNode } from '../../engine/compat/tree.js';
import * as later from '../libxmljs2/document.js';
import { flagsOfSaveOptions, type ParserOptions, type SaveOptions } from '../libxmljs2/options.js';
import { callable, type Maker } from '../shared/callable.js';
import { XMLSaveFlags } from '../shared/flags.js';
import { listMethods } from '../shared/methods.js';
import { save } from '../shared/save.js';
import { asText } from '../shared/text.js';
import { OLD_CLASSES } from './nodes.js';
import type { DocumentBase } from './types.js';

type Input = string | Uint8Array;

function checked(source: unknown): Input {
  if (typeof source === 'string' || isBytes(source)) return source;
  throw new Error('XML must be a string or buffer');
}

/** Any false value stands for no options. */
const orNone = (options: unknown): ParserOptions => options || {};

/**
 * It expands no XInclude.
 * @throws the last error of a document that is not well-formed, unless `recover` is set.
 */
export function parseXml(source: Input, options?: ParserOptions): Document {
  return later.readXml(OldClass, checked(source), { ...orNone(options), xinclude: false });
}

export function parseHtml(source: Input, options?: ParserOptions): Document {
  return later.readHtml(OldClass, 'fromHtml', checked(source), orNone(options), LIKE_2_9_8);
}

/** Adds no DOCTYPE, `html` or `body`. */
export function parseHtmlFragment(source: Input, options?: ParserOptions): Document {
  return later.readHtml(OldClass, 'fromHtmlFragment', checked(source), orNone(options), LIKE_2_9_8);
}

class OldDocument extends later.Document {
  constructor(version?: unknown, encoding?: unknown) {
    super((version instanceof BareNode ? version : asText(version || '1.0')) as string);
    if (encoding) this.encoding(encoding as string);
    later.treeOfArgument(this).viewClasses = OLD_CLASSES;
  }

  /** It indents when it is given nothing, or `true`. */
  override toString(formatted: boolean | SaveOptions = true): string {
    if (typeof formatted !== 'object') return super.toString((formatted as unknown) === true);
    const flags = flagsOfSaveOptions(formatted);
    if (!(flags & XMLSaveFlags.XML_SAVE_XHTML)) return super.toString(formatted);
    // Here the DOCTYPE does not overrule `type: 'xhtml'`.
    const { document } = later.treeOfArgument(this);
    return save(document, flags | XMLSaveFlags.XML_SAVE_NO_XHTML, formatted.encoding);
  }
}

listMethods(OldDocument, Object);

const OldClass = OldDocument as unknown as new (bare: BareNode) => Document;

const PARSERS = {
  fromHtml: parseHtml,
  fromHtmlFragment: parseHtmlFragment,
  fromXml: parseXml,
  fromXmlString: parseXml,
  fromHtmlString: parseHtml,
};

/** A document. Its memory is freed when neither it nor any of its nodes can be reached. */
export const Document = Object.assign(
  callable(OldDocument, 'Document'),
  PARSERS,
) as unknown as Maker<[version?: string | number, encoding?: string], Document> & typeof PARSERS;
export interface Document extends DocumentBase {
  /** What parsing recovered from. Only a parsed document has it. */
  errors: later.SyntaxError[];
}
