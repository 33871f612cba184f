// The content models of native/dtd, as src/grammar/mistakes sees one.
import type { Name } from '../../grammar/events.js';
import { MOST_USED, type ExpandedName } from '../../grammar/mistakes/names.js';
import type { ContentModel } from '../../grammar/mistakes/search.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';

/** A DTD knows no namespaces: a prefix is part of the name. */
export const nameOf = (qualified: string): Name => ({
  number: 0,
  namespace: '',
  localName: qualified,
  qualified,
});

/** The states of content that has no automaton. No State of C's has so low an address. */
export const ANY = 1;
export const EMPTY = 2;

/** The words of a list that C has ended with NULL. */
export function listAt(heap: Heap, address: number): number[] {
  const items = [];
  for (let at = heap.check(address); heap.word(at) !== 0; at += 4) items.push(heap.word(at));
  return items;
}

/** All the models of one validator's DTD. A state is an address, `ANY` or `EMPTY`. */
export class DtdModel implements ContentModel<number> {
  readonly #rules = new Map<string, number>();
  readonly #names = new Map<number, Name>();

  constructor(
    private readonly heap: Heap,
    private readonly validator: number,
  ) {}

  /** The address of a name's Rule, or 0. */
  rule({ localName }: ExpandedName): number {
    const { heap } = this;
    const rule =
      this.#rules.get(localName) ??
      heap.withStrings([localName], (name) => heap.c.dtd_rule(this.validator, name));
    if (rule !== 0) this.#rules.set(localName, rule);
    return rule;
  }

  isDeclared(name: ExpandedName): boolean {
    const rule = this.rule(name);
    return rule !== 0 && this.heap.word(rule + C.RULE_DECLARATION) !== 0;
  }

  step(state: number, name: ExpandedName): number | undefined {
    if (state === ANY) return this.isDeclared(name) ? ANY : undefined;
    const rule = state === EMPTY ? 0 : this.rule(name);
    return (rule && this.heap.c.dtd_step(this.validator, state, rule)) || undefined;
  }

  next(state: number): Name[] {
    if (state === EMPTY) return [];
    return this.#namesAt(this.heap.c.dtd_next(this.validator, state === ANY ? 0 : state));
  }

  /** Those of the elements that the document has had. */
  get used(): Name[] {
    return this.#namesAt(this.heap.c.dtd_used(this.validator, MOST_USED));
  }

  #namesAt(rules: number): Name[] {
    const { heap } = this;
    return listAt(heap, rules).map((rule) => {
      let name = this.#names.get(rule);
      if (!name)
        this.#names.set(rule, (name = nameOf(heap.string(heap.word(rule + C.RULE_NAME)) ?? '')));
      return name;
    });
  }

  mayEnd(state: number): boolean {
    return state <= EMPTY || this.heap.c.dtd_may_end(this.validator, state) !== 0;
  }
}
