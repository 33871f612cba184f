// XML and XHTML come from libxml2's own serialiser: see native/patches/430-save-like-2.9.patch.
import { addressOf } from '../../document-owner.js';
import * as C from '../../generated/layout.js';
import { Job } from '../../job.js';
import type { BareNode } from '../tree.js';

/** Two flags beside libxml2's XML_SAVE_ options. Both are about the values of attributes. */
export const SaveValues = { asAscii: C.XML_SAVE_ASCII_VALUES, expanded: C.XML_SAVE_EXPAND_VALUES };

/** A document comes without its declaration. `charset` is for the `meta` that XHTML adds. */
export function xmlOf(node: BareNode, flags: number, charset = 'UTF-8'): string {
  const address = addressOf(node);
  const { heap } = node.tree;
  return new Job().run(heap, () =>
    heap.withStrings([charset], (name) =>
      heap.takeString(heap.c.compat_save(address, flags, name)),
    ),
  );
}
