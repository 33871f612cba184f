// Sections 7.3 and 7.4: the parts of a group or an interleave share no attribute, and those of an
// interleave no element and no text.
import { quote } from '../base/names.js';
import type { Compilation } from '../grammar/compilation.js';
import type { ExpandedName } from '../grammar/mistakes/index.js';
import { SCHEMA } from './codes.js';
import { commonName, isInfinite, keyOfName, samplesOf, UNNAMED } from './name-class.js';
import { describePlace, type NamedNode, type Node } from './syntax.js';

type LeafKind = 'attribute' | 'element' | 'text';
type Compound = Extract<Node, { items: unknown }>;

const NONE: readonly Node[] = [];

/** The element or attribute patterns of the parts so far. */
class Taken {
  readonly #byName = new Map<string, NamedNode>();
  readonly #wildcards: NamedNode[] = [];
  readonly #all: NamedNode[] = [];

  constructor(private readonly compilation: Compilation) {}

  add(node: NamedNode): void {
    this.#all.push(node);
    if (isInfinite(node.names)) this.#wildcards.push(node);
    else for (const name of samplesOf(node.names)) this.#byName.set(keyOfName(name), node);
  }

  clashWith({ names }: NamedNode): [NamedNode, ExpandedName] | undefined {
    const isWildcard = isInfinite(names);
    for (const name of isWildcard ? [] : samplesOf(names)) {
      const other = this.#byName.get(keyOfName(name));
      if (other) return [other, name];
    }
    for (const other of isWildcard ? this.#all : this.#wildcards) {
      this.compilation.work.spend(samplesOf([...names, ...other.names]).length ** 2);
      const name = commonName(names, other.names);
      if (name) return [other, name];
    }
    return undefined;
  }
}

export class Overlaps {
  readonly #leaves: Record<LeafKind, Map<Node, readonly Node[]>> = {
    attribute: new Map(),
    element: new Map(),
    text: new Map(),
  };
  readonly #checked = new Set<Node>();

  constructor(private readonly compilation: Compilation) {}

  check(node: Compound): void {
    if (this.#checked.has(node)) return;
    this.#checked.add(node);
    if (node.kind === 'group') {
      this.#checkNames(node, 'attribute', SCHEMA.attributeTwiceInGroup);
      return;
    }
    this.#checkNames(node, 'attribute', SCHEMA.attributeTwiceInInterleave);
    this.#checkNames(node, 'element', SCHEMA.interleaveOverlap);
    if (node.items.filter((item) => this.#leavesOf(item, 'text').length > 0).length > 1) {
      const message = 'Only one part of an interleave can hold text';
      this.compilation.error(SCHEMA.interleaveOverlap, message, node.at);
    }
  }

  #leavesOf(node: Node, kind: LeafKind): readonly Node[] {
    if (node.kind === kind) return [node];
    if (node.kind === 'oneOrMore') return this.#leavesOf(node.item, kind);
    if (!('items' in node)) return NONE;
    let leaves = this.#leaves[kind].get(node);
    if (leaves) return leaves;
    const parts = [];
    for (const item of node.items) {
      const part = this.#leavesOf(item, kind);
      if (part.length > 0) parts.push(part);
      this.compilation.work.spend(part.length);
    }
    leaves = parts.length > 1 ? [...new Set(parts.flat())] : (parts[0] ?? NONE);
    this.#leaves[kind].set(node, leaves);
    return leaves;
  }

  #checkNames({ kind: whole, items, at }: Compound, kind: LeafKind, code: number): void {
    const parts = items
      .map((item) => this.#leavesOf(item, kind) as readonly NamedNode[])
      .filter((part) => part.length > 0);
    if (parts.length < 2) return;
    const taken = new Taken(this.compilation);
    for (const part of parts) {
      this.compilation.work.spend(part.length * 8);
      for (const leaf of part) {
        const clash = taken.clashWith(leaf);
        if (!clash) continue;
        const [other, { localName }] = clash;
        const subject =
          localName === UNNAMED ? `The same ${kind}s are` : `The ${kind} ${quote(localName)} is`;
        const places = [...new Set([other, leaf].map((each) => describePlace(each.at, at)))];
        const message = `${subject} allowed by two parts of one ${whole}, on ${places.join(' and ')}`;
        this.compilation.error(code, message, at);
        return;
      }
      for (const leaf of part) taken.add(leaf);
    }
  }
}
