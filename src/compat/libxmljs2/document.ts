import { setDoctype, setRoot } from '../../engine/compat/edits.js';
import { BareNode, BareTree } from '../../engine/compat/tree.js';
import { errorOf } from '../shared/errors.js';
import { HTMLParseFlags, XMLSaveFlags } from '../shared/flags.js';
import { track } from '../shared/memory.js';
import { listMethods } from '../shared/methods.js';
import { parseHtmlPage, parseXmlTree } from '../shared/parse.js';
import { save } from '../shared/save.js';
import { asText } from '../shared/text.js';
import { validate, type Language } from '../shared/validate.js';
import { makeElement, type Element, type StringMap } from './element.js';
import { bareOf, CLASSES, rebind, viewOrNull, type Namespace, type Node } from './node.js';
import {
  flagsOfParserOptions,
  flagsOfSaveOptions,
  type ParserOptions,
  type SaveOptions,
} from './options.js';

export interface ValidationError extends Error {
  domain: number | null;
  code: number | null;
  /** 1 is a warning, 2 an error, and 3 a fatal error. */
  level: number | null;
  line: number | null;
  column: number;
}

/** As libxmljs2 declares it. The `str` fields hold strings, and fields that are unset are absent. */
export interface SyntaxError extends ValidationError {
  file: string | null;
  str1: number | null;
  str2: number | null;
  str3: number | null;
  int1: number | null;
}

const BARE_PAGE = HTMLParseFlags.HTML_PARSE_NOIMPLIED | HTMLParseFlags.HTML_PARSE_NODEFDTD;

const textOr = <T>(value: unknown, otherwise: T): string | T =>
  typeof value === 'string' ? value : otherwise;

type DocumentClass<T> = new (bare: BareNode) => T;

function parseWith<T extends Document>(
  Class: DocumentClass<T>,
  parse: typeof parseXmlTree,
  source: unknown,
  options: ParserOptions | null,
  more = 0,
): T {
  const { tree, errors } = parse(source, {
    flags: flagsOfParserOptions(options ?? {}) | more,
    url: textOr(options?.baseUrl, undefined),
    encoding: textOr(options?.encoding, undefined),
    failure: errorOf,
  });
  const doc = new Class(tree.document);
  Object.assign(doc, { errors: errors.map(errorOf) });
  return doc;
}

/** @internal */
export function readXml<T extends Document>(
  Class: DocumentClass<T>,
  source: unknown,
  options: ParserOptions,
): T {
  return parseWith(Class, parseXmlTree, source, options);
}

/** @internal */
export function readHtml<T extends Document>(
  Class: DocumentClass<T>,
  call: 'fromHtml' | 'fromHtmlFragment',
  source: unknown,
  options: ParserOptions,
  flags = 0,
): T {
  if (typeof options !== 'object') throw new Error(`${call} options must be an object`);
  const isBare = call === 'fromHtmlFragment' || options.excludeImpliedElements;
  return parseWith(Class, parseHtmlPage, source, options, isBare ? flags | BARE_PAGE : flags);
}

/** @throws the last error of a document that is not well-formed, unless `recover` is set. */
export function parseXml(source: string | Uint8Array, options: ParserOptions = {}): Document {
  return readXml(Document, source, options);
}

export function parseHtml(source: string | Uint8Array, options: ParserOptions = {}): Document {
  return readHtml(Document, 'fromHtml', source, options);
}

/** Adds no DOCTYPE, `html` or `body`. */
export function parseHtmlFragment(
  source: string | Uint8Array,
  options: ParserOptions = {},
): Document {
  return readHtml(Document, 'fromHtmlFragment', source, options);
}

let treeOf: (doc: unknown) => BareTree | undefined;

/** @internal For the constructors of nodes. */
export function treeOfArgument(doc: unknown): BareTree {
  if (doc === undefined || doc === null) throw new Error('document argument required');
  const tree = treeOf(doc);
  if (!tree) throw new Error('document argument must be an instance of Document');
  return tree;
}

/** A document. Its memory is freed when neither it nor any of its nodes can be reached. */
export class Document {
  static fromHtml = parseHtml;
  static fromHtmlFragment = parseHtmlFragment;
  static fromXml = parseXml;
  static fromXmlString = parseXml;
  static fromHtmlString = parseHtml;

  /** What parsing recovered from. Only a parsed document has it. */
  declare errors: SyntaxError[];
  /** What the last validation found. It is absent until then. */
  declare validationErrors: ValidationError[];
  readonly #tree: BareTree;

  /** @internal */
  constructor(bare: BareNode);
  constructor(version?: string, encoding?: string);
  constructor(version?: string | BareNode, encoding?: string) {
    this.#tree =
      version instanceof BareNode
        ? version.tree
        : track(BareTree.empty(textOr(version, '1.0'), textOr(encoding, 'utf8')));
    this.#tree.document.view = this;
    this.#tree.viewClasses = CLASSES;
  }

  static {
    treeOf = (doc): BareTree | undefined =>
      typeof doc === 'object' && doc !== null && #tree in doc ? doc.#tree : undefined;
  }

  root(): Element | null;
  /** @throws if there is a root already. */
  root(newRoot: Node): Node;
  root(newRoot?: Node): Node | null {
    const { root } = this.#tree;
    if (newRoot === undefined) return viewOrNull(root);
    if (root) throw new Error('Holder document already has a root node');
    rebind(newRoot, setRoot(this.#tree, bareOf(newRoot)));
    return newRoot;
  }

  #requireRoot(): Element {
    const root = this.root();
    if (!root) throw new Error('Document has no root element');
    return root;
  }

  /** Makes the root, and returns it. */
  node(name: string, content?: string): Element {
    const root = makeElement(this, name, content);
    this.root(root);
    return root;
  }

  /** {@link Element.find}, from the root. */
  find<T extends Node = Node>(xpath: string, namespaces?: string | StringMap): T[] {
    return this.#requireRoot().find(xpath, namespaces);
  }

  /** {@link Element.get}, from the root. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as libxmljs2 declares it
  get<T extends Node = Node>(xpath: string, namespaces?: string | StringMap): T | null {
    return this.#requireRoot().get<T>(xpath, namespaces);
  }

  /** A child of the root. */
  child(idx: number): Node | null {
    if (typeof idx !== 'number') throw new Error('id argument required for #child');
    return this.#requireRoot().child(idx);
  }

  /** The children of the root. */
  childNodes(): Node[] {
    return this.#requireRoot().childNodes();
  }

  /** The namespaces that the root declares. */
  namespaces(): Namespace[] {
    return this.#requireRoot().namespaces();
  }

  type(): 'document' {
    return 'document';
  }

  version(): string {
    return this.#tree.version as string;
  }

  /** It has no bearing on `toString`. */
  encoding(): string;
  encoding(enc: string): this;
  encoding(enc?: unknown): string | null | this {
    if (enc === undefined) return this.#tree.encoding;
    this.#tree.encoding = asText(enc);
    return this;
  }

  /** Despite the type, `null` stands for no DOCTYPE, and for an identifier that it lacks. */
  getDtd(): { name: string; externalId: string; systemId: string } {
    return (this.#tree.doctype ?? null) as never;
  }

  /** Replaces the DOCTYPE. The system identifier counts only with a public one. */
  setDtd(name: string, ext?: string | null, sys?: string | null): this {
    if (!name) throw new Error('Must pass in a DTD name');
    if (typeof name !== 'string') throw new Error('Must pass in a valid DTD name');
    const identifier = (id: unknown): string | null => (ext && id ? textOr(id, null) : null);
    setDoctype(this.#tree, { name, externalId: identifier(ext), systemId: identifier(sys) });
    return this;
  }

  /** With no argument it indents. Despite the type, it gives `null` for no markup at all. */
  toString(formatted?: boolean | SaveOptions): string;
  toString(...given: unknown[]): string | null {
    const [first] = given;
    const options = typeof first === 'object' ? (first as SaveOptions | null) : null;
    const indent = given.length === 0 || first ? XMLSaveFlags.XML_SAVE_FORMAT : 0;
    const flags = options ? flagsOfSaveOptions(options) : indent;
    return save(this.#tree.document, flags, textOr(options?.encoding, undefined)) || null;
  }

  #validate(schemaDoc: unknown, language: Language, noun: string, name: string): boolean {
    if (schemaDoc === undefined || schemaDoc === null) throw new Error(`Must pass ${noun}`);
    const schema = treeOf(schemaDoc);
    if (!schema) throw new Error('Must pass XmlDocument');
    const { valid, errors } = validate(this.#tree, schema, language, `Invalid ${name} schema`);
    this.validationErrors = errors.map(errorOf);
    return valid;
  }

  /** Validates against an XSD, which is compiled once until its document changes. */
  validate(xsdDoc: Document): boolean {
    return this.#validate(xsdDoc, 'xsd', 'xsd', 'XSD');
  }

  rngValidate(rngDoc: Document): boolean {
    return this.#validate(rngDoc, 'relaxng', 'xsd', 'RELAX NG');
  }

  schematronValidate(schemaDoc: Document): boolean {
    return this.#validate(schemaDoc, 'schematron', 'schema', 'Schematron');
  }
}

listMethods(Document);
