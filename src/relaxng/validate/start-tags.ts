// Takes the attributes of a start tag, in the order in which they come.
import type { ValueContext } from '../../datatypes/index.js';
import type { Attributes, Element, Name, NameMemo } from '../../grammar/events.js';
import type { Automaton } from './automaton.js';
import type { Faults, Rival } from './faults.js';
import type { Ids } from './ids.js';
import type { Step } from './memo.js';
import type { Pattern } from './patterns.js';

/** How many of the attributes before a mistake are asked whether they rule it out. */
const MOST_RIVALS = 100;

export class StartTags {
  /** The state after the attributes of the latest tag, in which more could have come. */
  lastOpen: Pattern;
  readonly #none: Pattern;

  constructor(
    private readonly automaton: Automaton,
    private readonly context: ValueContext,
    private readonly numbers: NameMemo<number>,
    private readonly ids: Ids,
    private readonly faults: () => Faults,
  ) {
    this.lastOpen = this.#none = automaton.patterns.notAllowed;
  }

  /** From the state in which the attributes begin to that in which the content does. */
  take(start: Pattern, element: Element, attributes: Attributes): Pattern {
    const { automaton } = this;
    let state = start;
    let isTorn = false;
    for (let index = 0; index < attributes.count; index++) {
      const name = attributes.name(index);
      let step = automaton.attribute(state, name, this.numbers.of(name));
      if (step.leaves === this.#none) {
        const rival = this.#rivalOf(index, attributes, start);
        isTorn ||= rival !== undefined;
        const meant = this.faults().unexpectedAttribute(element, name, attributes, state, rival);
        if (!meant) continue;
        step = automaton.attribute(state, meant);
      }
      const isAnyText = step.leaves.first.kind === 'text' && name.qualified !== 'xml:id';
      state = isAnyText
        ? step.next
        : this.#afterValue(state, step, element, name, attributes.value(index));
    }
    this.lastOpen = state;
    const closed = automaton.closed(state);
    if (closed !== this.#none) return closed;
    // Where two attributes rule each other out, what is missing depends on which of them goes.
    if (!isTorn) this.faults().missingAttributes(element, state);
    return automaton.derivatives.closed(state, true);
  }

  /** For an element that has no declaration. References to it are no mistakes of their own. */
  pass(attributes: Attributes): void {
    for (let index = 0; index < attributes.count; index++) this.ids.allow(attributes.value(index));
  }

  #afterValue(state: Pattern, step: Step, element: Element, name: Name, value: string): Pattern {
    const { patterns, derivatives } = this.automaton;
    const { leaves } = step;
    let matched = this.#filledBy(leaves, value);
    if (matched === this.#none) {
      const content = patterns.choice(leaves.members.map(({ first }) => first));
      const meant = this.faults().badValue(element, name, content, value);
      if (meant !== undefined) matched = this.#filledBy(leaves, meant);
      if (matched === this.#none) matched = leaves;
      this.ids.allow(value);
    } else this.ids.enter(matched, value, element, name);
    return matched === leaves ? step.next : derivatives.after(state, matched);
  }

  /** Those of a choice of attribute patterns that take the value. */
  #filledBy(leaves: Pattern, value: string): Pattern {
    const { text, patterns } = this.automaton;
    if (leaves.kind !== 'choice')
      return text.fills(leaves.first, value, this.context) ? leaves : this.#none;
    return patterns.choice(
      leaves.items.filter(({ first }) => text.fills(first, value, this.context)),
    );
  }

  /** The earlier attribute that rules out the one at `index`, by its name or by its value. */
  #rivalOf(index: number, attributes: Attributes, start: Pattern): Rival | undefined {
    const { automaton } = this;
    const rulesOut = (state: Pattern): boolean =>
      state !== this.#none &&
      automaton.attribute(state, attributes.name(index)).leaves === this.#none;
    if (rulesOut(start)) return undefined;
    for (let earlier = 0; earlier < Math.min(index, MOST_RIVALS); earlier++) {
      const name = attributes.name(earlier);
      const value = attributes.value(earlier);
      const { leaves, next } = automaton.attribute(start, name);
      if (rulesOut(next)) return { name };
      if (rulesOut(automaton.derivatives.after(start, this.#filledBy(leaves, value))))
        return { name, value };
    }
    return undefined;
  }
}
