export type {
  AttributeDeclaration,
  Declaration,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from '../base/declarations.js';
export { XmlAttribute } from './attribute.js';
export type { XmlAttributes } from './attribute-map.js';
export { XmlDoctype, type DoctypeInit } from './doctype.js';
export { XmlDocument } from './document.js';
export { memoryUsage } from './memory-usage.js';
export { XmlElement } from './element.js';
export {
  XmlCData,
  XmlComment,
  XmlEntityReference,
  XmlProcessingInstruction,
  XmlText,
  XmlXIncludeMarker,
} from './leaves.js';
export type { NameTest } from './naming.js';
export { parse, parseAsync, parseHtml, type ParseOptions } from './parse.js';
export type {
  ReadonlyNodesView,
  ReadonlyXmlAttribute,
  ReadonlyXmlAttributes,
  ReadonlyXmlChild,
  ReadonlyXmlDoctype,
  ReadonlyXmlDocument,
  ReadonlyXmlElement,
  ReadonlyXmlLeaf,
  ReadonlyXmlNode,
  ReadonlyXPathNode,
} from './readonly.js';
export type { XmlChild, XmlNamespace, XmlNode, XmlParent, XPathNode } from './types.js';
export { NodesView } from './view.js';
export type { XPathValue } from './select.js';
