// The defaults that validators find for a tree. They are written once it has been replayed.
import type { Defaults, Element, Name, Reading } from '../../grammar/events.js';
import type { DocumentOwner } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { RelayedElement } from './element.js';

type ExpandedName = Pick<Name, 'namespace' | 'localName'>;

const nodeOf = (element: Element): number => (element instanceof RelayedElement ? element.node : 0);

/** A prefix that means `namespace` at `element`, or nothing yet. */
function freePrefix({ heap }: DocumentOwner, element: number, namespace: string): string {
  for (let i = 0; ; i++) {
    const bound = heap.withStrings([`p${i}`], (at) => heap.c.namespace_find(element, at));
    if (bound === 0 || heap.string(heap.word(bound + C.NAMESPACE_URI)) === namespace)
      return `p${i}`;
  }
}

function addAttribute(
  owner: DocumentOwner,
  element: number,
  { namespace, localName }: ExpandedName,
  known: string | undefined,
  value: string,
): void {
  const { heap, names } = owner;
  let last = 0;
  for (
    let at = heap.word(element + C.NODE_ATTRIBUTES);
    at !== 0;
    at = heap.word(at + C.NODE_NEXT)
  ) {
    // Another schema of the same call has given it already.
    if (names.localName(at) === localName && (names.namespace(at)?.uri ?? '') === namespace) return;
    last = at;
  }
  const prefix = namespace === '' ? undefined : (known ?? freePrefix(owner, element, namespace));
  heap.withStrings([localName, prefix, prefix && namespace, value], (name, prefixAt, uri, text) =>
    heap.check(heap.c.tree_add_attribute(element, last, name, prefixAt, uri, text)),
  );
}

function addText({ heap, address }: DocumentOwner, element: number, value: string): void {
  const text = heap.withStrings([value], (at) => heap.c.tree_new_node(address, C.KIND_TEXT, 0, at));
  heap.check(heap.c.tree_move(heap.check(text), element, 0));
}

/** What an entity holds is shared, and has no node of its own, so it gets no defaults. */
export class TreeDefaults implements Defaults {
  readonly #changes: ((owner: DocumentOwner) => void)[] = [];
  #lastWithText = 0;

  constructor(private readonly reading: Pick<Reading, 'namespaces'>) {}

  addAttribute(element: Element, name: ExpandedName, value: string): void {
    const node = nodeOf(element);
    const [prefix] =
      [...this.reading.namespaces].find(
        ([each, namespace]) => each && namespace === name.namespace,
      ) ?? [];
    if (node !== 0) this.#changes.push((owner) => addAttribute(owner, node, name, prefix, value));
  }

  addText(element: Element, value: string): void {
    const node = nodeOf(element);
    if (node === 0 || node === this.#lastWithText || value === '') return;
    this.#lastWithText = node;
    this.#changes.push((owner) => addText(owner, node, value));
  }

  /** Within `owner.edit`. */
  writeTo(owner: DocumentOwner): void {
    for (const change of this.#changes) change(owner);
  }
}
