import { keepable, type Element, type Name, type Reading } from '../events.js';
import { nearestValues } from './near-miss.js';
import { danglingId, repeatedId, type Twin } from './words.js';

/** How many IDs one document's dangling references are compared with, in all. */
const MOST_COMPARISONS = 2_000_000;

/** Finds the ID that a dangling reference was meant for, within a bound on the work. */
export class IdSuggestions {
  #left = MOST_COMPARISONS;

  /** IDs often differ by one digit, so a suggestion is made only where there is no other as near. */
  for(id: string, count: number, ids: () => Iterable<string>): string[] {
    const meant = (this.#left -= count) < 0 ? [] : nearestValues(id, ids());
    return meant.length === 1 ? meant : [];
  }
}

/** The IDs of one document, and the references that still wait for theirs. */
export class IdTable {
  /** A line alone, where the file is that of the first ID. */
  readonly #ids = new Map<string, number | Twin>();
  readonly #waiting: { id: string; element: Element; attribute: Name | undefined }[] = [];
  #allowed: Set<string> | undefined;
  #url: string | undefined;

  constructor(
    private readonly reading: Pick<Reading, 'report'>,
    private readonly codes: { readonly repeated: number; readonly dangling: number },
  ) {}

  /** `attribute` is left out where the ID is the element's text. */
  declare(id: string, element: Element, attribute?: Name): void {
    const { url, line = 0 } = element;
    const first = this.#ids.get(id);
    if (first === undefined) {
      if (this.#ids.size === 0) this.#url = url;
      this.#ids.set(keepable(id), url === this.#url ? line : { url, line });
      return;
    }
    const twin = typeof first === 'number' ? { url: this.#url, line: first } : first;
    this.reading.report(this.codes.repeated, element, () =>
      repeatedId(id, attribute, twin, element),
    );
  }

  /** An ID that answers references, and is never used already. */
  allow(id: string): void {
    (this.#allowed ??= new Set()).add(keepable(id));
  }

  refer(id: string, element: Element, attribute?: Name): void {
    if (!this.#ids.has(id)) this.#waiting.push({ id: keepable(id), element, attribute });
  }

  /** Reports the references that no ID has answered. */
  finish(): void {
    const suggestions = new IdSuggestions();
    for (const { id, element, attribute } of this.#waiting) {
      if (this.#ids.has(id) || this.#allowed?.has(id)) continue;
      this.reading.report(this.codes.dangling, element, () => {
        const meant = suggestions.for(id, this.#ids.size, () => this.#ids.keys());
        return danglingId(id, attribute ?? element, meant);
      });
    }
  }
}
