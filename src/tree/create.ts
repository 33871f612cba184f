import type { DocumentOwner } from '../engine/document-owner.js';
import type { ResolvedName } from '../engine/tree/attributes.js';
import { createNode } from '../engine/tree/edit.js';
import { KINDS } from '../engine/tree/read.js';
import type { XmlChild } from './types.js';

/** An unattached node, from a name and text that have been checked. */
export function createChild<T extends XmlChild['type']>(
  owner: DocumentOwner,
  type: T,
  name: ResolvedName | string | undefined,
  text?: string,
): Extract<XmlChild, { type: T }> {
  return createNode(owner, KINDS[type], name, text) as Extract<XmlChild, { type: T }>;
}
