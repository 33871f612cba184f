/*
 * The derivative of a pattern is what is left of it once something has matched.
 *
 * That takes two steps: `leavesOf` finds the leaves that could take an element, an attribute or a
 * text, and `after` takes the derivative by those that did. A state thus describes the content of
 * one element and not its ancestors, and serves at any depth.
 */
import { Memo } from './memo.js';
import { ATTRIBUTE, LAST_NAME, OBJECT_STEPS, type Pattern, type Patterns } from './patterns.js';
import { isMember, WideChoice } from './wide-choice.js';

const ENTRY_STEPS = 8;

export class Derivatives {
  #remembering: Pattern[] = [];

  constructor(readonly patterns: Patterns) {}

  memoOf(pattern: Pattern): Memo {
    if (pattern.memo) return pattern.memo;
    this.patterns.keep(OBJECT_STEPS);
    this.#remembering.push(pattern);
    return (pattern.memo = new Memo());
  }

  forget(): void {
    for (const pattern of this.#remembering) pattern.memo = undefined;
    this.#remembering = [];
    this.patterns.forget();
  }

  /** The leaves of one sort that may match next. With `name`, some that cannot take it are left out. */
  leavesOf(root: Pattern, sort: number, name?: number): Pattern[] {
    const leaves: Pattern[] = [];
    const seen = new Set<Pattern>();
    const [least, most] = name === undefined ? [0, LAST_NAME] : [name, name];
    const visit = (pattern: Pattern): void => {
      if (!(pattern.holds & sort) || pattern.mostName < least || pattern.leastName > most) return;
      if (seen.has(pattern)) return;
      seen.add(pattern);
      this.patterns.work.spend(4);
      const { kind, first, second } = pattern;
      if (kind === 'choice') for (const item of this.#itemsFor(pattern, least, most)) visit(item);
      else if (kind === 'oneOrMore' || kind === 'inside') visit(first);
      else if (kind === 'group' || kind === 'interleave') {
        visit(first);
        if (kind === 'interleave' || sort === ATTRIBUTE || first.nullable) visit(second);
      } else leaves.push(pattern);
    };
    visit(root);
    return leaves;
  }

  /** What is left when one thing has matched all the `leaves`, which are a choice. */
  after(pattern: Pattern, leaves: Pattern): Pattern {
    const { patterns } = this;
    if (
      !(pattern.holds & leaves.holds) ||
      pattern.mostName < leaves.leastName ||
      pattern.leastName > leaves.mostName
    )
      return patterns.notAllowed;
    const known = pattern.memo?.derivatives?.get(leaves);
    if (known) return known;
    const { kind, first, second } = pattern;
    let rest: Pattern;
    switch (kind) {
      case 'choice': {
        const rests: Pattern[] = [];
        const { leastName, mostName, members } = leaves;
        for (const item of this.#itemsFor(pattern, leastName, mostName, members)) {
          const each = this.after(item, leaves);
          if (each !== patterns.notAllowed) rests.push(each);
        }
        rest = patterns.choice(rests);
        break;
      }
      case 'group':
      case 'interleave':
        rest = patterns.both(kind, this.after(first, leaves), second);
        if (kind === 'interleave' || leaves.holds === ATTRIBUTE)
          rest = patterns.either(rest, patterns.both(kind, first, this.after(second, leaves)));
        else if (first.nullable) rest = patterns.either(rest, this.after(second, leaves));
        break;
      case 'oneOrMore':
        rest = this.after(first, leaves);
        rest = patterns.both('group', rest, patterns.either(pattern, patterns.empty));
        break;
      case 'inside':
        rest = patterns.inside(this.after(first, leaves), second);
        break;
      default:
        if (!isMember(pattern, leaves)) return patterns.notAllowed;
        return kind === 'text' ? pattern : patterns.empty;
    }
    patterns.keep(ENTRY_STEPS);
    (this.memoOf(pattern).derivatives ??= new Map()).set(leaves, rest);
    return rest;
  }

  /** What is left when the start tag ends. `isLenient` takes the missing attributes as given. */
  closed(pattern: Pattern, isLenient: boolean): Pattern {
    const { patterns } = this;
    const { kind, first, second } = pattern;
    if (!(pattern.holds & ATTRIBUTE)) return pattern;
    if (kind === 'attribute') return isLenient ? patterns.empty : patterns.notAllowed;
    const memo = this.memoOf(pattern);
    let rest = isLenient ? memo.closedLeniently : memo.closed;
    if (rest) return rest;
    if (kind === 'choice') {
      rest = patterns.choice(pattern.items.map((item) => this.closed(item, isLenient)));
    } else {
      rest = this.closed(first, isLenient);
      if (kind === 'oneOrMore') rest = patterns.oneOrMore(rest);
      else if (kind === 'inside') rest = patterns.inside(rest, second);
      else rest = patterns.both(kind, rest, this.closed(second, isLenient));
    }
    return isLenient ? (memo.closedLeniently = rest) : (memo.closed = rest);
  }

  /** The attribute patterns that stand between a state and the end of the start tag. */
  missingAttributes(root: Pattern): Pattern[] {
    const lacking = new Set([root]);
    for (const { kind, items, first, second } of lacking) {
      if (kind === 'attribute') continue;
      for (const part of kind === 'choice' ? items : [first, second])
        if (this.closed(part, false) === this.patterns.notAllowed) lacking.add(part);
    }
    return [...lacking].filter(({ kind }) => kind === 'attribute');
  }

  /** The items of a choice, less some that hold no name in the range and none of the `leaves`. */
  #itemsFor(
    choice: Pattern,
    least: number,
    most: number,
    leaves: readonly Pattern[] = [],
  ): readonly Pattern[] {
    let { items } = choice;
    if (items.length >= WideChoice.LEAST && least === most) {
      const memo = this.memoOf(choice);
      if (!memo.index) this.patterns.keep(items.length * ENTRY_STEPS);
      items = (memo.index ??= new WideChoice(choice)).itemsFor(least, leaves);
    }
    this.patterns.work.spend(items.length >> 1);
    return items;
  }
}
