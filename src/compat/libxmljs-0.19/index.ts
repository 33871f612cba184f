// The API of libxmljs 0.19, from which libxmljs2 descends. Only what differs from that is here.
import { API_VERSIONS } from '../shared/api-versions.js';

export { features } from '../libxmljs2/features.js';
export type { SyntaxError, ValidationError } from '../libxmljs2/document.js';
export type { StringMap } from '../libxmljs2/element.js';
export { Namespace } from '../libxmljs2/node.js';
export type { ParserOptions, SaveOptions } from '../libxmljs2/options.js';
export { libxml_debug_enabled, libxml_parser_version, libxml_version } from '../shared/library.js';
export { memoryUsage, nodeCount } from '../shared/memory.js';
export { SaxParser, SaxPushParser } from '../shared/sax.js';
export {
  Document,
  parseHtml,
  parseHtml as parseHtmlString,
  parseHtmlFragment,
  parseXml,
  parseXml as parseXmlString,
} from './document.js';
export { Attribute, Comment, Element, Node, ProcessingInstruction, Text } from './nodes.js';

/** The release of libxmljs whose API this is. */
export const version: string = API_VERSIONS['libxmljs-0.19'];
