import { elementPathOf } from '../engine/tree/read.js';
import type { XmlChild, XmlNode } from './types.js';

function stepOf(node: XmlChild): string {
  if (node.isText) return 'text()';
  return node.type === 'comment' || node.type === 'processing-instruction'
    ? `${node.type}()`
    : node.name;
}

/** Each step has its place among the siblings of its name, unless it is the first. */
export function pathOf(node: XmlNode): string {
  if (node.type === 'element') return elementPathOf(node);
  const { parent } = node;
  if (node.type === 'document') return '/';
  const above = parent?.type === 'element' ? elementPathOf(parent) : '';
  if (node.type === 'attribute') return `${above}/@${node.name}`;
  const step = stepOf(node);
  let place = 1;
  for (let other = node.previous; other; other = other.previous)
    if (other.type !== 'element' && stepOf(other) === step) place++;
  return `${above}/${step}${place > 1 ? `[${place}]` : ''}`;
}
