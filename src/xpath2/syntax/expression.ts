// An expression as it is parsed. Prefixes are resolved, and abbreviations are written out.
import type { NodeKind } from '../nodes/node.js';
import type { Atomic, QName } from '../values/items.js';
import type { TypeName } from '../values/types.js';

export const AXES = [
  ...['child', 'descendant', 'descendant-or-self', 'attribute', 'namespace', 'self'],
  ...['following', 'following-sibling'],
  ...['parent', 'ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling'],
] as const;

/** The last is no axis of the language: it stands for `descendant-or-self::node()/attribute::`. */
export type Axis = (typeof AXES)[number] | 'descendant-attribute';

/** What it leaves out may be anything. */
export interface NodeTest {
  readonly kind?: NodeKind;
  readonly namespace?: string;
  readonly localName?: string;
  /** For a document, the test of its element. */
  readonly element?: NodeTest;
  /** It asks for a type that only validation gives. */
  readonly isImpossible?: boolean;
}

export interface SequenceType {
  /** An atomic type, a kind of node, or `undefined` for any item. */
  readonly item: TypeName | NodeTest | undefined;
  readonly least: number;
  readonly most: number;
  /** As it is written. */
  readonly text: string;
}

export type GeneralComparison = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type ValueComparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type Arithmetic = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';
export type Operator =
  | GeneralComparison
  | ValueComparison
  | Arithmetic
  | ('is' | '<<' | '>>')
  | ('union' | 'intersect' | 'except')
  | ('and' | 'or' | 'to');

export interface Step {
  readonly kind: 'step';
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export interface Path {
  readonly kind: 'path';
  readonly steps: readonly Expression[];
  /** As it is written. */
  readonly text: string;
}

export interface Call {
  readonly kind: 'call';
  readonly name: QName;
  readonly args: readonly Expression[];
}

export interface Binary {
  readonly kind: 'binary';
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Loop {
  readonly kind: 'for' | 'some' | 'every';
  readonly name: QName;
  readonly source: Expression;
  readonly body: Expression;
}

export interface Cast {
  readonly kind: 'cast' | 'castable';
  readonly operand: Expression;
  readonly type: TypeName;
  readonly allowsEmpty: boolean;
}

export type Expression =
  | Step
  | Path
  | Call
  | Binary
  | Loop
  | Cast
  | { readonly kind: 'literal'; readonly value: Atomic }
  | { readonly kind: 'variable'; readonly name: QName }
  | { readonly kind: 'focus' | 'root' }
  | { readonly kind: 'sequence'; readonly items: readonly Expression[] }
  | {
      readonly kind: 'filter';
      readonly base: Expression;
      readonly predicates: readonly Expression[];
    }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    }
  | { readonly kind: 'sign'; readonly negates: boolean; readonly operand: Expression }
  | {
      readonly kind: 'instance' | 'treat';
      readonly operand: Expression;
      readonly type: SequenceType;
    };

/** What `//` stands for, between its slashes. */
export const ANY_DEPTH: Step = {
  kind: 'step',
  axis: 'descendant-or-self',
  test: {},
  predicates: [],
};
