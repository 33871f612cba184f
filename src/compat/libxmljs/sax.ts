import * as shared from '../shared/sax.js';
import type { Untyped } from './types.js';

type UntypedCall = (listeners?: Untyped) => Untyped;

/** Emits the events of whole documents. It can be used again. */
export const SaxParser: UntypedCall & typeof shared.SaxParser = shared.SaxParser;
export type SaxParser = shared.SaxParser;

/** Emits the events of one document as its pieces arrive. */
export const SaxPushParser: UntypedCall & typeof shared.SaxPushParser = shared.SaxPushParser;
export type SaxPushParser = shared.SaxPushParser;
