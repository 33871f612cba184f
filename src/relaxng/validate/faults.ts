// Puts the states of a schema before src/grammar/mistakes, which words each mistake and says how to
// go on. A valid document makes none of this.
import type { ValueContext } from '../../datatypes/index.js';
import type { Attributes, Element, Name, Reading, Text } from '../../grammar/events.js';
import {
  Mistakes,
  quote,
  quoteValue,
  type Allowed,
  type ContentModel,
  type ExpandedName,
  type Progress,
} from '../../grammar/mistakes/index.js';
import { DOCUMENT } from '../codes.js';
import { allowedBy, isInfinite } from '../name-class.js';
import type { Automaton } from './automaton.js';
import { Demands } from './demands.js';
import type { Step } from './memo.js';
import type { Meter } from './meter.js';
import { ATTRIBUTE, ELEMENT, type Kind, type Pattern } from './patterns.js';

/** How far the content of an element has come. */
export type Position = Omit<Progress<Pattern>, 'model' | 'holdsText'>;

/** An attribute that rules out another, whatever its value or by the one that it has. */
export interface Rival {
  readonly name: Name;
  readonly value?: string;
}

const CHILD_IN: Partial<Record<Kind, number>> = {
  data: DOCUMENT.childInData,
  value: DOCUMENT.childInValue,
  list: DOCUMENT.childInList,
};

const allowedByAll = (leaves: readonly Pattern[]): Allowed[] =>
  leaves.flatMap(({ names }) => allowedBy(names));

const following = ({ next }: Step): Pattern | undefined =>
  next.kind === 'notAllowed' ? undefined : next;

export class Faults {
  readonly #mistakes: Mistakes;
  readonly #demands: Demands;
  readonly #children: ContentModel<Pattern>;
  readonly #attributes: ContentModel<Pattern>;
  /** The state in which the latest mistake was made. */
  #stuckIn: Pattern | undefined;

  constructor(
    private readonly automaton: Automaton,
    reading: Reading,
    context: ValueContext,
    private readonly meter: Meter,
  ) {
    const { derivatives, text } = automaton;
    this.#mistakes = new Mistakes(reading);
    this.#demands = new Demands(text, context);
    const mayExplore = (state: Pattern): boolean => !meter.isSearchOver || state === this.#stuckIn;
    this.#children = {
      step: (state, name) => following(automaton.child(state, name)),
      next: (state) =>
        mayExplore(state) ? allowedByAll(derivatives.leavesOf(state, ELEMENT)) : [],
      mayEnd: (state) => state.nullable || text.step(state).hasData,
    };
    this.#attributes = {
      step: (state, name) => following(automaton.attribute(state, name)),
      next: (state) =>
        mayExplore(state) ? allowedByAll(derivatives.missingAttributes(state)) : [],
      mayEnd: (state) => automaton.closed(state).kind !== 'notAllowed',
    };
  }

  /** The step that stands in for the one that the child lacks. Its `inside` may be notAllowed. */
  unexpectedElement(child: Element, position: Position): Step {
    const { automaton } = this;
    const { elements, patterns } = automaton.schema;
    const { state } = position;
    const code = child.parent ? this.#childCode(state) : this.#rootCode(child.name, state);
    const isDeclared = (name: ExpandedName): boolean =>
      automaton.child(elements, name).leaves.members.some(isNamed);
    const { name, from, next } = this.#search(state, () =>
      this.#mistakes.unexpectedElement(code, child, this.#progress(position), isDeclared),
    );
    const inside = from ? automaton.child(from, name).inside : this.#anyDeclaration(name);
    return { leaves: patterns.notAllowed, inside, next };
  }

  /** The state in which to judge a child of an element that has no declaration. */
  insideOrphan(child: Element): Pattern {
    return this.#anyDeclaration(this.#mistakes.corrected(child));
  }

  incomplete(element: Element, position: Position): void {
    this.#search(position.state, () =>
      this.#mistakes.incomplete(DOCUMENT.incomplete, element, this.#progress(position)),
    );
  }

  /** For an element without children that is incomplete: reports the attributes that would do instead. */
  lacksAttribute(element: Element, open: Pattern): boolean {
    const { automaton, meter } = this;
    const { derivatives } = automaton;
    const enough = meter.search(() =>
      derivatives
        .leavesOf(open, ATTRIBUTE)
        .filter(
          (leaf) => !meter.isSearchOver && automaton.closed(derivatives.after(open, leaf)).nullable,
        ),
    );
    if (enough.length > 0)
      this.#mistakes.missingAttribute(DOCUMENT.attributes, element, allowedByAll(enough));
    return enough.length > 0;
  }

  strayText(parent: Element, text: Pick<Text, 'line'>, position: Position): void {
    this.#mistakes.strayText(DOCUMENT.strayText, parent, text, this.#progress(position));
  }

  /** An element whose pattern is notAllowed within. */
  forbidden(element: Element): void {
    this.#mistakes.report(DOCUMENT.unexpectedElement, element, () => ({
      message: `Element ${quote(element.name.qualified)} is not allowed: the schema has no content that is valid for it`,
      subject: { part: 'name' },
    }));
  }

  /** Returns the name that was meant, if that is clear. */
  unexpectedAttribute(
    element: Element,
    name: Name,
    attributes: Attributes,
    state: Pattern,
    rival: Rival | undefined,
  ): ExpandedName | undefined {
    const code = DOCUMENT.unexpectedAttribute;
    const allowed = (): Allowed[] =>
      allowedByAll(this.automaton.derivatives.leavesOf(state, ATTRIBUTE));
    if (!rival) return this.#mistakes.unexpectedAttribute(code, element, name, attributes, allowed);
    const other = quote(rival.name.qualified);
    const why =
      rival.value === undefined
        ? `together with ${other}`
        : `when ${other} is ${quoteValue(rival.value)}`;
    this.#mistakes.report(code, element, () => ({
      message: `Attribute ${quote(name.qualified)} is not allowed on ${quote(element.name.qualified)} ${why}`,
      subject: { part: 'name', attribute: name.qualified },
    }));
    return undefined;
  }

  missingAttributes(element: Element, state: Pattern): void {
    this.#search(state, () =>
      this.#mistakes.missingAttributes(DOCUMENT.attributes, element, this.#attributes, state),
    );
  }

  /** `state` is the one that the text has failed. Returns the value that was meant, if that is clear. */
  badValue(
    element: Element,
    name: Name | undefined,
    state: Pattern,
    text: string,
  ): string | undefined {
    const code = this.#demands.codeFor(state, text);
    return this.#mistakes.badValue(
      name && code === DOCUMENT.value ? DOCUMENT.attributes : code,
      element,
      name,
      text,
      () => this.#demands.of(state, text),
    );
  }

  #search<Result>(state: Pattern, run: () => Result): Result {
    this.#stuckIn = state;
    return this.meter.search(run);
  }

  #progress(position: Position): Progress<Pattern> {
    const holdsText = this.automaton.text.step(position.start).leaves.holds !== 0;
    return { ...position, model: this.#children, holdsText };
  }

  /** A wildcard elsewhere in the schema says nothing about the element. */
  #anyDeclaration(name: ExpandedName): Pattern {
    const { schema, patterns } = this.automaton;
    const { members } = this.automaton.child(schema.elements, name).inside;
    return patterns.choice(members.filter(({ second }) => isNamed(second)));
  }

  #childCode(state: Pattern): number {
    const [leaf] = state.holds & ELEMENT ? [] : this.automaton.text.step(state).leaves.members;
    return (leaf && CHILD_IN[leaf.kind]) ?? DOCUMENT.unexpectedElement;
  }

  #rootCode({ namespace, localName }: Name, start: Pattern): number {
    const meant = [...this.#children.next(start)].find((each) => each.localName === localName);
    if (!meant) return DOCUMENT.rootName;
    if (namespace === '') return DOCUMENT.rootLacksNamespace;
    return meant.namespace === '' ? DOCUMENT.rootHasNamespace : DOCUMENT.rootInWrongNamespace;
  }
}

function isNamed({ names }: Pattern): boolean {
  return !isInfinite(names);
}
