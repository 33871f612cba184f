// The nodes that lie on an axis, and those that pass a test.
import type { Work } from '../../base/work.js';
import type { Axis, NodeTest } from '../syntax/expression.js';
import { namespacesInScope, NODE, plainName, UNASKED, XNode, type NameCodes } from './node.js';

export type Accept = (node: XNode) => boolean;

/** Calls `visit` with each node in the axis's own order until it gives true, and counts them. */
type Walk = (from: XNode, visit: Accept) => number;

const NONE: readonly XNode[] = [];
/** A parent with a larger subtree indexes its children by name. */
const MOST_SCANNED = 256;

/** The code of the one name that a test asks for, or `UNASKED`. */
export function nameCodeOf(test: NodeTest, codes: NameCodes): number {
  const { kind, namespace, localName, isImpossible } = test;
  if (namespace === undefined || localName === undefined || isImpossible) return UNASKED;
  return kind === NODE.namespace
    ? UNASKED
    : codes.add(namespace, localName, kind === NODE.attribute);
}

export function passes(node: XNode, test: NodeTest): boolean {
  const { kind, namespace, localName, element } = test;
  if (kind === undefined) return true;
  if (node.kind !== kind || test.isImpossible) return false;
  if (element) {
    const content = node.children.filter((each) => each.kind <= NODE.text);
    return content.length === 1 && passes(content[0] as XNode, element);
  }
  return (
    (localName === undefined || localName === node.name.localName) &&
    (namespace === undefined || namespace === node.name.namespace)
  );
}

function scan({ tree: { nodes } }: XNode, first: number, last: number, visit: Accept): number {
  let at = first;
  for (; at <= last; at++) {
    const node = nodes[at] as XNode;
    if (node.kind !== NODE.attribute && visit(node)) break;
  }
  return at - first;
}

function siblings({ tree: { nodes } }: XNode, first: number, last: number, visit: Accept): number {
  let count = 0;
  for (let at = first; at <= last; count++) {
    const node = nodes[at] as XNode;
    if (visit(node)) break;
    at = node.end + 1;
  }
  return count;
}

function chain(first: XNode | undefined, link: 'parent' | 'previous', visit: Accept): number {
  let count = 0;
  for (let node = first; node && !visit(node); node = node[link]) count++;
  return count;
}

const namespaceNodes = new WeakMap<XNode, readonly XNode[]>();

function namespacesOf(element: XNode): readonly XNode[] {
  if (element.kind !== NODE.element) return NONE;
  let nodes = namespaceNodes.get(element);
  if (!nodes) {
    nodes = [...namespacesInScope(element)].map(([prefix, uri], i, all) => {
      const order = element.order + (i + 1) / (all.length + 1);
      return new XNode(NODE.namespace, plainName(prefix), uri, element, element.tree, order);
    });
    namespaceNodes.set(element, nodes);
  }
  return nodes;
}

function among(nodes: readonly XNode[], visit: Accept): number {
  return nodes.findIndex(visit) + 1 || nodes.length;
}

const WALKS: Record<Axis, Walk> = {
  self: (from, visit) => Number(visit(from)),
  child: (from, visit) => siblings(from, from.content, from.end, visit),
  descendant: (from, visit) => scan(from, from.content, from.end, visit),
  'descendant-or-self': (from, visit) => (visit(from) ? 1 : WALKS.descendant(from, visit)),
  attribute: (from, visit) => siblings(from, from.order + 1, from.content - 1, visit),
  'descendant-attribute'(from, visit) {
    const { nodes } = from.tree;
    let at = from.order + 1;
    for (; at <= from.end; at++) {
      const node = nodes[at] as XNode;
      if (node.kind === NODE.attribute && visit(node)) break;
    }
    return at - from.order;
  },
  namespace: (from, visit) => among(namespacesOf(from), visit),
  following: (from, visit) =>
    scan(from, Math.floor(from.end) + 1, from.tree.nodes.length - 1, visit),
  'following-sibling': (from, visit) =>
    from.isChild ? siblings(from, from.end + 1, (from.parent as XNode).end, visit) : 0,
  parent: ({ parent }, visit) => Number(parent !== undefined && visit(parent)),
  ancestor: (from, visit) => chain(from.parent, 'parent', visit),
  'ancestor-or-self': (from, visit) => chain(from, 'parent', visit),
  'preceding-sibling': (from, visit) => chain(from.previous, 'previous', visit),
  preceding(from, visit) {
    const { order } = from.isChild ? from : (from.parent ?? from);
    let at = order - 1;
    for (; at > 0; at--) {
      const node = from.tree.nodes[at] as XNode;
      if (node.end < order && node.kind !== NODE.attribute && visit(node)) break;
    }
    return order - at;
  },
};

export const isReverse = (axis: Axis): boolean => /^(ancestor|preceding|parent)/.test(axis);

/** The index of the first of `nodes` that is not before `order`. */
function firstFrom(nodes: readonly XNode[], order: number): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle] as XNode).order < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

function childrenNamed(parent: XNode, code: number, work: Work): readonly XNode[] {
  const { nodes } = parent.tree;
  if (parent.end - parent.order > MOST_SCANNED) {
    if (!parent.childrenByCode) {
      const byCode = (parent.childrenByCode = new Map<number, XNode[]>());
      for (const child of parent.children)
        if (!byCode.get(child.code)?.push(child)) byCode.set(child.code, [child]);
    }
    return parent.childrenByCode.get(code) ?? NONE;
  }
  let found: XNode[] | undefined;
  let count = 0;
  for (let at = parent.content; at <= parent.end; count++) {
    const node = nodes[at] as XNode;
    if (node.code === code) {
      if (found) found.push(node);
      else found = [node];
    }
    at = node.end + 1;
  }
  work.spend(count >> 2);
  return found ?? NONE;
}

function attributeNamed(element: XNode, code: number): readonly XNode[] {
  for (let at = element.order + 1; at < element.content; at++) {
    const node = element.tree.nodes[at] as XNode;
    if (node.code === code) return [node];
  }
  return NONE;
}

function descendantsNamed(top: XNode, code: number, work: Work): readonly XNode[] {
  const all = top.tree.named[code] ?? NONE;
  if (top.order === 0) return all;
  const found = all.slice(firstFrom(all, top.order + 1), firstFrom(all, top.end + 1));
  work.spend(found.length);
  return found;
}

/** The axes on which all nodes of one name are found without a walk. */
export const LOOKUPS: Partial<
  Record<Axis, (from: XNode, code: number, work: Work) => readonly XNode[]>
> = {
  child: childrenNamed,
  attribute: attributeNamed,
  descendant: descendantsNamed,
  'descendant-attribute': descendantsNamed,
};

/** A walk that may leave out the nodes that lack the name `code`, and so skips long stretches. */
export function walkFor(axis: Axis, code: number): Walk {
  if (code === UNASKED || (axis !== 'preceding' && axis !== 'following')) return WALKS[axis];
  return (from, visit) => {
    const all = from.tree.named[code] ?? NONE;
    const step = axis === 'following' ? 1 : -1;
    const first =
      step > 0 ? firstFrom(all, Math.floor(from.end) + 1) : firstFrom(all, from.order) - 1;
    const { order } = from.isChild ? from : (from.parent ?? from);
    let at = first;
    for (; at >= 0 && at < all.length; at += step) {
      const node = all[at] as XNode;
      if (node.kind === NODE.element && (step > 0 || node.end < order) && visit(node)) break;
    }
    return Math.abs(at - first);
  };
}
