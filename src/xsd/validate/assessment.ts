// What all the checks of one document share: its names, its IDs, and where its mistakes go.
import { Work } from '../../base/work.js';
import { builtIn, keyOf, type SimpleType, type ValueContext } from '../../datatypes/index.js';
import {
  NameMemo,
  type Element,
  type Name,
  type Reading,
  type Wording,
} from '../../grammar/events.js';
import {
  demandOf,
  IdTable,
  Mistakes,
  type Allowed,
  type ContentModel,
} from '../../grammar/mistakes/index.js';
import { DOCUMENT_CODES as CODES, failureCode } from '../codes.js';
import type { Leaf, ValueConstraint } from '../components.js';
import type { ContentState } from '../content/state.js';
import type { SchemaName, SchemaNames } from '../names.js';

export function allowedBy(leaf: Leaf): Allowed[] {
  if (leaf.kind === 'element')
    return leaf.substitutes.flatMap(({ isAbstract, name }) => (isAbstract ? [] : name));
  const listed = [...leaf.namespaces];
  return leaf.isNegated ? [{ except: listed }] : listed.map((namespace) => ({ namespace }));
}

/** Only a document can tell whether a default of this type is valid: it names an ID or an entity. */
export const dependsOnDocument = (type: SimpleType): boolean =>
  type.hasIds || (type.itemType ?? type).builtIn === 'ENTITY';

export class Assessment implements ValueContext {
  readonly work: Work;
  readonly namespaces: ReadonlyMap<string, string>;
  readonly known: NameMemo<SchemaName>;
  #mistakes: Mistakes | undefined;
  #ids: IdTable | undefined;
  #models: Map<ContentState, ContentModel<ContentState>> | undefined;

  constructor(
    readonly names: SchemaNames,
    readonly reading: Reading,
  ) {
    this.work = new Work('validationSteps', reading.limits);
    this.namespaces = reading.namespaces;
    this.known = new NameMemo(({ namespace, localName }) => names.find(namespace, localName));
  }

  get mistakes(): Mistakes {
    return (this.#mistakes ??= new Mistakes(this.reading));
  }

  hasUnparsedEntity(name: string): boolean {
    return this.reading.hasUnparsedEntity(name);
  }

  /** A mistake that only XSD has words for. */
  report(
    code: number,
    element: Element,
    message: () => string,
    subject?: Wording['subject'],
  ): void {
    this.mistakes.report(code, element, () => ({
      message: message(),
      ...(subject && { subject }),
    }));
  }

  /** The content model that begins at `start`, as the search for what was meant needs it. */
  modelOf(start: ContentState): ContentModel<ContentState> {
    const { names, work } = this;
    const model = this.#models?.get(start) ?? {
      step: (state, { namespace, localName }) =>
        state.step(names.find(namespace, localName), work)?.state,
      next: (state) => state.expected().flatMap(allowedBy),
      mayEnd: ({ isFinal }) => isFinal,
      key: ({ key }) => key,
    };
    (this.#models ??= new Map()).set(start, model);
    return model;
  }

  /**
   * Checks the value of an attribute, or without one the text of the element, and enters its IDs.
   *
   * @returns Whether it is valid.
   */
  checkValue(
    type: SimpleType,
    text: string,
    constraint: ValueConstraint | undefined,
    element: Element,
    attribute?: Name,
  ): boolean {
    // cvc-simple-type
    const failure = type.check(text, this);
    const fixed = constraint?.isFixed ? constraint : undefined;
    if (failure) {
      const demand = (): ReturnType<typeof demandOf> =>
        fixed ? { choices: [fixed.text] } : demandOf(failure);
      this.mistakes.badValue(failureCode(failure), element, attribute, text, demand);
      return false;
    }
    if (type.hasIds) this.#enterIds(type, text, element, attribute);
    if (!fixed || this.#isFixedValue(type, text, fixed)) return true;
    // cvc-au, cvc-elt.5.2.2.2.2
    const code = attribute ? CODES.fixedAttribute : CODES.fixedValue;
    this.mistakes.badValue(code, element, attribute, text, () => ({ choices: [fixed.text] }));
    return false;
  }

  #isFixedValue(type: SimpleType, text: string, fixed: ValueConstraint): boolean {
    if (text === fixed.text && type === fixed.type && !type.needsContext) return true;
    if (keyOf(type.valueOfValid(text, this)) === fixed.key) return true;
    // An untyped value has only its text to compare with that of an xsi:type.
    return fixed.type === builtIn('anySimpleType') && text === fixed.text;
  }

  // cvc-id
  #enterIds(type: SimpleType, text: string, element: Element, attribute?: Name): void {
    const ids = (this.#ids ??= new IdTable(this.reading, {
      repeated: CODES.badValue,
      dangling: CODES.danglingId,
    }));
    type.forEachId(text, this, (kind, id) => {
      if (kind === 'ID') ids.declare(id, element, attribute);
      else ids.refer(id, element, attribute);
    });
  }

  finish(): void {
    this.#ids?.finish();
  }
}
