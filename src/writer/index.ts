export type { Destination, NodeWritable } from './destination.js';
export type { WriterNodeType } from './stack.js';
export type { DeclarationOptions, DoctypeOptions, WriterValue } from './values.js';
export { XmlWriter, type XmlWriterOptions } from './writer.js';
