import { checkString, isNCName } from '../../base/names.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';

/** A namespace declaration. The prefix of the default namespace is `undefined`. */
interface Namespace {
  readonly prefix: string | undefined;
  readonly uri: string;
  /** By the address of the local name. */
  readonly qualifiedNames: Map<number, string>;
}

/** The decoded names of one document, by address. */
export class NameCache {
  readonly #heap: Heap;
  readonly #document: number;
  /** A name in a dictionary keeps its address for as long as the document lives. */
  readonly #hasDictionary: boolean;
  readonly #names = new Map<number, string>();
  readonly #namespaces = new Map<number, Namespace>();
  #interned: Map<string, number> | undefined;

  constructor(heap: Heap, document: number) {
    this.#heap = heap;
    this.#document = document;
    this.#hasDictionary = heap.word(document + C.DOCUMENT_DICTIONARY) !== 0;
  }

  /** After an edit, the address of what it freed may hold something else. */
  forgetFreeable(): void {
    if (this.#namespaces.size > 0) this.#namespaces.clear();
    if (!this.#hasDictionary) this.#names.clear();
  }

  /**
   * The address of a name in the document's dictionary, so that a loop checks and copies it once.
   * 0 unless it is a valid name without a colon, and there is a dictionary.
   */
  intern(name: string): number {
    return this.#interned?.get(name) ?? this.#add(name);
  }

  #add(name: string): number {
    if (!this.#hasDictionary || !isNCName(checkString(name, 'A name'))) return 0;
    const heap = this.#heap;
    const address = heap.withStrings([name], (at) => heap.c.tree_intern(this.#document, at));
    (this.#interned ??= new Map<string, number>()).set(name, heap.check(address));
    return address;
  }

  /** Of an element or attribute. */
  localName(node: number): string {
    const address = this.#heap.word(node + C.NODE_NAME);
    let name = this.#names.get(address);
    if (name === undefined) this.#names.set(address, (name = this.#heap.string(address) ?? ''));
    return name;
  }

  /** Of an element or attribute. */
  namespace(node: number): Namespace | undefined {
    const heap = this.#heap;
    const address = heap.word(node + C.NODE_NAMESPACE);
    if (address === 0) return undefined;
    let namespace = this.#namespaces.get(address);
    if (!namespace) {
      namespace = {
        prefix: heap.string(heap.word(address + C.NAMESPACE_PREFIX)),
        uri: heap.string(heap.word(address + C.NAMESPACE_URI)) ?? '',
        qualifiedNames: new Map(),
      };
      this.#namespaces.set(address, namespace);
    }
    return namespace;
  }

  /** Of an element or attribute. */
  qualifiedName(node: number): string {
    const heap = this.#heap;
    const declaration = heap.word(node + C.NODE_NAMESPACE);
    if (declaration === 0 || heap.word(declaration + C.NAMESPACE_PREFIX) === 0)
      return this.localName(node);
    const { prefix = '', qualifiedNames } = this.namespace(node) as Namespace;
    const local = heap.word(node + C.NODE_NAME);
    let name = qualifiedNames.get(local);
    if (name === undefined) qualifiedNames.set(local, (name = `${prefix}:${this.localName(node)}`));
    return name;
  }
}
