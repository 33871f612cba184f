import type { Work } from '../base/work.js';

/** Where a value stands. A `Reading` is one, and so is a `PlainElement`. */
export interface ValueContext {
  /** From prefix to namespace. The default namespace has the prefix ''. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** Without it, any name will do for an ENTITY. */
  hasUnparsedEntity?(name: string): boolean;
  /** Without it, any name will do for a NOTATION. */
  hasNotation?(namespace: string, localName: string): boolean;
  /** What patterns spend, beyond a fixed amount for each character. */
  readonly work?: Work;
}

/** For a value that stands nowhere. */
export const NO_CONTEXT: ValueContext = { namespaces: new Map() };
