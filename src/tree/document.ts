import type { Diagnostic, Report } from '../base/diagnostic.js';
import { DISPOSE } from '../base/dispose.js';
import type { DocumentOwner } from '../engine/document-owner.js';
import type { Schema } from '../validate/schema.js';
import { validateNode, type ValidateTreeOptions } from '../validate/validate-tree.js';

/** A document. It owns all its nodes, attached or not. */
export class XmlDocument implements Disposable {
  /** @internal */
  readonly owner: DocumentOwner;
  /** The warnings and recoverable errors of parsing it. */
  readonly diagnostics: readonly Diagnostic[];

  /** @internal */
  constructor(owner: DocumentOwner, diagnostics: readonly Diagnostic[]) {
    this.owner = owner;
    this.diagnostics = diagnostics;
  }

  /** Validates it against its own DTD, or against `schema`. Nothing in it changes. */
  validate(schema?: Schema, options?: ValidateTreeOptions): Report {
    return validateNode(this.owner, undefined, schema, options);
  }

  /** Frees it and all its nodes at once. A second call does nothing. */
  dispose(): void {
    this.owner.dispose();
  }

  [DISPOSE](): void {
    this.dispose();
  }
}
