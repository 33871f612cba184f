// A complex type that restricts another may allow nothing that its base does not (part 1, 3.4.6).
import type { Builder } from '../build/builder.js';
import { keepsFixed } from '../build/values.js';
import { ANY_TYPE } from '../built-ins.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import type { AttributeSet, ComplexType } from '../components.js';
import { isEmptiable } from '../content/tree.js';
import { isDerived } from '../derivation.js';
import type { Part } from '../documents/part.js';
import { admits, isSubset, isWeaker } from '../wildcard.js';
import { checkParticle, notRestriction } from './particle-restriction.js';

// derivation-ok-restriction.2 to 4
export function checkAttributes(
  { faults, work }: Builder,
  part: Part,
  own: AttributeSet,
  base: AttributeSet,
): void {
  const refuse = (code: number, reason: string): void =>
    faults.error(code, notRestriction(part, reason), part);
  for (const [name, use] of own.uses) {
    const inherited = base.uses.get(name);
    if (inherited === use) continue;
    const subject = `the attribute "${name.localName}"`;
    if (!inherited) {
      if (!base.wildcard || !admits(base.wildcard, name.namespace))
        refuse(CODES.addedAttribute, `the base does not allow ${subject}`);
    } else if (inherited.isRequired && !use.isRequired) {
      refuse(CODES.restrictedUse, `${subject} must stay required`);
    } else if (!isDerived(use.type, inherited.type, 0, work)) {
      refuse(
        CODES.restrictedAttributeType,
        `the type of ${subject} is not derived from its type in the base`,
      );
    } else if (!keepsFixed(use.value, inherited.value)) {
      const reason = `${subject} must stay fixed to "${String(inherited.value?.text)}"`;
      faults.lapse(CODES.restrictedFixedValue, notRestriction(part, reason), part);
    }
  }
  for (const { name } of base.required)
    if (!own.uses.has(name))
      refuse(CODES.droppedAttribute, `the base requires the attribute "${name.localName}"`);
  if (!own.wildcard) return;
  if (!base.wildcard) refuse(CODES.addedWildcard, 'the base has no xs:anyAttribute');
  else if (!isSubset(own.wildcard, base.wildcard))
    refuse(CODES.widerWildcard, "its xs:anyAttribute allows a namespace that the base's does not");
  else if (isWeaker(own.wildcard, base.wildcard))
    refuse(
      CODES.weakerWildcard,
      `its xs:anyAttribute must keep processContents="${base.wildcard.processing}"`,
    );
}

// cos-ct-extends.1.5: an attribute that a restriction has removed can come back only as it was.
// The rule covers elements too, but Xerces checks none of it, so schemas in use may break that part.
export function checkExtension(
  { faults, work }: Builder,
  part: Part,
  type: ComplexType,
  base: ComplexType,
): void {
  const added = [...type.attributes.uses.values()].filter(
    ({ name }) => !base.attributes.uses.has(name),
  );
  for (
    let above = base.base;
    added.length > 0 && above && 'attributes' in above;
    above = above.base
  ) {
    work.spend(added.length);
    for (const { name, type: own } of added) {
      const earlier = above.attributes.uses.get(name);
      if (earlier && !isDerived(own, earlier.type, 0, work)) {
        const message = `${part.title} gives the attribute "${name.localName}" another type than it has in "${String(above.name)}"`;
        faults.lapse(CODES.extension, message, part);
      }
    }
  }
}

// derivation-ok-restriction.5
export function checkRestriction(
  builder: Builder,
  part: Part,
  type: ComplexType,
  base: ComplexType,
): void {
  const { faults, work } = builder;
  checkAttributes(builder, part, type.attributes, base.attributes);
  const [own, inherited] = [type.content, base.content];
  const refuse = (kind: 'error' | 'lapse', reason: string): void =>
    faults[kind](CODES.restrictedContent, notRestriction(part, reason), part);
  if (own.simpleType) {
    if (inherited.simpleType && !isDerived(own.simpleType, inherited.simpleType, 0, work))
      refuse('lapse', "its xs:simpleType is not derived from that of the base's text");
  } else if (inherited.simpleType) {
    refuse('error', 'the base has simple content, so use xs:simpleContent');
  } else if (!own.particle) {
    if (inherited.particle && !isEmptiable(inherited.particle))
      refuse('error', 'it is empty, and the base cannot be');
  } else if (own.isMixed && !inherited.isMixed) {
    refuse('error', 'it is mixed, and the base is not');
  } else if (!inherited.particle) {
    refuse('lapse', 'the base is empty');
  } else if (inherited !== ANY_TYPE.content) {
    checkParticle(builder, part, own.particle, inherited.particle);
  }
}
