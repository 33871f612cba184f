// Turns a simplified schema into patterns, which keep nothing of its files.
import type { SimpleType } from '../../datatypes/index.js';
import { keepable } from '../../grammar/events.js';
import type { Compilation } from '../../grammar/compilation.js';
import { isInfinite } from '../name-class.js';
import { checkNesting } from '../nesting.js';
import type { NamedNode, Node } from '../syntax.js';
import { NameNumbers } from './names.js';
import { ATTRIBUTE, ELEMENT, LAST_NAME, Patterns, TEXT, type Pattern } from './patterns.js';

export interface Built {
  readonly patterns: Patterns;
  readonly start: Pattern;
  readonly names: NameNumbers;
  /** The choice of every element pattern. */
  readonly elements: Pattern;
  /** The attribute patterns whose values may hold an ID or a reference. */
  readonly withIds: ReadonlySet<Pattern>;
  readonly hasReferences: boolean;
}

class Builder {
  readonly names = new NameNumbers();
  readonly elements = new Map<NamedNode, Pattern>();
  readonly withIds = new Set<Pattern>();
  hasReferences = false;
  readonly #built = new Map<Node, Pattern>();
  /** Leaves that are written alike are one, which keeps the states few. */
  readonly #leaves = new Map<string, Pattern>();
  readonly #typeNumbers = new Map<SimpleType, number>();
  readonly #holdingIds = new Set<Pattern>();

  constructor(private readonly patterns: Patterns) {}

  build(node: Node): Pattern {
    let pattern = this.#built.get(node);
    if (pattern) return pattern;
    const { patterns } = this;
    const parts: Pattern[] = [];
    if ('items' in node) for (const item of node.items) parts.push(this.build(item));
    else if ('item' in node && node.kind !== 'element') parts.push(this.build(node.item));
    else if (node.kind === 'data' && node.except) parts.push(this.build(node.except));
    pattern = this.#join(node, parts, parts[0] ?? patterns.notAllowed);

    const holdsIds =
      node.kind === 'data'
        ? node.types.some(({ hasIds }) => hasIds)
        : parts.some((part) => this.#holdingIds.has(part));
    if (holdsIds) (node.kind === 'attribute' ? this.withIds : this.#holdingIds).add(pattern);
    this.#built.set(node, pattern);
    return pattern;
  }

  #join(node: Node, parts: readonly Pattern[], content: Pattern): Pattern {
    const { patterns } = this;
    switch (node.kind) {
      case 'choice':
        return patterns.choice(parts);
      case 'group':
      case 'interleave':
        return this.#balanced(node.kind, parts);
      case 'oneOrMore':
        return patterns.oneOrMore(content);
      case 'element': {
        const element = this.#named(node, patterns.leaf('element', ELEMENT, content));
        this.elements.set(node, element);
        return element;
      }
      case 'attribute':
        return this.#shared(`attribute ${content.id} ${JSON.stringify(node.names)}`, () =>
          this.#named(node, patterns.leaf('attribute', ATTRIBUTE, content)),
        );
      case 'list':
        return this.#shared(`list ${content.id}`, () => patterns.leaf('list', TEXT, content));
      case 'data': {
        const { types } = node;
        this.hasReferences ||= types.some(({ builtIn }) => builtIn.startsWith('IDREF'));
        return this.#shared(`data ${content.id} ${this.#keyOfTypes(types)}`, () =>
          Object.assign(patterns.leaf('data', TEXT, content), { types }),
        );
      }
      case 'value': {
        const { type, key, written } = node.constant;
        return this.#shared(`value ${this.#keyOfTypes([type])} ${key}`, () => {
          const constant = { type, key: keepable(key), written: keepable(written) };
          return Object.assign(patterns.leaf('value', TEXT, content), { constant });
        });
      }
      case 'ref':
        throw new TypeError('The schema has not been simplified');
      default:
        return patterns[node.kind];
    }
  }

  /** A derivative then rebuilds few patterns, and recurses little, however many parts there are. */
  #balanced(kind: 'group' | 'interleave', parts: readonly Pattern[]): Pattern {
    if (parts.length < 2) return parts[0] ?? this.patterns.empty;
    const half = parts.length >> 1;
    const first = this.#balanced(kind, parts.slice(0, half));
    return this.patterns.both(kind, first, this.#balanced(kind, parts.slice(half)));
  }

  #named({ names }: NamedNode, leaf: Pattern): Pattern {
    const numbers = this.names.add(names);
    const isOpen = isInfinite(names);
    leaf.names = names;
    leaf.leastName = isOpen ? 0 : numbers.reduce((a, b) => Math.min(a, b));
    leaf.mostName = isOpen ? LAST_NAME : numbers.reduce((a, b) => Math.max(a, b));
    return leaf;
  }

  #shared(key: string, make: () => Pattern): Pattern {
    let leaf = this.#leaves.get(key);
    if (!leaf) this.#leaves.set(key, (leaf = make()));
    return leaf;
  }

  #keyOfTypes(types: readonly SimpleType[]): string {
    const numbers = this.#typeNumbers;
    for (const type of types) if (!numbers.has(type)) numbers.set(type, numbers.size);
    return types.map((type) => numbers.get(type)).join();
  }
}

export function build(simplified: Node, { work, limits }: Compilation): Built {
  const patterns = new Patterns(work);
  const builder = new Builder(patterns);
  const start = builder.build(simplified);
  for (const [{ item }, element] of builder.elements) element.first = builder.build(item);
  const { names, withIds, hasReferences } = builder;
  const elements = patterns.choice([...builder.elements.values()]);
  for (const { height } of [start, ...elements.members.map(({ first }) => first)])
    checkNesting(height, limits);
  patterns.kept = 0;
  return { patterns, start, names, elements, withIds, hasReferences };
}
