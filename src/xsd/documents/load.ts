// Finds all the files of a schema, by its includes, imports and redefines (part 1, 4.2).
import { CODES as COMMON_CODES } from '../../base/codes.js';
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../base/namespaces.js';
import type { Fetched, ResourceRequest, Source } from '../../base/source.js';
import { canonicalLocation, resolveLocation } from '../../base/url.js';
import { collapse } from '../../datatypes/index.js';
import type { Compilation, SchemaFile } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { XML_ATTRIBUTES } from '../built-ins.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import { SchemaDocument, type Faults, type Part } from './part.js';
import { readParts } from './read.js';

/** A file that could not be read, and the include, import or redefine that names it. */
export interface Unread {
  readonly part: Part;
  readonly request: ResourceRequest;
  readonly fetched: Exclude<Fetched, { status: 'found' }>;
}

interface XmlFile {
  readonly content: Source;
  readonly root: PlainElement;
  readonly namespace: string;
  /** By the namespace that it was read in. */
  readonly documents: Map<string, SchemaDocument>;
}

export const describeNamespace = (namespace: string): string =>
  namespace === '' ? 'no namespace' : `the namespace "${namespace}"`;

function isSame(a: Source, b: Source): boolean {
  if (typeof a === 'string' || typeof b === 'string') return a === b;
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

export class Loader {
  /** Each comes before those that it names. */
  readonly documents: SchemaDocument[] = [];
  /** Each xs:redefine comes after those in the file that it names. */
  readonly redefines: { readonly part: Part; readonly target: SchemaDocument }[] = [];
  readonly #unread: Unread[] = [];
  /** By location. `undefined` for one that is no XSD. */
  readonly #files = new Map<string, XmlFile | undefined>();
  /** The files that were given or imported, by their namespace. */
  readonly #origins = new Map<string, XmlFile[]>();
  /** The members of a set answer every import of their namespaces. */
  readonly #answered = new Set<string>();
  /** The work that is left, last first. A chain of files can be longer than the stack is deep. */
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly compilation: Compilation,
    private readonly faults: Faults,
    given: readonly SchemaFile[],
  ) {
    const files = given.flatMap((each) => this.#origin(this.#file(each)) ?? []);
    if (given.length > 1) for (const { namespace } of files) this.#answered.add(namespace);
    for (const file of files) this.#follow(file);
    const lacksXml = ({ request }: Unread): boolean => request.namespace === XML_NAMESPACE;
    if (this.unread.some(lacksXml))
      this.#follow(this.#origin(this.#file({ url: undefined, content: XML_ATTRIBUTES })));
  }

  #follow(file: XmlFile | undefined): void {
    if (file) this.#open(file, file.namespace, undefined);
    for (let next; (next = this.#waiting.pop());) next();
  }

  /** Those that it has a file for. */
  get namespaces(): Set<string> {
    return new Set(this.#origins.keys());
  }

  /** Without the imports whose namespace another file has brought. */
  get unread(): Unread[] {
    return this.#unread.filter(
      ({ part }) => part.tag !== 'import' || !this.#origins.has(part.values.namespace ?? ''),
    );
  }

  #file(file: SchemaFile): XmlFile | undefined {
    const location = file.url ? canonicalLocation(file.url) : undefined;
    if (location !== undefined && this.#files.has(location)) return this.#files.get(location);
    const root = this.compilation.readXml(file);
    const read =
      root && this.#checkRoot(root)
        ? {
            content: file.content,
            root,
            namespace: collapse(root.attribute('targetNamespace') ?? ''),
            documents: new Map<string, SchemaDocument>(),
          }
        : undefined;
    if (location !== undefined) this.#files.set(location, read);
    return read;
  }

  #checkRoot(root: PlainElement): boolean {
    const { namespace, localName } = root.name;
    if (namespace === XSD_NAMESPACE && localName === 'schema') return true;
    const found = `"${localName}" in ${namespace ? `the namespace ${namespace}` : 'no namespace'}`;
    const message = `This is not an XSD: its root is ${found}, and not "schema" in ${XSD_NAMESPACE}`;
    this.compilation.error(CODES.notReadable, message, root);
    return false;
  }

  /** A copy of a file that was given or imported before is that file. */
  #origin(file: XmlFile | undefined): XmlFile | undefined {
    if (!file) return undefined;
    const others = this.#origins.get(file.namespace) ?? [];
    this.#origins.set(file.namespace, others);
    this.compilation.work.spend(others.length);
    const same = others.find((each) => each === file || isSame(each.content, file.content));
    if (!same) others.push(file);
    return same ?? file;
  }

  #open(file: XmlFile, namespace: string, origin: SchemaDocument | undefined): SchemaDocument {
    const known = file.documents.get(namespace);
    if (known) return known;
    const document = new SchemaDocument(namespace, namespace !== file.namespace, origin);
    file.documents.set(namespace, document);
    this.documents.push(document);
    document.root = readParts(file.root, document, this.faults, this.compilation.work);
    for (const part of document.root.children.toReversed()) {
      if (part.tag === 'import') this.#waiting.push(() => this.#import(part));
      if (part.tag === 'include' || part.tag === 'redefine')
        this.#waiting.push(() => this.#include(part));
    }
    return document;
  }

  #fetch(part: Part): XmlFile | undefined {
    const { schemaLocation, namespace } = part.values;
    const url =
      schemaLocation === undefined ? '' : resolveLocation(schemaLocation, part.element.url);
    const known = url && this.#files.get(canonicalLocation(url));
    // A resolver may answer an import by its namespace, whatever lies at its location.
    if (known && (part.tag !== 'import' || known.namespace === (namespace ?? ''))) return known;
    const request: ResourceRequest = { url, kind: 'schema' };
    if (namespace !== undefined) request.namespace = namespace;
    const fetched = this.compilation.fetch(request);
    if (fetched.status === 'found')
      return this.#file({ ...fetched, url: fetched.url || undefined });
    this.#unread.push({ part, request, fetched });
    return undefined;
  }

  #include(part: Part): void {
    const { document } = part;
    const file = part.values.schemaLocation === undefined ? undefined : this.#fetch(part);
    if (!file) return;
    // src-include.2, src-redefine.3
    if (file.namespace !== '' && file.namespace !== document.namespace) {
      const message = `"${String(part.values.schemaLocation)}" is for ${describeNamespace(file.namespace)}, and this file for ${describeNamespace(document.namespace)}: use xs:import for another namespace`;
      this.faults.error(CODES.include, message, part);
      return;
    }
    if (part.tag === 'redefine') this.#waiting.push(() => this.redefines.push({ part, target }));
    const target = this.#open(file, document.namespace, document.origin);
    document.includes.push(target);
  }

  #import(part: Part): void {
    const { document, values } = part;
    const { namespace = '', schemaLocation } = values;
    document.imports.add(namespace);
    // src-import.1
    if (namespace === (document.isChameleon ? '' : document.namespace)) {
      const code = namespace ? CODES.importOwnNamespace : CODES.importNoNamespace;
      const message = `A file for ${describeNamespace(namespace)} cannot import the same: use xs:include, or name another namespace`;
      this.faults.error(code, message, part);
      return;
    }
    const needsNoFile = ['', XSD_NAMESPACE, XSI_NAMESPACE].includes(namespace);
    if (schemaLocation === undefined && (needsNoFile || this.#origins.has(namespace))) return;
    const file = this.#answered.has(namespace) ? undefined : this.#origin(this.#fetch(part));
    if (!file) return;
    // src-import.3
    if (file.namespace !== namespace) {
      const message = `The import is of ${describeNamespace(namespace)}, but its file is for ${describeNamespace(file.namespace)}`;
      this.faults.lapse(CODES.import, message, part);
    }
    this.#open(file, file.namespace, undefined);
  }
}

export function reportUnread(
  compilation: Compilation,
  { part, request, fetched: { reason } }: Unread,
  severity: 'error' | 'warning',
): void {
  const { url, namespace } = request;
  const purpose = namespace === undefined ? '' : ` for the imported namespace "${namespace}"`;
  const message =
    url === ''
      ? `Could not find a schema${purpose}, whose import has no schemaLocation: ${reason}`
      : `Could not read the schema "${url}"${purpose}: ${reason}`;
  const { element } = part;
  const at = { url: element.url, line: element.line, column: element.column, resource: request };
  compilation[severity](COMMON_CODES.notRead, message, at);
}
