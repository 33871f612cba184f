import { create, setDoctype, setRoot } from '../../engine/compat/edits.js';
import { Kind } from '../../engine/compat/kinds.js';
import { BareTree, type BareNode } from '../../engine/compat/tree.js';
import { track } from '../shared/memory.js';
import { listMethods } from '../shared/methods.js';
import { escapeText } from '../shared/text.js';
import { validate, type Language } from '../shared/validate.js';
import { XMLDTD } from './dtd.js';
import type { XMLNamespace } from './namespace.js';
import {
  markupOf,
  viewOf,
  viewOrNull,
  type XMLElement,
  type XMLNode,
  type XMLText,
  type XMLXPathNode,
  type XPathNamespace,
} from './node.js';
import { listedError, loadHtml, loadXml, type Loaded } from './parse.js';
import { bareOf, rebind, XMLReference } from './reference.js';
import { contentOf, stringOf } from './strings.js';
import {
  DEFAULT_HTML_PARSE_OPTIONS,
  DEFAULT_XML_PARSE_OPTIONS,
  XMLDocumentError,
  type HTMLParseOptions,
  type Untyped,
  type XMLParseOptions,
  type XMLSaveOptions,
  type XMLStructuredError,
} from './types.js';

type Input = string | Uint8Array;

const doctypes = new WeakMap<BareNode, XMLDTD>();
const parseFlags = new WeakMap<BareTree, number>();

function documentOf<T extends XMLDocument>(
  Class: new (bare: BareNode) => T,
  { tree, errors, flags }: Loaded,
): T {
  parseFlags.set(tree, flags);
  const document = new Class(tree.document);
  document.errors = errors;
  return document;
}

/** @throws XMLStructuredError if it is not well-formed, unless `recover` is set. */
export function parseXml(buffer: Input, options = DEFAULT_XML_PARSE_OPTIONS): XMLDocument {
  return documentOf(XMLDocument, loadXml(buffer, options));
}

export function parseHtml(buffer: Input, options: HTMLParseOptions = {}): HTMLDocument {
  return documentOf(HTMLDocument, loadHtml(buffer, options));
}

export function parseHtmlFragment(buffer: Input, options?: HTMLParseOptions): HTMLDocument {
  return parseHtml(buffer, { ...options, doctype: false, implied: false });
}

/** The work is done at once, on the calling thread. */
function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}

/** It parses on the calling thread, and lists no `errors`. */
export function parseXmlAsync(
  buffer: Input,
  options = DEFAULT_XML_PARSE_OPTIONS,
): Promise<XMLDocument> {
  return promised(() => documentOf(XMLDocument, { ...loadXml(buffer, options, true), errors: [] }));
}

/** It parses on the calling thread, and lists no `errors`. */
export function parseHtmlAsync(
  buffer: Input,
  options = DEFAULT_HTML_PARSE_OPTIONS,
): Promise<HTMLDocument> {
  return promised(() =>
    documentOf(HTMLDocument, { ...loadHtml(buffer, options, true), errors: [] }),
  );
}

/** A document. Its memory is freed when neither it nor any of its nodes can be reached. */
export class XMLDocument extends XMLReference {
  static fromXml = parseXml;
  static fromXmlAsync = parseXmlAsync;
  static fromHtml = parseHtml;
  static fromHtmlAsync = parseHtmlAsync;

  /** Adds no DOCTYPE, `html` or `body`. */
  static fromHtmlFragment = parseHtmlFragment;

  static createDocument(version: Input | null = null, encoding = 'utf8'): XMLDocument {
    if (version !== null && typeof version !== 'string' && !Buffer.isBuffer(version))
      throw new Error(XMLDocumentError.NO_REF);
    const tree = BareTree.empty(
      stringOf(version ?? '1.0', 'version'),
      encoding ? stringOf(encoding, 'encoding') : null,
    );
    return new XMLDocument(track(tree).document);
  }

  static override toString(
    node: XMLNode | XMLDocument,
    options: XMLSaveOptions | boolean = {},
  ): string {
    return markupOf(bareOf(node), options);
  }

  /** What parsing recovered from. */
  errors: XMLStructuredError[] = [];
  /** What the last validation found, each with the fields of an {@link XMLStructuredError}. */
  validationErrors: Untyped[] = [];

  #tree(): BareTree {
    return bareOf(this).tree;
  }

  /** With `encode`, the node holds the text in escaped form. */
  createText(content = '', encode = true): XMLText {
    const text = contentOf(content || null);
    return viewOf(create(this.#tree(), Kind.text, undefined, encode ? this.encode(text) : text));
  }

  /** The node holds the text in escaped form. */
  createComment(content = ''): XMLText {
    return viewOf(create(this.#tree(), Kind.comment, undefined, this.encode(content || '')));
  }

  /** The node holds the text in escaped form. */
  createProcessingInstruction(name: string, content = ''): XMLText {
    return viewOf(
      create(this.#tree(), Kind.pi, stringOf(name, 'name'), this.encode(content || '')),
    );
  }

  createElement(name: string, content = ''): XMLElement {
    return viewOf(create(this.#tree(), Kind.element, stringOf(name, 'name'), contentOf(content)));
  }

  /** Escapes `<`, `>`, `&`, `"` and carriage returns. */
  encode(data: string): string {
    return escapeText(contentOf(data));
  }

  /** With a `node` it first makes that the root. */
  root(node?: XMLElement): XMLElement | null {
    if (node !== undefined) {
      const old = bareOf(node);
      const root = setRoot(this.#tree(), old);
      old.view = undefined;
      rebind(node, root);
    }
    return viewOrNull(this.#tree().root);
  }

  #requireRoot(): XMLElement {
    const root = this.root();
    if (!root) throw new Error(XMLDocumentError.NO_ROOT);
    return root;
  }

  /** Makes the root, and returns it. */
  node(name: string, content?: string): XMLElement {
    return this.root(this.createElement(name, content)) as XMLElement;
  }

  doc(): this {
    return this;
  }

  name(): string {
    return 'document';
  }

  type(): string {
    return 'document';
  }

  /** The children of the root. */
  childNodes(): XMLElement[] {
    return this.#requireRoot().childNodes();
  }

  /** A child of the root. */
  child(index: number): XMLElement | null {
    return this.#requireRoot().child(index);
  }

  /** {@link XMLNode.find}, from the root. */
  find(xpath: string, namespace?: XPathNamespace): XMLXPathNode[] {
    return this.#requireRoot().find(xpath, namespace);
  }

  /** {@link XMLNode.get}, from the root. */
  get(xpath: string, namespace?: XPathNamespace): XMLXPathNode | boolean | number | string | null {
    return this.#requireRoot().get(xpath, namespace);
  }

  /** The namespaces that the root declares. */
  namespaces(): XMLNamespace[] {
    return this.#requireRoot().namespaces();
  }

  #validate(schemaDoc: XMLDocument, language: Language): boolean {
    const { valid, errors } = validate(
      this.#tree(),
      bareOf(schemaDoc).tree,
      language,
      'Invalid XSD schema',
    );
    this.validationErrors = errors.map(listedError);
    return valid;
  }

  /** Validates against an XSD, which is compiled once until its document changes. */
  validate(schemaDoc: XMLDocument): boolean {
    return this.#validate(schemaDoc, 'xsd');
  }

  rngValidate(schemaDoc: XMLDocument): boolean {
    return this.#validate(schemaDoc, 'relaxng');
  }

  getDtd(): XMLDTD | null {
    const { doctypeNode: node, doctype } = this.#tree();
    if (!node || !doctype) return null;
    if (!doctypes.has(node)) doctypes.set(node, new XMLDTD(node, doctype));
    return doctypes.get(node) ?? null;
  }

  /** Replaces the DOCTYPE. */
  setDtd(
    name: string,
    externalId: string | null = null,
    systemId: string | null = null,
  ): XMLDTD | null {
    if (typeof name !== 'string') throw new Error('Invalid DTD name, must be a string');
    const identifier = (id: unknown): string | null =>
      id === null ? null : stringOf(id, 'identifier');
    setDoctype(this.#tree(), {
      name,
      externalId: identifier(externalId),
      systemId: identifier(systemId),
    });
    return this.getDtd();
  }

  /** Makes this object stand for another document. */
  fromXml(buffer: Input, options?: XMLParseOptions): this {
    rebind(this, bareOf(parseXml(buffer, options)));
    return this;
  }

  /** As {@link fromXml}. */
  fromHtml(buffer: Input, options?: HTMLParseOptions): this {
    rebind(this, bareOf(parseHtml(buffer, options)));
    return this;
  }

  version(): string | null {
    return this.#tree().version ?? '';
  }

  /** With a `value` it first sets it. It has no bearing on `toString`. */
  encoding(value?: string): string {
    if (value) this.#tree().encoding = stringOf(value, 'encoding');
    return this.#tree().encoding ?? '';
  }

  /** The {@link XMLParseFlags} that it was parsed with. */
  getParseFlags(): number {
    return parseFlags.get(this.#tree()) ?? 0;
  }

  /** It indents unless it is told not to. */
  override toString(options: XMLSaveOptions | boolean = {}): string {
    return markupOf(
      bareOf(this),
      typeof options === 'boolean' ? options : { format: true, ...options },
    );
  }
}

/** A document that is written as HTML unless another `type` is asked for. */
export class HTMLDocument extends XMLDocument {
  override toString(options: XMLSaveOptions | boolean = {}): string {
    const given = typeof options === 'boolean' ? { format: options } : options;
    return super.toString({ ...given, type: given.type ?? 'html' });
  }
}

for (const Class of [XMLDocument, HTMLDocument]) listMethods(Class);
