import * as C from '../generated/layout.js';
import { isDocument, Kind } from './kinds.js';
import { XmlMarkup } from './markup-xml.js';
import { BOOLEAN_ATTRIBUTES, VOID_ELEMENTS, wordsOf } from './markup.js';

const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
const NAMED_BY_ID = wordsOf('a p div img map applet form frame iframe');

/** A node as XML that follows the compatibility guidelines of XHTML 1.0, appendix C. */
export class XhtmlMarkup extends XmlMarkup {
  protected override isIndented(kind: number): boolean {
    return kind === Kind.element;
  }

  protected override stopsIndenting(kind: number): boolean {
    return kind === Kind.text || kind === Kind.entity_ref;
  }

  protected override tagGap(): string {
    return '';
  }

  protected override attributes(address: number): void {
    const element = this.tree.nodeAt(address);
    const { name = '', namespace } = element;
    if (name === 'html' && !namespace && element.declarations.length === 0)
      this.out.ascii(` xmlns="${XHTML_NAMESPACE}"`);
    super.attributes(address);

    const find = (localName: string, prefix?: string): number | undefined =>
      element.attribute(localName, (found) => found.namespace?.prefix === prefix)?.address;
    const repeat = (from: number | undefined, unless: number | undefined, as: string): void => {
      if (from === undefined || unless !== undefined) return;
      this.out.ascii(` ${as}`);
      this.value(from);
    };
    if (NAMED_BY_ID.has(name)) repeat(find('name'), find('id'), 'id');
    repeat(find('lang'), find('lang', 'xml'), 'xml:lang');
    repeat(find('lang', 'xml'), find('lang'), 'lang');
  }

  protected override value(address: number): void {
    const { name = '', namespace, text } = this.tree.nodeAt(address);
    if (text === '' && !namespace && BOOLEAN_ATTRIBUTES.has(name.toLowerCase()))
      this.out.ascii(`="${name}"`);
    else super.value(address);
  }

  #lacksMeta(address: number): boolean {
    const { name, parent, tree } = this.tree.nodeAt(address);
    return (
      name === 'head' &&
      parent?.name === 'html' &&
      isDocument(parent.parent?.kind ?? 0) &&
      !tree
        .nodeAt(address)
        .children.some(
          (child) =>
            child.name === 'meta' &&
            child.attribute('http-equiv')?.text.toLowerCase() === 'content-type',
        )
    );
  }

  protected override endStartTag(element: number): void {
    this.out.ascii('>');
    if (!this.#lacksMeta(element)) return;
    const meta = `<meta http-equiv="Content-Type" content="text/html; charset=${this.settings.encoding}" />`;
    const end = this.heap.word(element + C.NODE_FIRST) === 0 ? '\n' : '';
    this.out.text(this.isIndenting ? `\n${this.indentation(1)}${meta}${end}` : meta);
  }

  protected override endEmpty(address: number): void {
    const { name = '', namespace } = this.tree.nodeAt(address);
    const isXhtml = !namespace || (namespace.prefix === null && namespace.href === XHTML_NAMESPACE);
    if (isXhtml && VOID_ELEMENTS.has(name)) {
      this.out.ascii(' />');
      return;
    }
    this.endStartTag(address);
    this.endTag(address);
  }
}
