import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';
import { kindAt, KINDS } from '../engine/tree/read.js';
import { XmlAttribute } from './attribute.js';
import { XmlDoctype } from './doctype.js';
import { XmlElement } from './element.js';
import {
  XmlCData,
  XmlComment,
  XmlEntityReference,
  XmlProcessingInstruction,
  XmlText,
  XmlXIncludeMarker,
} from './leaves.js';

/** The `HandleFactory` of every XmlDocument. */
export function createHandle(owner: DocumentOwner, address: number): NodeHandle {
  const kind = kindAt(owner, address);
  switch (kind) {
    case KINDS.element:
      return new XmlElement(owner, address);
    case KINDS.text:
      return new XmlText(owner, address);
    case KINDS.attribute:
      return new XmlAttribute(owner, address);
    case KINDS.cdata:
      return new XmlCData(owner, address);
    case KINDS.comment:
      return new XmlComment(owner, address);
    case KINDS['processing-instruction']:
      return new XmlProcessingInstruction(owner, address);
    case KINDS['entity-reference']:
      return new XmlEntityReference(owner, address);
    case KINDS.doctype:
      return new XmlDoctype(owner, address);
    default:
      return new XmlXIncludeMarker(owner, address, kind === KINDS['xinclude-start']);
  }
}
