// The namespace declarations of an element. Here the prefix of the default namespace is ''.
import { XML_NAMESPACE } from '../../base/namespaces.js';
import { addressOf, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { stringAt } from './read.js';

/** The prefix and URI of the xmlNs at `address`. */
export function declarationAt(heap: Heap, address: number): [string, string] {
  return [
    stringAt(heap, address + C.NAMESPACE_PREFIX) ?? '',
    stringAt(heap, address + C.NAMESPACE_URI) ?? '',
  ];
}

/** The element's own declarations and, if asked, those of its ancestors that they do not hide. */
export function declarationsOf(element: NodeHandle, withInherited: boolean): Map<string, string> {
  const declarations = new Map<string, string>();
  let at = addressOf(element);
  const { heap, address: document } = element.owner;
  do {
    let ns = heap.word(at + C.NODE_DECLARATIONS);
    for (; ns !== 0; ns = heap.word(ns + C.NAMESPACE_NEXT)) {
      const [prefix, uri] = declarationAt(heap, ns);
      if (!declarations.has(prefix)) declarations.set(prefix, uri);
    }
    at = heap.word(at + C.NODE_PARENT);
  } while (withInherited && at !== 0 && at !== document);
  return declarations;
}

/** The namespace that `prefix` stands for at an element. */
export function lookUp(element: NodeHandle, prefix: string): string | undefined {
  const address = addressOf(element);
  const { heap } = element.owner;
  if (prefix === 'xml') return XML_NAMESPACE;
  const found = heap.withStrings([prefix || undefined], (at) => heap.c.namespace_find(address, at));
  return found === 0 ? undefined : stringAt(heap, found + C.NAMESPACE_URI);
}

export function declare(element: NodeHandle, prefix: string, uri: string): void {
  const address = addressOf(element);
  element.owner.editInPlace((heap) =>
    heap.withStrings([prefix || undefined, uri], (prefixAt, uriAt) =>
      heap.c.namespace_declare(address, prefixAt, uriAt),
    ),
  );
}

/** Removes a declaration, unless a name needs it. */
export function release(element: NodeHandle, prefix: string): void {
  const address = addressOf(element);
  element.owner.editInPlace((heap) =>
    heap.withStrings([prefix || undefined], (at) => heap.c.namespace_release(address, at)),
  );
}
