// Tells a tree from start to end, with entities expanded and without the marks of XInclude.
import { XML_NAMESPACE } from '../../base/namespaces.js';
import type { DocumentOwner } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { stringAt, textWithin } from './read.js';

/** The default namespace has the prefix ''. */
export type Declarations = readonly (readonly [prefix: string, namespace: string])[];

export interface Listener<Name> {
  /** Makes what stands for a name. It is asked about once for each. '' is for none. */
  name(namespace: string, prefix: string, localName: string, isAttribute: boolean): Name;
  /** The place of the element, comment, instruction or reference that comes next. */
  place(url: string | undefined, line: number, column: number): void;
  start(name: Name, declarations: Declarations | undefined): void;
  attribute(name: Name, value: string): void;
  end(): void;
  /** One stretch of text may come in several pieces. */
  text(value: string): void;
  comment(value: string): void;
  instruction(target: string, value: string): void;
  /** A reference to an entity whose text is not known. */
  unread(entity: string): void;
}

/** By the address of a namespace declaration, and then by that of a local name. */
type Names<Name> = Map<number, Map<number, Name>>;

function declarationsAt(heap: Heap, element: number): Declarations | undefined {
  let at = heap.word(element + C.NODE_DECLARATIONS);
  if (at === 0) return undefined;
  const all: [string, string][] = [];
  for (; at !== 0; at = heap.word(at + C.NAMESPACE_NEXT))
    all.push([
      stringAt(heap, at + C.NAMESPACE_PREFIX) ?? '',
      stringAt(heap, at + C.NAMESPACE_URI) ?? '',
    ]);
  return all;
}

class Recital<Name> {
  readonly #elements: Names<Name> = new Map();
  readonly #attributes: Names<Name> = new Map();
  /** Those of each open element. */
  readonly #scopes: (Declarations | undefined)[] = [[['xml', XML_NAMESPACE]]];
  #urlAddress = 0;
  #url: string | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly listener: Listener<Name>,
    private readonly top: number,
  ) {}

  /** An entity's tree is shared, and knows only the namespaces that it declares itself. */
  #nameInEntity(written: string, isAttribute: boolean): Name {
    const colon = written.indexOf(':');
    const prefix = written.slice(0, Math.max(colon, 0));
    const declared = this.#scopes.flatMap((each) => each ?? []);
    const namespace = declared.findLast(([each]) => each === prefix)?.[1];
    return namespace && (prefix || !isAttribute)
      ? this.listener.name(namespace, prefix, written.slice(colon + 1), isAttribute)
      : this.listener.name('', '', written, isAttribute);
  }

  #name(node: number, isAttribute: boolean, isInEntity: boolean): Name {
    const { heap } = this;
    const declaration = heap.word(node + C.NODE_NAMESPACE);
    const local = heap.word(node + C.NODE_NAME);
    if (isInEntity && declaration === 0)
      return this.#nameInEntity(heap.string(local) ?? '', isAttribute);
    const names = isAttribute ? this.#attributes : this.#elements;
    let known = names.get(declaration);
    if (!known) names.set(declaration, (known = new Map<number, Name>()));
    let name = known.get(local);
    if (name === undefined) {
      const part = (field: number): string =>
        declaration === 0 ? '' : (stringAt(heap, declaration + field) ?? '');
      const [namespace, prefix] = [part(C.NAMESPACE_URI), part(C.NAMESPACE_PREFIX)];
      name = this.listener.name(namespace, prefix, heap.string(local) ?? '', isAttribute);
      known.set(local, name);
    }
    return name;
  }

  #place(node: number): void {
    const { heap } = this;
    const address = heap.c.tree_url(node);
    if (address !== this.#urlAddress) this.#url = heap.string((this.#urlAddress = address));
    this.listener.place(this.#url, heap.word(node + C.NODE_LINE), heap.c.tree_column(node));
  }

  /** An element that is told alone brings along the namespaces of its ancestors. */
  #inherited(element: number): Declarations {
    const { heap } = this;
    const all: Declarations[] = [];
    for (let at = element; at !== 0; at = heap.word(at + C.NODE_PARENT))
      if (heap.word(at + C.NODE_KIND) === C.KIND_ELEMENT) all.push(declarationsAt(heap, at) ?? []);
    return [...new Map(all.reverse().flat())];
  }

  #start(element: number, isInEntity: boolean): void {
    const { heap, listener } = this;
    const declarations =
      element === this.top ? this.#inherited(element) : declarationsAt(heap, element);
    this.#scopes.push(declarations);
    listener.start(this.#name(element, false, isInEntity), declarations);
    let at = heap.word(element + C.NODE_ATTRIBUTES);
    for (; at !== 0; at = heap.word(at + C.NODE_NEXT))
      listener.attribute(this.#name(at, true, isInEntity), textWithin(heap, at));
  }

  /** The parser has bounded how deep entities nest and how far they expand. */
  #expand(reference: number): void {
    const { heap, listener } = this;
    const entity = heap.c.reference_entity(reference);
    const content = entity === 0 ? undefined : stringAt(heap, entity + C.ENTITY_CONTENT);
    if (entity !== 0 && heap.word(entity + C.NODE_FIRST) !== 0) this.children(entity, true);
    else if (content && heap.word(entity + C.ENTITY_KIND) === C.ENTITY_PREDEFINED)
      listener.text(content);
    else if (content !== '') listener.unread(stringAt(heap, reference + C.NODE_NAME) ?? '');
  }

  #enter(node: number, kind: number, isInEntity: boolean): void {
    const { heap, listener } = this;
    if (kind === C.KIND_TEXT || kind === C.KIND_CDATA) {
      listener.text(stringAt(heap, node + C.NODE_CONTENT) ?? '');
      return;
    }
    if (kind === C.KIND_DOCTYPE) return;
    // Whatever an entity holds keeps the place of the reference.
    if (!isInEntity) this.#place(node);
    if (kind === C.KIND_ELEMENT) this.#start(node, isInEntity);
    else if (kind === C.KIND_REFERENCE) this.#expand(node);
    else if (kind === C.KIND_COMMENT) listener.comment(stringAt(heap, node + C.NODE_CONTENT) ?? '');
    else if (kind === C.KIND_INSTRUCTION)
      listener.instruction(
        stringAt(heap, node + C.NODE_NAME) ?? '',
        stringAt(heap, node + C.NODE_CONTENT) ?? '',
      );
  }

  subtree(top: number, isInEntity: boolean): void {
    const { heap } = this;
    for (let node = top; ;) {
      let kind = heap.word(node + C.NODE_KIND);
      this.#enter(node, kind, isInEntity);
      let next = kind === C.KIND_ELEMENT ? heap.word(node + C.NODE_FIRST) : 0;
      for (; next === 0; node = heap.word(node + C.NODE_PARENT), kind = C.KIND_ELEMENT) {
        if (kind === C.KIND_ELEMENT) {
          this.#scopes.pop();
          this.listener.end();
        }
        if (node === top) return;
        next = heap.word(node + C.NODE_NEXT);
      }
      node = next;
    }
  }

  children(parent: number, isInEntity: boolean): void {
    const { heap } = this;
    for (let at = heap.word(parent + C.NODE_FIRST); at !== 0; at = heap.word(at + C.NODE_NEXT))
      this.subtree(at, isInEntity);
  }
}

/** Tells the document or element at `top`, which a `Check` was given. It changes nothing. */
export function recite<Name>(owner: DocumentOwner, top: number, listener: Listener<Name>): void {
  const recital = new Recital(owner.heap, listener, top);
  if (top === owner.address) recital.children(top, false);
  else recital.subtree(top, false);
}

/** The path of the element at `top`, or `undefined` for the document. */
export function pathOfTop({ heap, address }: DocumentOwner, top: number): string | undefined {
  return top === address ? undefined : heap.takeString(heap.c.node_path(top));
}

/** The location of the document itself. */
export function documentUrl({ heap, address }: DocumentOwner): string | undefined {
  return heap.string(heap.c.tree_url(address));
}
