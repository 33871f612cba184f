// XInclude 1.0, section 4. libxml2's own loses the file of each node and the comments around an
// included root, falls back from a file that is not well-formed, and has no limit on fan-out.
import { XmlLimitError } from '../base/errors.js';
import { limitError } from '../base/limits.js';
import type { ResourceRequest } from '../base/source.js';
import { canonicalLocation } from '../base/url.js';
import type { Job } from '../engine/job.js';
import {
  mark,
  mergeUnparsedEntities,
  Pointers,
  weightOf,
  XINCLUDE_CODES as CODES,
} from '../engine/xinclude.js';
import {
  Bases,
  Fault,
  fixBase,
  isXInclude,
  outermost,
  placeOf,
  readInclude,
  type Include,
} from './markup.js';
import { Budget, OVERHEAD, readDocument, readText } from './sources.js';
import type { Child, Document, Element, Node, Parent, Tree } from './tree.js';

export interface ExpansionSettings {
  markers?: boolean | undefined;
  fixupBase?: boolean | undefined;
}

/** Each level takes stack, and no option raises that. */
const DEEPEST = 500;

/** The resource is not there, which a fallback makes up for. */
class Absent extends Fault {
  constructor(message: string, resource?: ResourceRequest) {
    super(CODES.noFallback, message, 'resource', resource);
  }
}

/** One run, over a document and all that it includes. */
export class Expansion {
  #count = 0;
  #hasFailed = false;
  readonly #budget: Budget;
  readonly #pointers: Pointers;
  readonly #bases = new Bases();
  /** By location, expanded. `undefined` for one that has had its errors reported. */
  readonly #documents = new Map<string, Document | undefined>();
  /** The locations and the include elements that are being expanded. */
  readonly #open = new Set<string | Element>();
  readonly #included = new Set<Element>();
  readonly #texts = new Map<string, string>();
  #depth = 0;
  /** Every document and copy that was made, so that whatever is not in the result can be freed. */
  readonly #made: Node[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly job: Job,
    private readonly settings: ExpansionSettings,
  ) {
    this.#budget = new Budget(job);
    this.#pointers = new Pointers(job.limits);
  }

  /** Returns how many elements were replaced, or `undefined` if it failed and changed nothing. */
  run(document: Document): number | undefined {
    try {
      this.#expand(document, canonicalLocation(document.url ?? ''));
      return this.#hasFailed ? undefined : this.#count;
    } finally {
      for (const node of this.#made) if (!node.isDisposed && !node.parent) node.dispose();
    }
  }

  /** First makes every replacement, since an XPointer sees the document as it was. */
  #expand(document: Document, location: string): void {
    const firstMade = this.#made.length;
    this.#open.add(location);
    const plan = outermost(document).map((element) => {
      const parent = element.parent as Parent;
      const copies = this.#include(element, this.#bases.of(parent));
      return { element, copies: parent === document ? this.#asRoot(element, copies) : copies };
    });
    this.#open.delete(location);
    if (this.#hasFailed) return;
    for (const made of this.#made.slice(firstMade)) {
      if (made.type === 'document' && made.doctype && document.doctype)
        mergeUnparsedEntities(document.owner, made.owner);
    }
    for (const { element, copies } of plan) this.#replace(element, copies);
    this.#pointers.forget(document.owner);
  }

  #replace(element: Element, copies: readonly Child[]): void {
    const parent = element.parent as Parent;
    this.#count++;
    if (parent.type === 'document') {
      const { next } = element;
      const at = copies.findIndex(({ type }) => type === 'element');
      for (const [i, copy] of copies.entries())
        if (i !== at) parent.insert(copy, i < at ? element : next);
      parent.root = copies[at] as Element;
      return;
    }
    if (this.settings.markers) mark(element, 'start');
    for (const copy of copies) parent.insert(copy, element);
    if (this.settings.markers) mark(element, 'end');
    element.dispose();
  }

  #asRoot(element: Element, copies: readonly Child[]): Child[] {
    const kept = copies.filter((copy) => !copy.isWhitespace);
    const content = kept.filter(
      ({ type }) => type !== 'comment' && type !== 'processing-instruction',
    );
    if (!this.#hasFailed && (content.length !== 1 || content[0]?.type !== 'element')) {
      this.#fail(
        element,
        new Fault(CODES.root, `As the root, ${element.name} must bring in exactly one element`),
      );
    }
    return kept;
  }

  #fail(element: Element, { kind, code, message, resource }: Fault): void {
    this.#hasFailed = true;
    this.job.findings.add(kind, 'error', code, message, () => placeOf(element, resource), true);
  }

  /** The unattached nodes that take the place of `element`, under a parent with that base. */
  #include(element: Element, parentBase: string | undefined): Child[] {
    const { limits } = this.job;
    if (this.#open.has(element)) {
      this.#fail(
        element,
        new Fault(CODES.loop, `Inclusion loop: this ${element.name} is part of what it includes`),
      );
      return [];
    }
    if (++this.#depth > limits.xincludeDepth)
      throw limitError('Inclusions nest deeper', 'xincludeDepth', limits);
    if (this.#depth > DEEPEST)
      throw new XmlLimitError(
        `Inclusions nest deeper than ${String(DEEPEST)}, which is as far as limits.xincludeDepth goes`,
      );
    if (this.#included.has(element)) this.#budget.spend(OVERHEAD.repeatedInclusion);
    this.#included.add(element);
    this.#open.add(element);
    try {
      const include = readInclude(element, this.#bases.of(element));
      try {
        return this.#acquire(element, include, parentBase);
      } catch (error) {
        if (!(error instanceof Absent) || !include.fallback) throw error;
        return this.#copyAll([...include.fallback.children], element.document, parentBase);
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.#fail(element, error);
      return [];
    } finally {
      this.#open.delete(element);
      this.#depth--;
    }
  }

  #acquire(element: Element, include: Include, parentBase: string | undefined): Child[] {
    const { document } = element;
    const { url, pointer } = include;
    if (url !== undefined && include.isText) {
      const file = this.#fetch(element, url, include);
      const key = `${include.encoding ?? ''} ${url}`;
      const text = this.#texts.get(key) ?? readText(file.content, url, include.encoding);
      this.#texts.set(key, text);
      this.#budget.take(canonicalLocation(file.url), text.length);
      return text === '' ? [] : [this.#keep(document.createText(text))];
    }
    const isItself =
      url === undefined ||
      (pointer !== undefined && canonicalLocation(url) === canonicalLocation(document.url ?? ''));
    const source = isItself ? document : this.#load(element, url, include);
    return source ? this.#copyAll(this.#select(source, pointer), document, parentBase) : [];
  }

  #fetch(
    element: Element,
    url: string,
    { fallback }: Include,
  ): { url: string; content: string | Uint8Array } {
    const { job } = this;
    const request: ResourceRequest = { url, kind: 'xinclude' };
    const fetched = job.fetch(request);
    if (fetched.status === 'found') return fetched;
    const message = `Could not read the included file "${url}": ${fetched.reason}`;
    if (fetched.status !== 'missing')
      throw new Fault(CODES.noFallback, message, 'resource', request);
    // Nobody has looked, so the fallback may not be what the author meant.
    if (fallback && !job.hasResolver) {
      job.findings.add(
        'resource',
        job.findings.isValidating ? 'error' : 'warning',
        CODES.noFallback,
        message,
        () => placeOf(element, request),
      );
    }
    throw new Absent(message, request);
  }

  #load(element: Element, url: string, include: Include): Document | undefined {
    const checkIsNotOpen = (location: string): string => {
      if (this.#open.has(location))
        throw new Fault(CODES.loop, `Inclusion loop: "${url}" includes itself`);
      return location;
    };
    checkIsNotOpen(canonicalLocation(url));
    const file = this.#fetch(element, url, include);
    const location = checkIsNotOpen(canonicalLocation(file.url));
    if (this.#documents.has(location)) return this.#documents.get(location);
    this.#budget.spend(OVERHEAD.file);
    const owner = readDocument(element.owner.heap, this.job, file.content, file.url);
    const document = owner && this.tree.open(owner);
    if (document) {
      this.#keep(document);
      this.#budget.open(document, file.content.length, () => this.#expand(document, location));
    }
    this.#hasFailed ||= !document || this.job.findings.stopper !== undefined;
    this.#documents.set(location, this.#hasFailed ? undefined : document);
    return this.#documents.get(location);
  }

  #select(source: Document, pointer: string | undefined): Child[] {
    const found =
      pointer === undefined
        ? [source]
        : (this.#pointers.select(source.owner, pointer) as
            (Node | { type: 'attribute' } | undefined)[] | string);
    const where = `xpointer="${pointer ?? ''}"${source.url === undefined ? '' : ` in "${source.url}"`}`;
    if (typeof found === 'string') throw new Absent(`${where} failed: ${found}`);
    if (found.length === 0) throw new Absent(`${where} selects nothing`);
    return found.flatMap((node) => {
      if (!node || node.type === 'attribute')
        throw new Fault(CODES.selection, `${where} selects an attribute or a namespace`);
      return node.type === 'document'
        ? [...node.children].filter(({ type }) => type !== 'doctype')
        : [node];
    });
  }

  /** What comes from `document` itself, by an XPointer or as a fallback, may still hold includes. */
  #copyAll(nodes: readonly Child[], document: Document, parentBase: string | undefined): Child[] {
    return nodes.flatMap((node: Child, place) => {
      const isOwn = node.document === document;
      if (isOwn && isXInclude(node)) return this.#include(node, parentBase);
      const isFree = this.#budget.take(node.document, weightOf(node));
      if (!isFree && place > 0) this.#budget.spend(OVERHEAD.repeatedNode);
      const copy = this.#copy(node, document);
      if (node.type !== 'element' || copy.type !== 'element') return [copy];
      if (this.settings.fixupBase !== false) fixBase(copy, this.#bases.of(node), parentBase);
      const originals = isOwn ? outermost(node) : [];
      for (const [i, element] of (originals.length > 0 ? outermost(copy) : []).entries()) {
        const original = originals[i] as Element;
        this.#replace(element, this.#include(original, this.#bases.of(original.parent as Parent)));
      }
      return [copy];
    });
  }

  #copy(node: Child, document: Document): Child {
    if (node.document === document) return this.#keep(node.clone());
    try {
      return this.#keep(this.tree.adopt(document, node));
    } catch (error) {
      // Only a reference to an entity that was not read cannot be carried over.
      const isRefusal = error instanceof Error && error.name === 'XmlError' && !('cause' in error);
      throw isRefusal ? new Fault(CODES.selection, error.message, 'resource') : error;
    }
  }

  #keep<T extends Node>(node: T): T {
    this.#made.push(node);
    return node;
  }
}
