// XInclude 1.0, section 4. libxml2's own loses the file of each node and the comments around an
// included root, falls back from a file that is not well-formed, and has no limit on fan-out.
import { XmlLimitError } from '../base/errors.js';
import { limitError } from '../base/limits.js';
import { remedies } from '../base/remedies.js';
import { canonicalLocation } from '../base/url.js';
import type { Job } from '../engine/job.js';
import { parseTree, type Input, type TreeSettings } from '../engine/parser.js';
import { copyNode } from '../engine/tree/copy.js';
import { entitiesUsedBy, withoutDtd } from '../engine/xinclude/declarations.js';
import { mark, weightOf, XINCLUDE_CODES as CODES } from '../engine/xinclude/nodes.js';
import { Budget, OVERHEAD } from './budget.js';
import { Imports, keepEntities } from './entities.js';
import {
  Absent,
  contentOf,
  Fault,
  isDirective,
  outermost,
  placeOf,
  readInclude,
  ResourceError,
  type Include,
} from './markup.js';
import type { ExpansionSettings } from './settings.js';
import { decodeXml, fetchFile, readText } from './sources.js';
import { Surroundings } from './surroundings.js';
import type { Child, Document, Element, Node, Parent, Tree } from './tree.js';
import { Pointers } from './xpointer.js';

/** Each level takes stack, and no option raises that. */
const DEEPEST = 500;

const locationOf = ({ url }: { url: string | undefined }): string => canonicalLocation(url ?? '');

/** One run, over a document and all that it includes. */
export class Expansion {
  #count = 0;
  #hasFailed = false;
  readonly #budget: Budget;
  readonly #pointers: Pointers;
  readonly #surroundings: Surroundings;
  /** Those of the documents that are being expanded. */
  readonly #imports = new Map<Document, Imports>();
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
    /** How the included files are parsed. */
    private readonly reading: TreeSettings,
  ) {
    this.#budget = new Budget(job);
    this.#pointers = new Pointers(job.limits, settings.likeLibxml2);
    this.#surroundings = new Surroundings(settings);
  }

  /** Returns how many elements were replaced, or `undefined` if it failed and changed nothing. */
  run(document: Document): number | undefined {
    try {
      this.#expand(document);
      return this.#hasFailed ? undefined : this.#count;
    } finally {
      for (const node of this.#made) if (!node.isDisposed && !node.parent) node.dispose();
    }
  }

  /** First makes every replacement, since an XPointer sees the document as it was. */
  #expand(document: Document): void {
    const imports = new Imports(document);
    this.#surroundings.noteEntityFiles(document);
    this.#imports.set(document, imports);
    this.#open.add(locationOf(document));
    const plan = outermost(document).map((element) => {
      const parent = element.parent as Parent;
      const copies = this.#include(element, parent);
      return { element, copies: parent === document ? this.#asRoot(element, copies) : copies };
    });
    this.#open.delete(locationOf(document));
    this.#imports.delete(document);
    if (this.#hasFailed) return;
    for (const { element, copies } of plan) this.#replace(element, copies);
    imports.commit();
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

  /** With no resolver nobody has looked, so the fallback may not be what the author meant. */
  #warn(element: Element, { code, message, resource }: Fault): void {
    if (this.settings.likeLibxml2) return;
    const { findings, hasResolver } = this.job;
    const severity = resource && !hasResolver && findings.isValidating ? 'error' : 'warning';
    findings.add('resource', severity, code, message, () => placeOf(element, resource));
  }

  /** The unattached nodes that take the place of `element`, made for a place like `parent`. */
  #include(element: Element, parent: Parent): Child[] {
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
        `Inclusions nest deeper than ${String(DEEPEST)}, which is as far as they go${remedies().cannotRaise('xincludeDepth')}`,
      );
    if (this.#included.has(element)) this.#budget.spend(OVERHEAD.repeatedInclusion);
    this.#included.add(element);
    this.#open.add(element);
    try {
      const include = readInclude(element, this.#surroundings.baseOf(element), this.settings);
      try {
        return include.isText ? this.#text(include) : this.#copyAll(this.#select(include), parent);
      } catch (error) {
        if (!(error instanceof ResourceError) || !include.fallback) throw error;
        if (this.settings.likeLibxml2 && error.code === CODES.text) throw error;
        if (!(error instanceof Absent)) this.#warn(element, error);
        return this.#copyAll(contentOf(include.fallback), parent);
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

  #text({ element: { document }, url = document.url, encoding }: Include): Child[] {
    if (url === undefined) {
      const message =
        'A document can include itself as text only if it was parsed with the option url';
      throw new ResourceError(CODES.noFallback, message, 'resource');
    }
    const file = fetchFile(this.job, url);
    const key = JSON.stringify([encoding, url]);
    const text = this.#texts.get(key) ?? readText(file, encoding);
    this.#texts.set(key, text);
    this.#budget.take(locationOf(file), text.length);
    return text === '' ? [] : [this.#keep(document.createText(text))];
  }

  #select(include: Include): Child[] {
    const source = this.#sourceOf(include);
    return source ? this.#pointers.select(source, include.pointer) : [];
  }

  /** `undefined` for a file whose errors have been reported. */
  #sourceOf({ element: { document }, url, pointer, fallback }: Include): Document | undefined {
    const isItself = (location: string): boolean => {
      if (pointer !== undefined && location === locationOf(document)) return true;
      if (!this.#open.has(location)) return false;
      throw new Fault(CODES.loop, `Inclusion loop: "${url ?? ''}" includes itself`);
    };
    if (url === undefined || isItself(canonicalLocation(url))) return document;
    const file = fetchFile(this.job, url);
    const location = locationOf(file);
    if (isItself(location)) return document;
    if (this.#documents.has(location)) return this.#documents.get(location);
    this.#budget.spend(OVERHEAD.file);
    const input = decodeXml(this.job, file, fallback !== undefined);
    const parsed = input && this.#parse(input, document);
    const source =
      parsed &&
      this.#budget.open(parsed, file.content.length, () => {
        this.#expand(parsed);
        return this.#shedDtd(parsed);
      });
    this.#hasFailed ||= !source || this.job.findings.stopper !== undefined;
    this.#documents.set(location, this.#hasFailed ? undefined : source);
    return this.#documents.get(location);
  }

  /** A file cannot keep its references if one of them would mean something else in its new place. */
  #parse(input: Input, beside: Document, reading = this.reading): Document | undefined {
    const owner = parseTree(beside.owner.heap, this.job, input, {
      ...reading,
      skipDtdChecks: true,
    });
    const document = owner && this.#keep(this.tree.open(owner));
    if (!document || !reading.keepEntityReferences) return document;
    const used = [...entitiesUsedBy(document).values()];
    const clashes = (imports: Imports): boolean =>
      used.some((entity) => entity && !entity.notation && imports.clashesWith(entity));
    if (![...this.#imports.values()].some(clashes)) return document;
    document.dispose();
    return this.#parse(input, beside, { ...reading, keepEntityReferences: false });
  }

  /** A source is kept to the end of the run, and the chapters of a book all name one large DTD. */
  #shedDtd(document: Document): Document {
    if (!document.doctype) return document;
    const copy = this.#keep(this.tree.open(withoutDtd(document.owner)));
    keepEntities(copy, document);
    document.dispose();
    return copy;
  }

  /** What comes from the document itself, by an XPointer or as a fallback, may still hold includes. */
  #copyAll(nodes: readonly Child[], parent: Parent): Child[] {
    const { document } = parent;
    return nodes.flatMap((node, place) => {
      const isOwn = node.document === document;
      if (isOwn && node.type === 'element' && isDirective(node)) return this.#include(node, parent);
      const isFree = this.#budget.take(node.document, weightOf(node));
      if (!isFree && place > 0) this.#budget.spend(OVERHEAD.repeatedNode);
      if (!isOwn) this.#imports.get(document)?.take(node);
      const copy = this.#keep(copyNode(node, document.owner));
      if (node.type !== 'element' || copy.type !== 'element') return [copy];
      this.#budget.noteFixup(this.#surroundings.fixUp(copy, node, parent));
      const originals = isOwn ? outermost(node) : [];
      for (const [i, element] of (originals.length > 0 ? outermost(copy) : []).entries()) {
        const original = originals[i] as Element;
        this.#replace(element, this.#include(original, original.parent as Parent));
      }
      return [copy];
    });
  }

  #keep<T extends Node>(node: T): T {
    this.#made.push(node);
    return node;
  }
}
