// Reads the names of element and attribute patterns.
import { isQName, quote, splitName } from '../../base/names.js';
import { collapse } from '../../datatypes/index.js';
import type { ExpandedName } from '../../grammar/mistakes/index.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SCHEMA } from '../codes.js';
import { OWN } from '../compact/draft.js';
import { samplesOf, type NameClass } from '../name-class.js';
import { checkNCName, childrenOf, enter, fail, textOf, type Scope } from './markup.js';

/** As RELAX NG writes it, without the final slash that it has since been given. */
export const XMLNS_URI = 'http://www.w3.org/2000/xmlns';

/** `ns` is the namespace of a name that has no prefix. */
export function readName(text: string, ns: string, at: PlainElement, scope: Scope): ExpandedName {
  const name = collapse(text);
  const [prefix, localName] = splitName(name);
  if (!isQName(name)) {
    fail(scope, SCHEMA.name, `${quote(name)} is not a valid name`, at);
    return { namespace: ns, localName };
  }
  checkNCName(localName, SCHEMA.name, at, scope);
  const namespace = prefix === undefined ? ns : at.namespaces.get(prefix);
  if (namespace === undefined)
    fail(scope, SCHEMA.prefix, `The prefix of ${quote(name)} is not declared`, at);
  return { namespace: namespace ?? ns, localName };
}

function readChoice(element: PlainElement, code: number, scope: Scope, within?: string): NameClass {
  const children = childrenOf(element, scope);
  if (children.length === 0) fail(scope, code, `"${element.name.qualified}" needs a name`, element);
  return children.flatMap((child) => readNameClass(child, scope, within));
}

function readExcept(wildcard: PlainElement, scope: Scope): NameClass {
  const { qualified, localName } = wildcard.name;
  return childrenOf(wildcard, scope).flatMap((child, index) => {
    if (index === 0 && child.name.localName === 'except')
      return readChoice(child, SCHEMA.nameExceptEmpty, enter(child, scope), localName);
    const code = index === 0 ? SCHEMA.nameExceptMissing : SCHEMA.nameExceptMultiple;
    fail(scope, code, `"${qualified}" can hold only one "except"`, child);
    return [];
  });
}

/** `within` is the kind of wildcard whose `except` it stands in. */
export function readNameClass(element: PlainElement, outer: Scope, within?: string): NameClass {
  const scope = enter(element, outer);
  switch (element.name.localName) {
    case 'name':
      return [readName(textOf(element, scope), scope.ns, element, scope)];
    case 'choice':
      return readChoice(element, SCHEMA.nameChoiceEmpty, scope, within);
    case 'anyName':
      if (within) {
        const code = SCHEMA[within === 'anyName' ? 'anyNameExceptAnyName' : 'nsNameExceptAnyName'];
        fail(scope, code, 'A wildcard cannot except every name', element);
      }
      return [{ except: readExcept(element, scope) }];
    case 'nsName':
      if (within === 'nsName') {
        const message = 'The wildcard of a namespace can except only single names';
        fail(scope, SCHEMA.nsNameExceptNsName, message, element);
      }
      return [
        { namespace: element.attribute('ns', OWN) ?? scope.ns, except: readExcept(element, scope) },
      ];
    default: {
      const message = `A name must come first: the attribute "name", or the element "name", "anyName", "nsName" or "choice", not "${element.name.qualified}"`;
      fail(scope, SCHEMA.nameClass, message, element);
      return [];
    }
  }
}

export function checkAttributeNames(names: NameClass, at: PlainElement, scope: Scope): void {
  const message = 'A namespace declaration is no attribute, so a schema cannot name "xmlns"';
  for (const { namespace, localName } of samplesOf(names)) {
    if (namespace === XMLNS_URI) fail(scope, SCHEMA.xmlnsNamespace, message, at);
    else if (namespace === '' && localName === 'xmlns') fail(scope, SCHEMA.xmlnsName, message, at);
  }
}
