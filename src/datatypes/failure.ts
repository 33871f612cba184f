// Why a text is no value of a type, as plain data. The words for it are in src/grammar/mistakes.
import type { Facet } from './facets.js';
import type { SimpleType } from './simple-type.js';

export type Reason =
  /** It is not written as `type.builtIn` must be. */
  | { readonly kind: 'syntax' }
  /** `count` is the length or the number of digits that was found, for a facet that counts. */
  | { readonly kind: 'facet'; readonly facet: Facet; readonly count?: number }
  /** A QName or NOTATION has a prefix that is not declared. */
  | { readonly kind: 'prefix'; readonly prefix: string }
  /** It names no unparsed entity, or no notation. */
  | { readonly kind: 'entity' | 'notation' }
  /** The first item of a list that is wrong. */
  | { readonly kind: 'item'; readonly item: Failure }
  /** No member of a union takes it. There is one failure for each. */
  | { readonly kind: 'union'; readonly members: readonly Failure[] };

export type Failure = Reason & {
  readonly type: SimpleType;
  /** After the type's handling of whitespace. */
  readonly text: string;
};
