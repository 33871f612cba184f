// What the live documents hold. Programs ask right after `gc()`, when no finalizer has run yet and a
// WeakRef would still pin its target. Inspecting a WeakSet is the one way to list what is alive.
import { inspect } from 'node:util';
import type { BareTree } from '../../engine/compat/tree.js';
import { DocumentOwner } from '../../engine/document-owner.js';

let listed: BareTree[] = [];

const trees = new WeakSet<BareTree>();

function list(this: BareTree): string {
  if (this.owner.isUsable) listed.push(this);
  return '';
}

/** @internal */
export function track(tree: BareTree): BareTree {
  DocumentOwner.watchNewest();
  trees.add(Object.assign(tree, { [inspect.custom]: list }));
  return tree;
}

function sumOverLive(measure: (tree: BareTree) => number): number {
  inspect(trees, { showHidden: true, customInspect: true, depth: 1, maxArrayLength: Infinity });
  const live = listed;
  listed = [];
  return live.reduce((sum, tree) => sum + measure(tree), 0);
}

/** The bytes that documents take, of those that the collector has not found unreachable. */
export function memoryUsage(): number {
  return sumOverLive(({ bytes }) => bytes);
}

/** The nodes of the documents that the collector has not found unreachable. */
export function nodeCount(): number {
  return sumOverLive((tree) => tree.countNodes());
}
