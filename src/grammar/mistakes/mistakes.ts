/*
 * What a validator calls when a document departs from its schema. Each method reports the mistake
 * under the validator's own code, and says how to go on so that it gives no second error.
 *
 * Nothing here runs for a valid document, and next to nothing once the list of errors is full.
 */
import type { Place } from '../../base/diagnostic.js';
import type { Attributes, Element, Name, Reading, Text, Wording } from '../events.js';
import { Doubt, Inquiry, type Progress, type Recovery } from './children.js';
import {
  inOrder,
  isName,
  keyOf,
  prefixIn,
  Spelling,
  type Allowed,
  type ExpandedName,
} from './names.js';
import { nearestNames, nearestValues } from './near-miss.js';
import { Budget, Search, type ContentModel } from './search.js';
import { badValue, type Demand } from './value-words.js';
import * as words from './words.js';

const declares = (element: Element, prefix: string): boolean =>
  element.declarations?.some(([each]) => each === prefix) ?? false;

/**
 * A hostile schema can offer a million choices at each of a thousand mistakes. What lists have
 * beyond an ordinary length counts against `inAll`, and once that is spent, errors name no choices.
 */
const CHOICES = { ordinary: 1000, inAll: 500_000 };

/** The mistakes of one document. */
export class Mistakes {
  readonly #spelling: Spelling;
  readonly #budget = new Budget();
  readonly #searches = new WeakMap<object, Search<unknown>>();
  readonly #doubts = new WeakMap<Element, Doubt<unknown>>();
  /** Within these elements, a namespace has been reported as standing for another. */
  readonly #corrections = new WeakMap<Element, Map<string, string>>();
  #lastText: { parent: Element; previous: Element | undefined } | undefined;
  #lastTag: { element: Element; present: Set<string> } | undefined;
  #choicesLeft = CHOICES.inAll;
  #isFull = false;

  constructor(private readonly reading: Pick<Reading, 'report' | 'namespaces' | 'names'>) {
    this.#spelling = new Spelling(reading);
  }

  /** The list of errors has refused one, and so will refuse the next. */
  get isFull(): boolean {
    return this.#isFull;
  }

  /** Reports anything. `describe` is called only if there is room in the list. */
  report(code: number, at: Place, describe: () => Wording): void {
    this.#isFull = true;
    this.reading.report(code, at, () => {
      this.#isFull = false;
      return describe();
    });
  }

  /**
   * The model does not allow this child, or this root.
   *
   * @param isDeclared Whether the schema has an element of that name anywhere.
   */
  unexpectedElement<State>(
    code: number,
    child: Element,
    progress: Progress<State>,
    isDeclared: (name: ExpandedName) => boolean,
  ): Recovery<State> {
    const { model, state } = progress;
    if (this.#isFull || this.#isTerse) {
      this.report(code, child, () => words.refused(child));
      return { name: child.name, from: undefined, next: state };
    }
    const name = this.corrected(child);
    const after = name === child.name ? undefined : model.step(state, name);
    if (after !== undefined) return { name, from: state, next: after };

    const decision = this.#inquiry(progress, child.parent).decide(child, name, isDeclared(name));
    const next = this.#next(model, state);
    for (const fault of decision.faults) {
      this.report(code, child, () => words.unexpectedChild(child, fault, next, this.#spelling));
      if (fault.kind === 'namespace') this.#correct(child, fault.meant.namespace);
    }
    return decision;
  }

  /** The element has ended, and its model may not. */
  incomplete<State>(code: number, element: Element, progress: Progress<State>): void {
    if (this.#isFull) return;
    const inquiry = this.#inquiry(progress, element);
    const needs = this.#isTerse ? undefined : inquiry.lacks();
    if (needs?.length === 0) return;
    const next = this.#next(progress.model, progress.state);
    this.report(code, element, () =>
      words.incomplete(element, needs, inquiry.previous?.name, next, this.#spelling),
    );
  }

  /** Text where only elements may stand. All the pieces between two tags give one error. */
  strayText<State>(
    code: number,
    parent: Element,
    text: Pick<Text, 'line'> & Pick<Place, 'url'>,
    { model, state, previous }: Omit<Progress<State>, 'start'>,
    what = 'Text',
  ): void {
    if (this.#isFull) return;
    if (this.#lastText?.parent === parent && this.#lastText.previous === previous) return;
    this.#lastText = { parent, previous };
    const { line, url = parent.url } = text;
    const at = line === undefined ? parent : { url, line, path: parent.path };
    this.report(code, at, () =>
      words.strayText(what, parent, this.#next(model, state), this.#spelling),
    );
  }

  /** Content in an element that may have none. Call it once for the element. */
  notEmpty(code: number, element: Element, what: 'text' | 'whitespace' | 'markup' | Name): void {
    this.report(code, element, () => words.notEmpty(element, what));
  }

  /**
   * The element may not have its attribute `name`.
   *
   * @returns The name that was meant, if that is clear. Go on as if it had been written, so that a
   * misspelt attribute is not missing as well.
   */
  unexpectedAttribute(
    code: number,
    element: Element,
    name: Name,
    attributes: Pick<Attributes, 'count' | 'name'>,
    allowed: () => Iterable<Allowed>,
  ): ExpandedName | undefined {
    let meant: ExpandedName[] = [];
    this.report(code, element, () => {
      const present = this.#presentOn(element, attributes);
      const absent = this.#choices(() => inOrder(allowed())).filter(
        (each) => !present.has(keyOf(each)),
      );
      const names = absent.filter(isName);
      meant = names.filter(({ localName }) => localName === name.localName);
      if (meant.length === 0) meant = nearestNames(name, names);
      if (meant[0]) present.add(keyOf(meant[0]));
      return words.unexpectedAttribute(element, name, meant, absent, this.#spelling);
    });
    return meant[0];
  }

  /** The element lacks an attribute, for which any of `choices` would do. */
  missingAttribute(code: number, element: Element, choices: readonly Allowed[]): void {
    this.report(code, element, () => words.missingAttribute(element, choices, this.#spelling));
  }

  /** The same where the attributes have a model, which may end when the start tag may. */
  missingAttributes<State>(
    code: number,
    element: Element,
    model: ContentModel<State>,
    state: State,
  ): void {
    if (this.#isFull) return;
    const search = this.#search(model);
    const route = search.route(state, 'end');
    const needs = route?.children.length ? search.choices(state, route, 'end') : [[]];
    for (const choices of needs) this.missingAttribute(code, element, choices);
  }

  /**
   * The value of an attribute, or without one the element's text, is wrong.
   *
   * @returns The value that was meant, if that is clear. Go on as if it had been written.
   */
  badValue(
    code: number,
    element: Element,
    attribute: Name | undefined,
    value: string,
    demand: () => Demand,
  ): string | undefined {
    let meant: string | undefined;
    this.report(code, element, () => {
      const wanted = this.#isTerse ? {} : demand();
      this.#choices(() => wanted.choices ?? []);
      const near = nearestValues(wanted.item ?? value, wanted.choices ?? []);
      if (near.length === 1 && wanted.item === undefined) [meant] = near;
      return badValue(element, attribute, value, wanted, near);
    });
    return meant;
  }

  /** An element's name, in the namespace that an earlier error has said that it should be in. */
  corrected(element: Element): ExpandedName {
    const { name } = element;
    if (this.#spelling.standIns.size === 0) return name;
    const prefix = prefixIn(name);
    for (let each: Element | undefined = element; each; each = each.parent) {
      const namespace = this.#corrections.get(each)?.get(name.namespace);
      if (namespace !== undefined) return { namespace, localName: name.localName };
      if (declares(each, prefix)) break;
    }
    return name;
  }

  /** If no prefix has the right namespace, the mistake is in a declaration, and holds for its scope. */
  #correct(element: Element, meant: string): void {
    const { name } = element;
    let scope = element;
    if (this.#spelling.prefixOf(meant, 'element') === undefined)
      while (scope.parent && !declares(scope, prefixIn(name))) scope = scope.parent;
    const corrections = this.#corrections.get(scope) ?? new Map<string, string>();
    this.#corrections.set(scope, corrections.set(name.namespace, meant));
    this.#spelling.standIns.set(meant, name.namespace);
  }

  get #isTerse(): boolean {
    return this.#choicesLeft < 0;
  }

  #choices<Choice>(list: () => readonly Choice[]): readonly Choice[] {
    const choices = this.#isTerse ? [] : list();
    this.#choicesLeft -= Math.max(0, choices.length - CHOICES.ordinary);
    return choices;
  }

  #next<State>(model: ContentModel<State>, state: State): readonly Allowed[] {
    return this.#choices(() => this.#search(model).next(state));
  }

  #presentOn(element: Element, attributes: Pick<Attributes, 'count' | 'name'>): Set<string> {
    if (this.#lastTag?.element !== element) {
      const keys = Array.from({ length: attributes.count }, (_, at) => keyOf(attributes.name(at)));
      this.#lastTag = { element, present: new Set(keys) };
    }
    return this.#lastTag.present;
  }

  #search<State>(model: ContentModel<State>): Search<State> {
    let search = this.#searches.get(model) as Search<State> | undefined;
    if (!search) this.#searches.set(model, (search = new Search(model, this.#budget)));
    return search;
  }

  #inquiry<State>(progress: Progress<State>, parent: Element | undefined): Inquiry<State> {
    const doubt = (parent && (this.#doubts.get(parent) as Doubt<State> | undefined)) ?? new Doubt();
    if (parent) this.#doubts.set(parent, doubt);
    return new Inquiry(this.#search(progress.model), progress, doubt, parent);
  }
}
