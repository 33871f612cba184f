// Reads the files of a schema, and puts what `include` and `extends href` name in their place.
import { CODES } from '../../base/codes.js';
import { XML_NAMESPACE } from '../../base/namespaces.js';
import { canonicalLocation, resolveLocation } from '../../base/url.js';
import type { Compilation } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { FAULTS } from '../codes.js';
import { SchemaElement, tagOf } from './element.js';

export function baseOf(element: PlainElement): string | undefined {
  const { parent, url } = element;
  const outer = parent && parent.url === url ? baseOf(parent) : url;
  const own = element.attribute('base', XML_NAMESPACE);
  return own === undefined ? outer : resolveLocation(own, outer);
}

function topOf(element: PlainElement): PlainElement {
  return element.parent ? topOf(element.parent) : element;
}

export class SchemaFiles {
  readonly #roots = new Map<string, PlainElement | undefined>();
  /** The elements that are being expanded. */
  readonly #open = new Set<PlainElement>();

  constructor(private readonly compilation: Compilation) {}

  /** The root of the file that `holder` names. `undefined` after an error, or a warning if it `isOptional`. */
  read(reference: string, holder: PlainElement, isOptional = false): PlainElement | undefined {
    const { compilation } = this;
    const resource = { url: resolveLocation(reference, baseOf(holder)), kind: 'schema' } as const;
    const key = canonicalLocation(resource.url);
    if (this.#roots.has(key)) return this.#roots.get(key);
    const fetched = compilation.fetch(resource);
    if (fetched.status !== 'found') {
      const { url, line, column } = holder;
      const message = `Could not read the schema "${resource.url}": ${fetched.reason}`;
      compilation[isOptional ? 'warning' : 'error'](CODES.notRead, message, {
        url,
        line,
        column,
        resource,
      });
    }
    const root = fetched.status === 'found' ? compilation.readXml(fetched) : undefined;
    this.#roots.set(key, root);
    return root;
  }

  /** Makes a file known that was not read through the resolver. */
  add(root: PlainElement): void {
    if (root.url !== undefined) this.#roots.set(canonicalLocation(root.url), root);
  }

  #withId(element: PlainElement, id: string): PlainElement | undefined {
    this.compilation.work.spend(1);
    if ((element.attribute('id') ?? element.attribute('id', XML_NAMESPACE)) === id) return element;
    for (const child of element.children) {
      const found = this.#withId(child, id);
      if (found) return found;
    }
    return undefined;
  }

  #target(href: string, holder: PlainElement): PlainElement | undefined {
    const [file = '', id] = href.trim().split('#');
    const root = file === '' ? topOf(holder) : this.read(file, holder);
    if (!root) return undefined;
    const target = id ? this.#withId(root, id) : root;
    let fault: string | undefined;
    if (!target) fault = `has no element with the id "${id ?? ''}"`;
    else if (this.#open.has(target)) fault = 'includes itself';
    else if (tagOf(target) === '')
      fault = `holds "${target.name.qualified}", which is not Schematron`;
    if (fault === undefined) return target;
    this.compilation.error(FAULTS.schema, `"${href}" ${fault}`, holder);
    return undefined;
  }

  /** What stands in the place of an element. */
  expand(element: PlainElement): readonly (SchemaElement | string)[] {
    this.compilation.work.spend(16);
    const tag = tagOf(element);
    const href = tag === 'include' || tag === 'extends' ? element.attribute('href') : undefined;
    this.#open.add(element);
    const target = href === undefined ? undefined : this.#target(href, element);
    const content = (target ? [target] : element.content).flatMap((each) =>
      typeof each === 'string' ? each : this.expand(each),
    );
    this.#open.delete(element);
    if (href === undefined) return [new SchemaElement(element, content)];
    return content.flatMap((each) =>
      typeof each !== 'string' && (tag === 'extends' || each.tag === 'schema')
        ? each.content
        : each,
    );
  }
}
