// HTML as libxml2 2.9 wrote it. Later versions follow HTML5, and differ in lists, URLs and `meta`.
import { addressOf } from '../../document-owner.js';
import type { Heap } from '../../heap.js';
import * as C from '../../generated/layout.js';
import { addSibling, append, create, setAttribute } from '../edits.js';
import { isDocument, Kind } from '../kinds.js';
import { escapesOf, MarkupBuffer, type Escapes } from './buffer.js';
import { quoted, TEXT_ESCAPES, VALUE_ESCAPES } from '../markup.js';
import type { BareNode, BareTree, Doctype } from '../tree.js';
import { chain, walk, type Visitor } from '../walk.js';

const IN_VALUE = escapesOf(VALUE_ESCAPES);

const wordsOf = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const VOID_ELEMENTS = wordsOf(
  'area base basefont br col frame hr img input isindex link meta param',
);
const BOOLEAN_ATTRIBUTES = wordsOf(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);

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
export class HtmlMarkup implements Visitor {
  private readonly heap: Heap;
  private readonly tree: BareTree;
  private readonly out: MarkupBuffer;
  readonly #escapes: Escapes;

  constructor(
    private readonly top: BareNode,
    private readonly breaksLines: boolean,
  ) {
    this.tree = top.tree;
    this.heap = top.tree.heap;
    this.out = new MarkupBuffer(this.heap);
    this.#escapes =
      this.tree.document.kind === Kind.html_document ? IN_HTML_DOCUMENT : IN_XML_DOCUMENT;
  }

  write(): string {
    walk(this.heap, addressOf(this.top), this);
    return this.out.toString();
  }

  /** 0 for no node. */
  private kindOf(node: number): number {
    return node === 0 ? 0 : this.heap.word(node + C.NODE_KIND);
  }

  private nameOf(node: number): string {
    return node === 0 ? '' : this.tree.owner.names.localName(node);
  }

  private contentOf(node: number): string | undefined {
    return this.heap.string(this.heap.word(node + C.NODE_CONTENT));
  }

  private qualifiedName(node: number): void {
    const namespace = this.heap.word(node + C.NODE_NAMESPACE);
    if (namespace !== 0 && this.heap.word(namespace + C.NAMESPACE_PREFIX) !== 0) {
      this.out.string(namespace + C.NAMESPACE_PREFIX);
      this.out.ascii(':');
    }
    this.out.string(node + C.NODE_NAME);
  }

  /** The name and the declarations. */
  private openTag(element: number): void {
    const { heap, out } = this;
    out.ascii('<');
    this.qualifiedName(element);
    let namespace = heap.word(element + C.NODE_DECLARATIONS);
    for (; namespace !== 0; namespace = heap.word(namespace + C.NAMESPACE_NEXT)) {
      out.ascii(heap.word(namespace + C.NAMESPACE_PREFIX) === 0 ? ' xmlns' : ' xmlns:');
      out.string(namespace + C.NAMESPACE_PREFIX);
      out.ascii('="');
      out.string(namespace + C.NAMESPACE_URI, IN_VALUE);
      out.ascii('"');
    }
  }

  private endTag(element: number): void {
    this.out.ascii('</');
    this.qualifiedName(element);
    this.out.ascii('>');
  }

  /** A comment or an entity reference. */
  private plainLeaf(node: number, kind: number): void {
    const isComment = kind === Kind.comment;
    if (isComment && this.heap.word(node + C.NODE_CONTENT) === 0) return;
    this.out.ascii(isComment ? '<!--' : '&');
    this.out.string(node + (isComment ? C.NODE_CONTENT : C.NODE_NAME));
    this.out.ascii(isComment ? '-->' : ';');
  }

  /** In lower case, and empty for a name in a namespace, which HTML does not know. */
  #htmlName(node: number): string {
    return this.heap.word(node + C.NODE_NAMESPACE) === 0 ? this.nameOf(node).toLowerCase() : '';
  }

  /** A new line beside a tag of `element`, where `neighbour` is no text and `within` no p or pre. */
  #breakLine(element: number, neighbour: number, within: number): void {
    if (!this.breaksLines || !BLOCKS.has(this.#htmlName(element))) return;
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
      this.openTag(node);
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
