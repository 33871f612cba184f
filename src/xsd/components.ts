// A compiled schema: the components of part 1, as plain data that holds nothing of its files.
import type { SimpleType, ValueContext } from '../datatypes/index.js';
import type { ContentState } from './content/state.js';
import type { SchemaName } from './names.js';
import type { Wildcard } from './wildcard.js';

/** The words of `block` and `final`, as bits. */
export const DERIVATIONS = { extension: 1, restriction: 2, substitution: 4, list: 8, union: 16 };

export type Type = SimpleType | ComplexType;

export interface ComplexType {
  readonly kind: 'complex';
  readonly name: string | undefined;
  /** Only xs:anyType has none. */
  readonly base: Type | undefined;
  readonly method: 'extension' | 'restriction';
  readonly final: number;
  readonly block: number;
  readonly isAbstract: boolean;
  readonly attributes: AttributeSet;
  readonly content: Content;
}

/** With neither a type nor a particle, it is empty. */
export interface Content {
  readonly simpleType: SimpleType | undefined;
  readonly particle: Particle | undefined;
  readonly isMixed: boolean;
  /** The particle's first state, once a document has needed it. */
  start: ContentState | undefined;
}

export interface AttributeSet {
  readonly uses: ReadonlyMap<SchemaName, AttributeUse>;
  readonly wildcard: Wildcard | undefined;
  readonly required: readonly AttributeUse[];
  /** The optional ones that have a value when they are absent. */
  readonly defaulted: readonly AttributeUse[];
}

/** A default or a fixed value. */
export interface ValueConstraint {
  readonly isFixed: boolean;
  readonly text: string;
  readonly canonical: string;
  /** The declared type, and the `keyOf` of the value in it. */
  readonly type: SimpleType;
  readonly key: string;
  readonly context: ValueContext;
}

export interface AttributeDeclaration {
  readonly name: SchemaName;
  readonly type: SimpleType;
  readonly value: ValueConstraint | undefined;
}

export interface AttributeUse extends AttributeDeclaration {
  readonly isRequired: boolean;
}

/** What is not read-only is set once all types exist, since types and elements refer to each other. */
export interface ElementDeclaration {
  readonly kind: 'element';
  readonly name: SchemaName;
  readonly isNillable: boolean;
  readonly isAbstract: boolean;
  readonly block: number;
  readonly final: number;
  type: Type;
  value: ValueConstraint | undefined;
  head: ElementDeclaration | undefined;
  /** Itself, and all that may stand in its place. */
  readonly substitutes: ElementDeclaration[];
  identity: IdentityRules | undefined;
}

export type Leaf = ElementDeclaration | Wildcard;

export interface ModelGroup {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly particles: readonly Particle[];
  readonly isEmptiable: boolean;
  /** How deep groups nest in it. */
  readonly height: number;
}

export interface Particle {
  readonly min: number;
  /** At least 1. */
  readonly max: number;
  readonly term: Leaf | ModelGroup;
}

/** A name, all names of a namespace, or with `undefined` all names. */
export type NameTest = SchemaName | string | undefined;

/** One alternative of the XPath of a selector or a field. */
export interface Path {
  /** It begins with `.//`. */
  readonly isDeep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: { readonly test: NameTest } | undefined;
}

export interface IdentityConstraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  readonly name: string;
  readonly selector: readonly Path[];
  readonly fields: readonly { readonly xpath: string; readonly paths: readonly Path[] }[];
  /** If each field is just an attribute of the selected element, as it mostly is, their names. */
  readonly attributes: readonly SchemaName[] | undefined;
  /** What a keyref refers to. */
  readonly refers: IdentityConstraint | undefined;
}

export interface Selection {
  readonly constraint: IdentityConstraint;
  readonly path: Path;
}

/** The identity constraints of one element, arranged so that most elements within it meet none. */
export interface IdentityRules {
  /** The paths of the selectors that end in a name, and the others. */
  readonly byName: ReadonlyMap<SchemaName, readonly Selection[]>;
  readonly others: readonly Selection[];
  /** The keys that its keyrefs refer to. */
  readonly referred: ReadonlySet<IdentityConstraint>;
}
