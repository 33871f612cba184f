// Builds the data model from what is told of a tree.
import type { DocumentOwner } from '../../engine/document-owner.js';
import { allDeclarations } from '../../engine/tree/declarations.js';
import {
  documentUrl,
  pathOfTop,
  recite,
  type Declarations,
  type Listener,
} from '../../engine/tree/recital.js';
import {
  NO_NAME,
  NODE,
  plainName,
  Tree,
  UNASKED,
  XNode,
  type NameCodes,
  type NodeKind,
  type NodeName,
} from './node.js';

export class TreeBuilder implements Listener<NodeName> {
  /** The references to entities whose text is not known, which is missing from the tree. */
  readonly gaps: { entity: string; parent: XNode }[] = [];
  readonly #tree: Tree;
  #parent: XNode;
  /** The latest child of `#parent`. */
  #last: XNode | undefined;
  #url: string | undefined;
  #line = 0;
  #column = 0;

  constructor(
    private readonly codes: NameCodes,
    url: string | undefined,
  ) {
    this.#tree = new Tree(url, codes.count);
    this.#parent = new XNode(NODE.document, NO_NAME, '', undefined, this.#tree, 0);
    this.#parent.url = this.#url = url;
    this.#tree.nodes.push(this.#parent);
  }

  name(namespace: string, prefix: string, localName: string, isAttribute: boolean): NodeName {
    const qualified = prefix ? `${prefix}:${localName}` : localName;
    const code = this.codes.find(namespace, localName, isAttribute);
    return { namespace, prefix, localName, qualified, code };
  }

  place(url: string | undefined, line: number, column: number): void {
    this.#url = url;
    this.#line = line;
    this.#column = column;
  }

  #add(kind: NodeKind, name: NodeName, value: string): XNode {
    const { nodes, named } = this.#tree;
    const node = new XNode(kind, name, value, this.#parent, this.#tree, nodes.length);
    nodes.push(node);
    if (name.code !== UNASKED) (named[name.code] ??= []).push(node);
    return node;
  }

  #addChild(kind: NodeKind, name: NodeName, value: string): XNode {
    const node = this.#add(kind, name, value);
    node.previous = this.#last;
    node.url = this.#url;
    node.line = this.#line;
    node.column = this.#column;
    return (this.#last = node);
  }

  start(name: NodeName, declarations: Declarations | undefined): void {
    this.#parent = this.#addChild(NODE.element, name, '');
    this.#parent.declarations = declarations;
    this.#last = undefined;
  }

  attribute(name: NodeName, value: string): void {
    this.#add(NODE.attribute, name, value);
    this.#parent.content++;
  }

  end(): void {
    const element = (this.#last = this.#parent);
    element.end = this.#tree.nodes.length - 1;
    this.#parent = element.parent ?? element;
  }

  text(value: string): void {
    if (this.#last?.kind === NODE.text) this.#last.value += value;
    else if (value !== '') this.#addChild(NODE.text, NO_NAME, value);
  }

  comment(value: string): void {
    this.#addChild(NODE.comment, NO_NAME, value);
  }

  instruction(target: string, value: string): void {
    this.#addChild(NODE.instruction, plainName(target), value);
  }

  unread(entity: string): void {
    this.gaps.push({ entity, parent: this.#parent });
  }

  #copyElement(element: XNode): void {
    const rename = ({ name, kind }: XNode): NodeName =>
      this.name(name.namespace, name.prefix, name.localName, kind === NODE.attribute);
    this.start(rename(element), element.declarations);
    for (const each of element.attributes) this.attribute(rename(each), each.value);
    for (const each of element.children) this.copy(each);
    this.end();
  }

  /** Adds a copy of a node that can be a child, or of a document's children. */
  copy(node: XNode): void {
    const { kind, name, value } = node;
    if (kind === NODE.document) for (const each of node.children) this.copy(each);
    else if (kind === NODE.element) this.#copyElement(node);
    else if (kind === NODE.comment) this.comment(value);
    else if (kind === NODE.instruction) this.instruction(name.localName, value);
    else this.text(value);
  }

  /** The document node. */
  finish(): XNode {
    this.end();
    return this.#tree.root;
  }
}

/** By the names of an element and of its attribute. The first declaration counts. */
function attributeTypes(owner: DocumentOwner): Map<string, string> {
  const types = new Map<string, string>();
  for (const each of allDeclarations(owner).reverse())
    if (each.type === 'attribute-declaration')
      types.set(`${each.element} ${each.name}`, each.valueType);
  return types;
}

export interface Copy {
  readonly root: XNode;
  readonly gaps: TreeBuilder['gaps'];
}

/**
 * Copies the document or element at `top`. A DTD may be large, so it is read only when an
 * attribute's type is asked for, unless the copy `outlives` the owner.
 */
export function copyTree(
  owner: DocumentOwner,
  top: number,
  codes: NameCodes,
  outlives: boolean,
): Copy {
  const builder = new TreeBuilder(codes, documentUrl(owner));
  recite(owner, top, builder);
  const root = builder.finish();
  root.tree.origin = pathOfTop(owner, top);
  let types = outlives ? attributeTypes(owner) : undefined;
  root.tree.declaredType = ({ parent, name }) =>
    (types ??= attributeTypes(owner)).get(`${parent?.name.qualified ?? ''} ${name.qualified}`);
  return { root, gaps: builder.gaps };
}
