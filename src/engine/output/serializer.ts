import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import { Job } from '../job.js';

export function markupOf(owner: DocumentOwner, handle: NodeHandle | undefined): string {
  const address = handle ? addressOf(handle) : owner.address;
  const { heap } = owner;
  return new Job().run(heap, () => heap.takeString(heap.c.serialize_node(address)));
}
