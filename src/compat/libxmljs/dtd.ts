import { remove } from '../../engine/compat/edits.js';
import type { BareNode, Doctype } from '../../engine/compat/tree.js';
import { listMethods } from '../shared/methods.js';

/** A DOCTYPE. */
export class XMLDTD {
  name: string;
  externalId: string | null;
  systemId: string | null;
  readonly #node: BareNode;

  /** @internal */
  constructor(node: BareNode, { name, externalId, systemId }: Doctype) {
    this.#node = node;
    this.name = name ?? '';
    this.externalId = externalId === '' ? null : externalId;
    this.systemId = systemId === '' ? null : systemId;
  }

  getName(): string {
    return this.name;
  }

  getExternalID(): string | null {
    return this.externalId;
  }

  getSystemID(): string | null {
    return this.systemId;
  }

  /** Takes it out of its document. */
  unlink(): void {
    remove(this.#node);
  }
}

listMethods(XMLDTD);
