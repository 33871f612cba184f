export type { ElementName, EventHandlers } from '../base/event-handlers.js';
export { EventParser, type EventParserOptions } from './event-parser.js';
export type { StreamOptions } from './options.js';
export type { Progress, ProgressOptions } from '../resolve/pump.js';
export { streamElements, type StreamElementsOptions } from './stream-elements.js';
