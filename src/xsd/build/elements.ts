// xs:element and substitution groups (part 1, 3.3).
import { SimpleType } from '../../datatypes/index.js';
import { ANY_TYPE } from '../built-ins.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import type { ElementDeclaration, Type } from '../components.js';
import { isEmptiable } from '../content/tree.js';
import { isDerived, maySubstitute, simpleTypeOf } from '../derivation.js';
import { Part } from '../documents/part.js';
import { derivationsOf, type Builder } from './builder.js';
import { buildType } from './complex-types.js';
import { buildIdentityRules } from './identity.js';
import { checkNotation } from './simple-types.js';
import { buildValue } from './values.js';

const innerType = (part: Part): Part | undefined =>
  part.children.find(({ tag }) => tag.endsWith('Type'));

function headOf(builder: Builder, part: Part): Part | undefined {
  return builder.find(part, 'substitutionGroup', 'element') as Part | undefined;
}

/** An element without a type has that of its head. */
function typeOf(builder: Builder, part: Part): Type {
  const seen = new Set<Part>();
  for (let at: Part | undefined = part; at && !seen.has(at); at = headOf(builder, at)) {
    const target = innerType(at) ?? builder.find(at, 'type', 'type');
    if (target) return buildType(builder, target) ?? ANY_TYPE;
    builder.work.spend(4);
    seen.add(at);
  }
  return ANY_TYPE;
}

function complete(builder: Builder, part: Part, element: ElementDeclaration): void {
  const { faults } = builder;
  // src-element.3
  if (part.values.type !== undefined && innerType(part))
    faults.error(
      CODES.elementTypeTwice,
      'An element cannot have both "type" and a type within it',
      part,
    );
  const type = (element.type = typeOf(builder, part));
  const simpleType = simpleTypeOf(type);
  if (simpleType) checkNotation(builder, part, simpleType);
  element.value = buildValue(builder, part, simpleType);
  // cos-valid-default.2
  if (element.value && !(type instanceof SimpleType || simpleType)) {
    const { isMixed, particle } = type.content;
    if (!isMixed || (particle && !isEmptiable(particle))) {
      const message = `${part.title} cannot have a default or fixed value, as its type does not allow text alone`;
      faults.error(CODES.defaultWithoutText, message, part);
    }
  }
  const { name } = element;
  if (!name.element)
    name.likely = name.likely === undefined || name.likely?.type === type ? element : null;
  element.identity = buildIdentityRules(builder, part);
  const head = headOf(builder, part);
  element.head = head && buildElement(builder, head);
}

function make(builder: Builder, part: Part): ElementDeclaration {
  const element: ElementDeclaration = {
    kind: 'element',
    name: builder.nameOf(part),
    isNillable: part.flag('nillable'),
    isAbstract: part.flag('abstract'),
    block: derivationsOf(part, 'block') & 7,
    final: derivationsOf(part, 'final'),
    type: ANY_TYPE,
    value: undefined,
    head: undefined,
    substitutes: [],
    identity: undefined,
  };
  element.substitutes.push(element);
  builder.later.push(() => complete(builder, part, element));
  return element;
}

export function buildElement(builder: Builder, part: Part): ElementDeclaration {
  return builder.once(part, 0, make) as ElementDeclaration;
}

const WITH_REF = new Set(['ref', 'id', 'minOccurs', 'maxOccurs']);

// src-element.2
export function localElement(builder: Builder, part: Part): ElementDeclaration | undefined {
  const { faults } = builder;
  const { name, ref } = part.values;
  if ((name === undefined) === (ref === undefined)) {
    const message = `An element needs "name" or "ref"${name === undefined ? '' : ', but not both'}`;
    faults.malformed(
      name === undefined ? CODES.attributeMissing : CODES.elementNameAndRef,
      message,
      part,
    );
    return undefined;
  }
  if (ref === undefined) return buildElement(builder, part);
  for (const attribute in part.values)
    if (!WITH_REF.has(attribute))
      faults.lapse(
        CODES.besideElementRef,
        `An element that has "ref" cannot have "${attribute}"`,
        part,
      );
  const [child] = part.children;
  if (child)
    faults.error(
      CODES.childNotAllowed,
      `An element that has "ref" cannot hold xs:${child.tag}`,
      child,
    );
  const target = builder.find(part, 'ref', 'element');
  return target instanceof Part ? buildElement(builder, target) : undefined;
}

/** Enters a global element into the groups of all its heads. */
export function joinSubstitutionGroups(
  { faults, work }: Builder,
  part: Part,
  element: ElementDeclaration,
): void {
  const { head: first } = element;
  if (!first) return;
  // e-props-correct.4
  if (!isDerived(element.type, first.type, first.final, work)) {
    const reason = isDerived(element.type, first.type, 0, work)
      ? 'which is final for the way in which its type is derived'
      : 'as its type is not derived from the type of that';
    faults.error(
      CODES.substituteType,
      `${part.title} cannot stand for "${first.name.localName}", ${reason}`,
      part,
    );
  }
  const seen = new Set([element]);
  let head: ElementDeclaration | undefined = first;
  for (; head && !seen.has(head); head = head.head) {
    work.spend(4);
    seen.add(head);
    if (maySubstitute(element, head, work)) head.substitutes.push(element);
  }
  // e-props-correct.6
  if (head === element)
    faults.error(
      CODES.circularSubstitution,
      `${part.title} is in its own substitution group`,
      part,
    );
}
