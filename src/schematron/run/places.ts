// Where a node is, for people and for programs.
import type { Place } from '../../base/diagnostic.js';
import { lineage, NODE, type XNode } from '../../xpath2/nodes/node.js';

/** A node's place among its siblings of the same kind and name, as it is written and as it is meant. */
const ranks = new WeakMap<XNode, readonly [written: number, meant: number]>();

function rankOf(node: XNode): readonly [number, number] {
  if (!ranks.has(node)) {
    const counts = new Map<string, number>();
    const count = (key: string): number =>
      counts.set(key, (counts.get(key) ?? 0) + 1).get(key) as number;
    for (const each of node.parent?.children ?? []) {
      const { qualified, localName, namespace } = each.name;
      ranks.set(each, [
        count(`${each.kind}${qualified}`),
        count(`${each.kind}${localName} ${namespace}`),
      ]);
    }
  }
  return ranks.get(node) ?? [1, 1];
}

/** Attributes and text have the place of their element, and the document that of its root. */
export function placeOfNode(node: XNode): Place {
  const elements = lineage(node).filter(({ kind }) => kind === NODE.element);
  const isPlaced = node.kind === NODE.comment || node.kind === NODE.instruction;
  const { url, line, column } = isPlaced
    ? node
    : (elements.at(-1) ?? node.children.find(({ kind }) => kind === NODE.element) ?? node);
  const steps = elements.map((each, depth) => {
    const [rank] = rankOf(each);
    const step = `/${each.name.qualified}${rank > 1 ? `[${rank}]` : ''}`;
    return depth === 0 ? (node.tree.origin ?? step) : step;
  });
  return { url, line, column, path: steps.join('') || '/' };
}

function stepTo(node: XNode): string {
  const { namespace, localName } = node.name;
  const name = namespace
    ? `*[local-name()='${localName}' and namespace-uri()='${namespace.replaceAll("'", "''")}']`
    : localName;
  if (node.kind === NODE.attribute) return `@${name}`;
  if (node.kind === NODE.namespace) return `namespace::*[name()='${localName}']`;
  const test =
    node.kind === NODE.instruction
      ? `processing-instruction('${localName}')`
      : node.kind === NODE.comment
        ? 'comment()'
        : name || 'text()';
  return `${test}[${rankOf(node)[1]}]`;
}

/** An XPath that selects just that node, and needs no prefixes. */
export function locationOf(node: XNode): string {
  return `/${lineage(node).slice(1).map(stepTo).join('/')}`;
}
