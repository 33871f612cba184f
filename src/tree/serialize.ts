import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';
import { markupOf } from '../engine/output/serializer.js';

export interface SaveOptions {
  indent?: number | 'tab' | '\t' | undefined;
  eol?: '\n' | '\r\n' | '\r' | undefined;
  declaration?: boolean | undefined;
}

export interface ByteOptions extends SaveOptions {
  encoding?: string | undefined;
}

type Serialize<Options, Result> = (
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  options?: Options,
) => Result;

export const serializeToString: Serialize<SaveOptions, string> = markupOf;
export const serializeToBytes: Serialize<ByteOptions, Uint8Array> = (owner, handle) =>
  new TextEncoder().encode(markupOf(owner, handle));
export const serializeToChunks: Serialize<ByteOptions, Iterable<Uint8Array>> = (owner, handle) => [
  serializeToBytes(owner, handle),
];
