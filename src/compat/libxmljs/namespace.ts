import type { BareNamespace } from '../../engine/compat/tree.js';
import { listMethods } from '../shared/methods.js';

/** @internal */
export let declarationOf: (namespace: XMLNamespace) => BareNamespace;

/** A prefix and the namespace that it stands for. */
export class XMLNamespace {
  readonly #bare: BareNamespace;

  /** @internal */
  constructor(bare: BareNamespace) {
    bare.view = this;
    this.#bare = bare;
  }

  static {
    declarationOf = (namespace): BareNamespace => namespace.#bare;
  }

  /** The prefix, or else the empty string. */
  name(): string {
    return this.#bare.prefix ?? '';
  }

  prefix(): string | null {
    return this.name() || null;
  }

  href(): string {
    return this.#bare.href;
  }
}

/** @internal */
export function namespaceView(bare: BareNamespace): XMLNamespace {
  return (bare.view as XMLNamespace | undefined) ?? new XMLNamespace(bare);
}

listMethods(XMLNamespace);
