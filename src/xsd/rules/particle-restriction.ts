// Whether one content model restricts another, by the table of cos-particle-restrict (part 1, 3.9.6).
import type { Work } from '../../base/work.js';
import type { Builder } from '../build/builder.js';
import { keepsFixed } from '../build/values.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import {
  DERIVATIONS,
  type ElementDeclaration,
  type ModelGroup,
  type Particle,
} from '../components.js';
import { isEmptiable } from '../content/tree.js';
import { isDerived } from '../derivation.js';
import type { Part } from '../documents/part.js';
import { admits, isSubset, isWeaker, type Wildcard } from '../wildcard.js';

/** Why a particle is no restriction. `isNear` if it is about the very element that was meant. */
interface Mismatch {
  readonly reason: () => string;
  readonly isNear?: boolean;
}

type Range = Pick<Particle, 'min' | 'max'>;

export const notRestriction = (part: Part, reason: string): string =>
  `${part.title} is no restriction of its base: ${reason}`;

function describe({ term }: Particle): string {
  if (term.kind === 'element') return `the element "${term.name.localName}"`;
  if (term.kind === 'wildcard') return 'an xs:any';
  const [first] = term.particles;
  return `an xs:${term.kind}${first?.term.kind === 'element' ? ` with "${first.term.name.localName}"` : ''}`;
}

const times = ({ min, max }: Range): string => `${min} to ${max === Infinity ? 'unbounded' : max}`;
const product = (a: number, b: number): number => (a && b ? a * b : 0);
const isOnce = ({ min, max }: Range): boolean => min === 1 && max === 1;
const noPlace = (own: Particle): Mismatch => ({
  reason: () => `the base has no place for ${describe(own)} there`,
});

// range-ok
function checkRange(subject: Particle, own: Range, base: Range): Mismatch | undefined {
  if (own.min >= base.min && own.max <= base.max) return undefined;
  const reason = (): string =>
    `${describe(subject)} occurs ${times(own)} times, and in the base ${times(base)}`;
  return { reason, isNear: subject.term.kind === 'element' };
}

function checkLeftOut(particles: readonly Particle[]): Mismatch | undefined {
  const needed = particles.find((each) => !isEmptiable(each));
  return needed && { reason: () => `it lacks ${describe(needed)}, which the base requires` };
}

class Comparison {
  readonly #children = new Map<ModelGroup, Particle[]>();

  constructor(private readonly work: Work) {}

  // cos-particle-restrict.2.2
  #withoutPointless({ kind, particles }: ModelGroup, into: Particle[] = []): Particle[] {
    this.work.spend(particles.length);
    for (const particle of particles.map((each) => this.#unwrapped(each))) {
      const { term } = particle;
      if (term.kind === kind && isOnce(particle)) this.#withoutPointless(term, into);
      else if (!this.#isVoid(particle)) into.push(particle);
    }
    return into;
  }

  #childrenOf(group: ModelGroup): Particle[] {
    const children = this.#children.get(group) ?? this.#withoutPointless(group);
    this.#children.set(group, children);
    return children;
  }

  #isVoid(particle: Particle): boolean {
    const { term } = particle;
    return 'particles' in term && isEmptiable(particle) && this.#childrenOf(term).length === 0;
  }

  #unwrapped(particle: Particle): Particle {
    const { term } = particle;
    const children = 'particles' in term && isOnce(particle) ? this.#childrenOf(term) : [];
    return children.length === 1 ? (children[0] as Particle) : particle;
  }

  // cos-seq-range, cos-choice-range
  #totalRange({ min, max, term }: Particle): Range {
    if (!('particles' in term)) return { min, max };
    this.work.spend(term.particles.length);
    const isChoice = term.kind === 'choice';
    const [first = { min: 0, max: 0 }, ...rest] = term.particles.map((each) =>
      this.#totalRange(each),
    );
    const round = rest.reduce(
      (a, b) => ({
        min: isChoice ? Math.min(a.min, b.min) : a.min + b.min,
        max: isChoice ? Math.max(a.max, b.max) : a.max + b.max,
      }),
      first,
    );
    return { min: product(min, round.min), max: product(max, round.max) };
  }

  whole(own: Particle, base: Particle): Mismatch | undefined {
    if (this.#isVoid(own)) return checkLeftOut([this.#unwrapped(base)]);
    return this.#compare(this.#unwrapped(own), this.#unwrapped(base));
  }

  #compare(own: Particle, base: Particle): Mismatch | undefined {
    const [term, baseTerm] = [own.term, base.term];
    this.work.spend(1);
    if (term === baseTerm) return checkRange(own, own, base);
    if (baseTerm.kind === 'wildcard')
      return checkRange(own, this.#totalRange(own), base) ?? this.#withinWildcard(own, baseTerm);
    if (baseTerm.kind === 'element') return this.#withinElement(own, base, baseTerm);
    if (term.kind === 'wildcard') return noPlace(own);
    const places = this.#childrenOf(baseTerm);
    // rcase-RecurseAsIfGroup. A substitution group counts as a choice.
    if (term.kind === 'element') {
      const asGroup =
        checkRange(own, { min: 1, max: 1 }, base) ?? this.#inOrder([own], places, baseTerm.kind);
      if (!asGroup || baseTerm.kind !== 'choice' || term.substitutes.length === 1) return asGroup;
      const members = term.substitutes.map((each) => ({
        min: 1,
        max: 1,
        term: { ...each, substitutes: [each] },
      }));
      return (checkRange(own, own, base) ?? this.#anywhere(members, places)) && asGroup;
    }
    const children = this.#childrenOf(term);
    if (term.kind === baseTerm.kind)
      return checkRange(own, own, base) ?? this.#inOrder(children, places, term.kind);
    if (term.kind !== 'sequence') return noPlace(own);
    if (baseTerm.kind === 'all')
      return checkRange(own, own, base) ?? this.#inAnyOrder(children, places);
    return checkRange(own, summed(own, children), base) ?? this.#anywhere(children, places);
  }

  // rcase-NSCompat, rcase-NSSubset, rcase-NSRecurseCheckCardinality
  #withinWildcard(own: Particle, base: Wildcard): Mismatch | undefined {
    const { term } = own;
    this.work.spend(1);
    if ('particles' in term)
      return firstOf(term.particles, (each) => this.#withinWildcard(each, base));
    const isAdmitted =
      term.kind === 'element'
        ? term.substitutes.every(({ name }) => admits(base, name.namespace))
        : isSubset(term, base);
    if (!isAdmitted)
      return {
        reason: () => `${describe(own)} has a namespace that the base's xs:any does not allow`,
      };
    if (term.kind === 'element' || !isWeaker(term, base)) return undefined;
    return { reason: () => `an xs:any must keep processContents="${base.processing}"` };
  }

  // cos-particle-restrict.2.1: the head of a substitution group counts as a choice of its members.
  #withinElement(own: Particle, base: Particle, head: ElementDeclaration): Mismatch | undefined {
    const { term } = own;
    const { substitutes } = head;
    if (term.kind === 'element') {
      this.work.spend(substitutes.length >> 3);
      const member = substitutes.find(({ name }) => name === term.name);
      if (!member) return noPlace(own);
      const isChoice = substitutes.length > 1 && term.substitutes.length === 1;
      const once = { min: 1, max: 1 };
      const range = isChoice
        ? (checkRange(own, once, base) ?? checkRange(own, own, once))
        : checkRange(own, own, base);
      return range ?? this.#sameElement(own, term, member);
    }
    if (substitutes.length === 1 || term.kind === 'wildcard' || term.kind === 'all')
      return noPlace(own);
    const children = this.#childrenOf(term);
    const range = term.kind === 'choice' ? own : summed(own, children);
    return (
      checkRange(own, range, base) ?? this.#anywhere(children, [{ min: 1, max: 1, term: head }])
    );
  }

  // rcase-NameAndTypeOK
  #sameElement(
    particle: Particle,
    own: ElementDeclaration,
    base: ElementDeclaration,
  ): Mismatch | undefined {
    const refuse = (rule: string): Mismatch => ({
      reason: () => `${describe(particle)} ${rule}`,
      isNear: true,
    });
    if (own.isNillable && !base.isNillable) return refuse('is not nillable in the base');
    if (!keepsFixed(own.value, base.value))
      return refuse(`must stay fixed to "${String(base.value?.text)}"`);
    // No two identity constraints have one name, so only the same declaration has those of the base.
    if (own.identity && own.identity !== base.identity)
      return refuse('cannot add identity constraints');
    if (base.block & ~own.block) return refuse('must block all that it blocks in the base');
    if (isDerived(own.type, base.type, DERIVATIONS.extension, this.work)) return undefined;
    return refuse('needs a type that restricts its type in the base');
  }

  // rcase-Recurse, rcase-RecurseLax
  #inOrder(
    children: readonly Particle[],
    places: readonly Particle[],
    kind: ModelGroup['kind'],
  ): Mismatch | undefined {
    let next = 0;
    for (const child of children) {
      let near: Mismatch | undefined;
      for (; ; next++) {
        const place = places[next];
        if (!place) return near ?? noPlace(child);
        const mismatch = this.#compare(child, place);
        if (!mismatch) break;
        if (mismatch.isNear) near ??= mismatch;
        if (kind !== 'choice' && !isEmptiable(place))
          return near ?? ('particles' in place.term ? mismatch : checkLeftOut([place]));
      }
      // The members of a substitution group are further alternatives of the same choice.
      const { term } = places[next] as Particle;
      if (!(kind === 'choice' && term.kind === 'element' && term.substitutes.length > 1)) next++;
    }
    return kind === 'choice' ? undefined : checkLeftOut(places.slice(next));
  }

  #placeOf(child: Particle, places: Iterable<Particle>): Particle | Mismatch {
    let near: Mismatch | undefined;
    for (const place of places) {
      const mismatch = this.#compare(child, place);
      if (!mismatch) return place;
      if (mismatch.isNear) near ??= mismatch;
    }
    return near ?? noPlace(child);
  }

  // rcase-RecurseUnordered
  #inAnyOrder(children: readonly Particle[], places: readonly Particle[]): Mismatch | undefined {
    const free = new Set(places);
    for (const child of children) {
      const place = this.#placeOf(child, free);
      if ('reason' in place) return place;
      free.delete(place);
    }
    return checkLeftOut([...free]);
  }

  // rcase-MapAndSum
  #anywhere(children: readonly Particle[], places: readonly Particle[]): Mismatch | undefined {
    return firstOf(children, (child) => {
      const place = this.#placeOf(child, places);
      return 'reason' in place ? place : undefined;
    });
  }
}

function summed({ min, max }: Range, { length }: readonly Particle[]): Range {
  return { min: product(min, length), max: product(max, length) };
}

function firstOf(
  particles: readonly Particle[],
  check: (each: Particle) => Mismatch | undefined,
): Mismatch | undefined {
  for (const particle of particles) {
    const mismatch = check(particle);
    if (mismatch) return mismatch;
  }
  return undefined;
}

export function checkParticle(
  { faults, work }: Builder,
  part: Part,
  own: Particle,
  base: Particle,
): void {
  const mismatch = new Comparison(work).whole(own, base);
  if (mismatch)
    faults.lapse(CODES.restrictedContent, notRestriction(part, mismatch.reason()), part);
}
