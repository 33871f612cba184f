// The elements that native/dtd has open, read only when there is a mistake among them.
import type { Place } from '../../base/diagnostic.js';
import type { Element } from '../../grammar/events.js';
import type { Progress } from '../../grammar/mistakes/children.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { RelayedElement } from '../relay/element.js';
import { ANY, EMPTY, nameOf, type DtdModel } from './model.js';

/** Reads a Position. */
export function placeAt(heap: Heap, address: number): Place & { line: number; column: number } {
  return {
    url: heap.string(heap.word(address + C.POSITION_URL)),
    line: heap.word(address + C.POSITION_LINE),
    column: heap.word(address + C.POSITION_COLUMN),
  };
}

/** The root has the depth 0. One element is always the same object, as `Mistakes` needs. */
export class Frames {
  /** By depth, the latest element that was read there, and its number in the document. */
  readonly #known: { number: number; element: RelayedElement }[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly validator: number,
    private readonly model: DtdModel,
  ) {}

  get innermost(): number {
    return this.heap.word(this.validator + C.DTD_DEPTH) - 1;
  }

  #address(depth: number): number {
    return this.heap.word(this.validator + C.DTD_FRAMES) + depth * C.FRAME_SIZE;
  }

  field(depth: number, offset: number): number {
    return this.heap.word(this.#address(depth) + offset);
  }

  element(depth: number): RelayedElement {
    const { heap } = this;
    let known = depth;
    while (known >= 0 && this.#known[known]?.number !== this.field(known, C.FRAME_NUMBER)) known--;
    let element = this.#known[known]?.element;
    while (++known <= depth) {
      const { url, line, column } = placeAt(heap, this.#address(known) + C.FRAME_PLACE);
      const name = nameOf(heap.string(this.field(known, C.FRAME_NAME)) ?? '');
      const step = heap.c.dtd_sibling_number(this.validator, known);
      element = new RelayedElement(name, element, step, url, line, column, undefined, 0);
      this.#known[known] = { number: this.field(known, C.FRAME_NUMBER), element };
    }
    return element as RelayedElement;
  }

  /** Of the content of the element at `depth`, or of the document at -1. Read it before the child. */
  progress(depth: number): Progress<number> {
    const { heap, model } = this;
    if (depth < 0) return { model, start: ANY, state: ANY, previous: undefined };
    const kind = this.field(depth, C.FRAME_KIND);
    const previous = this.#previous(depth);
    if (kind === C.DECLARED_ANY || kind === C.DECLARED_EMPTY) {
      const state = kind === C.DECLARED_ANY ? ANY : EMPTY;
      return { model, start: state, state, previous };
    }
    const start = heap.c.dtd_start(this.validator, this.field(depth, C.FRAME_RULE));
    const state = this.field(depth, C.FRAME_STATE);
    return { model, start, state, previous, holdsText: kind === C.DECLARED_MIXED };
  }

  /** C keeps only the name of a child that has ended. */
  #previous(depth: number): Element | undefined {
    const number = this.field(depth, C.FRAME_PREVIOUS_NUMBER);
    if (number === 0) return undefined;
    const parent = this.element(depth);
    if (this.#known[depth + 1]?.number !== number) {
      const name = nameOf(this.heap.string(this.field(depth, C.FRAME_PREVIOUS_NAME)) ?? '');
      const element = new RelayedElement(name, parent, 1, undefined, 0, 0, undefined, 0);
      this.#known[depth + 1] = { number, element };
    }
    return this.#known[depth + 1]?.element;
  }
}
