/*
 * XPath's data model: a copy of a tree that cannot change, and lies in no heap.
 *
 * A tree keeps its nodes in one array in document order, with each element's attributes right after
 * it. So order is a comparison of two numbers, and a subtree is a range.
 */
import { XML_NAMESPACE } from '../../base/namespaces.js';
import type { Declarations } from '../../engine/tree/recital.js';

export const NODE = {
  document: 0,
  element: 1,
  attribute: 2,
  text: 3,
  comment: 4,
  instruction: 5,
  namespace: 6,
} as const;

export type NodeKind = (typeof NODE)[keyof typeof NODE];

/** The code of a name that no expression asks for. */
export const UNASKED = -1;

export interface NodeName {
  readonly namespace: string;
  readonly prefix: string;
  readonly localName: string;
  readonly qualified: string;
  /** From {@link NameCodes}. */
  readonly code: number;
}

export function plainName(localName: string): NodeName {
  return { namespace: '', prefix: '', localName, qualified: localName, code: UNASKED };
}

export const NO_NAME = plainName('');

/**
 * Numbers the names that expressions test for, elements apart from attributes. Documents only look
 * names up, so they cannot make it grow, and they must be read after all is compiled.
 */
export class NameCodes {
  readonly #codes = new Map<string, number>();

  get count(): number {
    return this.#codes.size;
  }

  find(namespace: string, localName: string, isAttribute: boolean): number {
    return this.#codes.get(NameCodes.#key(namespace, localName, isAttribute)) ?? UNASKED;
  }

  add(namespace: string, localName: string, isAttribute: boolean): number {
    const key = NameCodes.#key(namespace, localName, isAttribute);
    if (!this.#codes.has(key)) this.#codes.set(key, this.#codes.size);
    return this.#codes.get(key) as number;
  }

  static #key(namespace: string, localName: string, isAttribute: boolean): string {
    return `${isAttribute ? '@' : ''}${localName} ${namespace}`;
  }
}

let trees = 0;

export class Tree {
  /** Orders the nodes of different trees. */
  readonly serial = trees++;
  readonly nodes: XNode[] = [];
  /** By code, the elements or attributes of that name in document order. */
  readonly named: (XNode[] | undefined)[];
  /** For a copy of one element, the path of that in its own document. */
  origin: string | undefined;
  /** The type that the DTD gives an attribute, such as ID. */
  declaredType: (attribute: XNode) => string | undefined = () => undefined;

  constructor(
    readonly url: string | undefined,
    codes = 0,
  ) {
    this.named = new Array<undefined>(codes).fill(undefined);
  }

  get root(): XNode {
    return this.nodes[0] as XNode;
  }
}

export class XNode {
  readonly code: number;
  /** The index of the last node of its subtree. */
  end: number;
  /** The index of its first child, which is past `end` if it has none. */
  content: number;
  previous: XNode | undefined = undefined;
  declarations: Declarations | undefined = undefined;
  /** Its child elements by code, kept only where they are many. */
  childrenByCode: Map<number, XNode[]> | undefined = undefined;
  url: string | undefined = undefined;
  line = 0;
  column = 0;

  constructor(
    readonly kind: NodeKind,
    readonly name: NodeName,
    /** '' for an element or a document. */
    public value: string,
    readonly parent: XNode | undefined,
    readonly tree: Tree,
    /** Its index in the tree. A namespace node lies between two. */
    readonly order: number,
  ) {
    this.code = name.code;
    this.end = order;
    this.content = order + 1;
  }

  /** Its string value. */
  get text(): string {
    if (this.kind > NODE.element) return this.value;
    const { nodes } = this.tree;
    let text = '';
    for (let at = this.content; at <= this.end; at++) {
      const node = nodes[at] as XNode;
      if (node.kind === NODE.text) text += node.value;
    }
    return text;
  }

  /** Attributes and namespaces have a parent, but are not its children. */
  get isChild(): boolean {
    return this.kind !== NODE.attribute && this.kind !== NODE.namespace && !!this.parent;
  }

  get attributes(): XNode[] {
    return this.kind === NODE.element ? this.tree.nodes.slice(this.order + 1, this.content) : [];
  }

  get children(): XNode[] {
    const all: XNode[] = [];
    for (let at = this.content; at <= this.end; at = (all.at(-1) as XNode).end + 1)
      all.push(this.tree.nodes[at] as XNode);
    return all;
  }

  /** The value of one of its attributes such as `xml:lang`. */
  xmlAttribute(localName: string): string | undefined {
    return this.attributes.find(
      ({ name }) => name.localName === localName && name.namespace === XML_NAMESPACE,
    )?.value;
  }
}

export function compareOrder(a: XNode, b: XNode): number {
  return a.tree === b.tree ? a.order - b.order : a.tree.serial - b.tree.serial;
}

/** In document order, without repeats. It gives `nodes` itself if they are so already. */
export function inOrder(nodes: readonly XNode[]): readonly XNode[] {
  for (let i = 1; i < nodes.length; i++)
    if (compareOrder(nodes[i - 1] as XNode, nodes[i] as XNode) >= 0)
      return nodes
        .toSorted(compareOrder)
        .filter((node, at, all) => at === 0 || node !== all[at - 1]);
  return nodes;
}

/** From the root down to the node itself. */
export function lineage(node: XNode): XNode[] {
  const all: XNode[] = [];
  for (let at: XNode | undefined = node; at; at = at.parent) all.push(at);
  return all.reverse();
}

/** From prefix to namespace. */
export function namespacesInScope(element: XNode): Map<string, string> {
  const scope = new Map([['xml', XML_NAMESPACE]]);
  for (const [prefix, namespace] of lineage(element).flatMap((each) => each.declarations ?? []))
    if (namespace) scope.set(prefix, namespace);
    else scope.delete(prefix);
  return scope;
}

/** A text node without a parent. */
export function loneText(value: string): XNode {
  const tree = new Tree(undefined);
  tree.nodes.push(new XNode(NODE.text, NO_NAME, value, undefined, tree, 0));
  return tree.root;
}
