// What an element takes from its ancestors, and must state for itself once it is included elsewhere:
// its namespaces, its base URI and its language (XInclude 1.0, 4.5.4 to 4.5.6, and XML Base).
import { canonicalLocation, relativeLocation, resolveLocation, shareFolder } from '../base/url.js';
import { declare } from '../engine/tree/namespaces.js';
import { externalEntities } from '../engine/xinclude/declarations.js';
import { XINCLUDE_NAMESPACES } from './markup.js';
import type { ExpansionSettings } from './settings.js';
import type { Document, Element, Parent } from './tree.js';

interface Inherited {
  readonly base: string | undefined;
  readonly language: string;
}

/** About what an attribute or a declaration takes beside its value. */
const NODE_BYTES = 48;

/** The surroundings of the nodes of one run, each worked out once. */
export class Surroundings {
  readonly #inherited = new Map<Parent, Inherited>();
  readonly #scopes = new Map<Element, ReadonlyMap<string, string>>();
  readonly #entityFiles = new Set<string>();

  constructor(private readonly settings: ExpansionSettings) {}

  /** To be called for each document before its nodes are asked about. */
  noteEntityFiles({ owner }: Document): void {
    for (const { location, notation } of externalEntities(owner))
      if (location && !notation) this.#entityFiles.add(canonicalLocation(location));
  }

  baseOf(node: Parent): string | undefined {
    return this.#of(node).base;
  }

  #of(node: Parent): Inherited {
    const unknown: Element[] = [];
    let at: Parent | undefined = node;
    for (; at?.type === 'element' && !this.#inherited.has(at); at = at.parent) unknown.push(at);
    let outer = (at && this.#inherited.get(at)) ?? { base: node.document.url, language: '' };
    for (const element of unknown.reverse()) {
      const language = element.attributes.get('xml:lang') ?? outer.language;
      outer = { base: this.#baseUnder(outer.base, element), language };
      this.#inherited.set(element, outer);
    }
    return outer;
  }

  /**
   * An element from an external entity starts from that entity's file. One that was included has had
   * its xml:base set from its parent's base, or else has that of its file.
   */
  #baseUnder(outer: string | undefined, element: Element): string | undefined {
    const stated = element.attributes.get('xml:base');
    const file = element.url === element.parent?.url ? undefined : element.url;
    if (stated === undefined) return file ?? outer;
    const isEntity = file !== undefined && this.#entityFiles.has(canonicalLocation(file));
    return resolveLocation(stated.replace(/#.*/s, ''), isEntity ? file : outer);
  }

  #scopeOf(node: Parent | undefined): ReadonlyMap<string, string> {
    if (node?.type !== 'element') return new Map();
    const scope = this.#scopes.get(node) ?? node.namespacesInScope;
    this.#scopes.set(node, scope);
    return scope;
  }

  /** Makes `copy` mean under `parent` what `original` does. Returns what that cost, in bytes. */
  fixUp(copy: Element, original: Element, parent: Parent): number {
    const { fixupBase = true, fixupLang, likeLibxml2 } = this.settings;
    return (
      (likeLibxml2 ? 0 : this.#fixNamespaces(copy, original, parent)) +
      (fixupBase ? this.#fixBase(copy, original, parent) : 0) +
      (fixupLang ? this.#fixLanguage(copy, original, parent) : 0)
    );
  }

  /** A copy has those that its names need, but any value or text may use a prefix too. */
  #fixNamespaces(copy: Element, original: Element, parent: Parent): number {
    const [was, here] = [this.#scopeOf(original.parent), this.#scopeOf(parent)];
    if (was.size === 0 && !here.has('')) return 0;
    const own = copy.namespaceDeclarations;
    const missing = [...new Map([['', ''], ...was])].filter(
      ([prefix, uri]) =>
        uri !== (here.get(prefix) ?? '') &&
        !own.has(prefix) &&
        prefix !== (copy.prefix ?? '') &&
        !XINCLUDE_NAMESPACES.includes(uri),
    );
    for (const [prefix, uri] of missing) declare(copy, prefix, uri);
    // Each declaration searches those before it.
    return missing.reduce((sum, [, uri]) => sum + NODE_BYTES + uri.length + missing.length, 0);
  }

  /**
   * As in libxml2, an element whose base is just its file, in the same folder, gets no xml:base: many
   * DTDs do not declare one, and relative references mean the same without.
   */
  #fixBase(copy: Element, original: Element, parent: Parent): number {
    const [was, here] = [this.baseOf(original), this.baseOf(parent)];
    const isStated =
      original.url === original.document.url && original.attributes.get('xml:base') !== undefined;
    const isImplied = !isStated && was === (original.url === parent.url ? here : original.url);
    if (
      (isImplied || this.settings.likeLibxml2) &&
      (was === here || shareFolder(was ?? '', here))
    ) {
      copy.attributes.delete('xml:base');
      return 0;
    }
    const reference = relativeLocation(was ?? '', here);
    copy.attributes.set('xml:base', reference);
    return NODE_BYTES + reference.length;
  }

  #fixLanguage(copy: Element, original: Element, parent: Parent): number {
    const { language } = this.#of(original);
    if (language.toLowerCase() === this.#of(parent).language.toLowerCase()) return 0;
    copy.attributes.set('xml:lang', language);
    return NODE_BYTES + language.length;
  }
}
