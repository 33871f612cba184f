// xs:any and xs:anyAttribute, as sets of namespaces (part 1, 3.10). '' stands for no namespace.

export type Processing = 'skip' | 'lax' | 'strict';

export interface Wildcard {
  readonly kind: 'wildcard';
  /** It admits every namespace but those listed. */
  readonly isNegated: boolean;
  readonly namespaces: ReadonlySet<string>;
  readonly processing: Processing;
}

export function wildcard(
  isNegated: boolean,
  namespaces: Iterable<string>,
  processing: Processing,
): Wildcard {
  return { kind: 'wildcard', isNegated, namespaces: new Set(namespaces), processing };
}

// cvc-wildcard-namespace
export function admits({ isNegated, namespaces }: Wildcard, namespace: string): boolean {
  return namespaces.has(namespace) !== isNegated;
}

/** The wildcard that admits what `rule` makes of the answers of both. It processes as `a` does. */
function combine(
  a: Wildcard,
  b: Wildcard,
  rule: (inA: boolean, inB: boolean) => boolean,
): Wildcard {
  const isNegated = rule(a.isNegated, b.isNegated);
  const listed = [...a.namespaces, ...b.namespaces].filter(
    (each) => rule(admits(a, each), admits(b, each)) !== isNegated,
  );
  return wildcard(isNegated, listed, a.processing);
}

// cos-aw-union
export const union = (a: Wildcard, b: Wildcard): Wildcard => combine(a, b, (x, y) => x || y);

// cos-aw-intersect
export const intersection = (a: Wildcard, b: Wildcard): Wildcard => combine(a, b, (x, y) => x && y);

const isEmpty = ({ isNegated, namespaces }: Wildcard): boolean => !isNegated && !namespaces.size;

export const overlap = (a: Wildcard, b: Wildcard): boolean => !isEmpty(intersection(a, b));

// cos-ns-subset
export function isSubset(part: Wildcard, whole: Wildcard): boolean {
  return isEmpty(combine(part, whole, (x, y) => x && !y));
}

/** XSD 1.0 can exclude only one namespace, and then excludes names in no namespace too. */
export function isExpressible({ isNegated, namespaces }: Wildcard): boolean {
  return !isNegated || namespaces.size === 0 || (namespaces.has('') && namespaces.size <= 2);
}

const STRENGTH = { skip: 0, lax: 1, strict: 2 };

export function isWeaker(a: Wildcard, b: Wildcard): boolean {
  return STRENGTH[a.processing] < STRENGTH[b.processing];
}
