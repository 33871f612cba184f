// What the page and its worker say to each other.
import type { Diagnostic } from '../base/diagnostic.js';

/** A file as it was opened, or its text once it has been edited. */
export interface FileState {
  readonly content: Blob | string;
  /** No two contents share one, so the worker can tell whether a compiled grammar is still good. */
  readonly version: number;
}

export type Files = ReadonlyMap<string, FileState>;

export type GrammarChoice = 'automatic' | 'doctype' | 'none' | { readonly path: string };

export interface Task {
  readonly files: Files;
  readonly document: string;
  readonly grammar: GrammarChoice;
  /** `undefined` leaves it to the document. */
  readonly xinclude: boolean | undefined;
  readonly wantsExpansion: boolean;
}

export type Verdict =
  'valid' | 'invalid' | 'well-formed' | 'malformed' | 'incomplete' | 'bad-grammar' | 'stopped';

export interface Outcome {
  readonly verdict: Verdict;
  /** The name of what the document was judged by. */
  readonly grammar: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The locations that were asked for in vain. */
  readonly missing: readonly string[];
  /** The files that were taken for another location, and that location. */
  readonly standIns: ReadonlyMap<string, string>;
  readonly xinclude: boolean;
  /** The document after XInclude, if it was wanted and could be made. */
  readonly expansion: Blob | undefined;
}

export interface TaskMessage {
  readonly id: number;
  readonly task: Task;
  readonly module: WebAssembly.Module;
}

/** A `fraction` is absent while the work has no measure. */
export type Reply =
  | { type: 'progress'; fraction: number | undefined }
  | { type: 'done'; outcome: Outcome }
  | { type: 'failed'; message: string };
