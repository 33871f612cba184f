/*
 * A content model as a tree in which each use of a named group has nodes of its own. Counts are not
 * unrolled. The leaves are numbered in order, so that those of any node are a range.
 */
import type { Leaf, Particle } from '../components.js';

export class ModelNode {
  readonly children: ModelNode[] = [];
  readonly depth: number;
  readonly term: Particle['term'];
  readonly max: number;
  /** 0 if a round may be empty, as any number of rounds then may. */
  readonly min: number;
  /** The nodes from the root down to this one whose rounds must be counted. */
  readonly counted: readonly ModelNode[];
  /** The depth of the highest node that may begin with it, and of the highest that may end with it. */
  readonly beginsFrom: number;
  endsFrom = 0;
  /** Its leaves are those from `start` on, and those that it may begin with lie before `firstEnd`. */
  firstEnd = 0;
  end = 0;
  /** In a sequence, the leaves from `end` up to this one hold all that may come next in it. */
  nextEnd = 0;

  constructor(
    readonly particle: Particle,
    readonly parent: ModelNode | undefined,
    readonly start: number,
    isFirst: boolean,
  ) {
    ({ term: this.term, max: this.max } = particle);
    this.min = isEmptiable(particle) ? 0 : particle.min;
    this.depth = parent ? parent.depth + 1 : 0;
    this.beginsFrom = parent && isFirst ? parent.beginsFrom : this.depth;
    const outer = parent?.counted ?? [];
    const isCounted = this.min > 1 || (this.max > 1 && this.max < Infinity);
    this.counted = isCounted ? [...outer, this] : outer;
  }
}

export type LeafNode = ModelNode & { readonly term: Leaf };

export function isEmptiable({ min, term }: Particle): boolean {
  return min === 0 || ('particles' in term && term.isEmptiable);
}

/** One way on from a position, to the leaves in a range that begin a node at `depth`. */
export interface Way {
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  /** How many counts go on. The nodes of the others are left, and must have had enough rounds. */
  readonly kept: number;
  /** The counted node that begins another round, if any. Its count is the last that is kept. */
  readonly repeated: ModelNode | undefined;
}

/** From the innermost out. */
export function waysAfter(last: ModelNode): Way[] {
  const ways: Way[] = [];
  let node: ModelNode | undefined = last;
  for (; node && node.depth >= last.endsFrom; node = node.parent) {
    const { start, firstEnd, end, nextEnd, depth, counted, parent } = node;
    const repeated = counted.at(-1) === node ? node : undefined;
    if (node.max > 1) ways.push({ start, end: firstEnd, depth, kept: counted.length, repeated });
    if (parent && nextEnd > end)
      ways.push({
        start: end,
        end: nextEnd,
        depth,
        kept: parent.counted.length,
        repeated: undefined,
      });
  }
  return ways;
}

/** The highest node with the same ways on as `leaf`. So the alternatives of a choice share one. */
export function resting(leaf: ModelNode): ModelNode {
  let node = leaf;
  while (node.parent && node.max === 1 && node.nextEnd <= node.end && node.endsFrom < node.depth)
    node = node.parent;
  return node;
}

/** The index of the first of `leaves`, which are in order, that is not before the number `start`. */
export function firstFrom(leaves: readonly LeafNode[], start: number): number {
  let low = 0;
  for (let high = leaves.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((leaves[middle] as LeafNode).start < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class ModelTree {
  /** What the compiler spends for each node, which bounds the size of every tree. */
  static readonly STEPS_PER_NODE = 25;

  readonly firstWay: Way;
  readonly root: ModelNode;
  readonly leaves: LeafNode[] = [];

  constructor(particle: Particle) {
    this.root = new ModelNode(particle, undefined, 0, true);
    this.#grow(this.root);
    this.firstWay = { start: 0, end: this.root.firstEnd, depth: 0, kept: 0, repeated: undefined };
  }

  #grow(node: ModelNode): void {
    const { term, children } = node;
    if (!('particles' in term)) {
      node.firstEnd = node.end = this.leaves.push(node as LeafNode);
      return;
    }
    const isSequence = term.kind === 'sequence';
    const lastRequired = isSequence
      ? term.particles.findLastIndex((each) => !isEmptiable(each))
      : 0;
    let isFirst = true;
    node.firstEnd = node.start;
    for (const [i, particle] of term.particles.entries()) {
      const child: ModelNode = new ModelNode(particle, node, this.leaves.length, isFirst);
      child.endsFrom = i >= lastRequired ? node.endsFrom : child.depth;
      children.push(child);
      this.#grow(child);
      if (isFirst) node.firstEnd = child.firstEnd;
      isFirst &&= !isSequence || child.min === 0;
    }
    node.end = this.leaves.length;
    let nextEnd = 0;
    for (const child of isSequence ? children.toReversed() : []) {
      child.nextEnd = nextEnd;
      if (child.min > 0 || nextEnd === 0) nextEnd = child.firstEnd;
    }
  }
}
