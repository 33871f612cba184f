// Matching by an automaton whose states are made on first use. Nothing backtracks: a character takes
// one look in a table, or one derivative.
import type { Work } from '../../base/work.js';
import { contains } from './character-sets.js';
import { Derivatives, type Term } from './derivatives.js';
import type { PatternNode } from './parser.js';

/** Marks a transition that has not been worked out. */
const UNKNOWN = 0;
const DEAD = 1;
const START = 2;
/** The table cells, terms and characters that one automaton keeps before it starts afresh. */
const MOST_KEPT = 1 << 18;
/** What a term or a state weighs against that. */
const OBJECT_WEIGHT = 8;
/** A derivative that takes no more than this is in proportion to the input, and is not charged. */
const FREE_STEPS = 64;

class Automaton {
  readonly #derivatives: Derivatives;
  /** Characters that no set of the pattern tells apart are of one class. */
  readonly #classes = new Map<string, number>();
  readonly #asciiClasses = new Uint8Array(128);
  readonly #otherClasses = new Map<number, number>();
  /** The classes that hold ASCII, which have the columns of the table. */
  readonly #width: number;
  #table = new Int32Array(0);
  /** The transitions on the other classes. */
  readonly #overflow = new Map<number, number>();
  readonly #numbers = new Map<string, number>();
  #states: (readonly Term[])[] = [];
  #accepting: boolean[] = [];
  #kept = 0;

  constructor(tree: PatternNode) {
    this.#derivatives = new Derivatives(tree);
    for (let code = 0; code < 128; code++) this.#asciiClasses[code] = this.#classify(code);
    this.#width = this.#classes.size;
    this.#reset();
  }

  matches(text: string, work: Work | undefined): boolean {
    const classes = this.#asciiClasses;
    const width = this.#width;
    let state = START;
    for (let at = 0; at < text.length; at++) {
      let code = text.charCodeAt(at);
      let next = code < 128 ? this.#table[state * width + (classes[code] as number)] : UNKNOWN;
      if (next === UNKNOWN) {
        code = text.codePointAt(at) as number;
        if (code > 0xffff) at++;
        next = this.#follow(state, code, work);
      }
      if (next === DEAD) return false;
      state = next as number;
    }
    return this.#accepting[state] as boolean;
  }

  #classify(code: number): number {
    const { sets } = this.#derivatives;
    this.#derivatives.steps += sets.length;
    const signature = sets.map((set, index) => (contains(set, code) ? `${index} ` : '')).join('');
    if (!this.#classes.has(signature)) this.#classes.set(signature, this.#classes.size);
    return this.#classes.get(signature) as number;
  }

  #reset(): void {
    this.#derivatives.forget();
    this.#otherClasses.clear();
    this.#overflow.clear();
    this.#numbers.clear();
    this.#numbers.set('', DEAD);
    this.#table = new Int32Array(8 * this.#width);
    this.#states = [[], []];
    this.#accepting = [false, false];
    this.#kept = 0;
    this.#stateOf(this.#derivatives.start());
  }

  #stateOf(terms: readonly Term[]): number {
    const key = terms.map(({ id }) => id).join();
    let state = this.#numbers.get(key);
    if (state !== undefined) return state;
    state = this.#states.push(terms) - 1;
    this.#numbers.set(key, state);
    this.#accepting.push(terms.some(({ nullable }) => nullable));
    this.#kept += OBJECT_WEIGHT + this.#width + terms.length;
    if (this.#states.length * this.#width > this.#table.length) {
      const table = new Int32Array(this.#table.length * 2);
      table.set(this.#table);
      this.#table = table;
    }
    return state;
  }

  #follow(state: number, code: number, work: Work | undefined): number {
    const derivatives = this.#derivatives;
    derivatives.steps = 0;
    let column = code < 128 ? this.#asciiClasses[code] : this.#otherClasses.get(code);
    if (column === undefined) {
      this.#otherClasses.set(code, (column = this.#classify(code)));
      this.#kept++;
    }
    const inTable = column < this.#width;
    const cell = inTable ? state * this.#width + column : column * MOST_KEPT + state;
    let next = inTable ? this.#table[cell] : this.#overflow.get(cell);
    if (!next) {
      const terms = derivatives.after(this.#states[state] ?? [], code);
      const isFull = ++this.#kept + derivatives.size * OBJECT_WEIGHT > MOST_KEPT;
      if (isFull) this.#reset();
      next = this.#stateOf(terms);
      if (!isFull && inTable) this.#table[cell] = next;
      else if (!isFull) this.#overflow.set(cell, next);
    }
    if (derivatives.steps > FREE_STEPS) work?.spend(derivatives.steps * OBJECT_WEIGHT);
    return next;
  }
}

/** A regular expression of XSD, which matches a text as a whole. */
export class Pattern {
  #automaton: Automaton | undefined;

  constructor(
    readonly source: string,
    private readonly tree: PatternNode,
  ) {}

  matches(text: string, work?: Work): boolean {
    return (this.#automaton ??= new Automaton(this.tree)).matches(text, work);
  }
}
