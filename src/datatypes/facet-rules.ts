// XSD's constraints on how the facets of one restriction stand to each other and to those of its base.
import {
  BOUND_NAMES,
  COUNT_NAMES,
  type BoundFacet,
  type BoundName,
  type CountFacet,
  type CountName,
  type Facets,
  type WhiteSpaceFacet,
} from './facets.js';
import { compareData } from './values/value.js';

type Single = CountFacet | BoundFacet | WhiteSpaceFacet;
type SingleName = Single['name'];
export type BrokenRule = 'conflict' | 'fixed' | 'widens';

const STRICTNESS = ['preserve', 'replace', 'collapse'];

/** The first of each pair must not be above the second, nor, if it says so, equal to it. */
const ORDERED: readonly (readonly [CountName | BoundName, CountName | BoundName, 'below'?])[] = [
  ['minLength', 'maxLength'],
  ['minLength', 'length'],
  ['length', 'maxLength'],
  ['fractionDigits', 'totalDigits'],
  ['minInclusive', 'maxInclusive'],
  ['minExclusive', 'maxExclusive'],
  ['minInclusive', 'maxExclusive', 'below'],
  ['minExclusive', 'maxInclusive', 'below'],
];

/** NaN where they have no order, which breaks no rule but that of `fixed`. */
function compare(a: Single, b: Single): number {
  if ('data' in a && 'data' in b) return compareData(a.data, b.data) ?? NaN;
  if ('count' in a && 'count' in b) return a.count - b.count;
  return STRICTNESS.indexOf(a.written) - STRICTNESS.indexOf(b.written);
}

/** Whether `own` lets a value through that `inherited` does not. They bound the same side. */
function widens(own: Single, inherited: Single): boolean {
  const order = compare(own, inherited);
  if (own.name === 'length') return order !== 0;
  if (order === 0) return own.name.endsWith('Inclusive') && inherited.name.endsWith('Exclusive');
  return own.name.startsWith('min') || own.name === 'whiteSpace' ? order < 0 : order > 0;
}

/** The other bound on the same side. */
const TWINS: Partial<Record<SingleName, BoundName>> = {
  minInclusive: 'minExclusive',
  minExclusive: 'minInclusive',
  maxInclusive: 'maxExclusive',
  maxExclusive: 'maxInclusive',
};

const show = ({ name, written }: Single): string => `${name} ${written}`;

export function checkFacetRules(
  own: Facets,
  base: Facets,
  report: (rule: BrokenRule, name: SingleName, message: string) => void,
): void {
  for (const name of [...COUNT_NAMES, ...BOUND_NAMES, 'whiteSpace'] as const) {
    const facet = own[name];
    if (!facet) continue;
    const twin = TWINS[name];
    if (twin && own[twin] && name < twin)
      report('conflict', name, `One restriction cannot have both ${name} and ${twin}`);
    const same = base[name];
    const wider = [same, twin && base[twin]].find((each) => each && widens(facet, each));
    if (same?.fixed && compare(facet, same) !== 0)
      report('fixed', name, `${show(facet)} changes the base type's ${show(same)}, which is fixed`);
    else if (wider)
      report('widens', name, `${show(facet)} allows more than the base type's ${show(wider)}`);
    else if (/^m..Length$/.test(name) && (own.length ?? base.length))
      if (!same || compare(facet, same) !== 0)
        report('conflict', name, `A type that has a length cannot be given a ${name}`);
  }

  for (const [lowName, highName, below] of ORDERED) {
    const low = own[lowName] ?? base[lowName];
    const high = own[highName] ?? base[highName];
    if (!low || !high || !(own[lowName] ?? own[highName])) continue;
    const order = compare(low, high);
    // Exclusive bounds may meet within one restriction, but not across two.
    const mustDiffer = below ?? (lowName === 'minExclusive' && !(own[lowName] && own[highName]));
    if (order > 0 || (order === 0 && mustDiffer)) {
      const message = `${show(low)} must ${mustDiffer ? 'be less' : 'not be more'} than ${show(high)}`;
      report('conflict', own[highName] ? highName : lowName, message);
    }
  }
}
