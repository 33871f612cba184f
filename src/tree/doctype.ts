import type { Declaration } from '../base/declarations.js';
import { XmlError } from '../base/errors.js';
import { checkName, checkText, isQName, quote } from '../base/names.js';
import { externalDeclarations, internalDeclarations } from '../engine/tree/declarations.js';
import { move, rename } from '../engine/tree/edit.js';
import {
  createDoctype,
  holdsDeclarations,
  isHtml,
  publicIdOf,
  setIdentifiers,
  systemIdOf,
} from '../engine/tree/prolog.js';
import { plainNameOf } from '../engine/tree/read.js';
import type { XmlDocument } from './document.js';
import { XmlFixedChild } from './leaves.js';
import { checkReferences, place, replaceChild } from './placement.js';

/** What a DOCTYPE says outside its internal subset. */
export interface DoctypeInit {
  /** The root element's name. */
  readonly name: string;
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
}

/** The document type declaration. To change it, set `doc.doctype`. */
export class XmlDoctype extends XmlFixedChild implements DoctypeInit {
  get type(): 'doctype' {
    return 'doctype';
  }

  get publicId(): string | undefined {
    return publicIdOf(this);
  }

  get systemId(): string | undefined {
    return systemIdOf(this);
  }

  /** The declarations of its internal subset, in order but for notations, which come last. */
  get declarations(): readonly Declaration[] {
    return internalDeclarations(this);
  }

  /** The declarations of the external subset, if that was read or attached. */
  get externalDeclarations(): readonly Declaration[] {
    return this.parent ? externalDeclarations(this.owner) : [];
  }

  /** Whether it has anything between square brackets. */
  get hasInternalSubset(): boolean {
    return holdsDeclarations(this);
  }

  /** @internal */
  protected readName(): string {
    return plainNameOf(this);
  }
}

function checkIdentifiers(document: XmlDocument, publicId?: string, systemId?: string): void {
  if (publicId !== undefined) {
    if (/[^-\w \n'()+,./:=?;!*#@$%]/.test(checkText(publicId, 'A public id')))
      throw new XmlError(`${quote(publicId)} holds a character that a public id cannot`);
    if (systemId === undefined && !isHtml(document.owner))
      throw new XmlError('A DOCTYPE with a public id needs a system id too');
  }
  if (systemId === undefined) return;
  checkText(systemId, 'A system id');
  if (systemId.includes('\r') || (systemId.includes('"') && systemId.includes("'")))
    throw new XmlError('A system id cannot hold a carriage return, or both kinds of quote');
}

/** The work of setting `doc.doctype`. */
export function setDoctype(document: XmlDocument, given: DoctypeInit | undefined): void {
  const old = document.doctype;
  if (given === undefined || (given as unknown) === null) {
    old?.dispose();
  } else if (given instanceof XmlDoctype) {
    if (old) replaceChild(document, old, given);
    else place(document, given, document.elements().first);
  } else {
    const { name, publicId, systemId } = given;
    checkName(name, isQName);
    checkIdentifiers(document, publicId, systemId);
    checkReferences(document, { systemId });
    const doctype = document.doctype ?? createDoctype(document.owner, name);
    rename(doctype, name);
    setIdentifiers(doctype, publicId, systemId);
    if (!document.doctype) move(doctype, document, document.elements().first);
  }
}
