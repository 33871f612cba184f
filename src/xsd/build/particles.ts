// Content models: xs:sequence, xs:choice, xs:all, xs:group and xs:any (part 1, 3.7 to 3.9).
import { SCHEMA_CODES as CODES } from '../codes.js';
import type { ModelGroup, Particle } from '../components.js';
import { isEmptiable } from '../content/tree.js';
import { Part } from '../documents/part.js';
import { needsVersion11 } from '../documents/versions.js';
import { buildWildcard } from './attributes.js';
import { checkNesting, type Builder } from './builder.js';
import { localElement } from './elements.js';

export const isAll = ({ term }: Particle): boolean => term.kind === 'all';

export function modelGroup(
  kind: ModelGroup['kind'],
  particles: readonly Particle[],
  part: Part,
): ModelGroup {
  let height = 1;
  for (const { term } of particles)
    if ('height' in term) height = Math.max(height, term.height + 1);
  checkNesting(height, part);
  const mayBeEmpty = kind === 'choice' ? particles.some(isEmptiable) : particles.every(isEmptiable);
  return { kind, particles, height, isEmptiable: mayBeEmpty };
}

function makeGroup(builder: Builder, part: Part): ModelGroup {
  const particles: Particle[] = [];
  for (const child of part.children) {
    const particle = buildParticle(builder, child);
    if (!particle) continue;
    // cos-all-limited
    if (isAll(particle))
      builder.faults.error(
        CODES.allLimited,
        'A group with xs:all must be the whole content of a type',
        child,
      );
    else if (part.tag === 'all' && particle.max > 1)
      builder.faults.error(
        CODES.allLimited,
        needsVersion11('an element that repeats in xs:all'),
        child,
      );
    else particles.push(particle);
  }
  return modelGroup(part.tag as ModelGroup['kind'], particles, part);
}

/** `part` is an xs:group with a name, or one of the three that it may hold. */
export function buildGroup(builder: Builder, part: Part): ModelGroup | undefined {
  const model = part.tag === 'group' ? part.children[0] : part;
  return model
    ? builder.once(model, CODES.circularGroup, makeGroup)
    : modelGroup('sequence', [], part);
}

function termOf(builder: Builder, part: Part): Particle['term'] | undefined {
  if (part.tag === 'element') return localElement(builder, part);
  if (part.tag === 'any') return buildWildcard(builder, part);
  const group = part.tag === 'group' ? builder.find(part, 'ref', 'group') : part;
  return group instanceof Part ? buildGroup(builder, group) : undefined;
}

export function occurrencesOf({
  values: { minOccurs = '1', maxOccurs = '1' },
}: Part): [number, number] {
  // No document reaches a count that a number cannot hold.
  const count = (text: string): number => Math.min(Math.abs(Number(text)), Number.MAX_VALUE);
  return [count(minOccurs), maxOccurs === 'unbounded' ? Infinity : count(maxOccurs)];
}

/** `undefined` for one that may not occur. */
export function buildParticle(builder: Builder, part: Part): Particle | undefined {
  const { faults } = builder;
  const [min, max] = occurrencesOf(part);
  // p-props-correct.2
  if (min > max) {
    const message = `minOccurs, which is ${min}, must not be more than maxOccurs, which is ${max}`;
    const isOfAll = part.tag === 'all' || part.parent?.tag === 'all';
    const code = max === 0 ? CODES.maxBelowOne : isOfAll ? CODES.badValue : CODES.minAboveMax;
    faults.malformed(code, message, part);
  }
  const term = termOf(builder, part);
  // cos-all-limited.1.2
  if (term?.kind === 'all' && (part.tag === 'all' ? max !== 1 : max > 1))
    faults.error(
      part.tag === 'all' ? CODES.badValue : CODES.allLimited,
      'maxOccurs must be 1 for xs:all',
      part,
    );
  return term && max > 0 ? { min, max, term } : undefined;
}
