// The attributes of one start tag (cvc-complex-type.3 to 5).
import { XSI_NAMESPACE } from '../../base/namespaces.js';
import type { Attributes, Defaults, Element, Name } from '../../grammar/events.js';
import { quote } from '../../grammar/mistakes/index.js';
import { isId } from '../build/values.js';
import { DOCUMENT_CODES as CODES } from '../codes.js';
import type { AttributeDeclaration, AttributeSet, ValueConstraint } from '../components.js';
import { didYouMean } from '../hint.js';
import type { SchemaName } from '../names.js';
import { admits } from '../wildcard.js';
import { allowedBy, dependsOnDocument, type Assessment } from './assessment.js';
import type { Identities } from './identity.js';

/** Those of an element whose type is simple. */
export const NO_ATTRIBUTES: AttributeSet = {
  uses: new Map(),
  wildcard: undefined,
  required: [],
  defaulted: [],
};

export class AttributeChecker {
  /** The declared attributes of the current tag, as they were meant. Those past `#count` are stale. */
  readonly #present: SchemaName[] = [];
  #count = 0;
  #hasWildId = false;

  constructor(
    private readonly assessment: Assessment,
    private readonly identities: Identities,
    private readonly defaults: Defaults | undefined,
  ) {}

  check(element: Element, attributes: Attributes, allowed: AttributeSet): void {
    const { assessment, identities } = this;
    const { uses, required, defaulted } = allowed;
    let requiredCount = 0;
    this.#count = 0;
    this.#hasWildId = false;
    for (let i = 0; i < attributes.count; i++) {
      const written = attributes.name(i);
      const name = assessment.known.of(written);
      const use = uses.get(name);
      const declaration = use ?? this.#undeclared(element, attributes, i, allowed);
      if (!declaration) continue;
      const { type, value } = declaration;
      this.#present[this.#count++] = declaration.name;
      if (use?.isRequired) requiredCount++;
      if (type.acceptsAll && !type.hasIds && !value?.isFixed && !identities.wantsAttributes)
        continue;
      const text = attributes.value(i);
      const isValid = assessment.checkValue(type, text, value, element, written);
      if (identities.wantsAttributes)
        identities.attribute(
          declaration.name,
          isValid ? { type, text, context: assessment } : 'invalid',
        );
    }
    if (requiredCount < required.length) this.#reportMissing(element, allowed);
    if (defaulted.length > 0) this.#addDefaults(element, allowed);
  }

  #absent<Use extends AttributeDeclaration>(uses: readonly Use[]): Use[] {
    const present = new Set(this.#present.slice(0, this.#count));
    return uses.filter(({ name }) => !present.has(name));
  }

  #reportMissing(element: Element, { required }: AttributeSet): void {
    for (const { name } of this.#absent(required)) {
      this.assessment.mistakes.missingAttribute(CODES.attributeMissing, element, [name]);
      this.identities.attribute(name, 'invalid');
    }
  }

  #addDefaults(element: Element, { defaulted }: AttributeSet): void {
    const { assessment, identities, defaults } = this;
    if (
      !defaults &&
      !identities.wantsAttributes &&
      !defaulted.some(({ type }) => dependsOnDocument(type))
    )
      return;
    for (const { name, type, value } of this.#absent(defaulted)) {
      const { text, context } = value as ValueConstraint;
      const written = {
        namespace: name.namespace,
        localName: name.localName,
        number: 0,
        qualified: name.localName,
      };
      if (dependsOnDocument(type)) assessment.checkValue(type, text, undefined, element, written);
      identities.attribute(name, { type, text, context });
      defaults?.addAttribute(element, name, type.normalize(text, context));
    }
  }

  /** What judges an attribute that its element's type does not list. */
  #undeclared(
    element: Element,
    attributes: Attributes,
    index: number,
    allowed: AttributeSet,
  ): AttributeDeclaration | undefined {
    const { assessment } = this;
    const { uses, wildcard } = allowed;
    const written = attributes.name(index);
    const name = assessment.known.of(written);
    if (name.namespace === XSI_NAMESPACE && name.attribute) {
      const { attribute } = name;
      if (name.localName !== 'type' && name.localName !== 'nil') return attribute;
      // These two have had their check, and any error.
      const isWanted = this.identities.wantsAttributes;
      return isWanted && attribute.type.accepts(attributes.value(index), assessment)
        ? attribute
        : undefined;
    }
    if (wildcard && admits(wildcard, name.namespace))
      return this.#admitted(element, written, name, allowed);
    const code =
      allowed === NO_ATTRIBUTES
        ? CODES.attributeOnSimpleType
        : wildcard
          ? CODES.attributeNotAdmitted
          : CODES.attributeNotAllowed;
    const meant = assessment.mistakes.unexpectedAttribute(
      code,
      element,
      written,
      attributes,
      () => [...uses.keys(), ...(wildcard ? allowedBy(wildcard) : [])],
    );
    return meant && uses.get(assessment.names.find(meant.namespace, meant.localName));
  }

  // cvc-wildcard, cvc-complex-type.5
  #admitted(
    element: Element,
    written: Name,
    name: SchemaName,
    { wildcard, uses }: AttributeSet,
  ): AttributeDeclaration | undefined {
    const { assessment } = this;
    const subject = { part: 'name', attribute: written.qualified } as const;
    const declaration = wildcard?.processing === 'skip' ? undefined : name.attribute;
    if (!declaration && wildcard?.processing === 'strict') {
      const message = (): string => {
        const known = [...assessment.names.all()].filter(
          (each) => each.attribute && each.namespace === name.namespace,
        );
        const advice = didYouMean(
          written.localName,
          known.map(({ localName }) => localName),
        );
        return `Attribute ${quote(written.qualified)} is not declared, and ${quote(element.name.qualified)} takes only those that are${advice}`;
      };
      assessment.report(CODES.undeclaredAttribute, element, message, subject);
      this.identities.attribute(name, 'invalid');
    } else if (declaration && isId(declaration.type)) {
      if (this.#hasWildId || [...uses.values()].some(({ type }) => isId(type))) {
        const message = (): string =>
          `Attribute ${quote(written.qualified)} is an ID, and ${quote(element.name.qualified)} has another attribute for that`;
        assessment.report(CODES.secondId, element, message, subject);
      }
      this.#hasWildId = true;
    }
    return declaration;
  }
}
