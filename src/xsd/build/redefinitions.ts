// A redefinition must extend or restrict what it replaces (part 1, 4.2.2).
import { SCHEMA_CODES as CODES } from '../codes.js';
import type { Part } from '../documents/part.js';
import { checkParticle } from '../rules/particle-restriction.js';
import { checkAttributes } from '../rules/restriction.js';
import { buildAttributeGroup } from './attributes.js';
import type { Builder } from './builder.js';
import { buildGroup, occurrencesOf } from './particles.js';

function checkAsRestriction(builder: Builder, part: Part, original: Part): void {
  if (part.tag === 'group') {
    const [own, base] = [buildGroup(builder, part), buildGroup(builder, original)];
    if (own && base)
      checkParticle(builder, part, { min: 1, max: 1, term: own }, { min: 1, max: 1, term: base });
  } else {
    const [own, base] = [
      buildAttributeGroup(builder, part),
      buildAttributeGroup(builder, original),
    ];
    if (own && base) checkAttributes(builder, part, own, base);
  }
}

export function checkRedefinition(builder: Builder, part: Part, original: Part): void {
  const isType = part.tag.endsWith('Type');
  const uses = part.descendants().filter((each) => {
    if (isType) return builder.find(each, 'base', 'type') === original;
    return (
      each.tag === part.tag &&
      builder.find(each, 'ref', part.tag === 'group' ? 'group' : 'attribute group') === original
    );
  });
  const [use, second] = uses;
  const refuse = (rule: string, at: Part): void =>
    builder.faults.lapse(CODES.redefine, `${part.title} is a redefinition, and so ${rule}`, at);
  // src-redefine.5
  if (isType && !use) refuse('must have itself as its base', part);
  // src-redefine.6.1 and 7.1
  else if (second) refuse('can refer to itself only once', second);
  else if (use && occurrencesOf(use).some((count) => count !== 1))
    refuse('must refer to itself with minOccurs and maxOccurs of 1', use);
  // src-redefine.6.2.2 and 7.2.2
  else if (!use) checkAsRestriction(builder, part, original);
}
