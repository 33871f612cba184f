// What the patterns of a state ask of a text that has failed them.
import { tokensOf, type ValueContext } from '../../datatypes/index.js';
import {
  anyOf,
  demandOf,
  either,
  quote,
  series,
  type Demand,
} from '../../grammar/mistakes/index.js';
import { DOCUMENT } from '../codes.js';
import type { Pattern } from './patterns.js';
import type { TextMatcher } from './text.js';

export class Demands {
  constructor(
    private readonly matcher: TextMatcher,
    private readonly context: ValueContext,
  ) {}

  /** The code of the mistake, by the first pattern that is more than a value. */
  codeFor(state: Pattern, text: string): number {
    const [leaf] = this.matcher.step(state).others;
    if (!leaf) return DOCUMENT.value;
    if (leaf.kind === 'list') {
      const { state: last, item } = this.#stop(leaf, text);
      if (item === undefined) return DOCUMENT.list;
      return last.holds === 0 ? DOCUMENT.listTooLong : this.codeFor(last, item);
    }
    const failure = leaf.types[0]?.check(text, this.context);
    const isOfType =
      !failure ||
      (failure.kind === 'facet' && !('isBuiltIn' in failure.facet && failure.facet.isBuiltIn));
    return isOfType ? DOCUMENT.facet : DOCUMENT.type;
  }

  of(state: Pattern, text: string): Demand {
    const { leaves, others } = this.matcher.step(state);
    const choices = leaves.members.flatMap(({ constant }) => constant?.written ?? []);
    const demands = others.map((leaf) =>
      leaf.kind === 'list' ? this.#ofList(leaf, text) : this.#ofData(leaf, text),
    );
    if (choices.length > 0) demands.unshift({ choices });
    if (state.nullable) demands.push({ kinds: ['empty'] });
    return anyOf(demands);
  }

  #ofData({ types, first: except }: Pattern, text: string): Demand {
    for (const type of types) {
      const failure = type.check(text, this.context);
      if (failure) return demandOf(failure);
    }
    const excepted = except.members.flatMap(({ constant }) => constant?.written ?? []);
    const isAll = excepted.length === except.members.length;
    return {
      kinds: [
        isAll
          ? `something other than ${either(excepted)}`
          : 'a value that the schema does not except',
      ],
    };
  }

  /** Where a list goes wrong: at an item, or without one at its end. */
  #stop(list: Pattern, text: string): { state: Pattern; count: number; item?: string } {
    let state = list.first;
    const items = tokensOf(text);
    for (const [count, item] of items.entries()) {
      const next = this.matcher.after(state, item, this.context);
      if (next.kind === 'notAllowed') return { state, count, item };
      state = next;
    }
    return { state, count: items.length };
  }

  #ofList(list: Pattern, text: string): Demand {
    const { state, count, item } = this.#stop(list, text);
    const items = (number: number): string => `${number} item${number === 1 ? '' : 's'}`;
    if (state.holds === 0) return { kinds: [`a list that ends after ${items(count)}`] };
    if (item === undefined) return { kinds: [`a list of at least ${items(count + 1)}`] };
    const demand = this.of(this.matcher.step(state).leaves, item);
    if (item === text) return demand;
    if (list.first.kind !== 'group') return { ...demand, item };
    const wanted = [...(demand.choices ?? []).map((each) => quote(each)), ...(demand.kinds ?? [])];
    return { kinds: [`a list whose item ${count + 1} is ${series(wanted, 'or', String)}`] };
  }
}
