/*
 * Looks ahead in a content model, for the children that would let a name come or the content end.
 * Every search has a budget, so a model with 2^n states gets a vaguer answer, and no slower one.
 */
import { inOrder, isName, keyOf, type Allowed, type ExpandedName } from './names.js';

/** A content model, as far as mistakes need to know it. Its methods change nothing. */
export interface ContentModel<State> {
  /** The state after a child of that name, whatever it holds. `undefined` if it is not allowed. */
  step(state: State, name: ExpandedName): State | undefined;
  /** All the children that may come, in any order. Repeats do no harm. */
  next(state: State): Iterable<Allowed>;
  mayEnd(state: State): boolean;
  /** Equal for equal states. Needed only if those are not `===`. */
  key?(state: State): unknown;
}

/** Children that lead from one state to another. */
export interface Route<State> {
  readonly children: readonly Allowed[];
  readonly to: State;
}

/** A name that is to be allowed, or the end of the content. */
export type Goal = ExpandedName | 'end';

interface Visit<State> {
  readonly state: State;
  readonly came?: { readonly from: Visit<State>; readonly by: Allowed };
}

/** What lies ahead of one state, nearest first. */
interface Survey<State> {
  readonly names: Map<string, { name: ExpandedName; at: Visit<State> }>;
  readonly wildcards: Visit<State>[];
  end?: Visit<State>;
  isWhole: boolean;
}

const STEPS = { forDocument: 2_000_000, mostForSearch: 20_000, leastForSearch: 500 };
/** A new state may cost its validator far more than a step does. */
const MOST_STATES = 400;
const MOST_REMEMBERED = 256;
const LONGEST_WALK = 100;

/** No document can have this name or namespace, so only a wildcard matches it. */
const UNHEARD_OF = '\0';

const sampleOf = (allowed: Allowed): ExpandedName =>
  isName(allowed) ? allowed : { namespace: allowed.namespace ?? UNHEARD_OF, localName: UNHEARD_OF };

/** What the searches in one document may still spend. */
export class Budget {
  left = STEPS.forDocument;
}

export class Search<State> {
  readonly #next = new Map<unknown, Allowed[]>();
  readonly #surveys = new Map<unknown, Survey<State>>();

  constructor(
    readonly model: ContentModel<State>,
    private readonly budget: Budget,
  ) {}

  keyOf(state: State): unknown {
    return this.model.key ? this.model.key(state) : state;
  }

  #remembered<Value>(memory: Map<unknown, Value>, state: State, workOut: () => Value): Value {
    const key = this.keyOf(state);
    let value = memory.get(key);
    if (value === undefined) {
      if (memory.size === MOST_REMEMBERED) memory.clear();
      memory.set(key, (value = workOut()));
    }
    return value;
  }

  /** What may come, in order. */
  next(state: State): readonly Allowed[] {
    return this.#remembered(this.#next, state, () => inOrder(this.model.next(state)));
  }

  /** The names that may come now or later. */
  namesAhead(state: State): ExpandedName[] {
    return Array.from(this.#survey(state).names.values(), ({ name }) => name);
  }

  /** The fewest children after which the goal is met, if they can be found. */
  route(from: State, goal: Goal): Route<State> | undefined {
    const { names, wildcards, end, isWhole } = this.#survey(from);
    const found =
      goal === 'end'
        ? end
        : (names.get(keyOf(goal))?.at ?? wildcards.find(({ state }) => this.#meets(state, goal)));
    if (!found) return isWhole ? undefined : this.#walk(from, goal);
    const children = [];
    for (let { came } = found; came; { came } = came.from) children.push(came.by);
    return { children: children.reverse(), to: found.state };
  }

  /** For each child of a route, all that would do as well in its place. */
  choices(from: State, { children }: Route<State>, goal: Goal): Allowed[][] {
    let state = from;
    return children.map((child, index) => {
      const here = state;
      state = this.#follow(here, [child]) as State;
      if (children.length > 4) return [child];
      const rest = children.slice(index + 1);
      return this.next(here).filter((other) => this.#leadsTo(here, [other, ...rest], goal));
    });
  }

  #meets(state: State, goal: Goal): boolean {
    return goal === 'end' ? this.model.mayEnd(state) : this.model.step(state, goal) !== undefined;
  }

  #follow(from: State, children: readonly Allowed[]): State | undefined {
    let state: State | undefined = from;
    for (const child of children)
      if ((state = this.model.step(state, sampleOf(child))) === undefined) break;
    return state;
  }

  #leadsTo(from: State, children: readonly Allowed[], goal: Goal): boolean {
    const state = this.#follow(from, children);
    return state !== undefined && this.#meets(state, goal);
  }

  #survey(from: State): Survey<State> {
    return this.#remembered(this.#surveys, from, () => {
      const survey: Survey<State> = { names: new Map(), wildcards: [], isWhole: true };
      const most = Math.max(STEPS.leastForSearch, Math.min(STEPS.mostForSearch, this.budget.left));
      const seen = new Set([this.keyOf(from)]);
      const visits: Visit<State>[] = [{ state: from }];
      let steps = 0;
      for (const at of visits) {
        survey.isWhole = steps < most && visits.length < MOST_STATES;
        if (!survey.isWhole) break;
        if (!survey.end && this.model.mayEnd(at.state)) survey.end = at;
        const next = this.next(at.state);
        if (!next.every(isName)) survey.wildcards.push(at);
        steps += next.length;
        for (const by of next) {
          if (isName(by) && !survey.names.has(keyOf(by)))
            survey.names.set(keyOf(by), { name: by, at });
          const state = this.model.step(at.state, sampleOf(by));
          if (state === undefined || seen.has(this.keyOf(state))) continue;
          seen.add(this.keyOf(state));
          visits.push({ state, came: { from: at, by } });
        }
      }
      this.budget.left -= steps;
      return survey;
    });
  }

  /**
   * Where children come in any order, there are too many states to visit, but any way through them
   * will do. So this takes each child in turn, and then leaves out those that were not needed.
   */
  #walk(from: State, goal: Goal): Route<State> | undefined {
    if (this.budget.left <= 0) return undefined;
    const uses = new Map<string, number>();
    const usesOf = (child: Allowed): number => uses.get(keyOf(child)) ?? 0;
    const children: Allowed[] = [];
    for (let state: State | undefined = from; !this.#meets(state, goal);) {
      const next = this.next(state);
      this.budget.left -= next.length + children.length;
      if (next.length === 0 || children.length === LONGEST_WALK) return undefined;
      const child = next.reduce((best, each) => (usesOf(each) < usesOf(best) ? each : best));
      uses.set(keyOf(child), usesOf(child) + 1);
      children.push(child);
      if ((state = this.#follow(state, [child])) === undefined) return undefined;
    }
    for (let index = children.length - 1; index >= 0; index--) {
      const others = children.filter((_, each) => each !== index);
      if (this.#leadsTo(from, others, goal)) children.splice(index, 1);
    }
    return { children, to: this.#follow(from, children) as State };
  }
}
