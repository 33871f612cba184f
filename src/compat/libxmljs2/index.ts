// The API of libxmljs2.
import { API_VERSIONS } from '../shared/api-versions.js';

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
  type SyntaxError,
  type ValidationError,
} from './document.js';
export { Element, type StringMap } from './element.js';
export { features } from './features.js';
export { Attribute, Comment, ProcessingInstruction, Text } from './leaves.js';
export { Namespace, Node } from './node.js';
export type { ParserOptions, SaveOptions } from './options.js';
export { TextWriter } from './text-writer.js';

/** The release of libxmljs2 whose API this is. */
export const version: string = API_VERSIONS.libxmljs2;
