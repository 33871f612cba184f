// Carries entities from one document's DTD to another's. See native/xinclude/declarations.c. The
// documents of one run lie in one heap.
import type { EntityDeclaration, NotationDeclaration } from '../../base/declarations.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { Job } from '../job.js';
import { ownDocument } from '../tree/copy.js';
import { entityAt, notationAt } from '../tree/declarations.js';
import { stringAt } from '../tree/read.js';

/** A general entity. It is good while its document lives. */
export interface Entity extends EntityDeclaration {
  /** Its system identifier, resolved against the file that declares it. */
  readonly location: string | undefined;
  readonly owner: DocumentOwner;
  readonly address: number;
}

function readEntity(owner: DocumentOwner, address: number): Entity {
  const declaration = entityAt(owner.heap, address);
  const location = stringAt(owner.heap, address + C.ENTITY_LOCATION) ?? declaration.systemId;
  return { ...declaration, location, owner, address };
}

export function entityNamed(owner: DocumentOwner, name: string): Entity | undefined {
  const { heap, address } = owner;
  const found = heap.withStrings([name], (at) => heap.c.xinclude_entity(address, at));
  return found === 0 ? undefined : readEntity(owner, found);
}

/** Parsed and unparsed. */
export function externalEntities(owner: DocumentOwner): Entity[] {
  const found: Entity[] = [];
  for (let at = 0; (at = owner.heap.c.xinclude_next_entity(owner.address, at)) !== 0;)
    found.push(readEntity(owner, at));
  return found;
}

function namesAt({ heap }: DocumentOwner, address: number): string[] {
  let names = 0;
  try {
    new Job().run(heap, () => (names = heap.c.xinclude_entity_names(address)));
    return heap.string(names)?.match(/[^ ]+/g) ?? [];
  } finally {
    heap.c.memory_free(names);
  }
}

/** The entities that a node names, and that those name in turn. One is `undefined` if undeclared. */
export function entitiesUsedBy(node: NodeHandle): Map<string, Entity | undefined> {
  const { owner } = node;
  const used = new Map<string, Entity | undefined>();
  const names = new Set(namesAt(owner, addressOf(node)));
  for (const name of names) {
    const entity = entityNamed(owner, name);
    used.set(name, entity);
    for (const inner of entity?.value ? namesAt(owner, entity.address) : []) names.add(inner);
  }
  return used;
}

/** Declares an entity in a document that has a DOCTYPE. Returns the notation that came with it. */
export function addEntity(
  into: DocumentOwner,
  entity: Entity,
  systemId = entity.systemId,
): NotationDeclaration | undefined {
  return into.editInPlace((heap) => {
    heap.withStrings([systemId], (at) =>
      heap.c.xinclude_add_entity(into.address, entity.address, at),
    );
    if (entity.notation === undefined) return undefined;
    const notation = heap.c.xinclude_add_notation(into.address, entity.address);
    return notation === 0 ? undefined : notationAt(heap, notation);
  });
}

export function extendSubsetText(owner: DocumentOwner, declarations: string): void {
  owner.editInPlace((heap) =>
    heap.withStrings([declarations], (at) => heap.c.xinclude_extend_subset(owner.address, at)),
  );
}

/** A copy that has no DOCTYPE, and whose attributes have the types that the DTD gave them. */
export function withoutDtd({ heap, address }: DocumentOwner): DocumentOwner {
  return ownDocument(heap, () => heap.c.xinclude_without_dtd(address));
}
