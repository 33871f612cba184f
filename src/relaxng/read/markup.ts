// What holds for every element of the XML syntax: its attributes, its children, and what it inherits.
import { isNCName, quote } from '../../base/names.js';
import { RELAXNG_NAMESPACE } from '../../base/namespaces.js';
import { collapse, isUriReference } from '../../datatypes/index.js';
import type { Compilation } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SCHEMA } from '../codes.js';
import { checkNesting } from '../nesting.js';
import type { Grammar } from './grammar.js';

export interface Scope {
  readonly compilation: Compilation;
  readonly ns: string;
  readonly library: string;
  readonly grammar: Grammar | undefined;
  /** The roots of the files that have led here. */
  readonly files: readonly PlainElement[];
  readonly depth: number;
  /** In a definition that an include overrides, of which only the syntax matters. */
  readonly isDiscarded: boolean;
}

/** The elements that may have each attribute. Any may have `ns` and `datatypeLibrary`. */
const OWNERS = new Map([
  ['name', ['element', 'attribute', 'ref', 'parentRef', 'param', 'define']],
  ['type', ['value', 'data']],
  ['href', ['externalRef', 'include']],
  ['combine', ['start', 'define']],
]);

/** What reading one element keeps, in words. */
const STEPS_PER_ELEMENT = 40;
const NOT_BLANK = /[^ \t\n\r]/;
/** RELAX NG takes its names from the second edition of XML, in which these begin none. */
const NO_NAME_START = /^[\p{M}\p{Nd}]/u;

const isText = (each: PlainElement | string): boolean =>
  typeof each === 'string' && NOT_BLANK.test(each);
const isOwn = ({ name }: PlainElement): boolean => name.namespace === RELAXNG_NAMESPACE;

export function fail(scope: Scope, code: number, message: string, at: PlainElement): void {
  scope.compilation[scope.isDiscarded ? 'lapse' : 'error'](code, message, at);
}

/** What is wrong with the URI of a library of datatypes, if anything. */
export function libraryFault(uri: string): [code: number, message: string] | undefined {
  const subject = `The datatype library ${quote(uri)}`;
  if (!isUriReference(uri)) return [SCHEMA.invalidUri, `${subject} is not a URI`];
  if (uri !== '' && !/^[^/?#]+:/.test(uri))
    return [SCHEMA.uriRelative, `${subject} must be an absolute URI`];
  return uri.includes('#') ? [SCHEMA.uriFragment, `${subject} must have no "#"`] : undefined;
}

/** Checks an element's attributes, and gives the scope inside it. */
export function enter(element: PlainElement, outer: Scope): Scope {
  const { compilation } = outer;
  compilation.work.spend(STEPS_PER_ELEMENT);
  checkNesting(outer.depth, compilation.limits);
  let { ns, library } = outer;
  for (const { name, value } of element.attributes) {
    if (name.namespace !== '' && name.namespace !== RELAXNG_NAMESPACE) continue;
    const owners = OWNERS.get(name.qualified);
    if (name.qualified === 'ns') ns = value;
    else if (name.qualified === 'datatypeLibrary') {
      const fault = libraryFault((library = value));
      // A bare scheme is a URI since RFC 3986, which is later than RELAX NG.
      if (fault && /^[a-z]+:$/i.test(value)) compilation.lapse(...fault, element);
      else if (fault) fail(outer, ...fault, element);
    } else if (!owners?.includes(element.name.localName)) {
      const message = `"${element.name.qualified}" cannot have the attribute "${name.qualified}"`;
      if (name.namespace !== '') compilation.lapse(SCHEMA.unknownAttribute, message, element);
      else
        fail(outer, owners ? SCHEMA.forbiddenAttribute : SCHEMA.unknownAttribute, message, element);
    }
  }
  const { grammar, files, depth, isDiscarded } = outer;
  return { compilation, ns, library, grammar, files, depth: depth + 1, isDiscarded };
}

/** Without the annotations. */
export function childrenOf(element: PlainElement, scope: Scope): readonly PlainElement[] {
  const { content, children } = element;
  if (content.some(isText)) {
    const message = `"${element.name.qualified}" cannot hold text, such as ${quote(collapse(element.text).slice(0, 40))}`;
    fail(scope, SCHEMA.unknownConstruct, message, element);
  }
  return children.every(isOwn) ? children : children.filter(isOwn);
}

/** That of a value, a param or a name. */
export function textOf(element: PlainElement, scope: Scope): string {
  const [child] = element.children;
  if (child) {
    const message = `"${element.name.qualified}" can hold only text, not "${child.name.qualified}"`;
    fail(scope, SCHEMA.foreignElement, message, child);
  }
  return element.text;
}

/** The value of an attribute that must be there, without whitespace around it. */
export function required(
  element: PlainElement,
  name: string,
  code: number,
  scope: Scope,
): string | undefined {
  const value = element.attribute(name);
  if (value !== undefined) return collapse(value);
  fail(scope, code, `"${element.name.qualified}" needs the attribute "${name}"`, element);
  return undefined;
}

export function checkNCName(name: string, code: number, at: PlainElement, scope: Scope): void {
  if (!isNCName(name)) fail(scope, code, `${quote(name)} is not a valid name`, at);
  else if (NO_NAME_START.test(name))
    scope.compilation.lapse(code, `The name ${quote(name)} must begin with a letter or "_"`, at);
}
