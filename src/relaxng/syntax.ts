// A schema once it has been read: the few patterns that the rest are short for, each with its place.
import type { Place } from '../base/diagnostic.js';
import type { SimpleType } from '../datatypes/index.js';
import type { NameClass } from './name-class.js';

export type Combiner = 'choice' | 'group' | 'interleave';

export interface NamedNode {
  readonly kind: 'element' | 'attribute';
  readonly at: Place;
  readonly names: NameClass;
  /** An element's is replaced when it is simplified, since elements may form cycles. */
  item: Node;
}

export interface Constant {
  readonly type: SimpleType;
  /** The `keyOf` its value. */
  readonly key: string;
  readonly written: string;
}

export type Node =
  | NamedNode
  | ({ readonly at: Place } & (
      | { readonly kind: 'empty' | 'text' | 'notAllowed' }
      | { readonly kind: Combiner; readonly items: readonly Node[] }
      | { readonly kind: 'oneOrMore' | 'list'; readonly item: Node }
      /** A text must be of all the `types`. There is one, unless the parameters are at odds. */
      | { readonly kind: 'data'; readonly types: readonly SimpleType[]; readonly except?: Node }
      | { readonly kind: 'value'; readonly constant: Constant }
      | { readonly kind: 'ref'; readonly definition: Definition }
    ));

/** All that one grammar says under one name. */
export interface Definition {
  /** `undefined` for the start. */
  readonly name: string | undefined;
  readonly parts: Node[];
  combine?: 'choice' | 'interleave';
  /** That of the one part that may lack `combine`. */
  plainAt?: Place;
}

export function combined(kind: Combiner, items: readonly Node[], at: Place): Node {
  return items.length === 1 && items[0] ? items[0] : { kind, items, at };
}

/** For a message at `here` that names another place. */
export function describePlace({ url, line }: Place, here: Place): string {
  const file = url === here.url ? '' : ` of ${url === undefined ? 'the main file' : `"${url}"`}`;
  return `line ${line ?? 1}${file}`;
}
