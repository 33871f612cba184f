// Included nodes may name the entities of their own file: unparsed ones in attributes (XInclude 1.0,
// 4.5.1 and 4.5.2), and parsed ones in references that were not expanded.
import type { NotationDeclaration } from '../base/declarations.js';
import { canonicalLocation, isUrl, relativeLocation } from '../base/url.js';
import { move } from '../engine/tree/edit.js';
import { createDoctype } from '../engine/tree/prolog.js';
import {
  addEntity,
  entitiesUsedBy,
  entityNamed,
  extendSubsetText,
  externalEntities,
  type Entity,
} from '../engine/xinclude/declarations.js';
import { XINCLUDE_CODES as CODES } from '../engine/xinclude/nodes.js';
import { Fault } from './markup.js';
import type { Child, Document } from './tree.js';

function areAlike(a: Entity, b: Entity): boolean {
  if (a.value !== b.value || a.notation !== b.notation) return false;
  if (a.publicId !== undefined && a.publicId === b.publicId) return true;
  return canonicalLocation(a.location ?? '') === canonicalLocation(b.location ?? '');
}

function externalId(publicId: string | undefined, systemId: string | undefined): string {
  const literal = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);
  const ids = [publicId, systemId].filter((id) => id !== undefined).map(literal);
  return `${publicId === undefined ? 'SYSTEM' : 'PUBLIC'} ${ids.join(' ')}`;
}

function notationText({ name, publicId, systemId }: NotationDeclaration): string {
  return `<!NOTATION ${name} ${externalId(publicId, systemId)}>\n`;
}

function entityText({ name, value, publicId, notation }: Entity, systemId?: string): string {
  const escaped = value?.replace(/["%\r]|&(?![a-z_][\w.-]*;)/gi, (c) => `&#${c.charCodeAt(0)};`);
  const body = escaped === undefined ? externalId(publicId, systemId) : `"${escaped}"`;
  return `<!ENTITY ${name} ${body}${notation === undefined ? '' : ` NDATA ${notation}`}>\n`;
}

/** The system identifier by which an entity names its file from another document. */
function systemIdFrom({ url }: Document, { systemId, location }: Entity): string | undefined {
  if (systemId === undefined || location === undefined || isUrl(systemId)) return systemId;
  return relativeLocation(location, url).replaceAll('"', '%22');
}

function ensureDoctype(document: Document): void {
  const { doctype, owner, root } = document;
  if (!doctype) move(createDoctype(owner, root.name), document, root);
}

/** Gives the copy of a document that has lost its DTD those entities that an inclusion may need. */
export function keepEntities(copy: Document, original: Document): void {
  const unparsed = externalEntities(original.owner).filter(({ notation }) => notation);
  const used = entitiesUsedBy(original);
  if (unparsed.length > 0 || used.size > 0) ensureDoctype(copy);
  for (const entity of [...unparsed, ...used.values()]) if (entity) addEntity(copy.owner, entity);
}

/** The entities that one document is to get from those that it includes. */
export class Imports {
  readonly #used = new Map<string, Entity>();
  readonly #sources = new Set<Document>();

  constructor(private readonly document: Document) {}

  /** Whether the entity's name means something else in this document. */
  clashesWith(entity: Entity): boolean {
    const known = this.#used.get(entity.name) ?? entityNamed(this.document.owner, entity.name);
    return known !== undefined && !areAlike(known, entity);
  }

  /** Notes what another document's node needs, or throws if it cannot have that here. */
  take(node: Child): void {
    const { document } = this;
    if (!node.document.doctype) return;
    this.#sources.add(node.document);
    for (const [name, entity] of entitiesUsedBy(node)) {
      if (entity && this.clashesWith(entity)) {
        const message = `The entity "${name}" of "${node.url ?? ''}" is declared differently elsewhere in the document: rename one of the two`;
        throw new Fault(CODES.entityClash, message);
      }
      const mayBeUnread = document.doctype?.systemId !== undefined && !document.standalone;
      if (entity) this.#used.set(name, entity);
      else if (!mayBeUnread && !entityNamed(document.owner, name)) {
        const message = `The reference &${name}; would have no declaration in the document's DTD`;
        throw new Fault(CODES.selection, message, 'resource');
      }
    }
  }

  /** The unparsed entities that nothing is seen to name come too, where their names are free. */
  commit(): void {
    const { document } = this;
    const { owner } = document;
    const spare = [...this.#sources].flatMap((source) => externalEntities(source.owner));
    let text = '';
    for (const entity of [...this.#used.values(), ...spare.filter(({ notation }) => notation)]) {
      if (entityNamed(owner, entity.name)) {
        if (entity.value !== undefined) addEntity(owner, entity);
        continue;
      }
      ensureDoctype(document);
      const systemId = systemIdFrom(document, entity);
      const notation = addEntity(owner, entity, systemId);
      text += (notation ? notationText(notation) : '') + entityText(entity, systemId);
    }
    if (text !== '') extendSubsetText(owner, text);
  }
}
