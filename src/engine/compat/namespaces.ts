// Finds, declares and assigns namespaces as libxml2 does.
import { XML_NAMESPACE } from '../../base/namespaces.js';
import { addressOf } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { hasTag, Kind } from './kinds.js';
import { BareNamespace, type BareNode, type BareTree } from './tree.js';
import { chain } from './walk.js';

/** The node if it is an element, and the elements above it. */
function* elementsFrom(start: BareNode): Generator<BareNode> {
  for (let node: BareNode | undefined = start; node; node = node.parent)
    if (node.kind === Kind.element) yield node;
}

/** An ancestor's own namespace counts too, though a move may have left its declaration behind. */
function* candidates(start: BareNode): Generator<BareNamespace> {
  for (const element of elementsFrom(start)) {
    yield* element.declarations;
    const { namespace } = element;
    if (namespace && element !== start) yield namespace;
  }
}

function xmlNamespace(tree: BareTree): number {
  return tree.edit((heap) => heap.check(heap.c.compat_xml_namespace(tree.owner.address)));
}

/** The innermost declaration of each prefix. */
export function inScope(node: BareNode): BareNamespace[] {
  const byPrefix = new Map<string | null, BareNamespace>();
  for (const element of elementsFrom(node)) {
    for (const namespace of element.declarations)
      if (!byPrefix.has(namespace.prefix)) byPrefix.set(namespace.prefix, namespace);
  }
  return [...byPrefix.values()];
}

export function findByPrefix(node: BareNode, prefix: string): BareNamespace | undefined {
  if (prefix === 'xml') return node.tree.namespaceAt(xmlNamespace(node.tree));
  for (const namespace of candidates(node)) if (namespace.prefix === prefix) return namespace;
  return undefined;
}

export function findByHref(node: BareNode, href: string): BareNamespace | undefined {
  if (href === XML_NAMESPACE) return findByPrefix(node, 'xml');
  const hidden = new Set<string | null>(node.kind === Kind.attribute ? [null] : []);
  for (const element of elementsFrom(node)) {
    const { declarations, namespace } = element;
    const found = [...declarations, element === node ? undefined : namespace].find(
      (candidate) => candidate?.href === href && !hidden.has(candidate.prefix),
    );
    if (found) return found;
    for (const { prefix } of declarations) hidden.add(prefix);
  }
  return undefined;
}

/** Puts a copy of `namespace` at the end of the list that the field at `head` leads to. */
function addTo(tree: BareTree, head: number, namespace: BareNamespace): BareNamespace {
  return tree.edit((heap) => {
    const added = heap.withStrings(
      [namespace.prefix ?? undefined, namespace.href],
      (prefix, href) => heap.check(heap.c.compat_new_namespace(prefix, href)),
    );
    const last = chain(heap, heap.word(head), C.NAMESPACE_NEXT).at(-1);
    heap.setWord(last === undefined ? head : last + C.NAMESPACE_NEXT, added);
    return tree.namespaceAt(added, namespace);
  });
}

/** Declaring a prefix again gives the declaration that is there. */
export function declare(element: BareNode, prefix: string | null, href: string): BareNamespace {
  if (element.kind !== Kind.element) throw new Error('Only an element can declare a namespace');
  const known =
    prefix === 'xml'
      ? findByPrefix(element, prefix)
      : element.declarations.find((namespace) => namespace.prefix === prefix);
  if (known && known.href !== href)
    throw new Error(
      `The element already binds ${prefix ?? 'the default namespace'} to ${known.href}`,
    );
  const head = addressOf(element) + C.NODE_DECLARATIONS;
  return known ?? addTo(element.tree, head, new BareNamespace(prefix, href));
}

/** Declares nothing. Of a namespace from another document, this one keeps a copy aside. */
export function setNamespace(node: BareNode, namespace: BareNamespace | undefined): void {
  if (!hasTag(node.kind) && node.kind !== Kind.attribute) return;
  const { tree } = node;
  if (namespace && !namespace.addresses.has(tree))
    addTo(tree, xmlNamespace(tree) + C.NAMESPACE_NEXT, namespace);
  tree.edit((heap) => {
    heap.setWord(addressOf(node) + C.NODE_NAMESPACE, namespace?.addresses.get(tree) ?? 0);
    heap.c.ids_note(node.address);
  });
}
