/*
 * Finds what the selectors and fields of identity constraints select, as the elements go by. A path
 * is matched backwards from the element at hand, so it needs no state of its own.
 */
import { keyOf, type SimpleType, type ValueContext } from '../../datatypes/index.js';
import type { Element } from '../../grammar/events.js';
import { missingKeyField, quote } from '../../grammar/mistakes/index.js';
import { DOCUMENT_CODES as CODES } from '../codes.js';
import type {
  IdentityConstraint,
  IdentityRules,
  NameTest,
  Path,
  Selection,
} from '../components.js';
import type { SchemaName } from '../names.js';
import type { Assessment } from './assessment.js';
import { HandedUp, Scope } from './key-tables.js';

/** What a field has found. One that is `invalid` has had its error. */
export type Found =
  | { readonly type: SimpleType; readonly text: string; readonly context: ValueContext }
  | 'invalid'
  | 'untyped'
  | 'nil';

/** An element that a selector has selected. */
interface Target {
  readonly scope: Scope;
  readonly constraint: IdentityConstraint;
  readonly element: Element;
  readonly depth: number;
  /** By field. A nil element has the key ''. */
  readonly keys: (string | undefined)[];
  readonly texts: string[];
  hasFailed: boolean;
}

/** A field that selects the element at `depth`, or those of its attributes that pass `tests`. */
interface Hit {
  readonly target: Target;
  readonly field: number;
  readonly depth: number;
  readonly tests: NameTest[];
}

const passes = (test: NameTest, name: SchemaName): boolean =>
  test === name || test === undefined || test === name.namespace;

export class Identities {
  /** A field selects attributes of the latest element. */
  wantsAttributes = false;
  /** The open elements, from the outermost that has constraints. */
  readonly #names: SchemaName[] = [];
  readonly #scopes: Scope[] = [];
  readonly #targets: Target[] = [];
  readonly #elementHits: Hit[] = [];
  #attributeHits: Hit[] = [];
  /** By depth. Only the tables that an open keyref refers to are handed up. */
  readonly #handedUp: (HandedUp | undefined)[] = [];

  constructor(private readonly assessment: Assessment) {}

  get isActive(): boolean {
    return this.#names.length > 0;
  }

  /** A field selects the innermost open element. */
  get wantsText(): boolean {
    return this.#elementHits.at(-1)?.depth === this.#names.length;
  }

  #matches({ isDeep, steps }: Path, from: number): boolean {
    const names = this.#names;
    const first = names.length - steps.length;
    if (isDeep ? first < from : first !== from) return false;
    for (let i = 0; i < steps.length; i++)
      if (!passes(steps[i], names[first + i] as SchemaName)) return false;
    return true;
  }

  /** For an element that has `rules`, and for all within it. */
  start(name: SchemaName, element: Element, rules: IdentityRules | undefined): void {
    const depth = this.#names.push(name);
    const targets = this.#targets;
    if (rules) this.#scopes.push(new Scope(this.assessment, rules, depth, element.url));
    for (const scope of this.#scopes) {
      const { byName, others } = scope.rules;
      const named = byName.get(name);
      const first = targets.length;
      if (named) this.#select(scope, named, element, first);
      if (others.length > 0) this.#select(scope, others, element, first);
    }
    if (this.wantsAttributes) this.#attributeHits = [];
    for (const target of targets) this.#findFields(target, depth);
    this.wantsAttributes = this.#attributeHits.length > 0;
    this.assessment.work.spend(this.#scopes.length + targets.length);
  }

  #select(scope: Scope, selections: readonly Selection[], element: Element, first: number): void {
    const targets = this.#targets;
    const depth = this.#names.length;
    for (const { constraint, path } of selections) {
      if (!this.#matches(path, scope.depth)) continue;
      // Several paths of one selector may select it.
      let at = first;
      while (at < targets.length && targets[at]?.constraint !== constraint) at++;
      targets[at] ??= { scope, constraint, element, depth, keys: [], texts: [], hasFailed: false };
    }
  }

  #findFields(target: Target, depth: number): void {
    const { fields } = target.constraint;
    for (let field = 0; field < fields.length; field++) {
      let isSelected = false;
      let tests: NameTest[] | undefined;
      for (const path of (fields[field] as (typeof fields)[0]).paths) {
        if (!this.#matches(path, target.depth)) continue;
        if (path.attribute) (tests ??= []).push(path.attribute.test);
        else isSelected = true;
      }
      if (tests) this.#attributeHits.push({ target, field, depth, tests });
      if (isSelected) this.#elementHits.push({ target, field, depth, tests: [] });
    }
  }

  attribute(name: SchemaName, found: Found): void {
    let key: string | undefined;
    for (const hit of this.#attributeHits)
      for (const test of hit.tests) {
        if (!passes(test, name)) continue;
        this.#fill(hit, found, (key ??= keyFor(found)));
        break;
      }
  }

  // cvc-identity-constraint.3
  #fill({ target, field }: Hit, found: Found, key: string): void {
    if (found === 'invalid') target.hasFailed = true;
    else if (target.keys[field] !== undefined) this.#refuse(target, field, 'can have only one');
    else if (found === 'untyped') this.#refuse(target, field, 'needs a simple type for');
    target.keys[field] = key;
    target.texts[field] = typeof found === 'string' ? '' : found.text;
  }

  #refuse(target: Target, field: number, rule: string): void {
    const { constraint, element } = target;
    if (!target.hasFailed)
      this.assessment.report(CODES.identity, element, () => {
        const xpath = quote(String(constraint.fields[field]?.xpath));
        return `${quote(element.name.qualified)} ${rule} ${xpath}, for the key ${quote(constraint.name)}`;
      });
    target.hasFailed = true;
  }

  /** A mistake among the children of the innermost element may be why a field finds nothing. */
  excuse(): void {
    for (const target of this.#targets)
      if (target.constraint.fields.some((_, i) => target.keys[i] === undefined))
        target.hasFailed = true;
  }

  /** `found` is what the element holds, and is read only if `wantsText`. */
  end(found: Found, isNillable: boolean): void {
    const depth = this.#names.length;
    while (this.wantsText) {
      const hit = this.#elementHits.pop() as Hit;
      // cvc-identity-constraint.4.2.3
      if (isNillable && hit.target.constraint.kind === 'key')
        this.#refuse(hit.target, hit.field, 'cannot have the nillable');
      this.#fill(hit, found, keyFor(found));
    }
    const targets = this.#targets;
    let first = targets.length;
    while (first > 0 && targets[first - 1]?.depth === depth) first--;
    if (first < targets.length) for (const target of targets.splice(first)) this.#conclude(target);
    const scope = this.#scopes.at(-1)?.depth === depth ? this.#scopes.pop() : undefined;
    if (scope ?? this.#handedUp[depth]) this.#handUp(scope, depth);
    this.#names.pop();
    if (this.wantsAttributes) this.#attributeHits = [];
    this.wantsAttributes = false;
  }

  #conclude({ scope, constraint, element, keys, texts, hasFailed }: Target): void {
    if (hasFailed) return;
    const missing = constraint.fields.find((_, i) => !keys[i]);
    if (!missing) scope.enter(constraint, element, keys.join('\0'), texts);
    // cvc-identity-constraint.4.2.1
    else if (constraint.kind === 'key')
      this.assessment.mistakes.report(CODES.identity, element, () =>
        missingKeyField(element, constraint.name, missing.xpath),
      );
  }

  #handUp(scope: Scope | undefined, depth: number): void {
    const tables = (this.#handedUp[depth] ?? new HandedUp()).settle();
    this.#handedUp[depth] = undefined;
    scope?.close(tables);
    for (const [constraint, table] of tables)
      if (this.#scopes.some(({ rules }) => rules.referred.has(constraint)))
        (this.#handedUp[depth - 1] ??= new HandedUp()).add(constraint, table);
  }
}

function keyFor(found: Found): string {
  return typeof found === 'string' ? '' : keyOf(found.type.valueOfValid(found.text, found.context));
}
