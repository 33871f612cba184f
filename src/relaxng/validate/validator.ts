// Judges one document as its events arrive. It keeps one frame for each open element, and the text
// of the current one only if a datatype will read it.
import { XmlLimitError } from '../../base/errors.js';
import type { ValueContext } from '../../datatypes/index.js';
import {
  NameMemo,
  type Attributes,
  type Element,
  type EventValidator,
  type Reading,
  type Text,
} from '../../grammar/events.js';
import type { Automaton } from './automaton.js';
import { Faults, type Position } from './faults.js';
import { Ids } from './ids.js';
import type { Step } from './memo.js';
import { Meter } from './meter.js';
import { ELEMENT, type Pattern } from './patterns.js';
import { StartTags } from './start-tags.js';

/** V8 holds no string that is much longer. */
const LONGEST_VALUE = 500_000_000;

/** The content of an open element, or of the document. */
interface Frame {
  readonly parent: Frame | undefined;
  /** How the parent's content took the element. Absent if that content is not being judged. */
  readonly step: Step | undefined;
  readonly start: Pattern;
  /** notAllowed if the element has no declaration, so that anything passes in silence. */
  state: Pattern;
  hasChildren: boolean;
  /** It has had an unexpected child, which is why its text is not what the schema asks for. */
  isSpoilt: boolean;
}

function frameOf(parent: Frame | undefined, step: Step | undefined, start: Pattern): Frame {
  return { parent, step, start, state: start, hasChildren: false, isSpoilt: false };
}

export class Validator implements EventValidator {
  readonly #none: Pattern;
  readonly #meter: Meter;
  readonly #context: ValueContext;
  readonly #numbers: NameMemo<number>;
  readonly #ids: Ids;
  readonly #tags: StartTags;
  #faultsIfAny: Faults | undefined;
  #frame: Frame;
  #element: Element | undefined;
  /** The element that ended last. */
  #previous: Element | undefined;
  /** Since the last tag: the text, if it is needed, and whether it is more than whitespace. */
  #text = '';
  #hasText = false;

  constructor(
    private readonly automaton: Automaton,
    private readonly reading: Reading,
  ) {
    const { names, start, patterns } = automaton.schema;
    this.#none = patterns.notAllowed;
    this.#meter = new Meter(reading.limits);
    this.#context = {
      namespaces: reading.namespaces,
      hasUnparsedEntity: (name) => reading.hasUnparsedEntity(name),
      work: this.#meter.work,
    };
    this.#numbers = new NameMemo((name) => names.of(name));
    this.#ids = new Ids(automaton, reading, this.#context);
    this.#tags = new StartTags(
      automaton,
      this.#context,
      this.#numbers,
      this.#ids,
      () => this.#faults,
    );
    this.#frame = frameOf(undefined, undefined, start);
  }

  start(element: Element, attributes: Attributes): void {
    const { automaton } = this;
    const parent = this.#frame;
    this.#begin(1 + attributes.count);
    parent.hasChildren = true;
    if (this.#hasText) this.#takeTextBeforeChild(element);
    this.#text = '';
    this.#hasText = false;

    let step: Step | undefined;
    let state: Pattern;
    if (parent.state === this.#none && parent.parent) state = this.#faults.insideOrphan(element);
    else {
      step = automaton.child(parent.state, element.name, this.#numbers.of(element.name));
      if (step.leaves === this.#none) {
        step = this.#faults.unexpectedElement(element, this.#position);
        parent.isSpoilt = true;
      } else if (step.inside === this.#none) this.#faults.forbidden(element);
      state = step.inside;
    }
    if (state === this.#none) this.#tags.pass(attributes);
    else state = this.#tags.take(state, element, attributes);
    this.#frame = frameOf(parent, step, state);
    this.#element = element;
  }

  text(text: Text): void {
    const { state, hasChildren } = this.#frame;
    // Whitespace between children counts for nothing.
    if (state === this.#none || (hasChildren && text.isBlank)) return;
    this.#begin(1);
    const step = this.automaton.text.step(state);
    if (step.readsValue) this.#keep(text.value);
    if (text.isBlank) return;
    if (step.leaves !== this.#none) this.#hasText = true;
    else this.#faults.strayText(this.#element as Element, text, this.#position);
  }

  end(element: Element): void {
    const { automaton } = this;
    const frame = this.#frame;
    const parent = frame.parent as Frame;
    let matched = this.#none;
    if (frame.state !== this.#none) {
      this.#begin(1 + (this.#text.length >> 1));
      if (this.#hasText || !frame.hasChildren) this.#takeLastText(element);
      matched = automaton.matched(frame.state);
      if (matched === this.#none) this.#reportEnd(element);
    }
    const { step } = frame;
    if (step) {
      const isAsExpected =
        matched === step.leaves || matched === this.#none || step.leaves === this.#none;
      parent.state = isAsExpected ? step.next : automaton.derivatives.after(parent.state, matched);
    }
    this.#text = '';
    this.#hasText = false;
    this.#frame = parent;
    this.#element = element.parent;
    this.#previous = element;
  }

  finish(): void {
    this.#ids.table.finish();
  }

  get #faults(): Faults {
    return (this.#faultsIfAny ??= new Faults(
      this.automaton,
      this.reading,
      this.#context,
      this.#meter,
    ));
  }

  get #position(): Position {
    const { start, state } = this.#frame;
    return { start, state, previous: this.#previous };
  }

  /** Documents that are read in turns share the automaton, so each event says whose work it is. */
  #begin(parts: number): void {
    this.automaton.patterns.work = this.#meter;
    this.#meter.earn(parts);
    this.automaton.trim();
  }

  #keep(piece: string): void {
    if (this.#text.length + piece.length > LONGEST_VALUE)
      throw new XmlLimitError(
        `A value is longer than the ${LONGEST_VALUE} characters that a datatype can check`,
      );
    this.#text += piece;
  }

  /** Data cannot share an element with children, so only `text` can take it. */
  #takeTextBeforeChild(child: Element): void {
    const { derivatives, patterns } = this.automaton;
    const frame = this.#frame;
    const next = derivatives.after(frame.state, patterns.text);
    if (next !== this.#none) frame.state = next;
    else if (frame.state.holds & ELEMENT)
      this.#faults.strayText(child.parent as Element, { line: undefined }, this.#position);
  }

  #takeLastText(element: Element): void {
    const { text, derivatives, patterns } = this.automaton;
    const frame = this.#frame;
    const { state } = frame;
    const step = text.step(state);
    if (!step.hasData) {
      if (this.#hasText) frame.state = step.next;
      return;
    }
    let next = text.after(state, this.#text, this.#context);
    // No text at all matches as '' does, and blank text as none.
    if (!this.#hasText) next = patterns.either(state, next);
    if (!next.nullable && (this.#hasText ? next === this.#none : !(state.holds & ELEMENT))) {
      if (!frame.isSpoilt) this.#faults.badValue(element, undefined, state, this.#text);
      next = derivatives.after(state, step.leaves);
    }
    frame.state = next;
  }

  #reportEnd(element: Element): void {
    const { state, isSpoilt, hasChildren } = this.#frame;
    if (!hasChildren && this.#faults.lacksAttribute(element, this.#tags.lastOpen)) return;
    if (!isSpoilt || state.holds & ELEMENT) this.#faults.incomplete(element, this.#position);
  }
}
