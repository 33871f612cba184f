import type { Diagnostic, Report } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import {
  checkCData,
  checkComment,
  checkInstruction,
  checkName,
  checkString,
  checkText,
  quote,
} from '../base/names.js';
import type { AsyncOptions } from '../base/source.js';
import { encodingName } from '../encoding/names.js';
import { addressOf, type DocumentOwner } from '../engine/document-owner.js';
import { copyDocument, emptyDocument } from '../engine/tree/copy.js';
import {
  attachSubset,
  doctypeOf,
  holdsExternalSubset,
  readDeclaration,
  swapContents,
  writeDeclaration,
  type XmlDeclaration,
} from '../engine/tree/prolog.js';
import { innerTextOf } from '../engine/tree/read.js';
import { Dtd } from '../schema/dtd.js';
import type { Schema } from '../schema/schema.js';
import { validateNode, type ValidateTreeOptions } from '../schema/validate-tree.js';
import { createChild } from './create.js';
import { setDoctype, type DoctypeInit, type XmlDoctype } from './doctype.js';
import type { XmlElement } from './element.js';
import { createHandle } from './handles.js';
import type {
  XmlCData,
  XmlComment,
  XmlEntityReference,
  XmlProcessingInstruction,
  XmlText,
} from './leaves.js';
import { nameAt, nameIn } from './naming.js';
import { refuseToSet } from './node.js';
import { XmlParentBase } from './parent.js';
import {
  checkChild,
  checkNode,
  checkReferences,
  keepIf,
  place,
  replaceChild,
} from './placement.js';
import type { XmlChild } from './types.js';
import type { Tree } from '../xinclude/tree.js';
import {
  processXInclude,
  processXIncludeAsync,
  type XIncludeOptions,
} from '../xinclude/xinclude.js';

/** A document. It owns all its nodes, attached or not. */
export class XmlDocument extends XmlParentBase {
  /** @internal */
  constructor(owner: DocumentOwner, diagnostics: readonly Diagnostic[]) {
    super(owner, owner.address);
    owner.diagnostics = [...diagnostics];
    owner.document = this;
    owner.factory = createHandle;
  }

  /** A new UTF-8 document whose root has that name and namespace, or is a copy of that element. */
  static create(root: string | XmlElement = 'blank', namespaceUri?: string): XmlDocument {
    const document = new XmlDocument(emptyDocument(), []);
    try {
      writeDeclaration(document.owner, { version: '1.0', encoding: 'UTF-8' });
      document.root =
        typeof root === 'string' ? document.createElementNS(namespaceUri, root) : root;
      return document;
    } catch (error) {
      document.dispose();
      throw error;
    }
  }

  get type(): 'document' {
    return 'document';
  }

  /** `#document`. */
  get name(): string {
    addressOf(this);
    return '#document';
  }

  /** @internal */
  set name(_: string) {
    refuseToSet(this, 'name');
  }

  /** All the text and CDATA in it. */
  get text(): string {
    return innerTextOf(this);
  }

  /** @internal */
  set text(_: string) {
    refuseToSet(this, 'text');
  }

  /** The warnings and recoverable errors of parsing it. */
  get diagnostics(): readonly Diagnostic[] {
    addressOf(this);
    return this.owner.diagnostics;
  }

  /** False once the root element has been detached, until another is set. */
  get hasRoot(): boolean {
    return this.find('*') !== undefined;
  }

  /**
   * The root element. Setting it erases the old one, and copies an element of another document.
   *
   * @throws XmlError unless it {@link hasRoot}.
   */
  get root(): XmlElement {
    const root = this.find('*');
    if (root) return root;
    throw new XmlError('This document has no root element: check doc.hasRoot, or set doc.root');
  }

  set root(element: XmlElement) {
    const old = this.find('*');
    if (checkChild(element).type !== 'element') throw new XmlError('The root must be an element');
    if (old) replaceChild(this, old, element);
    else place(this, element);
  }

  /**
   * The DOCTYPE. Setting a name and identifiers keeps the internal subset, setting the DOCTYPE of
   * another document copies it with its own, and `undefined` erases it.
   */
  get doctype(): XmlDoctype | undefined {
    return doctypeOf(this.owner) as XmlDoctype | undefined;
  }

  set doctype(doctype: DoctypeInit | undefined) {
    setDoctype(this, doctype);
  }

  /** Whether its DOCTYPE has anything between square brackets. */
  get hasInternalSubset(): boolean {
    return this.doctype?.hasInternalSubset ?? false;
  }

  /** Whether its DOCTYPE names an external subset, read or not, or one was attached. */
  get hasExternalSubset(): boolean {
    return this.doctype?.systemId !== undefined || holdsExternalSubset(this.owner);
  }

  /** As its XML declaration states it. Setting `undefined` removes the whole declaration. */
  get version(): string | undefined {
    return readDeclaration(this.owner).version;
  }

  set version(version: string | undefined) {
    if (version === undefined) writeDeclaration(this.owner, {});
    else if (/^1\.\d+$/.test(checkString(version, 'A version'))) this.#declare({ version });
    else throw new XmlError(`${quote(version)} is not a version of XML, such as "1.0"`);
  }

  /** As its XML declaration states it. `toBytes` uses it. */
  get encoding(): string | undefined {
    return readDeclaration(this.owner).encoding;
  }

  set encoding(encoding: string | undefined) {
    const isKnown =
      encoding === undefined ||
      (/^[a-z][-.\w]*$/i.test(checkString(encoding, 'An encoding')) && encodingName(encoding));
    if (!isKnown) throw new XmlError(`The encoding ${quote(encoding)} is not supported`);
    this.#declare({ encoding });
  }

  /** As its XML declaration states it. */
  get standalone(): boolean | undefined {
    return readDeclaration(this.owner).standalone;
  }

  set standalone(standalone: boolean | undefined) {
    if (standalone !== undefined && typeof standalone !== 'boolean')
      throw new TypeError('standalone must be true, false or undefined');
    if (standalone) checkReferences(this, { standalone });
    this.#declare({ standalone });
  }

  /** A declaration that states anything states a version. */
  #declare(change: XmlDeclaration): void {
    const next = { ...readDeclaration(this.owner), ...change };
    if (next.encoding !== undefined || next.standalone !== undefined) next.version ??= '1.0';
    writeDeclaration(this.owner, next);
  }

  /** Adds a comment, an instruction or a DOCTYPE just before the root element. */
  appendToProlog<T extends XmlComment | XmlProcessingInstruction | XmlDoctype>(node: T): T {
    return this.insert<XmlChild>(node, this.find('*')) as T;
  }

  /**
   * An unattached element with literal text. Without a prefix it is in no namespace, wherever it is
   * put: see `createElementNS` and `appendElement`. A prefix means what it does at the root.
   */
  createElement(name: string, text = ''): XmlElement {
    const scope = checkString(name, 'A name').includes(':') ? this.find('*') : undefined;
    const resolved = nameAt(this.owner, scope, name, false);
    return createChild(this.owner, 'element', resolved, checkText(text));
  }

  /** An unattached element in a namespace, which is '' or `undefined` for none. */
  createElementNS(namespaceUri: string | undefined, name: string, text = ''): XmlElement {
    const resolved = nameIn(name, namespaceUri ?? '');
    return createChild(this.owner, 'element', resolved, checkText(text));
  }

  createText(text: string): XmlText {
    return createChild(this.owner, 'text', undefined, checkText(text));
  }

  createCData(text: string): XmlCData {
    return createChild(this.owner, 'cdata', undefined, checkCData(text));
  }

  createComment(text: string): XmlComment {
    return createChild(this.owner, 'comment', undefined, checkComment(text));
  }

  createProcessingInstruction(target: string, data = ''): XmlProcessingInstruction {
    checkInstruction(target, data);
    return createChild(this.owner, 'processing-instruction', target, data);
  }

  /** The entity must be predefined or in the internal subset, unless there is an external one. */
  createEntityReference(name: string): XmlEntityReference {
    const node = createChild(this.owner, 'entity-reference', checkName(name));
    return keepIf(node, checkReferences);
  }

  /** A deep copy, with both subsets of its DTD. Dispose it like any document. */
  override clone(): this {
    return new XmlDocument(copyDocument(this.owner), this.diagnostics) as this;
  }

  /** Trades all contents with another document. The handles of nodes follow their nodes. */
  override swap<T extends XmlChild | XmlDocument>(other: T): T {
    if (checkNode(other).type !== 'document')
      throw new XmlError('A document can only be swapped with another document');
    swapContents(this, other);
    return other;
  }

  /** Validates it against its own DTD, or against `schema`. Nothing in it changes. */
  validate(schema?: Schema | readonly Schema[], options?: ValidateTreeOptions): Report {
    return validateNode(this.owner, undefined, schema, options);
  }

  /**
   * Makes a copy of `dtd` its external subset, in place of the old one, for validation and default
   * attributes. The DOCTYPE, and so what is saved, stays as it is.
   */
  attachDtd(dtd: Dtd): void {
    if (!(dtd instanceof Dtd)) throw new TypeError('A DTD must be compiled first, by Dtd.compile');
    dtd.resident.use(this.owner.heap, () => attachSubset(this.owner, dtd.read));
  }

  /**
   * Expands its `xi:include` elements, all or none, and returns how many. The resolver defaults to
   * the one that it was parsed with.
   */
  processXInclude(options?: XIncludeOptions): number {
    addressOf(this);
    return processXInclude(XINCLUDE_TREE, this, options);
  }

  /** {@link processXInclude} with a resolver that may be asynchronous. */
  processXIncludeAsync(options?: AsyncOptions<XIncludeOptions>): Promise<number> {
    return processXIncludeAsync(XINCLUDE_TREE, this, options);
  }

  /** Frees it and all its nodes at once. A second call does nothing. */
  override dispose(): void {
    this.owner.dispose();
  }

  /** @internal */
  override summary(): string {
    return this.find('*')?.summary() ?? '(no root)';
  }
}

/** @internal */
export const XINCLUDE_TREE: Tree = {
  open: (owner) => new XmlDocument(owner, []),
};
