export type { ElementName, EventHandlers } from '../engine/stream/events.js';
export type { Destination, NodeWritable } from './destination.js';
export { EventParser, type EventParserOptions } from './event-parser.js';
export type { StreamOptions } from './options.js';
export type { Progress, ProgressOptions } from './pump.js';
export { streamElements, type StreamElementsOptions } from './stream-elements.js';
export type { WriterNodeType } from './writer-stack.js';
export type { DeclarationOptions, DoctypeOptions, WriterValue } from './writer-values.js';
export { XmlWriter, type XmlWriterOptions } from './writer.js';
