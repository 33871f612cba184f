import type { BareNode } from '../../engine/compat/tree.js';

/** @internal */
export let bareOf: (reference: unknown) => BareNode;
/** @internal Makes a public object stand for another node. */
export let rebind: (reference: XMLReference, bare: BareNode) => void;

/** The base of documents and nodes. */
export class XMLReference {
  #bare: BareNode;

  /** @internal */
  constructor(bare: BareNode) {
    this.#bare = bare;
    bare.view = this;
  }

  static {
    bareOf = (reference): BareNode => {
      if (typeof reference === 'object' && reference !== null && #bare in reference)
        return reference.#bare;
      throw new TypeError('The argument must be a node or a document');
    };
    rebind = (reference, bare): void => {
      reference.#bare = bare;
      bare.view = reference;
    };
  }
}
