// What expressions are compiled against, and what they run against.
import type { Work } from '../base/work.js';
import { DateTime, Decimal } from '../datatypes/index.js';
import type { Code } from './compile/code.js';
import { NameCodes, type XNode } from './nodes/node.js';
import type { Namespaces } from './syntax/tokens.js';
import type { Item, QName, Sequence } from './values/items.js';

/** What all the expressions that run together share, such as those of one schema. */
export class Program {
  readonly names = new NameCodes();
  /** The locations that an expression spells out for `doc` or `document`. */
  readonly namedDocuments = new Set<string>();
  #memos = 0;
  #slots = 0;

  /** An index of `Context.memos`. */
  newMemo(): number {
    return this.#memos++;
  }

  /** The number of a local variable. One that is bound within another has the higher. */
  newSlot(): number {
    return this.#slots++;
  }
}

/** Compiles a call, whose arguments are compiled already. */
export type Callee = (args: readonly Code[], scope: Scope) => Code;

/** The static context. */
export interface Scope {
  readonly program: Program;
  readonly namespaces: Namespaces;
  /** XPath 1.0's compatibility mode. */
  readonly isCompatible: boolean;
  readonly baseUri: string | undefined;
  readonly variable: (name: QName) => Code | undefined;
  /** The functions beyond XPath's own. */
  readonly callee: (name: QName, arity: number) => Callee | undefined;
  /** Runs a trial of what a call spells out, and reports the XPathError that it may throw. */
  readonly rehearse?: ((trial: (work: Work) => unknown) => void) | undefined;
  /** Compiled paths by their text, for scopes that differ in their variables alone. */
  readonly paths?: Map<string, Code> | undefined;
}

export function withVariable(scope: Scope, { key }: QName, code: Code): Scope {
  return { ...scope, variable: (name) => (name.key === key ? code : scope.variable(name)) };
}

/** The local variables by slot. One that is a function has not been needed yet. */
export type Frame = Map<number, Sequence | (() => Sequence)>;

/** The latest value of an expression, and the node or tree for which it holds. */
export interface Memo {
  readonly anchor: unknown;
  readonly value: unknown;
}

const UNIX_EPOCH = 62_135_596_800_000;

/**
 * The dynamic context, but for the context item, which is passed along. After an error, the focus
 * and the frame are undefined until {@link Context.enter}.
 */
export class Context {
  position = 1;
  size = 1;
  /** What `current()` gives. */
  current: Item | undefined;
  frame: Frame = new Map();
  readonly memos: (Memo | undefined)[] = [];
  readonly #started = new Date();
  /** The implicit time zone, which is the system's, in minutes. */
  readonly zone = 0 - Math.round(this.#started.getTimezoneOffset());

  constructor(
    /** The focus of global variables. */
    readonly root: XNode,
    readonly work: Work,
    /** Gives the same node for the same location, or says why it cannot be read. */
    readonly document: (url: string) => XNode | string,
  ) {}

  get now(): DateTime {
    const instant = Decimal.of(UNIX_EPOCH + this.#started.getTime(), 3);
    return DateTime.at('dateTime', instant, this.zone);
  }

  /** Prepares for an outermost expression. */
  enter(current: Item | undefined, frame: Frame): void {
    this.position = this.size = 1;
    this.current = current;
    this.frame = frame;
  }

  /** Runs an outermost expression in the midst of another. */
  aside<Result>(current: Item | undefined, frame: Frame, run: () => Result): Result {
    const { position, size, current: outer, frame: outerFrame } = this;
    this.enter(current, frame);
    const result = run();
    this.enter(outer, outerFrame);
    this.position = position;
    this.size = size;
    return result;
  }

  /** What `make` gives, which is called once while the anchor stays the same. */
  remember<Value>(memo: number, anchor: unknown, make: () => Value): Value {
    const known = this.memos[memo];
    if (known && known.anchor === anchor) return known.value as Value;
    const value = make();
    while (this.memos.length <= memo) this.memos.push(undefined);
    this.memos[memo] = { anchor, value };
    return value;
  }
}
