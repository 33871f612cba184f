// The second half of the specification's section 4: references give way to what they name, and
// `notAllowed` and `empty` go wherever they change nothing. A definition's result is shared by its
// uses, and only elements form cycles.
import type { Place } from '../base/diagnostic.js';
import type { Compilation } from '../grammar/compilation.js';
import { SCHEMA } from './codes.js';
import { checkNesting } from './nesting.js';
import { describeDefinition } from './read/grammar.js';
import { combined, type Combiner, type Definition, type NamedNode, type Node } from './syntax.js';

function reduce(kind: Combiner, items: readonly Node[], at: Place): Node {
  if (kind === 'choice') {
    const left = items.filter((item) => item.kind !== 'notAllowed');
    if (left.length === 0) return { kind: 'notAllowed', at };
    return left.every((item) => item.kind === 'empty')
      ? { kind: 'empty', at }
      : combined(kind, left, at);
  }
  const left = items.filter((item) => item.kind !== 'empty');
  if (left.length === 0) return { kind: 'empty', at };
  return left.find((item) => item.kind === 'notAllowed') ?? combined(kind, left, at);
}

class Simplifier {
  /** Those that have been met. Their content is still to do. */
  readonly elements: NamedNode[] = [];
  /** `undefined` while it is being expanded. */
  readonly #expanded = new Map<Definition, { node: Node; height: number } | undefined>();
  /** The greatest depth in the definition at hand. */
  #deepest = 0;

  constructor(private readonly compilation: Compilation) {}

  simplify(node: Node, depth: number): Node {
    this.#reach(depth);
    switch (node.kind) {
      case 'element':
        this.elements.push(node);
        return node;
      case 'ref':
        return this.#expand(node.definition, node.at, depth + 1);
      case 'choice':
      case 'group':
      case 'interleave': {
        const items: Node[] = [];
        for (const item of node.items) items.push(this.simplify(item, depth + 1));
        return reduce(node.kind, items, node.at);
      }
      case 'attribute':
      case 'list':
      case 'oneOrMore': {
        const item = this.simplify(node.item, depth + 1);
        const isIdle = item.kind === 'empty' && node.kind === 'oneOrMore';
        return item.kind === 'notAllowed' || isIdle ? item : { ...node, item };
      }
      case 'data': {
        const { types, at } = node;
        const except = node.except && this.simplify(node.except, depth + 1);
        return except && except.kind !== 'notAllowed'
          ? { ...node, except }
          : { kind: 'data', types, at };
      }
      default:
        return node;
    }
  }

  #reach(depth: number): void {
    checkNesting(depth, this.compilation.limits);
    this.#deepest = Math.max(this.#deepest, depth);
  }

  #expand(definition: Definition, at: Place, depth: number): Node {
    const known = this.#expanded.get(definition);
    if (known) {
      this.#reach(depth + known.height);
      return known.node;
    }
    if (this.#expanded.has(definition)) {
      const message = `${describeDefinition(definition.name)} refers to itself with no element in between`;
      this.compilation.error(SCHEMA.refLoop, message, at);
      return { kind: 'notAllowed', at };
    }
    this.#expanded.set(definition, undefined);
    const { combine = 'choice', parts } = definition;
    const outer = this.#deepest;
    this.#deepest = depth;
    const node = this.simplify(combined(combine, parts, parts[0]?.at ?? at), depth);
    this.#expanded.set(definition, { node, height: this.#deepest - depth });
    this.#reach(outer);
    return node;
  }
}

export function simplify(start: Node, compilation: Compilation): Node {
  const simplifier = new Simplifier(compilation);
  const simple = simplifier.simplify(start, 0);
  for (const element of simplifier.elements) element.item = simplifier.simplify(element.item, 0);
  return simple;
}
