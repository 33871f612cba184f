import { isBytes } from '../../base/source.js';
import { LIKE_2_9_8 } from '../../engine/compat/job.js';
import { BareNode } from '../../engine/compat/tree.js';
import * as later from '../libxmljs2/document.js';
import type { ParserOptions, SaveOptions } from '../libxmljs2/options.js';
import { callable, type Callable } from '../shared/callable.js';
import { listMethods } from '../shared/methods.js';
import { asText } from '../shared/text.js';
import { OLD_CLASSES } from './nodes.js';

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
  return later.readXml(OldDocument, checked(source), { ...orNone(options), xinclude: false });
}

export function parseHtml(source: Input, options?: ParserOptions): Document {
  return later.readHtml(OldDocument, 'fromHtml', checked(source), orNone(options), LIKE_2_9_8);
}

/** Adds no DOCTYPE, `html` or `body`. */
export function parseHtmlFragment(source: Input, options?: ParserOptions): Document {
  return later.readHtml(
    OldDocument,
    'fromHtmlFragment',
    checked(source),
    orNone(options),
    LIKE_2_9_8,
  );
}

class OldDocument extends later.Document {
  static override fromHtml = parseHtml;
  static override fromHtmlFragment = parseHtmlFragment;
  static override fromXml = parseXml;
  static override fromXmlString = parseXml;
  static override fromHtmlString = parseHtml;

  /** @internal */
  constructor(bare: BareNode);
  constructor(version?: string, encoding?: string);
  constructor(version?: unknown, encoding?: unknown) {
    super((version instanceof BareNode ? version : asText(version || '1.0')) as string);
    if (encoding) this.encoding(encoding as string);
    later.treeOfArgument(this).viewClasses = OLD_CLASSES;
  }

  /** It indents when it is given nothing, or `true`. */
  override toString(formatted: boolean | SaveOptions = true): string {
    return super.toString(
      typeof formatted === 'object' ? formatted : (formatted as unknown) === true,
    );
  }
}

listMethods(OldDocument, Object);

/** A document. Its memory is freed when neither it nor any of its nodes can be reached. */
export const Document: Callable<typeof OldDocument> = callable(OldDocument, 'Document');
export type Document = OldDocument;
