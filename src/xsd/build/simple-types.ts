// xs:simpleType (part 1, 3.14). The facets and their rules are those of src/datatypes.
import {
  builtIn,
  holdsList,
  isFacetName,
  listOf,
  restrict,
  SimpleType,
  tokensOf,
  unionOf,
  type FacetFault,
} from '../../datatypes/index.js';
import { keepable } from '../../grammar/events.js';
import { failureCode, SCHEMA_CODES as CODES } from '../codes.js';
import { DERIVATIONS } from '../components.js';
import { Part } from '../documents/part.js';
import { describeFailure } from '../hint.js';
import { checkNesting, derivationsOf, type Builder } from './builder.js';

export function buildSimpleType(builder: Builder, part: Part): SimpleType | undefined {
  return builder.once(part, CODES.circularType, make);
}

/** The simple type that `written` names. */
export function namedSimpleType(
  builder: Builder,
  part: Part,
  written: string | undefined,
  code: number = CODES.unresolved,
): SimpleType | undefined {
  const target = builder.definitions.find(part, 'type', written);
  if (target instanceof Part && target.tag === 'simpleType')
    return buildSimpleType(builder, target);
  if (target && !(target instanceof Part) && target.type instanceof SimpleType) return target.type;
  if (target)
    builder.faults.error(
      code,
      `"${String(written)}" is a complex type, and a simple one is needed here`,
      part,
    );
  return undefined;
}

// src-simple-type.2 and 3
function soleSource(builder: Builder, part: Part, attribute: string): SimpleType | undefined {
  const inner = part.child('simpleType');
  const written = part.values[attribute];
  if (!inner === (written === undefined)) {
    const code = part.tag === 'list' ? CODES.simpleTypeSource : CODES.restrictionSource;
    const message = `xs:${part.tag} needs the attribute "${attribute}" or an xs:simpleType${inner ? ', but not both' : ''}`;
    builder.faults.error(code, message, part);
  }
  if (inner) return buildSimpleType(builder, inner);
  return namedSimpleType(
    builder,
    part,
    written,
    part.tag === 'list' ? undefined : CODES.simpleBase,
  );
}

// st-props-correct.3, cos-st-restricts.2.3.1.1 and 3.3.1.1
function checkFinal(builder: Builder, part: Part, type: SimpleType, code: number): void {
  if ((builder.finals.get(type) ?? 0) & DERIVATIONS[part.tag as 'list']) {
    const subject = type.name === undefined ? 'The inner type' : `The type "${type.name}"`;
    builder.faults[type.name === undefined ? 'lapse' : 'error'](
      code,
      `${subject} is final for ${part.tag}`,
      part,
    );
  }
}

const INAPPLICABLE = { atomic: CODES.atomicFacet, list: CODES.listFacet, union: CODES.unionFacet };

function reportFacet(builder: Builder, base: SimpleType, fault: FacetFault<{ part: Part }>): void {
  const { kind, message, source, failure } = fault;
  const isPattern = kind === 'pattern' || kind === 'slip';
  let code: number = isPattern ? CODES.badPattern : CODES.badFacet;
  if (kind === 'inapplicable') code = INAPPLICABLE[base.variety];
  else if (failure && !/(?:ength|Digits)$/.test(source.part.tag)) code = failureCode(failure);
  const hasNoMeaning =
    kind === 'inapplicable' ||
    kind === 'pattern' ||
    (kind === 'value' && failure?.kind !== 'facet');
  builder.faults[hasNoMeaning ? 'error' : 'lapse'](
    code,
    failure ? `The ${source.part.tag} ${describeFailure(failure)}` : message,
    source.part,
  );
}

/** `base` with the facets that `part` holds. */
export function restrictBy(
  builder: Builder,
  part: Part,
  base: SimpleType,
  name?: string,
): SimpleType {
  const sources = part.children.flatMap((facet) => {
    if (!isFacetName(facet.tag)) return [];
    const value = keepable(facet.values.value as string);
    builder.work.spend(value.length);
    const context = builder.contextOf(facet);
    return { name: facet.tag, value, fixed: facet.flag('fixed'), context, part: facet };
  });
  builder.work.spend(base.facets.patterns?.length ?? 0);
  const { type, faults } = restrict(base, sources, name);
  for (const fault of faults) reportFacet(builder, base, fault);
  builder.heights.set(type, builder.heights.get(base) ?? 0);
  return type;
}

function makeRestriction(builder: Builder, part: Part, name?: string): SimpleType | undefined {
  const base = soleSource(builder, part, 'base');
  if (!base) return undefined;
  // cos-st-restricts.1.1
  if (base === builtIn('anySimpleType')) {
    builder.faults.error(
      CODES.simpleBase,
      'xs:anySimpleType cannot be restricted: use xs:string',
      part,
    );
    return undefined;
  }
  checkFinal(builder, part, base, CODES.finalSimpleBase);
  return restrictBy(builder, part, base, name);
}

function makeList(builder: Builder, part: Part, name?: string): SimpleType | undefined {
  const item = soleSource(builder, part, 'itemType');
  if (!item) return undefined;
  checkFinal(builder, part, item, CODES.finalListItem);
  // cos-list-of-atomic
  if (holdsList(item)) {
    builder.faults.error(CODES.listItem, 'The items of a list cannot be lists', part);
    return undefined;
  }
  if (item === builtIn('anySimpleType'))
    builder.faults.lapse(
      CODES.listItem,
      'The items of a list need a type other than xs:anySimpleType',
      part,
    );
  checkNotation(builder, part, item);
  return listOf(item, name);
}

function makeUnion(builder: Builder, part: Part, name?: string): SimpleType {
  const written = tokensOf(part.values.memberTypes ?? '');
  // src-union-memberTypes-or-simpleTypes
  if (written.length + part.children.length === 0)
    builder.faults.error(
      CODES.unionSource,
      'xs:union needs "memberTypes" or an xs:simpleType',
      part,
    );
  const members = [
    ...written.flatMap((each) => namedSimpleType(builder, part, each) ?? []),
    ...part.children.flatMap((each) => buildSimpleType(builder, each) ?? []),
  ];
  let height = 0;
  for (const member of members) {
    checkFinal(builder, part, member, CODES.finalUnionMember);
    height = Math.max(height, 1 + (builder.heights.get(member) ?? 0));
  }
  checkNesting(height, part);
  const type = unionOf(members, name);
  builder.heights.set(type, height);
  return type;
}

// enumeration-required-notation
export function checkNotation(builder: Builder, part: Part, type: SimpleType): void {
  if (type.builtIn !== 'NOTATION' || type.facets.enumeration) return;
  const message =
    'xs:NOTATION can be used only through a restriction that enumerates its notations';
  builder.faults.lapse(CODES.simpleBase, message, part);
}

function make(builder: Builder, part: Part): SimpleType {
  const body = part.children[0] as Part;
  const name = part.isGlobal ? builder.definitions.nameOf(part).localName : undefined;
  const maker = body.tag === 'list' ? makeList : body.tag === 'union' ? makeUnion : makeRestriction;
  const type = maker(builder, body, name) ?? unionOf([builtIn('anySimpleType')], name);
  builder.finals.set(type, derivationsOf(part, 'final'));
  return type;
}
