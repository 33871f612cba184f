// A simple type, and the checking of text against it. A value is built only where a facet needs one.
import type { ValueContext } from './context.js';
import {
  allowsCount,
  BOUND_NAMES,
  COUNT_NAMES,
  isWithin,
  type BoundFacet,
  type CountFacet,
  type Facets,
} from './facets.js';
import type { Failure, Reason } from './failure.js';
import { parseQName, type Primitive, type Syntax } from './primitives.js';
import { fractionDigitsOf, totalDigitsOf, type Order } from './values/decimal.js';
import { compareData, keyOf, type Atom, type Value } from './values/value.js';
import { collapse, normalize, tokensOf, type WhiteSpace } from './whitespace.js';

export interface TypeDefinition {
  /** As messages should give it. A built-in type has its local name, and an anonymous one none. */
  readonly name: string | undefined;
  /** The local name of the nearest built-in type that it is or restricts. */
  readonly builtIn: string;
  /** Only xs:anySimpleType has none. */
  readonly base: SimpleType | undefined;
  /** For a list or a union, that of xs:anySimpleType. */
  readonly primitive: Primitive;
  readonly syntax: Syntax | undefined;
  readonly itemType: SimpleType | undefined;
  readonly memberTypes: readonly SimpleType[] | undefined;
  readonly facets: Facets;
}

export type IdKind = 'ID' | 'IDREF';

export class SimpleType implements TypeDefinition {
  readonly name: string | undefined;
  readonly builtIn: string;
  readonly base: SimpleType | undefined;
  readonly primitive: Primitive;
  readonly syntax: Syntax | undefined;
  readonly itemType: SimpleType | undefined;
  readonly memberTypes: readonly SimpleType[] | undefined;
  readonly facets: Facets;

  /** xs:anySimpleType counts as atomic. */
  readonly variety: 'atomic' | 'list' | 'union';
  readonly whiteSpace: WhiteSpace;
  /** Every text is valid, so a caller need not make the string. */
  readonly acceptsAll: boolean;
  /** `forEachId` may find something in its values. */
  readonly hasIds: boolean;
  /** A verdict or a value may depend on the `ValueContext`, and not on the text alone. */
  readonly needsContext: boolean;

  readonly #counts: readonly CountFacet[];
  readonly #bounds: readonly BoundFacet[];
  readonly #hasFacets: boolean;
  /** Text that passes `syntax` needs no normalising: it has no whitespace, or that plays no part. */
  readonly #takesRawText: boolean;

  constructor(definition: TypeDefinition) {
    const { builtIn, primitive, syntax, itemType, memberTypes, facets } = definition;
    this.name = definition.name;
    this.builtIn = builtIn;
    this.base = definition.base;
    this.primitive = primitive;
    this.syntax = syntax;
    this.itemType = itemType;
    this.memberTypes = memberTypes;
    this.facets = facets;

    this.variety = itemType ? 'list' : memberTypes ? 'union' : 'atomic';
    this.whiteSpace = facets.whiteSpace?.written ?? 'preserve';
    this.#counts = COUNT_NAMES.flatMap((name) => facets[name] ?? []).filter(
      // The syntax of an integer has no fraction.
      ({ name, isBuiltIn }) => !(isBuiltIn && name === 'fractionDigits'),
    );
    this.#bounds = BOUND_NAMES.flatMap((name) => facets[name] ?? []);
    const readsText = Boolean(facets.patterns ?? facets.enumeration);
    this.#hasFacets = readsText || this.#counts.length + this.#bounds.length > 0;
    this.#takesRawText =
      primitive.name !== 'anyURI' && !(primitive.name === 'base64Binary' && readsText);

    const parts = itemType ? [itemType] : memberTypes;
    this.acceptsAll = !this.#hasFacets && (parts?.some((part) => part.acceptsAll) ?? !syntax);
    this.hasIds = parts?.some((part) => part.hasIds) ?? (builtIn === 'ID' || builtIn === 'IDREF');
    this.needsContext =
      parts?.some((part) => part.needsContext) ?? ['QName', 'NOTATION', 'ENTITY'].includes(builtIn);
  }

  accepts(text: string, context: ValueContext): boolean {
    return this.check(text, context) === undefined;
  }

  /** What is wrong with the text, if anything. */
  check(text: string, context: ValueContext): Failure | undefined {
    if (this.acceptsAll) return undefined;
    if (this.itemType) return this.#checkList(this.itemType, collapse(text), context);
    if (this.memberTypes) return this.#checkUnion(this.memberTypes, text, context);
    const { syntax } = this;
    if (!(syntax && this.#takesRawText && syntax(text))) {
      text = normalize(text, this.whiteSpace);
      if (syntax && !syntax(text)) return { kind: 'syntax', type: this, text };
    }
    const reason =
      (this.needsContext ? this.#checkName(text, context) : undefined) ??
      (this.#hasFacets ? this.#checkFacets(text, context) : undefined);
    return reason && { ...reason, type: this, text };
  }

  /** The value of a text, or `undefined` if it is not valid. */
  parse(text: string, context: ValueContext): Value | undefined {
    return this.accepts(text, context) ? this.valueOfValid(text, context) : undefined;
  }

  /** The value of a text that has been accepted, or that has broken a facet of this type alone. */
  valueOfValid(text: string, context: ValueContext): Value {
    const { itemType } = this;
    if (itemType) return tokensOf(text).map((item) => itemType.valueOfValid(item, context) as Atom);
    const member = this.memberFor(text, context);
    if (member) return member.valueOfValid(text, context);
    return { type: this, data: this.primitive.parse(normalize(text, this.whiteSpace), context) };
  }

  /** After the handling of whitespace, which in a union is that of the member that takes the text. */
  normalize(text: string, context: ValueContext): string {
    const member = this.memberFor(text, context);
    return member ? member.normalize(text, context) : normalize(text, this.whiteSpace);
  }

  /** The first member of a union that accepts the text. */
  memberFor(text: string, context: ValueContext): SimpleType | undefined {
    return this.memberTypes?.find((member) => member.accepts(text, context));
  }

  /** Finds the IDs and references in a text that has been accepted. */
  forEachId(text: string, context: ValueContext, visit: (kind: IdKind, id: string) => void): void {
    if (!this.hasIds) return;
    if (this.itemType)
      for (const item of tokensOf(text)) this.itemType.forEachId(item, context, visit);
    else if (this.memberTypes) this.memberFor(text, context)?.forEachId(text, context, visit);
    else visit(this.builtIn as IdKind, collapse(text));
  }

  #checkList(itemType: SimpleType, text: string, context: ValueContext): Failure | undefined {
    for (let start = 0; start < text.length;) {
      const space = text.indexOf(' ', start);
      const end = space < 0 ? text.length : space;
      const item = itemType.check(text.slice(start, end), context);
      if (item) return { kind: 'item', item, type: this, text };
      start = end + 1;
    }
    const reason = this.#hasFacets ? this.#checkFacets(text, context) : undefined;
    return reason && { ...reason, type: this, text };
  }

  #checkUnion(
    types: readonly SimpleType[],
    text: string,
    context: ValueContext,
  ): Failure | undefined {
    const members: Failure[] = [];
    for (const member of types) {
      const failure = member.check(text, context);
      // Unions of unions can have exponentially many members.
      if (member.memberTypes) context.work?.spend(member.memberTypes.length);
      if (failure) {
        members.push(failure);
        continue;
      }
      if (!this.#hasFacets) return undefined;
      const normalized = member.normalize(text, context);
      const reason = this.#checkFacets(normalized, context);
      return reason && { ...reason, type: this, text: normalized };
    }
    return { kind: 'union', members, type: this, text: collapse(text) };
  }

  #checkName(text: string, context: ValueContext): Reason | undefined {
    if (this.builtIn === 'ENTITY')
      return context.hasUnparsedEntity?.(text) === false ? { kind: 'entity' } : undefined;
    const { namespace, localName, prefix } = parseQName(text, context);
    if (prefix !== '' && namespace === '') return { kind: 'prefix', prefix };
    if (this.builtIn === 'NOTATION' && context.hasNotation?.(namespace, localName) === false)
      return { kind: 'notation' };
    return undefined;
  }

  #checkFacets(text: string, context: ValueContext): Reason | undefined {
    const { enumeration, patterns } = this.facets;
    if (
      enumeration &&
      !enumeration.texts.has(text) &&
      !enumeration.keys.has(keyOf(this.valueOfValid(text, context)))
    )
      return { kind: 'facet', facet: enumeration };
    for (const facet of this.#bounds)
      if (!isWithin(facet.name, this.#orderTo(facet, text, context)))
        return { kind: 'facet', facet };
    for (const facet of this.#counts) {
      const count = this.#count(facet, text);
      if (count !== undefined && !allowsCount(facet, count)) return { kind: 'facet', facet, count };
    }
    if (patterns)
      for (const facet of patterns)
        if (!facet.patterns.some((pattern) => pattern.matches(text, context.work)))
          return { kind: 'facet', facet };
    return undefined;
  }

  #orderTo({ data, nearest }: BoundFacet, text: string, context: ValueContext): Order | undefined {
    // Rounding keeps the order of decimals, so only those that round alike need their digits.
    const rounded = Number.isNaN(nearest) ? NaN : Number(text);
    if (rounded < nearest) return -1;
    if (rounded > nearest) return 1;
    return compareData(this.primitive.parse(text, context), data);
  }

  #count({ name }: CountFacet, text: string): number | undefined {
    if (name === 'totalDigits') return totalDigitsOf(text);
    if (name === 'fractionDigits') return fractionDigitsOf(text);
    return this.itemType ? tokensOf(text).length : this.primitive.measure?.(text);
  }
}

/** A type that is `base` but for the `changes`. */
export function derive(base: SimpleType, changes: Partial<TypeDefinition>): SimpleType {
  const { builtIn, primitive, syntax, itemType, memberTypes, facets } = base;
  const kept = { builtIn, primitive, syntax, itemType, memberTypes, facets };
  return new SimpleType({ name: undefined, base, ...kept, ...changes });
}
