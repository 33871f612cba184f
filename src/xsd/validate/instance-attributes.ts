// xsi:type and xsi:nil, by which a document changes how one of its elements is judged.
import { splitName } from '../../base/names.js';
import { XSI_NAMESPACE } from '../../base/namespaces.js';
import { builtIn, collapse, SimpleType } from '../../datatypes/index.js';
import type { Attributes, Element } from '../../grammar/events.js';
import { either, quote } from '../../grammar/mistakes/index.js';
import { DOCUMENT_CODES as CODES } from '../codes.js';
import type { ElementDeclaration, Type } from '../components.js';
import { blockOf, isDerived } from '../derivation.js';
import { didYouMean } from '../hint.js';
import type { SchemaName } from '../names.js';
import type { Assessment } from './assessment.js';

export const isAbstract = (type: Type): boolean => !(type instanceof SimpleType) && type.isAbstract;

/** The index of that attribute of the xsi namespace, or -1. */
export function findInstanceAttribute(attributes: Attributes, localName: string): number {
  for (let i = 0; i < attributes.count; i++) {
    const name = attributes.name(i);
    if (name.localName === localName && name.namespace === XSI_NAMESPACE) return i;
  }
  return -1;
}

// cvc-elt.4.3
function mayStandFor(
  type: Type,
  declaration: ElementDeclaration | undefined,
  { work }: Assessment,
): boolean {
  return (
    !declaration ||
    isDerived(type, declaration.type, declaration.block | blockOf(declaration.type), work)
  );
}

/** The types that an xsi:type could name, with the prefixes that are in scope. */
function typesFor(assessment: Assessment, declaration: ElementDeclaration | undefined): string[] {
  const prefixes = new Map(
    [...assessment.namespaces].map(([prefix, namespace]) => [namespace, prefix]),
  );
  const write = ({ namespace, localName }: SchemaName): string => {
    const prefix = prefixes.get(namespace);
    return prefix === undefined
      ? `{${namespace}}${localName}`
      : prefix
        ? `${prefix}:${localName}`
        : localName;
  };
  const fits = ({ type }: SchemaName): boolean =>
    type !== undefined && !isAbstract(type) && mayStandFor(type, declaration, assessment);
  return [...assessment.names.all()].filter(fits).map(write);
}

// cvc-elt.4. `undefined` after a mistake.
export function namedType(
  assessment: Assessment,
  element: Element,
  attributes: Attributes,
  index: number,
  declaration: ElementDeclaration | undefined,
): Type | undefined {
  const [attribute, text] = [attributes.name(index), collapse(attributes.value(index))];
  if (!assessment.checkValue(builtIn('QName'), text, undefined, element, attribute))
    return undefined;
  const [prefix = '', localName] = splitName(text);
  const { type } = assessment.names.find(assessment.namespaces.get(prefix) ?? '', localName);
  if (type && mayStandFor(type, declaration, assessment)) return type;
  assessment.mistakes.report(type ? CODES.underivedType : CODES.unknownType, element, () => {
    const expected = typesFor(assessment, declaration);
    const isBlocked = type && declaration && isDerived(type, declaration.type, 0, assessment.work);
    const fault = type
      ? `${isBlocked ? 'is blocked for' : 'is not derived from the type of'} ${quote(element.name.qualified)}`
      : 'is not in the schema';
    const advice =
      (!type && didYouMean(text, expected)) ||
      (expected[0] ? `. Expected ${either(expected)}` : '');
    const message = `The type ${quote(text)} in ${attribute.qualified} ${fault}${advice}`;
    return { message, expected, subject: { part: 'value', attribute: attribute.qualified } };
  });
  return undefined;
}

// cvc-type.2
export function reportAbstractType(
  assessment: Assessment,
  element: Element,
  type: Type,
  declaration: ElementDeclaration | undefined,
): void {
  assessment.mistakes.report(CODES.abstractType, element, () => {
    const expected = typesFor(assessment, declaration);
    const choices = expected[0] ? `: ${either(expected)}` : '';
    const message = `${quote(element.name.qualified)} has the abstract type ${quote(String(type.name))}, so its xsi:type must name one that is derived from it${choices}`;
    return { message, expected };
  });
}

// cvc-elt.3
export function isNil(
  assessment: Assessment,
  element: Element,
  attributes: Attributes,
  index: number,
  declaration: ElementDeclaration | undefined,
): boolean {
  const [attribute, text] = [attributes.name(index), collapse(attributes.value(index))];
  if (
    !assessment.checkValue(builtIn('boolean'), text, undefined, element, attribute) ||
    !declaration
  )
    return false;
  const isTrue = text === 'true' || text === '1';
  const refuse = (code: number, reason: string): void =>
    assessment.report(
      code,
      element,
      () => `${quote(element.name.qualified)} cannot have ${attribute.qualified}, as ${reason}`,
      { part: 'name', attribute: attribute.qualified },
    );
  if (!declaration.isNillable) refuse(CODES.notNillable, 'the schema does not make it nillable');
  else if (isTrue && declaration.value?.isFixed)
    refuse(CODES.fixedNil, `its value is fixed to ${quote(declaration.value.text)}`);
  return isTrue;
}
