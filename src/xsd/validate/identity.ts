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

const isAt = (stack: readonly { depth: number }[], depth: number): boolean =>
  stack.length > 0 && stack[stack.length - 1]?.depth === depth;

export class Identities {
  /** A field selects attributes of the latest element. */
  wantsAttributes = false;
  /** The open elements, from the outermost that has constraints. */
  readonly #names: SchemaName[] = [];
  readonly #scopes: Scope[] = [];
  readonly #targets: Target[] = [];
  readonly #elementHits: Hit[] = [];
  readonly #attributeHits: Hit[] = [];
  /** The constraints that select the latest element, and need only its attributes. Most are such. */
  readonly #tagConstraints: IdentityConstraint[] = [];
  readonly #tagScopes: Scope[] = [];
  #tagCount = 0;
  readonly #attributes: { name: SchemaName; found: Found; key: string | undefined }[] = [];
  /** Several paths of one selector may select an element. A mark stands for it and a scope. */
  readonly #selected = new Map<IdentityConstraint, number>();
  #marks = 0;
  /** By depth. Only the tables that an open keyref refers to are handed up. */
  readonly #handedUp: (HandedUp | undefined)[] = [];

  constructor(private readonly assessment: Assessment) {}

  get isActive(): boolean {
    return this.#names.length > 0;
  }

  /** A field selects the innermost open element. */
  get wantsText(): boolean {
    return isAt(this.#elementHits, this.#names.length);
  }

  #matches({ isDeep, steps }: Path, from: number): boolean {
    const names = this.#names;
    const first = names.length - steps.length;
    if (isDeep ? first < from : first !== from) return false;
    for (let i = 0; i < steps.length; i++)
      if (!passes(steps[i], names[first + i] as SchemaName)) return false;
    return true;
  }

  /** For an element that has `rules`, and for all within it. Its attributes follow, and `endTag`. */
  start(name: SchemaName, element: Element, rules: IdentityRules | undefined): void {
    const depth = this.#names.push(name);
    const targets = this.#targets;
    if (rules) this.#scopes.push(new Scope(this.assessment, rules, depth, element.url));
    for (const scope of this.#scopes) {
      const { byName, others } = scope.rules;
      const named = byName.size > 0 ? byName.get(name) : undefined;
      const mark = ++this.#marks;
      if (named) this.#select(scope, named, element, mark);
      if (others.length > 0) this.#select(scope, others, element, mark);
    }
    for (const target of targets) this.#findFields(target, depth);
    this.wantsAttributes = this.#tagCount > 0 || this.#attributeHits.length > 0;
    this.assessment.work.spend(this.#scopes.length + targets.length);
  }

  #select(scope: Scope, selections: readonly Selection[], element: Element, mark: number): void {
    for (const { constraint, path } of selections) {
      if (!this.#matches(path, scope.depth)) continue;
      if (constraint.selector.length > 1) {
        if (this.#selected.get(constraint) === mark) continue;
        this.#selected.set(constraint, mark);
      }
      if (constraint.attributes) {
        this.#tagScopes[this.#tagCount] = scope;
        this.#tagConstraints[this.#tagCount++] = constraint;
      } else {
        this.#targets.push(this.#target(scope, constraint, element));
      }
    }
  }

  #target(scope: Scope, constraint: IdentityConstraint, element: Element): Target {
    const { length } = constraint.fields;
    const [keys, texts] = [new Array<string>(length), new Array<string>(length)];
    return { scope, constraint, element, depth: this.#names.length, keys, texts, hasFailed: false };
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
    if (this.wantsAttributes) this.#attributes.push({ name, found, key: undefined });
  }

  /** `isJudged` is false for an element that has no type, after a mistake. */
  endTag(element: Element, isJudged: boolean): void {
    const attributes = this.#attributes;
    for (let i = 0; isJudged && i < this.#tagCount; i++) {
      const constraint = this.#tagConstraints[i] as IdentityConstraint;
      const names = constraint.attributes as SchemaName[];
      let target: Target | undefined;
      if (constraint.kind === 'key')
        target = this.#target(this.#tagScopes[i] as Scope, constraint, element);
      for (const each of attributes)
        for (let field = 0; field < names.length; field++) {
          if (names[field] !== each.name) continue;
          target ??= this.#target(this.#tagScopes[i] as Scope, constraint, element);
          this.#fill(target, field, each.found, (each.key ??= keyFor(each.found)));
        }
      if (target) this.#conclude(target);
    }
    for (let hit; (hit = this.#attributeHits.pop());)
      for (const { name, found } of attributes)
        if (hit.tests.some((test) => passes(test, name)))
          this.#fill(hit.target, hit.field, found, keyFor(found));
    while (attributes.length > 0) attributes.pop();
    this.#tagCount = 0;
    this.wantsAttributes = false;
  }

  // cvc-identity-constraint.3
  #fill(target: Target, field: number, found: Found, key: string): void {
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
      this.#fill(hit.target, hit.field, found, keyFor(found));
    }
    const targets = this.#targets;
    let first = targets.length;
    while (first > 0 && targets[first - 1]?.depth === depth) first--;
    if (first < targets.length) for (const target of targets.splice(first)) this.#conclude(target);
    const scope = isAt(this.#scopes, depth) ? this.#scopes.pop() : undefined;
    if (scope ?? (depth < this.#handedUp.length && this.#handedUp[depth]))
      this.#handUp(scope, depth);
    this.#names.pop();
  }

  #conclude({ scope, constraint, element, keys, texts, hasFailed }: Target): void {
    if (hasFailed) return;
    let field = 0;
    let key = '';
    for (let each; field < keys.length && (each = keys[field]); field++)
      key = field === 0 ? each : `${key}\0${each}`;
    const missing = field < keys.length ? constraint.fields[field] : undefined;
    if (!missing) scope.enter(constraint, element, key, texts);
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
