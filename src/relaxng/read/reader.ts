// Reads the patterns and grammars of the XML syntax, with what they include, and spells out the
// shorthands. This is the first half of the specification's section 4.
import { quote } from '../../base/names.js';
import { collapse } from '../../datatypes/index.js';
import type { Compilation, SchemaFile } from '../../grammar/compilation.js';
import { didYouMean, either, nearest } from '../../grammar/mistakes/index.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SCHEMA } from '../codes.js';
import { OWN } from '../compact/draft.js';
import type { NameClass } from '../name-class.js';
import { combined, type Combiner, type Node } from '../syntax.js';
import { readTypes, readValue } from './data.js';
import { SchemaFiles } from './files.js';
import { describeDefinition, Grammar } from './grammar.js';
import { checkNCName, childrenOf, enter, fail, required, type Scope } from './markup.js';
import { checkAttributeNames, readName, readNameClass } from './names.js';

const PATTERNS =
  'element attribute group interleave choice optional zeroOrMore oneOrMore list mixed ref parentRef empty text value data notAllowed externalRef grammar'.split(
    ' ',
  );

/** The definitions in the body of an include, which replace those in its file. */
interface Overrides {
  readonly names: Map<string | undefined, PlainElement>;
  /** The names that the file has turned out to define. */
  readonly found: Set<string | undefined>;
}

/** Where the parts of a grammar go. */
interface Target {
  readonly grammar: Grammar;
  /** Those of the includes that have led here, the innermost first. */
  readonly overrides: readonly Overrides[];
  /** Set within the body of an include. */
  readonly body?: Overrides;
}

class Reader {
  constructor(private readonly files: SchemaFiles) {}

  pattern(at: PlainElement, outer: Scope): Node {
    const kind = at.name.localName;
    // The attributes of a misspelt element are no faults of their own.
    const scope = PATTERNS.includes(kind) ? enter(at, outer) : outer;
    switch (kind) {
      case 'element':
      case 'attribute':
        return this.#named(kind, at, scope);
      case 'group':
      case 'choice':
        return this.#all(kind, at, scope);
      case 'interleave':
        return this.#all(kind, at, scope, SCHEMA.interleaveEmpty);
      case 'oneOrMore':
      case 'list':
        return { kind, item: this.#all('group', at, scope), at };
      case 'optional':
      case 'zeroOrMore': {
        const item = this.#all('group', at, scope);
        const present: Node = kind === 'optional' ? item : { kind: 'oneOrMore', item, at };
        return { kind: 'choice', items: [present, { kind: 'empty', at }], at };
      }
      case 'mixed':
        return combined('interleave', [this.#all('group', at, scope), { kind: 'text', at }], at);
      case 'empty':
      case 'text':
      case 'notAllowed':
        this.#checkEmpty(at, SCHEMA[`${kind}NotEmpty`], scope);
        return { kind, at };
      case 'ref':
      case 'parentRef':
        return this.#reference(kind, at, scope);
      case 'value':
        return readValue(at, scope);
      case 'data':
        return this.#data(at, scope);
      case 'grammar':
        return this.#grammar(at, scope);
      case 'externalRef': {
        this.#checkEmpty(at, SCHEMA.unknownConstruct, scope);
        const file = this.#follow(at, SCHEMA.externalRefLoop, scope);
        return file ? this.pattern(...file) : { kind: 'notAllowed', at };
      }
      default: {
        const hint = didYouMean(either(nearest(kind, PATTERNS, (each) => each)));
        fail(scope, SCHEMA.unknownConstruct, `"${at.name.qualified}" is not a pattern${hint}`, at);
        return { kind: 'notAllowed', at };
      }
    }
  }

  #all(
    kind: Combiner,
    at: PlainElement,
    scope: Scope,
    codeIfNone: number = SCHEMA.emptyConstruct,
    children = childrenOf(at, scope),
  ): Node {
    if (children.length === 0) {
      const hint = at.name.localName === 'element' ? ', such as "empty" or "text"' : '';
      fail(scope, codeIfNone, `"${at.name.qualified}" needs a pattern inside it${hint}`, at);
    }
    const items = children.map((child) => this.pattern(child, scope));
    return combined(kind, items, at);
  }

  #checkEmpty(at: PlainElement, code: number, scope: Scope): void {
    const [child] = childrenOf(at, scope);
    if (!child) return;
    const message = `"${at.name.qualified}" cannot hold "${child.name.qualified}"`;
    if (at.name.localName === 'externalRef') scope.compilation.lapse(code, message, child);
    else fail(scope, code, message, child);
  }

  #checkSingle(
    at: PlainElement,
    [, second]: readonly PlainElement[],
    code: number,
    scope: Scope,
  ): void {
    const message = `"${at.name.qualified}" can hold only one pattern: put them in a "choice" or a "group"`;
    if (second) fail(scope, code, message, second);
  }

  #named(kind: 'element' | 'attribute', at: PlainElement, scope: Scope): Node {
    const children = [...childrenOf(at, scope)];
    const name = at.attribute('name');
    let names: NameClass;
    if (name === undefined) {
      const first = children.shift();
      if (!first) fail(scope, SCHEMA[`${kind}Empty`], `"${at.name.qualified}" needs a name`, at);
      names = first ? readNameClass(first, scope) : [];
      if (names.length === 0) return { kind: 'notAllowed', at };
    } else {
      names = [
        readName(name, kind === 'element' ? scope.ns : (at.attribute('ns') ?? ''), at, scope),
      ];
    }
    if (kind === 'attribute') {
      checkAttributeNames(names, at, scope);
      this.#checkSingle(at, children, SCHEMA.attributeChildren, scope);
      if (children.length === 0) return { kind, names, item: { kind: 'text', at }, at };
    }
    const item = this.#all('group', at, scope, SCHEMA.elementNoContent, children);
    return { kind, names, item, at };
  }

  #data(at: PlainElement, scope: Scope): Node {
    const children = [...childrenOf(at, scope)];
    const last = children.at(-1)?.name.localName === 'except' ? children.pop() : undefined;
    const stray = children.find(({ name }) => name.localName !== 'param');
    if (stray) {
      const message = `"${at.name.qualified}" can hold only "param" elements, and then one "except"`;
      fail(scope, SCHEMA.dataContent, message, stray);
    }
    const types = readTypes(at, stray ? [] : children, scope);
    if (!last) return { kind: 'data', types, at };
    const except = this.#all('choice', last, enter(last, scope), SCHEMA.dataExceptEmpty);
    return { kind: 'data', types, except, at };
  }

  #reference(kind: 'ref' | 'parentRef', at: PlainElement, scope: Scope): Node {
    const name = required(at, 'name', SCHEMA[`${kind}NameMissing`], scope);
    if (name !== undefined) checkNCName(name, SCHEMA[`${kind}Name`], at, scope);
    this.#checkEmpty(at, SCHEMA[`${kind}NotEmpty`], scope);
    if (name === undefined || scope.isDiscarded) return { kind: 'notAllowed', at };
    const grammar = kind === 'ref' ? scope.grammar : scope.grammar?.parent;
    if (grammar) return grammar.refer(name, at);
    const code = kind === 'ref' ? SCHEMA.refUndefined : SCHEMA.parentRefNoParent;
    const lacking = kind === 'ref' ? 'grammar' : 'parent grammar';
    fail(scope, code, `${quote(name)} is not defined, as there is no ${lacking}`, at);
    return { kind: 'notAllowed', at };
  }

  /** The root of the file that an element names, and the scope that it is read in. */
  #follow(at: PlainElement, loopCode: number, scope: Scope): [PlainElement, Scope] | undefined {
    const href = required(at, 'href', SCHEMA.hrefMissing, scope);
    const root = href === undefined ? undefined : this.files.follow(at, href);
    if (root && !scope.files.includes(root)) {
      const ns = at.attribute('ns', OWN) ?? scope.ns;
      return [root, { ...scope, ns, library: '', files: [...scope.files, root] }];
    }
    if (root) {
      const message = `${quote(href ?? '')} leads back to a file that is being read, in an endless recursion`;
      fail(scope, loopCode, message, at);
    }
    this.files.isIncomplete = true;
    return undefined;
  }

  #grammar(at: PlainElement, scope: Scope): Node {
    const grammar = new Grammar(scope.grammar, scope.compilation);
    this.#parts(at, { grammar, overrides: [] }, { ...scope, grammar });
    const start = grammar.refer(undefined, at);
    if (!this.files.isIncomplete && !scope.isDiscarded) grammar.check();
    return start;
  }

  #parts(parent: PlainElement, target: Target, outer: Scope): void {
    for (const at of childrenOf(parent, outer)) {
      const scope = enter(at, outer);
      const kind = at.name.localName;
      if (kind === 'start' || kind === 'define') this.#define(at, target, scope);
      else if (kind === 'div') this.#parts(at, target, scope);
      else if (kind !== 'include') {
        const message = `"${at.name.qualified}" cannot stand directly in "${parent.name.qualified}": put patterns in a "start" or a "define"`;
        fail(scope, SCHEMA.grammarContent, message, at);
      } else {
        if (target.body)
          scope.compilation.lapse(SCHEMA.grammarContent, 'An include cannot hold another', at);
        this.#include(at, target, scope);
      }
    }
  }

  #define(at: PlainElement, { grammar, overrides, body }: Target, outer: Scope): void {
    const isStart = at.name.localName === 'start';
    const name = isStart ? undefined : required(at, 'name', SCHEMA.defineNameMissing, outer);
    if (name !== undefined) checkNCName(name, SCHEMA.defineName, at, outer);
    else if (!isStart) return;
    body?.names.set(name, at);
    const overrider = overrides.find(({ names }) => names.has(name));
    overrider?.found.add(name);
    const scope = overrider ? { ...outer, isDiscarded: true } : outer;

    const children = childrenOf(at, scope);
    if (isStart) this.#checkSingle(at, children, SCHEMA.startContent, scope);
    const codeIfNone = isStart ? SCHEMA.startEmpty : SCHEMA.defineEmpty;
    const part = this.#all('group', at, scope, codeIfNone, children);
    const given = at.attribute('combine');
    const combine = given === undefined ? given : collapse(given);
    const how = combine === 'choice' || combine === 'interleave' ? combine : undefined;
    if (combine !== undefined && !how) {
      const message = `"combine" must be "choice" or "interleave", not ${quote(combine)}`;
      scope.compilation.lapse(SCHEMA.unknownCombine, message, at);
    }
    if (!scope.isDiscarded) grammar.define(name, how, part, at);
  }

  #include(at: PlainElement, { grammar, overrides }: Target, scope: Scope): void {
    const body: Overrides = { names: new Map(), found: new Set() };
    this.#parts(at, { grammar, overrides, body }, scope);
    const file = this.#follow(at, SCHEMA.includeLoop, scope);
    if (!file) return;
    const [root] = file;
    const href = quote(at.attribute('href') ?? '');
    if (root.name.localName !== 'grammar') {
      const message = `${href} cannot be included, as it holds a pattern and not a grammar`;
      fail(scope, SCHEMA.includeNoGrammar, message, at);
      this.files.isIncomplete = true;
      return;
    }
    this.#parts(root, { grammar, overrides: [body, ...overrides] }, enter(...file));
    for (const [name, definition] of body.names) {
      if (body.found.has(name) || this.files.isIncomplete) continue;
      const code = name === undefined ? SCHEMA.startNotOverridden : SCHEMA.defineNotOverridden;
      const message = `${describeDefinition(name)} is not defined in ${href}, so it overrides nothing: move it out of the include`;
      fail(scope, code, message, definition);
    }
  }
}

export function readSchema(file: SchemaFile, compilation: Compilation): Node | undefined {
  const files = new SchemaFiles(compilation);
  const root = files.read(file);
  if (!root) return undefined;
  const outermost = { ns: '', library: '', grammar: undefined, depth: 0, isDiscarded: false };
  return new Reader(files).pattern(root, { ...outermost, compilation, files: [root] });
}
