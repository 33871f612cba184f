import { XmlError } from '../../base/errors.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { withOutput, type OutputSettings, type Reader } from './output.js';

export interface SerializerSettings extends OutputSettings {
  readonly indent?: string | undefined;
  /** An HTML document without a `<meta charset>` is given one. */
  readonly addsCharset?: boolean | undefined;
}

/** Writes a document or a node in chunks. It holds nothing in the heap between them. */
export class Serializer {
  isDone = false;
  readonly #owner: DocumentOwner;
  readonly #top: number;
  readonly #settings: SerializerSettings;
  /** It points into the tree, and so is good only until the next edit. */
  readonly #cursor = new Uint8Array(C.CURSOR_SIZE);
  readonly #revision: number;

  constructor(owner: DocumentOwner, handle: NodeHandle | undefined, settings: SerializerSettings) {
    this.#owner = owner;
    this.#top = handle ? addressOf(handle) : owner.address;
    this.#settings = settings;
    this.#revision = owner.revision;
  }

  /** Lends `read` the UTF-8 of the next chunk, which ends between two nodes. */
  next<T>(read: Reader<T>): T {
    const { heap, revision } = this.#owner;
    if (revision !== this.#revision)
      throw new XmlError('The document was changed while it was being saved');
    const { indent, label, addsCharset = false } = this.#settings;
    const write = (out: number): void => {
      const { address, size } = heap.copyIn(this.#cursor);
      try {
        this.isDone = !heap.withStrings([indent, label], (unit, charset) =>
          heap.c.serializer_write(out, address, this.#top, unit, charset, Number(addsCharset)),
        );
        this.#cursor.set(heap.u8.subarray(address, address + size));
      } finally {
        heap.c.memory_free(address);
      }
    };
    return withOutput(heap, this.#settings, write, read);
  }
}
