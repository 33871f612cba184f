// A compiled schema. Its states are patterns, and each transition is worked out on first use and
// then serves every document.
import type { ExpandedName } from '../../grammar/mistakes/index.js';
import { includesName } from '../name-class.js';
import type { Built } from './build.js';
import { Derivatives } from './derivatives.js';
import type { Step } from './memo.js';
import { ATTRIBUTE, ELEMENT, type Pattern, type Patterns } from './patterns.js';
import { TextMatcher } from './text.js';

/** The words of patterns and memos that a schema keeps before it starts afresh. */
const MOST_KEPT = 3_000_000;
const STEP_WORDS = 16;

export class Automaton {
  readonly patterns: Patterns;
  readonly derivatives: Derivatives;
  readonly text: TextMatcher;

  constructor(readonly schema: Built) {
    this.patterns = schema.patterns;
    this.derivatives = new Derivatives(this.patterns);
    this.text = new TextMatcher(this.derivatives);
  }

  /** Keeps the memory bounded, even where the attributes of an element have 2^n states. */
  trim(): void {
    if (this.patterns.kept > MOST_KEPT) this.derivatives.forget();
  }

  /** `number` is that of `name` in `schema.names`. */
  child(state: Pattern, name: ExpandedName, number = this.schema.names.of(name)): Step {
    return state.memo?.children?.get(number) ?? this.#newStep(state, ELEMENT, name, number);
  }

  attribute(state: Pattern, name: ExpandedName, number = this.schema.names.of(name)): Step {
    return state.memo?.attributes?.get(number) ?? this.#newStep(state, ATTRIBUTE, name, number);
  }

  closed(state: Pattern): Pattern {
    return state.memo?.closed ?? this.derivatives.closed(state, false);
  }

  /** The element patterns that have matched if the element ends in this state, as a choice. */
  matched(state: Pattern): Pattern {
    return (
      state.memo?.matched ??
      (this.derivatives.memoOf(state).matched = this.patterns.choice(
        state.members.filter(({ nullable }) => nullable).map(({ second }) => second),
      ))
    );
  }

  #newStep(state: Pattern, sort: number, name: ExpandedName, number: number): Step {
    const { derivatives, patterns } = this;
    const found = derivatives.leavesOf(state, sort, number).filter(({ names }) => {
      patterns.work.spend(names.length);
      return includesName(names, name);
    });
    const leaves = patterns.choice(found);
    const contents = sort === ELEMENT ? found.map((leaf) => patterns.inside(leaf.first, leaf)) : [];
    const step = {
      leaves,
      inside: patterns.choice(contents),
      next: derivatives.after(state, leaves),
    };
    patterns.keep(STEP_WORDS);
    const memo = derivatives.memoOf(state);
    (memo[sort === ELEMENT ? 'children' : 'attributes'] ??= new Map()).set(number, step);
    return step;
  }
}
