// What XSD 1.1 adds, and the attributes by which one file serves both versions (1.1 part 1, 4.2.2).
import { splitName } from '../../base/names.js';
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import { tokensOf } from '../../datatypes/index.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { isBuiltInType } from '../built-ins.js';
import { FACET_TAGS } from './syntax.js';

export const VERSIONING_NAMESPACE = 'http://www.w3.org/2007/XMLSchema-versioning';

const NEW_ELEMENTS =
  /^(?:assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;
const NEW_ATTRIBUTES =
  /^(?:defaultAttributes(?:Apply)?|xpathDefaultNamespace|notNamespace|notQName|inheritable)$/;
/** Attributes that 1.0 has elsewhere, each after the tag on which only 1.1 has it. */
const NEW_PLACES = /^(?:(?:element|attribute) targetNamespace|(?:unique|key|keyref) ref)$/;
const NEW_TYPES = /^(?:dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/;

export function needsVersion11(feature: string): string {
  return `This schema is XSD 1.1, as it uses ${feature}, and only XSD 1.0 is supported`;
}

export function newElement(tag: string, parentTag: string): string | undefined {
  if (NEW_ELEMENTS.test(tag)) return `xs:${tag}`;
  return parentTag === 'all' && /^(?:any|group)$/.test(tag) ? `xs:${tag} in xs:all` : undefined;
}

export function newAttribute(
  name: string,
  { name: owner, parent }: PlainElement,
): string | undefined {
  if (NEW_ATTRIBUTES.test(name)) return `the attribute ${name}`;
  const isNew = NEW_PLACES.test(`${owner.localName} ${name}`) && parent?.parent;
  return isNew ? `the attribute ${name} on xs:${owner.localName}` : undefined;
}

export const isNewType = (localName: string): boolean => NEW_TYPES.test(localName);

function knowsAll(names: string, element: PlainElement, knows: (name: string) => boolean): boolean {
  return tokensOf(names).every((name) => {
    const [prefix = '', localName] = splitName(name);
    return element.namespaces.get(prefix) === XSD_NAMESPACE && knows(localName);
  });
}

/** Whether its vc: attributes tell a processor of 1.0 to read the file without it. */
export function isForAnotherVersion(element: PlainElement): boolean {
  for (const { name, value } of element.attributes) {
    if (name.namespace !== VERSIONING_NAMESPACE) continue;
    if (name.localName === 'minVersion' && Number(value) > 1) return true;
    if (name.localName === 'maxVersion' && Number.parseFloat(value) <= 1) return true;
    const [, what, not] = /^(type|facet)(?:(Una)|A)vailable$/.exec(name.localName) ?? [];
    const knows = (each: string): boolean =>
      what === 'type' ? isBuiltInType(each) : FACET_TAGS.includes(each);
    if (what && knowsAll(value, element, knows) === Boolean(not)) return true;
  }
  return false;
}
