// Facets as a type holds them, and what each asks of a value.
import type { Pattern } from './pattern/pattern.js';
import type { Order } from './values/decimal.js';
import type { Data } from './values/value.js';
import type { WhiteSpace } from './whitespace.js';

export const COUNT_NAMES = [
  'length',
  'minLength',
  'maxLength',
  'totalDigits',
  'fractionDigits',
] as const;
export const BOUND_NAMES = [
  'minInclusive',
  'minExclusive',
  'maxInclusive',
  'maxExclusive',
] as const;
const FACET_NAMES = [
  ...COUNT_NAMES,
  ...BOUND_NAMES,
  'pattern',
  'enumeration',
  'whiteSpace',
] as const;

export type CountName = (typeof COUNT_NAMES)[number];
export type BoundName = (typeof BOUND_NAMES)[number];
export type FacetName = (typeof FACET_NAMES)[number];

export const isFacetName = (name: string): name is FacetName =>
  FACET_NAMES.includes(name as FacetName);

interface SingleFacet {
  /** Its value, as the schema writes it. */
  readonly written: string;
  readonly fixed: boolean;
  /** It is part of a built-in type, as 255 is of xs:unsignedByte. */
  readonly isBuiltIn: boolean;
}

export interface CountFacet extends SingleFacet {
  readonly name: CountName;
  readonly count: number;
}

export interface BoundFacet extends SingleFacet {
  readonly name: BoundName;
  readonly data: Data;
  /** The nearest double to a decimal bound, which decides most comparisons. Otherwise NaN. */
  readonly nearest: number;
}

export interface WhiteSpaceFacet extends SingleFacet {
  readonly name: 'whiteSpace';
  readonly written: WhiteSpace;
}

/** The patterns of one restriction, of which a value must match one. */
export interface PatternFacet {
  readonly name: 'pattern';
  readonly written: readonly string[];
  readonly patterns: readonly Pattern[];
}

export interface EnumerationFacet {
  readonly name: 'enumeration';
  readonly written: readonly string[];
  /** The `keyOf` of each value. */
  readonly keys: ReadonlySet<string>;
  /** Texts that are known to stand for one of the values, wherever they are. */
  readonly texts: ReadonlySet<string>;
}

/** One that a value can break. */
export type Facet = CountFacet | BoundFacet | PatternFacet | EnumerationFacet;

/** All that hold for a type, the inherited ones included. */
export type Facets = { readonly [Name in CountName]?: CountFacet } & {
  readonly [Name in BoundName]?: BoundFacet;
} & {
  readonly whiteSpace?: WhiteSpaceFacet;
  readonly enumeration?: EnumerationFacet;
  /** One for each restriction that has any. */
  readonly patterns?: readonly PatternFacet[];
};

/** `order` is that of a value to the bound. A value with no order to it is outside. */
export function isWithin(bound: BoundName, order: Order | undefined): boolean {
  if (order === 0) return bound === 'minInclusive' || bound === 'maxInclusive';
  return order === (bound === 'minInclusive' || bound === 'minExclusive' ? 1 : -1);
}

export function allowsCount({ name, count }: CountFacet, found: number): boolean {
  if (name === 'length') return found === count;
  return name === 'minLength' ? found >= count : found <= count;
}
