import * as C from '../generated/layout.js';
import { addSibling, append, create, setAttribute } from './edits.js';
import { isDocument, Kind } from './kinds.js';
import { escapesOf, MarkupBuffer } from './markup-buffer.js';
import {
  BOOLEAN_ATTRIBUTES,
  Markup,
  quoted,
  TEXT_ESCAPES,
  VOID_ELEMENTS,
  wordsOf,
} from './markup.js';
import type { BareNode, BareTree, Doctype } from './tree.js';
import { chain } from './walk.js';

const BLOCKS = wordsOf(
  'address area base blockquote body caption center col colgroup dd dir div dl dt fieldset form ' +
    'frame frameset h1 h2 h3 h4 h5 h6 head hr html isindex legend li link menu meta noframes ' +
    'noscript ol optgroup option p param pre style table tbody td tfoot th thead title tr ul',
);
const URL_ATTRIBUTES = wordsOf('href action src');
const IN_XML_DOCUMENT = escapesOf(TEXT_ESCAPES);
const IN_HTML_DOCUMENT = escapesOf({ ...TEXT_ESCAPES, '\r': '\r' });

function escapeUrl(url: string): string {
  return url
    .replace(/^[ \t\r\n]+/, '')
    .replace(/[^\w\-.!~*'()@/:=?;#%&,+<>]/gu, encodeURIComponent);
}

function doctypeMarkup({ name, externalId, systemId }: Doctype): string {
  const system = systemId === null ? '' : ` ${quoted(systemId)}`;
  if (externalId !== null)
    return `<!DOCTYPE ${name ?? ''} PUBLIC ${quoted(externalId)}${system}>\n`;
  const isShown = systemId !== null && systemId !== 'about:legacy-compat';
  return `<!DOCTYPE ${name ?? ''}${isShown ? ` SYSTEM${system}` : ''}>\n`;
}

/** A node as HTML 4. */
export class HtmlMarkup extends Markup {
  readonly #escapes =
    this.tree.document.kind === Kind.html_document ? IN_HTML_DOCUMENT : IN_XML_DOCUMENT;

  /** In lower case, and empty for a name in a namespace, which HTML does not know. */
  #htmlName(node: number): string {
    return this.heap.word(node + C.NODE_NAMESPACE) === 0 ? this.nameOf(node).toLowerCase() : '';
  }

  /** A new line beside a tag of `element`, where `neighbour` is no text and `within` no p or pre. */
  #breakLine(element: number, neighbour: number, within: number): void {
    if (this.settings.layout !== 'lines' || !BLOCKS.has(this.#htmlName(element))) return;
    const kind = this.kindOf(neighbour);
    if (kind === 0 || kind === Kind.text || kind === Kind.entity_ref) return;
    if (/^[^p]/.test(this.nameOf(within))) this.out.ascii('\n');
  }

  /** The first or last child, of an element that has several. */
  #outerChild(element: number, field: number): number {
    const { heap } = this;
    const isOnly = heap.word(element + C.NODE_FIRST) === heap.word(element + C.NODE_LAST);
    return isOnly ? 0 : heap.word(element + field);
  }

  enter(node: number, kind: number): boolean {
    const { heap, out } = this;
    if (kind === Kind.element) {
      this.openTag(node, ' ');
      for (const at of chain(heap, heap.word(node + C.NODE_ATTRIBUTES))) this.#attribute(at);
      out.ascii('>');
      if (VOID_ELEMENTS.has(this.#htmlName(node))) return false;
      this.#breakLine(node, this.#outerChild(node, C.NODE_FIRST), node);
    } else if (kind === Kind.text || kind === Kind.cdata) {
      const parent = this.nameOf(heap.word(node + C.NODE_PARENT));
      const isRaw = kind === Kind.cdata || /^(?:script|style)$/i.test(parent);
      out.string(node + C.NODE_CONTENT, isRaw ? undefined : this.#escapes);
    } else if (kind === Kind.comment || kind === Kind.entity_ref) {
      this.plainLeaf(node, kind);
    } else if (kind === Kind.pi) {
      const data = this.contentOf(node);
      out.text(`<?${this.nameOf(node)}${data === undefined ? '' : ` ${data}`}>`);
    } else if (kind === Kind.attribute) {
      this.#attribute(node);
    } else if (isDocument(kind) && this.tree.doctype) {
      out.text(doctypeMarkup(this.tree.doctype));
    }
    return true;
  }

  leave(node: number, kind: number): void {
    if (isDocument(kind)) this.out.ascii('\n');
    if (kind !== Kind.element) return;
    const { heap } = this;
    const name = this.#htmlName(node);
    if (!VOID_ELEMENTS.has(name) && (name !== 'li' || heap.word(node + C.NODE_FIRST) !== 0)) {
      this.#breakLine(node, this.#outerChild(node, C.NODE_LAST), node);
      this.endTag(node);
    }
    this.#breakLine(node, heap.word(node + C.NODE_NEXT), heap.word(node + C.NODE_PARENT));
  }

  #attribute(attribute: number): void {
    const { heap, out } = this;
    out.ascii(' ');
    this.qualifiedName(attribute);
    const pieces = chain(heap, heap.word(attribute + C.NODE_FIRST));
    if (pieces.length === 0 || BOOLEAN_ATTRIBUTES.has(this.nameOf(attribute).toLowerCase())) return;
    const value = new MarkupBuffer(heap);
    for (const piece of pieces) {
      if (this.kindOf(piece) === Kind.text) value.string(piece + C.NODE_CONTENT, this.#escapes);
      else value.text(`&${this.nameOf(piece)};`);
    }
    const name = this.#htmlName(attribute);
    const parent = heap.word(attribute + C.NODE_PARENT);
    const element = parent === 0 ? '' : this.#htmlName(parent);
    const isUrl =
      element !== '' && (URL_ATTRIBUTES.has(name) || (name === 'name' && element === 'a'));
    out.text(`=${quoted(isUrl ? escapeUrl(value.toString()) : value.toString())}`);
  }
}

const isNamed = (pattern: RegExp) => (node: BareNode) =>
  node.kind === Kind.element && pattern.test(node.name ?? '');

/** Makes the page's `meta` name `encoding`, as libxml2 does in the tree itself before it writes HTML. */
export function stateEncoding(tree: BareTree, encoding: string): void {
  if (encoding.toLowerCase() === 'html') return;
  const isHtml = isNamed(/^html$/i);
  const isMeta = isNamed(/^meta$/i);
  const outer = tree.document.children.find(isNamed(/^(?:html|head|meta)$/i));
  const found = outer && isHtml(outer) ? outer.children.find(isNamed(/^(?:head|meta)$/i)) : outer;
  const head = found && isMeta(found) ? found.parent : found;
  if (!head) return;

  const content = `text/html; charset=${encoding}`;
  const stated = head.children
    .filter(isMeta)
    .filter((meta) => meta.attribute('http-equiv')?.text.toLowerCase() === 'content-type')
    .find((meta) => meta.attribute('content'));
  if (stated) {
    const old = stated.attribute('content')?.text.toLowerCase();
    if (!old?.includes(encoding.toLowerCase())) setAttribute(stated, 'content', content);
  } else if (head !== tree.document) {
    const meta = create(tree, Kind.element, 'meta');
    setAttribute(meta, 'http-equiv', 'Content-Type');
    setAttribute(meta, 'content', content);
    const first = head.child(0);
    if (first) addSibling(first, meta, 'previous');
    else append(head, meta);
  }
}
