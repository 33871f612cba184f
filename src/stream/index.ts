export type { ElementName, EventHandlers } from '../engine/stream/events.js';
export { EventParser, type EventParserOptions } from './event-parser.js';
export type { StreamOptions } from './options.js';
export type { Progress, ProgressOptions } from './pump.js';
