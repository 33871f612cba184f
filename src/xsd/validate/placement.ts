// Which declaration judges an element, by its place among its parent's children (cvc-particle).
import { SimpleType } from '../../datatypes/index.js';
import type { Element } from '../../grammar/events.js';
import { either, quote, type ExpandedName, type Progress } from '../../grammar/mistakes/index.js';
import { DOCUMENT_CODES as CODES } from '../codes.js';
import type { ElementDeclaration, Leaf } from '../components.js';
import type { ContentState } from '../content/state.js';
import { didYouMean } from '../hint.js';
import type { SchemaName } from '../names.js';
import type { Assessment } from './assessment.js';
import type { Frame } from './frame.js';

export function progressOf(
  assessment: Assessment,
  { start, state, holdsText }: Frame,
  previous: Element | undefined,
): Progress<ContentState> {
  return { model: assessment.modelOf(start), start, state, previous, holdsText };
}

const find = ({ names }: Assessment, { namespace, localName }: ExpandedName): SchemaName =>
  names.find(namespace, localName);

/** For an element that has no place: what the schema says of its name elsewhere. */
export function likelyDeclaration(
  assessment: Assessment,
  name: ExpandedName,
): ElementDeclaration | undefined {
  const { element, likely } = find(assessment, name);
  return element ?? likely ?? undefined;
}

function codeForChildOf({ type, holdsText, content }: Frame): number {
  if (!type) return CODES.undeclared;
  if (type instanceof SimpleType) return CODES.childInSimpleType;
  if (content?.particle) return CODES.content;
  return holdsText ? CODES.childInSimpleContent : CODES.notEmpty;
}

/** Reports a child that `parent` does not allow there, moves `parent` on, and says what judges it. */
export function recover(
  assessment: Assessment,
  parent: Frame,
  element: Element,
  previous: Element | undefined,
): Leaf | undefined {
  const isDeclared = (name: ExpandedName): boolean => {
    const known = find(assessment, name);
    return (known.element ?? known.likely) !== undefined;
  };
  const progress = progressOf(assessment, parent, previous);
  const { name, from, next } = assessment.mistakes.unexpectedElement(
    codeForChildOf(parent),
    element,
    progress,
    isDeclared,
  );
  parent.state = next;
  const leaf = from?.step(find(assessment, name), assessment.work)?.leaf;
  return leaf?.kind === 'wildcard' && leaf.processing === 'skip'
    ? leaf
    : leaf?.kind === 'element'
      ? leaf
      : likelyDeclaration(assessment, name);
}

// cvc-assess-elt.1.1.1.3, for a strict wildcard
export function reportUndeclared(assessment: Assessment, element: Element): void {
  const { namespace, localName, qualified } = element.name;
  const message = (): string => {
    const known = [...assessment.names.all()].filter(
      (each) => each.element && each.namespace === namespace,
    );
    const advice = known[0]
      ? didYouMean(
          localName,
          known.map((each) => each.localName),
        )
      : `. The schema has no elements in ${namespace ? `the namespace ${quote(namespace)}` : 'no namespace'}`;
    return `Element ${quote(qualified)} is not declared, and ${quote(String(element.parent?.name.qualified))} takes only those that are${advice}`;
  };
  assessment.report(CODES.undeclared, element, message, { part: 'name' });
}

// cvc-elt.2
export function reportAbstract(
  assessment: Assessment,
  element: Element,
  { substitutes }: ElementDeclaration,
): void {
  assessment.mistakes.report(CODES.abstractElement, element, () => {
    const expected = substitutes.flatMap(({ isAbstract, name }) =>
      isAbstract ? [] : name.localName,
    );
    const advice = expected[0]
      ? `: write ${either(expected)} in its place`
      : ', and cannot be used';
    return {
      message: `Element ${quote(element.name.qualified)} is abstract${advice}`,
      expected,
      subject: { part: 'name' },
    };
  });
}
