import type { AsyncOptions, ReadOptions } from '../base/source.js';
import type { ProgressOptions } from '../resolve/pump.js';
import type { Schema } from '../schema/schema.js';
import type { DtdCache } from './dtd-cache.js';
import type { HintCache } from './hints/cache.js';

export interface ValidateOptions extends ReadOptions {
  /**
   * The document must pass each. An empty array checks only that it is well-formed. Default: the
   * document's own DTD.
   */
  schema?: Schema | readonly Schema[] | undefined;
  /**
   * Holds the document to the grammars that it names, by its DOCTYPE, `<?xml-model?>` and the xsi
   * attributes, as well as to any `schema`. They are read through the resolver.
   */
  schemaHints?: boolean | undefined;
  /** Validates the document as it is after XInclude. */
  xinclude?: boolean | undefined;
  /** `false` leaves the external DTD unread on purpose, for a document that a `schema` judges. */
  externalDtd?: boolean | undefined;
  /** @internal Keeps the schemas that documents name from one call to the next. */
  hintCache?: HintCache | undefined;
  /** @internal The same for their external DTDs. */
  dtdCache?: DtdCache | undefined;
  /** @internal Hears how much has been read of a stream that has to be held whole, and may throw. */
  onHeld?: ((size: number) => void) | undefined;
}

export type ValidateAsyncOptions = AsyncOptions<ValidateOptions> & ProgressOptions;
