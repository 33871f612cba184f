// The files of a schema. Those in the compact syntax are translated, so all arrive as elements.
import { CODES } from '../../base/codes.js';
import { RELAXNG_NAMESPACE, XML_NAMESPACE } from '../../base/namespaces.js';
import type { ResourceRequest } from '../../base/source.js';
import { canonicalLocation, resolveLocation } from '../../base/url.js';
import { collapse } from '../../datatypes/index.js';
import type { Compilation, SchemaFile } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SCHEMA } from '../codes.js';
import { parseCompact } from '../compact/parser.js';
import { textBeforeMarkup } from '../detect.js';

function baseOf(element: PlainElement): string | undefined {
  const references: string[] = [];
  for (let each: PlainElement | undefined = element; each; each = each.parent)
    references.push(each.attribute('base', XML_NAMESPACE) ?? '');
  return references.reduceRight<string | undefined>(
    (base, reference) => (reference === '' ? base : resolveLocation(reference, base)),
    element.url,
  );
}

export class SchemaFiles {
  /** By location. One that could not be read is there too, so that it is reported once. */
  readonly #roots = new Map<string, PlainElement | undefined>();
  readonly #compact = new Set<string | undefined>();
  /** A file is missing or unfit, so what the others lack may well be in it. */
  isIncomplete = false;

  constructor(private readonly compilation: Compilation) {}

  /** The root of a file. An empty one is in the syntax of the file that names it. */
  read(file: SchemaFile, isNamedByCompact = false): PlainElement | undefined {
    const { compilation } = this;
    const { url } = file;
    const location = canonicalLocation(url ?? '');
    if (this.#roots.has(location)) return this.#roots.get(location);
    const start = textBeforeMarkup(file);
    let root: PlainElement | undefined;
    if (start === '' ? isNamedByCompact || /\.rnc$/i.test(location) : start !== undefined) {
      this.#compact.add(url);
      const text = compilation.readText(file);
      if (text !== undefined) root = parseCompact(text, url, compilation);
    } else {
      root = this.#checkRoot(compilation.readXml(file));
    }
    this.#roots.set(location, root);
    this.isIncomplete ||= !root;
    return root;
  }

  /** The root of the file that an include or an externalRef names. */
  follow(reference: PlainElement, href: string): PlainElement | undefined {
    const { compilation } = this;
    if (href.includes('#')) {
      const message = `The reference "${href}" must name a whole file, with no "#"`;
      compilation.error(SCHEMA.href, message, reference);
      this.isIncomplete = true;
      return undefined;
    }
    const url = resolveLocation(collapse(href), baseOf(reference));
    const location = canonicalLocation(url);
    if (this.#roots.has(location)) return this.#roots.get(location);
    const resource: ResourceRequest = { url, kind: 'schema' };
    const fetched = compilation.fetch(resource);
    let root: PlainElement | undefined;
    if (fetched.status === 'found') root = this.read(fetched, this.#compact.has(reference.url));
    else {
      const { line, column } = reference;
      const message = `Could not read the schema "${url}": ${fetched.reason}`;
      compilation.error(CODES.notRead, message, { url: reference.url, line, column, resource });
      this.isIncomplete = true;
    }
    this.#roots.set(location, root);
    return root;
  }

  #checkRoot(root: PlainElement | undefined): PlainElement | undefined {
    if (!root || root.name.namespace === RELAXNG_NAMESPACE) return root;
    const { localName, namespace } = root.name;
    const found = `"${localName}" in ${namespace ? `the namespace ${namespace}` : 'no namespace'}`;
    const message = `This is not a RELAX NG schema: its root is ${found}, and not in ${RELAXNG_NAMESPACE}`;
    this.compilation.error(SCHEMA.wrongRoot, message, root);
    return undefined;
  }
}

/**
 * The roots of a schema's file and of all that it names, each once. The annotations of a file in
 * the compact syntax are children of its root.
 */
export function readSchemaFiles(file: SchemaFile, compilation: Compilation): PlainElement[] {
  const files = new SchemaFiles(compilation);
  const main = files.read(file);
  const elements = new Set(main && [main]);
  for (const element of elements) {
    for (const child of element.children)
      if (child.name.namespace === RELAXNG_NAMESPACE) elements.add(child);
    const href = element.attribute('href');
    const root = href === undefined ? undefined : files.follow(element, href);
    if (root) elements.add(root);
  }
  return [...elements].filter(({ parent }) => !parent);
}
