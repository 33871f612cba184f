// The values of the identity constraints within one element (cvc-identity-constraint.4, and 3.11.5).
import { keepable, type Element } from '../../grammar/events.js';
import { danglingKey, repeatedKey, type Twin } from '../../grammar/mistakes/index.js';
import { DOCUMENT_CODES as CODES } from '../codes.js';
import type { IdentityConstraint, IdentityRules } from '../components.js';
import type { Assessment } from './assessment.js';

/** By the values of its fields, where an element is: a line alone, in the file of the scope. */
type Table = Map<string, number | Twin>;

/** The tables that the children of an element hand up. A value that two of them have is dropped. */
export class HandedUp {
  readonly #tables = new Map<IdentityConstraint, { table: Table; clashes: string[] }>();

  add(constraint: IdentityConstraint, given: Table): void {
    const known = this.#tables.get(constraint);
    if (!known) return void this.#tables.set(constraint, { table: given, clashes: [] });
    const [smaller, larger] =
      given.size < known.table.size ? [given, known.table] : [known.table, given];
    for (const [key, place] of smaller)
      if (larger.has(key)) known.clashes.push(key);
      else larger.set(key, place);
    known.table = larger;
  }

  settle(): Map<IdentityConstraint, Table> {
    const settled = new Map<IdentityConstraint, Table>();
    for (const [constraint, { table, clashes }] of this.#tables) {
      for (const key of clashes) table.delete(key);
      settled.set(constraint, table);
    }
    return settled;
  }
}

interface Reference {
  readonly keyref: IdentityConstraint;
  readonly key: string;
  readonly element: Element;
  readonly texts: readonly string[];
}

/** An element that has identity constraints. */
export class Scope {
  readonly #tables = new Map<IdentityConstraint, Table>();
  /** Those that no value had answered when they came. */
  readonly #references: Reference[] = [];

  constructor(
    private readonly assessment: Assessment,
    readonly rules: IdentityRules,
    readonly depth: number,
    private readonly url: string | undefined,
  ) {}

  /** `key` stands for the values of all the fields of `element`, which are written as `texts`. */
  enter(
    constraint: IdentityConstraint,
    element: Element,
    key: string,
    texts: readonly string[],
  ): void {
    if (constraint.refers) {
      if (!this.#tables.get(constraint.refers)?.has(key))
        this.#references.push({
          keyref: constraint,
          key: keepable(key),
          element,
          texts: texts.map(keepable),
        });
      return;
    }
    let table = this.#tables.get(constraint);
    if (!table) this.#tables.set(constraint, (table = new Map<string, number | Twin>()));
    const first = table.get(key);
    const { url, line = 0 } = element;
    if (first === undefined)
      return void table.set(keepable(key), url === this.url ? line : { url, line });
    const twin = typeof first === 'number' ? { url: this.url, line: first } : first;
    this.assessment.mistakes.report(CODES.identity, element, () =>
      repeatedKey(element, constraint.name, texts, twin),
    );
  }

  /** Checks the references, and adds its own values to the `tables` from below. */
  close(tables: Map<IdentityConstraint, Table>): void {
    for (const [constraint, own] of this.#tables) {
      const below = tables.get(constraint);
      if (below) for (const [key, place] of own) below.set(key, place);
      else tables.set(constraint, own);
    }
    for (const { keyref, key, element, texts } of this.#references) {
      const refers = keyref.refers as IdentityConstraint;
      if (!tables.get(refers)?.has(key))
        this.assessment.mistakes.report(CODES.identity, element, () =>
          danglingKey(element, refers.name, texts),
        );
    }
  }
}
