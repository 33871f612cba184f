import { API_VERSIONS } from '../shared/api-versions.js';

export { HTMLParseFlags, XMLParseFlags, XMLSaveFlags } from '../shared/flags.js';
export { libxml_debug_enabled, libxml_parser_version, libxml_version } from '../shared/library.js';
export { memoryUsage, nodeCount } from '../shared/memory.js';
export {
  HTMLDocument,
  parseHtml,
  parseHtmlAsync,
  parseXml,
  parseXmlAsync,
  XMLDocument,
} from './document.js';
export type { XMLDTD } from './dtd.js';
export * from './factories.js';
export { XMLNamespace } from './namespace.js';
export {
  XMLAttribute,
  XMLElement,
  XMLNode,
  type XMLAttributeMap,
  type XMLText,
  type XMLXPathNode,
  type XPathNamespace,
} from './node.js';
export { SaxParser, SaxPushParser } from './sax.js';
export * from './types.js';

/** The release of libxmljs whose API this is. */
export const version: string = API_VERSIONS.libxmljs;
