// These make nodes as the constructors of libxmljs 0.x did, with or without `new`.
import { parseHtmlFragment, XMLDocument } from './document.js';
import type { XMLNamespace } from './namespace.js';
import type { XMLElement, XMLText } from './node.js';

function checkDocument(document: unknown): XMLDocument {
  if (!document) throw new Error('document argument required');
  if (document instanceof XMLDocument) return document;
  throw new Error('document argument must be an instance of Document');
}

export function Document(
  version: string | Uint8Array | null = null,
  encoding = 'utf8',
): XMLDocument {
  return XMLDocument.createDocument(version, encoding);
}

Document.fromXml = XMLDocument.fromXml;
Document.fromXmlAsync = XMLDocument.fromXmlAsync;
Document.fromHtml = XMLDocument.fromHtml;
Document.fromHtmlAsync = XMLDocument.fromHtmlAsync;
Document.fromHtmlFragment = parseHtmlFragment;

export function Element(document: XMLDocument, name: string, content = ''): XMLElement {
  return document.createElement(name, content);
}

export function Text(document: XMLDocument, content?: string): XMLText {
  checkDocument(document);
  if (!content) throw new Error('content argument required');
  return document.createText(content);
}

export function Comment(document: XMLDocument, content?: string): XMLText {
  return checkDocument(document).createComment(content);
}

export function ProcessingInstruction(
  document: XMLDocument,
  name: string,
  content?: string,
): XMLText {
  checkDocument(document);
  if (!name) throw new Error('name argument required');
  return document.createProcessingInstruction(name, content);
}

export function Namespace(node: XMLElement, prefix: string, href: string): XMLNamespace {
  return node.defineNamespace(prefix, href);
}
