// The XPointer Framework, and its schemes element(), xmlns() and xpointer(). Each part becomes an
// XPath. libxml2's own gives up at the first part that it does not know or cannot evaluate.
import type { AllLimits } from '../base/limits.js';
import { isName, isNCName, isQName } from '../base/names.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../base/namespaces.js';
import type { DocumentOwner } from '../engine/document-owner.js';
import { XINCLUDE_CODES as CODES } from '../engine/xinclude/nodes.js';
import { PointerQueries, type Selection } from '../engine/xinclude/queries.js';
import { Absent, Fault, ResourceError } from './markup.js';
import type { Child, Document, Node } from './tree.js';

interface Part {
  readonly scheme: string;
  /** Without its escapes. */
  readonly data: string;
}

/** Section 3.1. A string says why it is no pointer. */
function partsOf(pointer: string, allowsCircumflex: boolean): Part[] | string {
  // A shorthand pointer is an element() of one name. As in libxml2, steps may follow it.
  if (!pointer.includes('(')) return [{ scheme: 'element', data: pointer }];
  const parts: Part[] = [];
  let [text, scheme, depth] = ['', '', 0];
  for (const [token] of pointer.matchAll(/\^[()^]?|[()]|[^()^]+/g)) {
    if (token === '^' && !allowsCircumflex) return 'a "^" must be written as "^^"';
    if (token === '(' && depth++ === 0) {
      [scheme, text] = [text.trimStart(), ''];
      if (!isQName(scheme)) return `"${scheme}" is not the name of a scheme`;
    } else if (token === ')' && depth === 1) {
      parts.push({ scheme, data: text });
      [text, depth] = ['', 0];
    } else {
      if (token === ')' && --depth < 0) break;
      text += depth > 0 && token.startsWith('^') ? token.slice(-1) : token;
    }
  }
  if (depth !== 0) return 'its parentheses do not match: write a lone one as "^(" or "^)"';
  return text === '' ? parts : `"${text}" follows its last part`;
}

/** The XPath of an element() part, or `undefined` if it is faulty. */
function pathOf(data: string): string | undefined {
  const [id = '', ...steps] = data.split('/');
  const hasStart = id === '' ? steps.length > 0 : isName(id);
  if (!hasStart || !steps.every((step) => /^\d+$/.test(step))) return undefined;
  return (id && `id("${id}")`) + steps.map((step) => `/*[${step}]`).join('');
}

/** An xmlns() part that is faulty, or that touches a reserved name, has no effect. */
function bind(namespaces: Map<string, string>, data: string): void {
  const [, prefix = '', uri = ''] = /^([^\s=]+)\s*=\s*(.+)/s.exec(data) ?? [];
  const isReserved = /^xml(?:ns)?$/.test(prefix) || [XML_NAMESPACE, XMLNS_NAMESPACE].includes(uri);
  if (isNCName(prefix) && !isReserved) namespaces.set(prefix, uri);
}

/** The XPointers of one run. Each is evaluated once on a document. */
export class Pointers {
  readonly #queries: PointerQueries;
  readonly #known = new Map<DocumentOwner, Map<string, Selection>>();

  /** libxml2 `allowsCircumflex` where it escapes nothing. */
  constructor(
    limits: AllLimits,
    private readonly allowsCircumflex = false,
  ) {
    this.#queries = new PointerQueries(limits);
  }

  /** To be called when the tree changes. Unattached copies make no difference. */
  forget(owner: DocumentOwner): void {
    this.#known.delete(owner);
  }

  /** The nodes to include (XInclude 1.0, 4.2). With no pointer, they are the whole document's. */
  select(source: Document, pointer: string | undefined): Child[] {
    const found = pointer === undefined ? [source] : this.#recall(source.owner, pointer);
    const where = `xpointer="${pointer ?? ''}"${source.url === undefined ? '' : ` in "${source.url}"`}`;
    if (typeof found === 'string')
      throw new ResourceError(CODES.noFallback, `${where} failed: ${found}`, 'resource');
    if (found.length === 0)
      throw new Absent(CODES.noFallback, `${where} selects nothing`, 'resource');
    return (found as (Node | { type: 'attribute' } | undefined)[]).flatMap((node) => {
      if (!node || node.type === 'attribute')
        throw new Fault(CODES.selection, `${where} selects an attribute or a namespace`);
      return node.type === 'document'
        ? [...node.children].filter(({ type }) => type !== 'doctype')
        : [node];
    });
  }

  #recall(owner: DocumentOwner, pointer: string): Selection {
    const known = this.#known.get(owner) ?? new Map<string, Selection>();
    const found = known.get(pointer) ?? this.#evaluate(owner, pointer);
    this.#known.set(owner, known.set(pointer, found));
    return found;
  }

  /** Section 3.3: the first part that selects anything counts. If none does, the first fault is told. */
  #evaluate(owner: DocumentOwner, pointer: string): Selection {
    const parts = partsOf(pointer.trim(), this.allowsCircumflex);
    if (typeof parts === 'string') return parts;
    const namespaces = new Map<string, string>();
    let fault: string | undefined;
    for (const part of parts) {
      const found = this.#evaluatePart(owner, part, namespaces);
      if (typeof found === 'string') fault ??= found;
      else if (found.length > 0) return found;
    }
    return fault ?? [];
  }

  #evaluatePart(
    owner: DocumentOwner,
    { scheme, data }: Part,
    namespaces: Map<string, string>,
  ): Selection {
    switch (scheme) {
      case 'xmlns':
        bind(namespaces, data);
        return [];
      case 'element': {
        const expression = pathOf(data);
        if (expression === undefined) return `"${data}" is neither an ID nor steps such as /1/2`;
        return this.#queries.evaluate(owner, { expression, namespaces: new Map() });
      }
      case 'xpointer':
      case 'xpath1':
        return this.#queries.evaluate(owner, { expression: data, namespaces });
      default:
        return `the scheme ${scheme}() is not supported`;
    }
  }
}
