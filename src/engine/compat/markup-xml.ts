import * as C from '../generated/layout.js';
import { Job } from '../job.js';
import { isDocument, Kind } from './kinds.js';
import { escapesOf, MarkupBuffer } from './markup-buffer.js';
import { IN_VALUE, Markup, TEXT_ESCAPES, withHexReferences } from './markup.js';

const IN_TEXT = escapesOf(TEXT_ESCAPES);
const DEEPEST_INDENT = 30;

/** A node as XML. A document comes without its declaration. */
export class XmlMarkup extends Markup {
  #level = 0;
  /** The outermost element with text among its children. Nothing within it is indented. */
  #mixed = 0;

  protected get isIndenting(): boolean {
    return this.settings.layout === 'lines' && this.#mixed === 0;
  }

  protected indentation(extra = 0): string {
    return '  '.repeat(Math.min(this.#level + extra, DEEPEST_INDENT));
  }

  /** The whitespace inside a tag. */
  protected gap(extra: number, otherwise = ''): string {
    return this.settings.layout === 'tags' ? `\n${'  '.repeat(this.#level + extra)}` : otherwise;
  }

  protected isIndented(kind: number): boolean {
    return kind === Kind.element || kind === Kind.comment || kind === Kind.pi;
  }

  protected stopsIndenting(kind: number): boolean {
    return kind === Kind.text || kind === Kind.cdata || kind === Kind.entity_ref;
  }

  enter(node: number, kind: number): boolean {
    const { out } = this;
    if (this.isIndenting && this.isIndented(kind)) out.ascii(this.indentation());
    if (kind === Kind.element) this.#element(node);
    else if (kind === Kind.text) out.string(node + C.NODE_CONTENT, IN_TEXT);
    else if (kind === Kind.comment || kind === Kind.entity_ref) this.plainLeaf(node, kind);
    else if (kind === Kind.attribute) this.attribute(node);
    else if (kind === Kind.cdata)
      out.text(`<![CDATA[${this.contentOf(node)?.replaceAll(']]>', ']]]]><![CDATA[>') ?? ''}]]>`);
    else if (kind === Kind.pi) this.#instruction(node);
    else if (kind >= Kind.dtd && kind <= Kind.entity_decl) this.#declaration(node);
    return true;
  }

  leave(node: number, kind: number): void {
    if (kind === Kind.element && this.heap.word(node + C.NODE_FIRST) !== 0) {
      this.#level--;
      if (this.isIndenting) this.out.ascii(this.indentation());
      this.endTag(node, this.tagGap(0));
      if (this.#mixed === node) this.#mixed = 0;
    }
    if (node === this.top || kind >= Kind.xinclude_start) return;
    if (this.isIndenting || (this.#level === 0 && isDocument(this.kindOf(this.top))))
      this.out.ascii('\n');
  }

  protected tagGap(extra: number): string {
    return this.gap(extra);
  }

  #element(element: number): void {
    const { heap } = this;
    const first = heap.word(element + C.NODE_FIRST);
    this.openTag(element, this.gap(2, ' '));
    this.attributes(element);
    if (first === 0) {
      this.endEmpty(element);
      return;
    }
    this.endStartTag(element);
    for (let child = first; this.isIndenting && child !== 0; child = heap.word(child + C.NODE_NEXT))
      if (this.stopsIndenting(this.kindOf(child))) this.#mixed = element;
    if (this.isIndenting) this.out.ascii('\n');
    this.#level++;
  }

  protected attributes(element: number): void {
    const { heap } = this;
    for (
      let at = heap.word(element + C.NODE_ATTRIBUTES);
      at !== 0;
      at = heap.word(at + C.NODE_NEXT)
    )
      this.attribute(at);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- XHTML needs it
  protected endStartTag(_element: number): void {
    this.out.ascii(`${this.tagGap(1)}>`);
  }

  protected endEmpty(element: number): void {
    if (!this.settings.expandsEmpty) {
      this.out.ascii(`${this.gap(0)}/>`);
      return;
    }
    this.endStartTag(element);
    this.endTag(element, this.gap(0));
  }

  protected attribute(attribute: number): void {
    this.out.ascii(this.gap(2, ' '));
    this.qualifiedName(attribute);
    this.value(attribute);
  }

  /** With its equals sign and quotes. */
  protected value(attribute: number): void {
    const { heap, settings } = this;
    const out = settings.asciiAttributes ? new MarkupBuffer(heap) : this.out;
    out.ascii('="');
    for (let at = heap.word(attribute + C.NODE_FIRST); at !== 0; at = heap.word(at + C.NODE_NEXT)) {
      if (this.kindOf(at) === Kind.text) out.string(at + C.NODE_CONTENT, IN_VALUE);
      else if (!settings.expandsEntities) out.text(`&${this.nameOf(at)};`);
      else
        out.text(
          this.tree.nodeAt(at).text.replace(/[<&"]/g, (c) => IN_VALUE[c.charCodeAt(0)] ?? c),
        );
    }
    out.ascii('"');
    if (out !== this.out) this.out.ascii(withHexReferences(out.toString()));
  }

  #instruction(node: number): void {
    const data = this.contentOf(node);
    const gap = this.tagGap(0) || (data === undefined ? '' : ' ');
    this.out.text(`<?${this.nameOf(node)}${gap}${data ?? ''}?>`);
  }

  #declaration(node: number): void {
    const { heap } = this;
    this.out.text(new Job().run(heap, () => heap.takeString(heap.c.compat_declaration(node))));
  }
}
