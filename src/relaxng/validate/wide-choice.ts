import type { Pattern } from './patterns.js';

/** Whether a pattern is, or is one of the choice of, `whole`. */
export function isMember(pattern: Pattern, whole: Pattern): boolean {
  const { items } = whole;
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((items[middle] as Pattern).id < pattern.id) low = middle + 1;
    else high = middle;
  }
  return pattern === (items[low] ?? whole);
}

/** An index of a choice, so that one among thousands of names or values takes no look at the rest. */
export class WideChoice {
  /** A shorter choice is searched as quickly without. */
  static readonly LEAST = 32;

  readonly #byName = new Map<number, Pattern[]>();
  readonly #others: Pattern[] = [];

  constructor(private readonly choice: Pattern) {
    for (const item of choice.items) {
      if (item.kind === 'value') continue;
      const { leastName: name, mostName } = item;
      if (name !== mostName) this.#others.push(item);
      else if (!this.#byName.get(name)?.push(item)) this.#byName.set(name, [item]);
    }
  }

  /** The items that may hold a leaf of that name, and those of the values `among` that are items. */
  itemsFor(name: number, among: readonly Pattern[]): Pattern[] {
    const values = among.filter((leaf) => leaf.kind === 'value' && isMember(leaf, this.choice));
    return values.concat(this.#byName.get(name) ?? [], this.#others);
  }
}
