// A compiled schema.
import type { Place } from '../base/diagnostic.js';
import type { Code } from '../xpath2/compile/code.js';
import type { Pattern as Match, PatternIndex } from '../xpath2/compile/patterns.js';
import type { Program } from '../xpath2/context.js';

/** Attributes that go into reports as they are. */
export type Labels = Readonly<Record<string, string | undefined>>;

/** A `diagnostic` or a `property`. */
export interface Detail {
  readonly id: string;
  readonly labels: Labels;
  readonly text: Code;
}

export interface Assertion {
  readonly kind: 'assert' | 'report';
  readonly labels: Labels & { readonly test: string };
  readonly severity: 'warning' | 'error';
  readonly test: Code;
  readonly text: Code;
  /** Gives the node that it is about, if that is not the context node. */
  readonly subject: Code | undefined;
  readonly diagnostics: readonly Detail[];
  readonly properties: readonly Detail[];
  readonly place: Place;
}

export interface Rule {
  readonly labels: Labels & { readonly context: string };
  readonly variables: readonly { readonly slot: number; readonly value: Code }[];
  readonly assertions: readonly Assertion[];
  readonly place: Place;
}

export interface Pattern {
  readonly labels: Labels;
  readonly place: Place;
}

/** One alternative of a rule's context. */
export interface Trigger extends Match {
  readonly pattern: Pattern;
  readonly rule: Rule;
}

/** Patterns that one walk over a document serves. */
export interface Round {
  readonly patterns: readonly Pattern[];
  /** In the order of the patterns and of their rules. */
  readonly triggers: PatternIndex<Trigger>;
  /** Gives the locations of the documents that they judge in place of the main one. */
  readonly documents: Code | undefined;
}

export interface Rules {
  readonly program: Program;
  readonly labels: Labels;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly rounds: readonly Round[];
}
