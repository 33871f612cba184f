// Matches text: the content of an element, the value of an attribute, or one item of a list.
import {
  keyOf,
  normalize,
  tokensOf,
  type SimpleType,
  type ValueContext,
} from '../../datatypes/index.js';
import type { Derivatives } from './derivatives.js';
import { OBJECT_STEPS, TEXT, type Pattern } from './patterns.js';

/** What text can do in one state. */
export interface TextStep {
  /** All the leaves that may take it, as a choice. */
  readonly leaves: Pattern;
  /** The state that follows if they all do. */
  readonly next: Pattern;
  /** Some leaf looks at the text. Otherwise its string is never made. */
  readonly readsValue: boolean;
  /** There are leaves other than `text`. */
  readonly hasData: boolean;
  /** Those that take any text, as a choice. */
  readonly always: Pattern;
  /** The value patterns, by type and key, so that a long choice of them takes one look. */
  readonly values: readonly (readonly [SimpleType, ReadonlyMap<string, Pattern>])[];
  /** The data and list patterns that must each be tried. */
  readonly others: readonly Pattern[];
}

const NOT_BLANK = /[^ \t\n\r]/;

export const isBlank = (text: string): boolean => !NOT_BLANK.test(text);

/** The keys of these types' values are a tag and the text, so the text can be looked up as it is. */
const isPlain = ({ primitive, needsContext }: SimpleType): boolean =>
  primitive.name === 'string' && !needsContext;

function findValue(
  type: SimpleType,
  values: ReadonlyMap<string, Pattern>,
  text: string,
  context: ValueContext,
): Pattern | undefined {
  if (isPlain(type)) return values.get(text) ?? values.get(normalize(text, type.whiteSpace));
  const value = type.parse(text, context);
  return value && values.get(keyOf(value));
}

export class TextMatcher {
  constructor(private readonly derivatives: Derivatives) {}

  step(state: Pattern): TextStep {
    return state.memo?.text ?? (this.derivatives.memoOf(state).text = this.#newStep(state));
  }

  /** The leaves that take the text, as a choice. */
  matching({ always, values, others }: TextStep, text: string, context: ValueContext): Pattern {
    const { patterns } = this.derivatives;
    let found = always;
    for (const [type, byKey] of values) {
      const leaf = findValue(type, byKey, text, context);
      if (leaf) found = patterns.either(found, leaf);
    }
    for (const leaf of others)
      if (this.takes(leaf, text, context)) found = patterns.either(found, leaf);
    return found;
  }

  after(state: Pattern, text: string, context: ValueContext): Pattern {
    const step = this.step(state);
    const leaves = step.readsValue ? this.matching(step, text, context) : step.leaves;
    return leaves === step.leaves ? step.next : this.derivatives.after(state, leaves);
  }

  /** Whether the text is all that an attribute's pattern asks for. */
  fills(pattern: Pattern, text: string, context: ValueContext): boolean {
    return (pattern.nullable && isBlank(text)) || this.after(pattern, text, context).nullable;
  }

  /** For a data or a list pattern. */
  takes({ kind, types, first }: Pattern, text: string, context: ValueContext): boolean {
    if (kind === 'list') {
      let state = first;
      for (const token of tokensOf(text)) state = this.after(state, token, context);
      return state.nullable;
    }
    for (const type of types) if (!type.accepts(text, context)) return false;
    return first.holds === 0 || !this.after(first, text, context).nullable;
  }

  #newStep(state: Pattern): TextStep {
    const { derivatives } = this;
    const { patterns } = derivatives;
    const all = derivatives.leavesOf(state, TEXT);
    patterns.keep(OBJECT_STEPS + 4 * all.length);
    const always: Pattern[] = [];
    const others: Pattern[] = [];
    const values = new Map<SimpleType, Map<string, Pattern>>();
    for (const leaf of all) {
      const { kind, constant, types, first } = leaf;
      if (constant) {
        const { type, key, written } = constant;
        const byKey = values.get(type) ?? new Map<string, Pattern>();
        values.set(
          type,
          byKey.set(isPlain(type) ? normalize(written, type.whiteSpace) : key, leaf),
        );
      } else if (kind !== 'list' && first.holds === 0 && types.every((type) => type.acceptsAll))
        always.push(leaf);
      else others.push(leaf);
    }
    const leaves = patterns.choice(all);
    return {
      leaves,
      next: derivatives.after(state, leaves),
      readsValue: always.length < all.length,
      hasData: all.some(({ kind }) => kind !== 'text'),
      always: patterns.choice(always),
      values: [...values],
      others,
    };
  }
}
