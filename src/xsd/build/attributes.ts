// xs:attribute, xs:attributeGroup and xs:anyAttribute (part 1, 3.2, 3.5 and 3.6).
import { XSI_NAMESPACE } from '../../base/namespaces.js';
import { builtIn, tokensOf } from '../../datatypes/index.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import type { AttributeDeclaration, AttributeSet, AttributeUse } from '../components.js';
import { Part } from '../documents/part.js';
import type { SchemaName } from '../names.js';
import {
  intersection,
  isExpressible,
  union,
  wildcard,
  type Processing,
  type Wildcard,
} from '../wildcard.js';
import type { Builder } from './builder.js';
import { buildSimpleType, checkNotation, namedSimpleType } from './simple-types.js';
import { buildValue, isId, keepsFixed } from './values.js';

/** What a group or a type says itself, without its base. */
interface OwnAttributes {
  readonly uses: Map<SchemaName, AttributeUse>;
  readonly prohibited: Set<SchemaName>;
  wildcard: Wildcard | undefined;
}

export function buildWildcard({ names }: Builder, { values, document }: Part): Wildcard {
  const { namespace: list = '##any', processContents = 'strict' } = values;
  const isNegated = list === '##any' || list === '##other';
  const listed = tokensOf(list).flatMap((word) => {
    if (word === '##any') return [];
    if (word === '##other') return [document.namespace, ''];
    return word === '##local' ? '' : word === '##targetNamespace' ? document.namespace : word;
  });
  // Each namespace that a wildcard lists must be known: see `SchemaNames.find`.
  const known = listed.map((each) => names.intern(each, '').namespace);
  return wildcard(isNegated, known, processContents as Processing);
}

function makeDeclaration(builder: Builder, part: Part): AttributeDeclaration {
  const { faults } = builder;
  const name = builder.nameOf(part);
  const [inner] = part.children;
  // no-xmlns, no-xsi, src-attribute.4
  if (name.localName === 'xmlns')
    faults.error(
      CODES.xmlnsAttribute,
      '"xmlns" declares a namespace, and cannot be an attribute',
      part,
    );
  if (name.namespace === XSI_NAMESPACE)
    faults.error(CODES.xsiAttribute, `No attribute can be declared in ${XSI_NAMESPACE}`, part);
  if (inner && part.values.type !== undefined)
    faults.error(
      CODES.attributeTypeTwice,
      'An attribute cannot have both "type" and an xs:simpleType',
      part,
    );
  const type =
    (inner ? buildSimpleType(builder, inner) : namedSimpleType(builder, part, part.values.type)) ??
    builtIn('anySimpleType');
  checkNotation(builder, part, type);
  return { name, type, value: buildValue(builder, part, type) };
}

export function buildAttribute(builder: Builder, part: Part): AttributeDeclaration {
  return builder.once(part, 0, makeDeclaration) as AttributeDeclaration;
}

function referredBy(builder: Builder, part: Part): AttributeDeclaration | undefined {
  const { faults } = builder;
  // src-attribute.3
  const surplus = ['name', 'type', 'form'].find((each) => part.values[each] !== undefined);
  if (surplus)
    faults.error(
      CODES.attributeNotAllowed,
      `An attribute that has "ref" cannot have "${surplus}"`,
      part,
    );
  if (part.children.length > 0)
    faults.error(
      CODES.besideAttributeRef,
      'An attribute that has "ref" cannot have an xs:simpleType',
      part,
    );
  const target = builder.find(part, 'ref', 'attribute');
  const declaration = target instanceof Part ? buildAttribute(builder, target) : target?.attribute;
  const value = declaration && buildValue(builder, part, declaration.type);
  if (!value) return declaration;
  // au-props-correct.2
  if (keepsFixed(value, declaration.value)) return { ...declaration, value };
  const message = `The attribute "${String(part.values.ref)}" is fixed to "${String(declaration.value?.text)}" where it is declared`;
  faults.lapse(CODES.fixedValueOfRef, message, part);
  return declaration;
}

function addUse(
  builder: Builder,
  part: Part,
  uses: OwnAttributes['uses'],
  use: AttributeUse,
): void {
  const other = uses.get(use.name);
  builder.work.spend(4);
  // ct-props-correct.4, ag-props-correct.2
  if (!other) uses.set(use.name, use);
  else if (other !== use)
    builder.faults.error(
      CODES.attributesClash,
      `${part.title} has the attribute "${use.name.localName}" twice`,
      part,
    );
}

function addAttribute(builder: Builder, part: Part, own: OwnAttributes): void {
  const { faults } = builder;
  const { name, ref, use = 'optional', default: fallback } = part.values;
  if (name === undefined && ref === undefined) {
    faults.error(CODES.attributeMissing, 'An attribute needs "name" or "ref"', part);
    return;
  }
  // src-attribute.2
  if (fallback !== undefined && use !== 'optional')
    faults.error(
      CODES.defaultNotOptional,
      `An attribute that has a default cannot be ${use}`,
      part,
    );
  const declaration = ref === undefined ? buildAttribute(builder, part) : referredBy(builder, part);
  if (!declaration) return;
  const owner = part.parent as Part;
  if (use !== 'prohibited')
    addUse(builder, owner, own.uses, { ...declaration, isRequired: use === 'required' });
  else if (owner.tag === 'extension' || owner.tag === 'attributeGroup')
    faults.warning(
      CODES.pointlessProhibition,
      `A prohibition has no effect in xs:${owner.tag}`,
      part,
    );
  else if (own.prohibited.has(declaration.name))
    faults.warning(CODES.pointlessProhibition, 'This prohibition repeats an earlier one', part);
  else own.prohibited.add(declaration.name);
}

function checkExpressible(builder: Builder, part: Part, code: number, result: Wildcard): Wildcard {
  const message = `${part.title} joins attribute wildcards into one that XSD 1.0 cannot express`;
  if (!isExpressible(result)) builder.faults.lapse(code, message, part);
  return result;
}

function ownAttributes(builder: Builder, part: Part): OwnAttributes {
  const local = part.child('anyAttribute');
  const own: OwnAttributes = {
    uses: new Map(),
    prohibited: new Set(),
    wildcard: local && buildWildcard(builder, local),
  };
  for (const child of part.children) {
    if (child.tag === 'attribute') addAttribute(builder, child, own);
    const target = child.tag === 'attributeGroup' && builder.find(child, 'ref', 'attribute group');
    const group = target instanceof Part ? buildAttributeGroup(builder, target) : undefined;
    for (const use of group?.uses.values() ?? []) addUse(builder, part, own.uses, use);
    // src-ct.4, src-attribute_group.2
    if (group?.wildcard)
      own.wildcard = own.wildcard
        ? checkExpressible(
            builder,
            part,
            CODES.wildcardIntersection,
            intersection(own.wildcard, group.wildcard),
          )
        : group.wildcard;
  }
  return own;
}

function setOf(builder: Builder, part: Part, { uses, wildcard }: OwnAttributes): AttributeSet {
  const all = [...uses.values()];
  // ct-props-correct.5, ag-props-correct.3
  const [first, second] = all.filter(({ type }) => isId(type)).map(({ name }) => name.localName);
  if (second !== undefined) {
    const message = `${part.title} has two attributes of the type xs:ID, "${String(first)}" and "${second}"`;
    builder.faults.lapse(CODES.attributesClash, message, part);
  }
  return {
    uses,
    wildcard,
    required: all.filter(({ isRequired }) => isRequired),
    defaulted: all.filter(({ isRequired, value }) => value && !isRequired),
  };
}

const makeGroup = (builder: Builder, part: Part): AttributeSet =>
  setOf(builder, part, ownAttributes(builder, part));

export function buildAttributeGroup(builder: Builder, part: Part): AttributeSet | undefined {
  return builder.once(part, CODES.circularAttributeGroup, makeGroup);
}

/** Those of a type. `part` is its xs:extension or xs:restriction, if it has a `base`. */
export function typeAttributes(
  builder: Builder,
  part: Part,
  base: AttributeSet | undefined,
): AttributeSet {
  const own = ownAttributes(builder, part);
  if (!base) return setOf(builder, part, own);
  const isExtension = part.tag === 'extension';
  if (isExtension && own.uses.size === 0 && !own.wildcard) return base;
  const uses = new Map<SchemaName, AttributeUse>();
  for (const [name, use] of base.uses)
    if (isExtension || !(own.uses.has(name) || own.prohibited.has(name)))
      addUse(builder, part, uses, use);
  for (const use of own.uses.values()) addUse(builder, part, uses, use);
  // src-ct.5
  if (isExtension && base.wildcard)
    own.wildcard = own.wildcard
      ? checkExpressible(builder, part, CODES.wildcardUnion, union(own.wildcard, base.wildcard))
      : base.wildcard;
  return setOf(builder, part, { ...own, uses });
}
