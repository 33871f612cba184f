// The default and fixed values of elements and attributes.
import { builtIn, keyOf, type SimpleType } from '../../datatypes/index.js';
import { keepable } from '../../grammar/events.js';
import { canonicalText } from '../canonical.js';
import { failureCode, SCHEMA_CODES as CODES } from '../codes.js';
import type { ValueConstraint } from '../components.js';
import type { Part } from '../documents/part.js';
import { describeFailure } from '../hint.js';
import type { Builder } from './builder.js';

export const isId = (type: SimpleType): boolean => type.builtIn === 'ID';

export function buildValue(
  builder: Builder,
  part: Part,
  type = builtIn('anySimpleType'),
): ValueConstraint | undefined {
  const { faults } = builder;
  const { fixed, default: fallback } = part.values;
  const written = fixed ?? fallback;
  if (written === undefined) return undefined;
  const isElement = part.tag === 'element';
  const what = fixed === undefined ? 'default' : 'fixed';
  // src-element.1, src-attribute.1
  if (fixed !== undefined && fallback !== undefined) {
    const code = isElement ? CODES.elementDefaultAndFixed : CODES.attributeDefaultAndFixed;
    faults.error(code, `An ${part.tag} cannot have both "default" and "fixed"`, part);
  }
  // e-props-correct.5, a-props-correct.3
  if (isId(type)) {
    const code = isElement ? CODES.elementIdDefault : CODES.attributeIdDefault;
    faults.lapse(code, `An ${part.tag} of the type xs:ID cannot have a ${what} value`, part);
  }
  // e-props-correct.2, a-props-correct.2
  const context = builder.contextOf(part);
  const failure = type.check(written, context);
  if (failure) {
    // A default can be left out, and a reference can do with the value of what it refers to.
    faults[fixed !== undefined && part.values.ref === undefined ? 'error' : 'lapse'](
      failureCode(failure),
      `The ${what} value ${describeFailure(failure)}`,
      part,
    );
    return undefined;
  }
  const text = keepable(written);
  const value = type.valueOfValid(text, context);
  const canonical = canonicalText(value) ?? text;
  const second = canonical === text ? undefined : type.check(canonical, context);
  if (second)
    faults.lapse(
      failureCode(second),
      `The canonical form of the ${what} value ${describeFailure(second)}`,
      part,
    );
  return {
    isFixed: fixed !== undefined,
    text,
    canonical,
    type,
    key: keyOf(value),
    context: { namespaces: context.namespaces },
  };
}

/** Whether `own` is fixed, and to the same value, if `other` is fixed at all. */
export function keepsFixed(
  own: ValueConstraint | undefined,
  other: ValueConstraint | undefined,
): boolean {
  return (
    !other?.isFixed || (own?.isFixed === true && (own.key === other.key || own.text === other.text))
  );
}
