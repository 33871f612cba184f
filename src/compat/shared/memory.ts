// What the live documents hold. Programs ask right after `gc()`, when no finalizer has run yet and a
// WeakRef would still pin its target. Inspecting a WeakSet is the one way to list what is alive.
import { inspect } from 'node:util';
import type { BareTree } from '../../engine/compat/tree.js';

let listed: BareTree[] = [];

class Entry {
  constructor(readonly tree: BareTree) {}

  [inspect.custom](): string {
    if (this.tree.owner.isUsable) listed.push(this.tree);
    return '';
  }
}

/** Each entry lives as long as its tree. */
const entryOf = new WeakMap<BareTree, Entry>();
const entries = new WeakSet<Entry>();

/** @internal */
export function track(tree: BareTree): BareTree {
  const entry = new Entry(tree);
  entryOf.set(tree, entry);
  entries.add(entry);
  return tree;
}

function sumOverLive(measure: (tree: BareTree) => number): number {
  inspect(entries, { showHidden: true, customInspect: true, depth: 1, maxArrayLength: Infinity });
  const trees = listed;
  listed = [];
  return trees.reduce((sum, tree) => sum + measure(tree), 0);
}

/** The bytes that documents take, of those that the collector has not found unreachable. */
export function memoryUsage(): number {
  return sumOverLive(({ bytes }) => bytes);
}

/** The nodes of the documents that the collector has not found unreachable. */
export function nodeCount(): number {
  return sumOverLive((tree) => tree.countNodes());
}
