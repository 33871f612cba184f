// An xsl:key, whose index is built for a tree when it is first asked about it.
import type { Code } from '../compile/code.js';
import type { Pattern } from '../compile/patterns.js';
import type { Context, Program } from '../context.js';
import { fail } from '../error.js';
import { inOrder, UNASKED, type Tree, type XNode } from '../nodes/node.js';
import { hashOf, tryCompare } from '../values/compare.js';
import { atomize, stringOf } from '../values/convert.js';
import type { Atomic, Sequence } from '../values/items.js';

interface Entry {
  readonly value: Atomic;
  readonly nodes: XNode[];
}

type Index = Map<unknown, Entry[]>;

export class Key {
  /** Several declarations may share a name. */
  readonly declarations: { readonly patterns: readonly Pattern[]; readonly use: Code }[] = [];
  readonly #memo: number;

  constructor(
    program: Program,
    /** All its values are strings, as in XSLT 1.0. */
    private readonly isCompatible: boolean,
  ) {
    this.#memo = program.newMemo();
  }

  #valuesOf(items: Sequence, { work }: Context): readonly Atomic[] {
    return this.isCompatible
      ? items.map((each) => stringOf(each, work, true))
      : atomize(items, work);
  }

  static #entry(index: Index, value: Atomic, { zone }: Context): Entry | undefined {
    return index
      .get(hashOf(value, zone))
      ?.find((each) => tryCompare(each.value, value, false, zone) === 0);
  }

  #build(tree: Tree, context: Context): Index {
    const index: Index = new Map();
    for (const { patterns, use } of this.declarations)
      for (const { code, matches } of patterns)
        for (const node of code === UNASKED ? tree.nodes : (tree.named[code] ?? [])) {
          context.work.spend(1);
          const items = context.aside(node, new Map(), () =>
            matches(node, context) ? use.run(node, context) : [],
          );
          for (const value of this.#valuesOf(items, context)) {
            if (Key.#entry(index, value, context)?.nodes.push(node)) continue;
            const [hash, entry] = [hashOf(value, context.zone), { value, nodes: [node] }];
            if (!Number.isNaN(hash) && !index.get(hash)?.push(entry)) index.set(hash, [entry]);
          }
        }
    for (const alike of index.values())
      for (const [i, { value, nodes }] of alike.entries())
        alike[i] = { value, nodes: [...inOrder(nodes)] };
    return index;
  }

  #indexOf(tree: Tree, context: Context): Index {
    /** An index that is being built is `undefined`. */
    const indexes = context.remember(this.#memo, true, () => new Map<Tree, Index | undefined>());
    if (indexes.has(tree)) return indexes.get(tree) ?? fail('XTDE0640', 'A key depends on itself');
    indexes.set(tree, undefined);
    try {
      const index = this.#build(tree, context);
      indexes.set(tree, index);
      return index;
    } catch (error) {
      indexes.delete(tree);
      throw error;
    }
  }

  /** The nodes of the subtree of `top` that have one of `values`. */
  find(values: Sequence, top: XNode, context: Context): readonly XNode[] {
    const index = this.#indexOf(top.tree, context);
    const groups = this.#valuesOf(values, context).map(
      (each) => Key.#entry(index, each, context)?.nodes ?? [],
    );
    if (groups.length === 1 && top.order === 0) return groups[0] as XNode[];
    for (const group of groups) context.work.spend(4 * group.length);
    return inOrder(groups.flat()).filter(({ order }) => order >= top.order && order <= top.end);
  }
}
