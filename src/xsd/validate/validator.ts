// Judges the events of one document (part 1, 3.3.4 and 3.4.4).
import { XmlLimitError } from '../../base/errors.js';
import { SimpleType } from '../../datatypes/index.js';
import type { Attributes, Defaults, Element, EventValidator, Text } from '../../grammar/events.js';
import { quote } from '../../grammar/mistakes/index.js';
import { ANY_TYPE } from '../built-ins.js';
import { DOCUMENT_CODES as CODES } from '../codes.js';
import type { ElementDeclaration, Leaf, Type } from '../components.js';
import { CHILDLESS, type ContentModels } from '../content/models.js';
import type { SchemaName } from '../names.js';
import { dependsOnDocument, type Assessment } from './assessment.js';
import { abridgeBase64, isBareBase64 } from './attachments.js';
import { AttributeChecker, NO_ATTRIBUTES } from './attributes.js';
import { Frame } from './frame.js';
import { Identities, type Found } from './identity.js';
import {
  findInstanceAttribute,
  isAbstract,
  isNil,
  namedType,
  reportAbstractType,
} from './instance-attributes.js';
import {
  likelyDeclaration,
  progressOf,
  recover,
  reportAbstract,
  reportUndeclared,
} from './placement.js';

const STEPS_PER_ELEMENT = 200;
/** No JavaScript engine holds a much longer string. */
const LONGEST_VALUE = 500_000_000;

const LONG_PIECE = 1000;

export class XsdValidator implements EventValidator {
  readonly #identities: Identities;
  readonly #attributes: AttributeChecker;
  #frame = new Frame(undefined);
  /** How many open elements lie within one that a wildcard skips, itself included. */
  #skipped = 0;
  /** That of the innermost element. It matters only where there are no children. */
  #text = '';
  /** The element that ended last. */
  #previous: Element | undefined;

  /** With `defaults`, it adds those of the schema to the document. */
  constructor(
    private readonly models: ContentModels,
    private readonly assessment: Assessment,
    private readonly defaults: Defaults | undefined,
  ) {
    this.#identities = new Identities(assessment);
    this.#attributes = new AttributeChecker(assessment, this.#identities, defaults);
    this.#frame.start = this.#frame.state = models.document;
  }

  start(element: Element, attributes: Attributes): void {
    if (this.#skipped > 0) this.#skipped++;
    else this.#place(element, attributes);
  }

  #place(element: Element, attributes: Attributes): void {
    const { assessment } = this;
    const parent = this.#frame;
    const name = assessment.known.of(element.name);
    assessment.work.earn(STEPS_PER_ELEMENT);
    parent.hasChildren = true;
    const step = parent.state.step(name, assessment.work);
    if (step) parent.state = step.state;
    const typeAt = findInstanceAttribute(attributes, 'type');
    // A root that the schema does not declare may still name its type.
    const isTypedRoot = !step && !parent.outer && typeAt >= 0;
    const leaf = step ? step.leaf : isTypedRoot ? undefined : this.#misplaced(parent, element);
    if (leaf?.kind === 'wildcard' && leaf.processing === 'skip') {
      this.#skipped = 1;
      return;
    }

    const declaration = leaf?.kind === 'wildcard' ? name.element : leaf;
    let type = declaration?.type;
    if (declaration?.isAbstract && step) reportAbstract(assessment, element, declaration);
    if (typeAt >= 0) type = namedType(assessment, element, attributes, typeAt, declaration);
    else if (!declaration && leaf?.kind === 'wildcard') {
      if (leaf.processing === 'lax') type = ANY_TYPE;
      else reportUndeclared(assessment, element);
    }
    if (type && isAbstract(type)) {
      if (!declaration?.isAbstract) reportAbstractType(assessment, element, type, declaration);
      type = undefined;
    }
    this.#enter(element, attributes, step ? name : (declaration?.name ?? name), declaration, type);
  }

  #misplaced(parent: Frame, element: Element): Leaf | undefined {
    const { assessment } = this;
    if (parent.isNil) this.#refuseContent(parent);
    else if (parent.type ?? !parent.outer) {
      if (parent.simpleType) parent.hasFailed = true;
      const leaf = recover(assessment, parent, element, this.#previous);
      if (!leaf) this.#identities.excuse();
      return leaf;
    }
    return likelyDeclaration(assessment, assessment.mistakes.corrected(element));
  }

  #enter(
    element: Element,
    attributes: Attributes,
    name: SchemaName,
    declaration: ElementDeclaration | undefined,
    type: Type | undefined,
  ): void {
    const identities = this.#identities;
    const frame = (this.#frame = this.#frame.inner ??= new Frame(this.#frame));
    const isSimple = type instanceof SimpleType;
    const content = isSimple ? undefined : type?.content;
    const simpleType = isSimple ? type : content?.simpleType;
    const nilAt = findInstanceAttribute(attributes, 'nil');
    const isWatched = declaration?.identity !== undefined || identities.isActive;
    if (isWatched) identities.start(name, element, declaration?.identity);
    frame.element = element;
    frame.declaration = declaration;
    frame.type = type;
    frame.content = content;
    frame.simpleType = simpleType;
    frame.isNil = nilAt >= 0 && isNil(this.assessment, element, attributes, nilAt, declaration);
    frame.start = frame.state =
      content && !frame.isNil ? (content.start ?? this.models.startOf(content)) : CHILDLESS;
    frame.holdsText = !frame.isNil && (simpleType !== undefined || (content?.isMixed ?? true));
    frame.keepsText =
      declaration?.value?.isFixed === true ||
      (simpleType !== undefined &&
        (!simpleType.acceptsAll || simpleType.hasIds || (isWatched && identities.wantsText)));
    frame.hasText = frame.hasChildren = frame.hasFailed = false;
    this.#text = '';
    const allowed = isSimple ? NO_ATTRIBUTES : type?.attributes;
    if (allowed && attributes.count + allowed.required.length + allowed.defaulted.length > 0)
      this.#attributes.check(element, attributes, allowed);
    if (identities.wantsAttributes) identities.endTag(element, type !== undefined);
    if (!type) identities.excuse();
  }

  text(text: Text): void {
    const frame = this.#frame;
    if (this.#skipped > 0) return;
    if (frame.holdsText) {
      frame.hasText = true;
      if (frame.keepsText) this.#keep(frame, text.value);
    } else if (!text.isBlank || frame.start === CHILDLESS) {
      this.#strayText(frame, text);
    }
  }

  #keep({ simpleType, declaration }: Frame, piece: string): void {
    const mayAbridge =
      piece.length > LONG_PIECE &&
      simpleType &&
      isBareBase64(simpleType) &&
      !declaration?.value &&
      !this.#identities.wantsText;
    if ((this.#text += mayAbridge ? abridgeBase64(piece) : piece).length > LONGEST_VALUE)
      throw new XmlLimitError(
        `A value is longer than the ${LONGEST_VALUE} characters that can be checked`,
      );
  }

  #strayText(frame: Frame, text: Text): void {
    const { assessment } = this;
    const element = frame.element as Element;
    if (frame.isNil) {
      this.#refuseContent(frame);
      return;
    }
    // cvc-complex-type.2.3
    if (frame.start !== CHILDLESS) {
      assessment.mistakes.strayText(
        CODES.strayText,
        element,
        text,
        progressOf(assessment, frame, this.#previous),
      );
      return;
    }
    // cvc-complex-type.2.1. Whitespace may yet prove to be the indentation of a child.
    if (text.isBlank) frame.hasText = true;
    else if (!frame.hasFailed) assessment.mistakes.notEmpty(CODES.notEmpty, element, 'text');
    frame.hasFailed ||= !text.isBlank;
  }

  // cvc-elt.3.2.1
  #refuseContent(frame: Frame): void {
    const element = frame.element as Element;
    if (!frame.hasFailed)
      this.assessment.report(
        CODES.contentInNil,
        element,
        () => `${quote(element.name.qualified)} must be empty, as its xsi:nil is true`,
      );
    frame.hasFailed = true;
  }

  end(element: Element): void {
    if (this.#skipped > 0) {
      this.#skipped--;
    } else {
      const { assessment } = this;
      const frame = this.#frame;
      const identities = this.#identities;
      // cvc-complex-type.2.4
      if (!frame.state.isFinal) {
        assessment.mistakes.incomplete(
          CODES.content,
          element,
          progressOf(assessment, frame, this.#previous),
        );
        identities.excuse();
      }
      const found = frame.simpleType
        ? this.#endValue(frame, frame.simpleType, element)
        : this.#endComplex(frame, element);
      if (identities.isActive) identities.end(found, frame.declaration?.isNillable ?? false);
      this.#frame = frame.outer as Frame;
    }
    this.#previous = element;
  }

  // cvc-elt.5
  #endValue(frame: Frame, type: SimpleType, element: Element): Found {
    const { assessment } = this;
    if (frame.hasFailed) return 'invalid';
    if (frame.isNil) return 'nil';
    const value = frame.declaration?.value;
    if (value && !frame.hasText) {
      const isDeclaredType = frame.type === frame.declaration?.type;
      const text = isDeclaredType ? value.text : value.canonical;
      const { context } = value;
      const needsCheck =
        dependsOnDocument(type) || !(isDeclaredType || type.accepts(text, context));
      if (needsCheck && !assessment.checkValue(type, text, undefined, element)) return 'invalid';
      this.defaults?.addText(element, type.normalize(text, context));
      return { type, text, context };
    }
    const text = this.#text;
    if (frame.keepsText && !assessment.checkValue(type, text, value, element)) return 'invalid';
    return this.#identities.wantsText ? { type, text, context: assessment } : 'untyped';
  }

  #endComplex(frame: Frame, element: Element): Found {
    const { assessment } = this;
    const value = frame.declaration?.value;
    if (!frame.type) return 'invalid';
    if (frame.isNil) return 'untyped';
    if (!frame.holdsText && frame.hasText && !frame.hasChildren && !frame.hasFailed)
      assessment.mistakes.notEmpty(CODES.notEmpty, element, 'whitespace');
    if (!value) return 'untyped';
    const text = this.#text;
    const must = (rule: string) => (): string =>
      `${quote(element.name.qualified)} ${rule} ${quote(value.text)}`;
    if (frame.hasChildren) {
      if (value.isFixed)
        assessment.report(
          CODES.childInFixed,
          element,
          must('cannot hold elements, as its text is fixed to'),
        );
    } else if (!frame.holdsText) {
      // cvc-elt.5.1.1
      assessment.report(
        CODES.fixedText,
        element,
        must('has an xsi:type that allows no text, and so not its default'),
      );
    } else if (!frame.hasText) {
      this.defaults?.addText(element, value.text);
    } else if (value.isFixed && text !== value.text) {
      assessment.mistakes.badValue(CODES.fixedText, element, undefined, text, () => ({
        choices: [value.text],
      }));
    }
    return 'untyped';
  }

  finish(): void {
    this.assessment.finish();
  }
}
