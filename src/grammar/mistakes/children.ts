/*
 * Decides what mistake an unexpected child or an early end is, and how checking goes on.
 *
 * A stream cannot be read ahead, so the decision is a guess. What else might have been meant is kept
 * as a `Doubt`, and a later child that one of those readings explains is no new mistake.
 */
import type { Element } from '../events.js';
import { isName, isSame, keyOf, type ExpandedName } from './names.js';
import { nearestNames } from './near-miss.js';
import { isCut } from './prose.js';
import type { ContentModel, Goal, Route, Search } from './search.js';
import type { ChildFault, Needs } from './words.js';

/** How far the content of an element, or of the document, has come. */
export interface Progress<State> {
  /** Searches are remembered by this object, so keep one for each model, or one for all. */
  readonly model: ContentModel<State>;
  /** The state before the first child. */
  readonly start: State;
  readonly state: State;
  /** The element that ended last. It is ignored unless it is a child of the same parent. */
  readonly previous: Element | undefined;
  /** The parent may hold text. */
  readonly holdsText?: boolean;
}

/** How to go on after an unexpected child. */
export interface Recovery<State> {
  /** The name to judge it by: its own, or the one that was meant. */
  readonly name: ExpandedName;
  /**
   * The state in which the model allows that name, and so gives its declaration. Without one, judge
   * it by what the schema declares of that name elsewhere. Failing that, let its attributes and text
   * pass, and treat each of its children in the same way, with no report.
   */
  readonly from: State | undefined;
  /** The parent's state after it. */
  readonly next: State;
}

/** What the mistakes so far among the children of one element leave open. */
export class Doubt<State> {
  /** Children that were reported as missing, and may yet come, with the states that allow them. */
  readonly owed = new Map<string, State>();
  /** Children that were reported as out of place, and so are not missing from their right one. */
  readonly seen = new Set<string>();
  /** The other states that the content may be in, for as long as it stays in the state `during`. */
  others: { readonly during: unknown; readonly states: readonly State[] } | undefined;
  /** A child that has no place in the model, and may stand for one that is required. */
  stranger: Element | undefined;
}

export interface Decision<State> extends Recovery<State> {
  /** Nothing, if an earlier error covers it. */
  readonly faults: readonly ChildFault[];
}

/** One mistake among the children of one element. */
export class Inquiry<State> {
  readonly #model: ContentModel<State>;
  readonly #state: State;
  readonly previous: Element | undefined;

  constructor(
    private readonly search: Search<State>,
    private readonly progress: Progress<State>,
    private readonly doubt: Doubt<State>,
    parent: Element | undefined,
  ) {
    this.#model = progress.model;
    this.#state = progress.state;
    this.previous = progress.previous?.parent === parent ? progress.previous : undefined;
  }

  /** What the content lacks to end: nothing if that was said already, `undefined` if unknown. */
  lacks(): Needs | undefined {
    if (this.#otherStates().some((state) => this.#model.mayEnd(state))) return [];
    const route = this.search.route(this.#state, 'end');
    return route?.children.length ? this.#needs(route, 'end') : undefined;
  }

  /** `isDeclared`: the schema has an element of that name somewhere. */
  decide(child: Element, name: ExpandedName, isDeclared: boolean): Decision<State> {
    return (
      this.#explained(name) ??
      this.#inOtherNamespace(name, this.#namesNow()) ??
      this.#early(name) ??
      this.#late(name) ??
      this.#misspelt(child, name, isDeclared) ??
      this.#foreign(child, name)
    );
  }

  #namesNow(): ExpandedName[] {
    return this.search.next(this.#state).filter(isName);
  }

  #otherStates(): readonly State[] {
    const { others } = this.doubt;
    return others && others.during === this.search.keyOf(this.#state) ? others.states : [];
  }

  #leaveOpen(next: State, states: readonly State[]): void {
    this.doubt.others = { during: this.search.keyOf(next), states };
  }

  #taken(from: State, name: ExpandedName, faults: ChildFault[]): Decision<State> | undefined {
    const next = this.#model.step(from, name);
    return next === undefined ? undefined : { name, from, next, faults };
  }

  /** What a route needs that no error has named yet. */
  #needs(route: Route<State>, goal: Goal): Needs {
    const { seen, stranger } = this.doubt;
    const needs = this.search.choices(this.#state, route, goal);
    if (stranger && stranger === this.previous) needs.shift();
    return needs.filter((choices) => !choices.some((each) => seen.delete(keyOf(each))));
  }

  #explained(name: ExpandedName): Decision<State> | undefined {
    for (const state of [this.#state, ...this.#otherStates()]) {
      const decision = this.#taken(state, name, []);
      if (!decision) continue;
      this.doubt.owed.clear();
      this.doubt.others = undefined;
      return decision;
    }
    const from = this.doubt.owed.get(keyOf(name));
    if (from === undefined) return undefined;
    this.doubt.owed.delete(keyOf(name));
    return { name, from, next: this.#state, faults: [] };
  }

  #inOtherNamespace(name: ExpandedName, names: ExpandedName[]): Decision<State> | undefined {
    const meant = names.find(({ localName }) => localName === name.localName);
    // Where the name as written has a place too, it is more likely to be in the wrong one.
    if (!meant || this.search.route(this.progress.start, name)) return undefined;
    return this.#taken(this.#state, meant, [{ kind: 'namespace', meant }]);
  }

  #early(name: ExpandedName): Decision<State> | undefined {
    const route = this.search.route(this.#state, name);
    if (!route) return undefined;
    const needs = this.#needs(route, name);
    const decision = this.#taken(route.to, name, needs.length ? [{ kind: 'early', needs }] : []);
    if (!decision || needs.length === 0) return decision;
    let state: State | undefined = this.#state;
    for (const child of route.children) {
      if (state === undefined || !isName(child)) break;
      this.doubt.owed.set(keyOf(child), state);
      state = this.#model.step(state, child);
    }
    this.doubt.seen.add(keyOf(name));
    this.#leaveOpen(decision.next, [this.#state]);
    return decision;
  }

  #late(name: ExpandedName): Decision<State> | undefined {
    const from = this.search.route(this.progress.start, name)?.to;
    const after = from === undefined ? undefined : this.#model.step(from, name);
    if (after === undefined || !this.previous) return undefined;
    const other = this.previous.name;
    const isSingle = !this.search.route(after, name);
    const isInAnyOrder = (): boolean => {
      const at = this.search.route(this.progress.start, other)?.to;
      const then = at === undefined ? undefined : this.#model.step(at, other);
      return then !== undefined && this.search.route(then, name) !== undefined;
    };
    let fault: ChildFault;
    if (isSame(other, name)) fault = { kind: 'repeated', isSingle };
    else if (!this.search.route(after, other)) fault = { kind: 'excluded', by: other };
    else if (isSingle && isInAnyOrder()) fault = { kind: 'repeated', isSingle };
    else fault = { kind: 'late', after: other, isSingle };
    // It may be the previous child that is out of place, and then the content goes on from here.
    this.#leaveOpen(this.#state, [after]);
    if (fault.kind === 'late') this.doubt.seen.add(keyOf(other));
    return { name, from, next: this.#state, faults: [fault] };
  }

  #misspelt(child: Element, name: ExpandedName, isDeclared: boolean): Decision<State> | undefined {
    const near = (names: ExpandedName[]): ExpandedName[] =>
      nearestNames(name, names, isDeclared ? 1 : undefined);
    const meant = near(this.#namesNow());
    const decision = meant[0] && this.#taken(this.#state, meant[0], [{ kind: 'misspelt', meant }]);
    if (decision) {
      const others = meant.slice(1).flatMap((each) => this.#model.step(this.#state, each) ?? []);
      this.#leaveOpen(decision.next, [this.#state, ...others]);
      // Content that is judged by the wrong declaration would be full of errors.
      return isDeclared || meant.length > 1 ? { ...decision, name, from: undefined } : decision;
    }
    const [elsewhere, rival] = isDeclared ? [] : near(this.search.namesAhead(this.progress.start));
    if (!elsewhere || rival) return undefined;
    const then = this.decide(child, elsewhere, true);
    const fault: ChildFault =
      elsewhere.localName === name.localName
        ? { kind: 'namespace', meant: elsewhere }
        : { kind: 'misspelt', meant: [elsewhere] };
    return { ...then, faults: [fault, ...then.faults] };
  }

  #foreign(child: Element, name: ExpandedName): Decision<State> {
    // If the error cannot list all that was expected, it may not name what is required.
    if (!isCut(this.search.next(this.#state))) this.doubt.stranger = child;
    const { start, holdsText } = this.progress;
    const parentHolds =
      this.search.next(start).length > 0 ? 'elements' : holdsText ? 'text' : 'nothing';
    const faults = [{ kind: 'foreign', parentHolds } as const];
    return { name, from: undefined, next: this.#state, faults };
  }
}
