import type { DocumentOwner } from '../document-owner.js';

/** Whether an ID is repeated or is no name, or memory ran out. The tree must have no entities. */
export function hasFaultyId({ heap, address }: DocumentOwner): boolean {
  return heap.c.compat_has_faulty_id(address) !== 0;
}
