// The syntax of XSD's regular expressions. A dialect that adds to it overrides the protected methods.
import {
  CLASS_ESCAPES,
  classOf,
  complement,
  findProperty,
  single,
  WILDCARD,
  type CharacterSet,
} from './character-sets.js';

/** `Extra` is the nodes that a dialect adds. */
export type PatternNode<Extra = never> =
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly PatternNode<Extra>[] }
  | {
      readonly kind: 'repeat';
      readonly item: PatternNode<Extra>;
      readonly min: number;
      /** It may be `Infinity`. */
      readonly max: number;
    }
  | Extra;

/** A fault or a slip is a clause that can follow "The pattern …". */
export interface ParsedPattern<Extra = never> {
  /** Absent after a `fault`. */
  readonly tree?: PatternNode<Extra>;
  /** Why it has no meaning. */
  readonly fault?: string;
  /** The first break of the syntax that left an evident meaning, which the tree has. */
  readonly slip?: string | undefined;
}

class Fault extends Error {}

/** Whatever walks the tree may recurse. */
const MOST_NESTING = 200;
const CONTROLS: Readonly<Record<string, number>> = { n: 10, r: 13, t: 9 };
const COUNT = /\{(\d+)(,(\d*))?\}/y;
const PROPERTY = /\{([^}]*)\}/y;
const CODE_UNITS = /([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|[\da-fA-F]{4}/y;

export class PatternParser<Extra = never> {
  /** The index in `source` of what comes next. */
  protected at = 0;
  /** The characters that stand for themselves after a backslash. */
  protected readonly escapable: string = '\\|.?*+(){}-[]^';
  #slip: string | undefined;
  #depth = 0;

  constructor(protected readonly source: string) {}

  parse(): ParsedPattern<Extra> {
    try {
      const tree = this.choice();
      if (this.at < this.source.length) this.fail('has a ")" that closes nothing');
      return { tree, slip: this.#slip };
    } catch (error) {
      if (error instanceof Fault) return { fault: error.message };
      throw error;
    }
  }

  protected fail(clause: string): never {
    throw new Fault(clause);
  }

  /** Steps over `text` if it comes next. */
  protected take(text: string): boolean {
    const isNext = this.source.startsWith(text, this.at);
    if (isNext) this.at += text.length;
    return isNext;
  }

  /** Steps over what a sticky expression matches. */
  protected match(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const found = expression.exec(this.source);
    if (found) this.at = expression.lastIndex;
    return found;
  }

  protected choice(): PatternNode<Extra> {
    const items = [this.#branch()];
    while (this.take('|')) items.push(this.#branch());
    return items.length === 1 ? (items[0] as PatternNode<Extra>) : { kind: 'choice', items };
  }

  /** Called when `item` and its quantifier have been read. */
  protected repeat(item: PatternNode<Extra>, min: number, max: number): PatternNode<Extra> {
    if (min <= max) return { kind: 'repeat', item, min, max };
    this.#slipped(`has the count {${min},${max}}, whose numbers are the wrong way round`);
    return { kind: 'choice', items: [] };
  }

  /** From after the opening parenthesis. */
  protected restOfGroup(): PatternNode<Extra> {
    const inner = this.#nested(() => this.choice());
    if (!this.take(')')) this.fail('has a "(" that is not closed');
    return inner;
  }

  /** A character, a class, or a pattern in parentheses. */
  protected atom(): PatternNode<Extra> {
    if (this.take('(')) return this.restOfGroup();
    if (this.take('[')) return { kind: 'set', set: this.#group() };
    if (this.take('.')) return { kind: 'set', set: WILDCARD };
    const next = this.source.charAt(this.at);
    if ('?*+'.includes(next)) this.fail(`has a "${next}" with nothing before it to repeat`);
    if (next === ']') this.fail('has a "]" that closes nothing; write "\\]" for the character');
    if (next === '{' || next === '}') this.#unescaped(next);
    const read = this.#character();
    return { kind: 'set', set: typeof read === 'number' ? single(read) : read };
  }

  #slipped(clause: string): void {
    this.#slip ??= clause;
  }

  #unescaped(character: string): void {
    this.#slipped(`has a "${character}" that should be written "\\${character}"`);
  }

  #nested<Result>(read: () => Result): Result {
    if (++this.#depth > MOST_NESTING) this.fail(`nests more than ${MOST_NESTING} deep`);
    const result = read();
    this.#depth--;
    return result;
  }

  #branch(): PatternNode<Extra> {
    const items: PatternNode<Extra>[] = [];
    while (this.at < this.source.length && !'|)'.includes(this.source.charAt(this.at)))
      items.push(this.#piece());
    return items.length === 1 ? (items[0] as PatternNode<Extra>) : { kind: 'sequence', items };
  }

  #piece(): PatternNode<Extra> {
    const item = this.atom();
    if (this.take('?')) return this.repeat(item, 0, 1);
    if (this.take('*')) return this.repeat(item, 0, Infinity);
    if (this.take('+')) return this.repeat(item, 1, Infinity);
    if (this.source[this.at] !== '{') return item;
    const [, min, comma, max] =
      this.match(COUNT) ?? this.fail('has a "{" that begins no count such as {2}, {2,} or {2,5}');
    return this.repeat(item, Number(min), comma ? (max ? Number(max) : Infinity) : Number(min));
  }

  /** From after the opening bracket. */
  #group(): CharacterSet {
    const negated = this.take('^');
    const parts: CharacterSet[] = [];
    while (!this.#isGroupEnd(this.at)) parts.push(this.#range(parts.length === 0));
    const except = this.take('-[') ? this.#nested(() => this.#group()) : undefined;
    if (!this.take(']')) this.fail('has a "[" that is not closed');
    if (parts.length === 0) this.#slipped('has brackets with no characters in them');
    return { kind: 'group', parts, negated, except };
  }

  #isGroupEnd(at: number): boolean {
    const { source } = this;
    return at >= source.length || source[at] === ']' || source.startsWith('-[', at);
  }

  #range(isFirst: boolean): CharacterSet {
    const { source, at: start } = this;
    const from = this.#character();
    if (source[start] === '[') this.#unescaped('[');
    if (source[start] === '-' && !isFirst && !this.#isGroupEnd(this.at)) this.#unescaped('-');
    if (typeof from !== 'number') return from;
    const dash = this.at;
    if (source[dash] !== '-' || this.#isGroupEnd(dash) || this.#isGroupEnd(dash + 1))
      return single(from);
    this.at++;
    if (source[start] === '-' || source[this.at] === '-') this.#unescaped('-');
    const to = this.#character();
    const range = source.slice(start, this.at);
    if (typeof to !== 'number') this.fail(`has the range ${range}, which ends in a class`);
    if (to < from) this.fail(`has the range ${range}, which runs backwards`);
    return { kind: 'range', from, to };
  }

  #codePoint(): number {
    const code = this.source.codePointAt(this.at) ?? this.fail('ends in a "\\"');
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  /** One character, or the class that an escape stands for. */
  #character(): number | CharacterSet {
    if (!this.take('\\')) return this.#codePoint();
    const code = this.#codePoint();
    const letter = String.fromCodePoint(code);
    if (this.escapable.includes(letter)) return code;
    if (!/[a-zA-Z\d]/.test(letter)) {
      this.#slipped(`has "\\${letter}", which should be written "${letter}"`);
      return code;
    }
    const lower = letter.toLowerCase();
    const set = lower === 'p' ? this.#property() : CLASS_ESCAPES.get(lower);
    if (set) return letter === lower ? set : complement(set);
    const units = letter === 'u' ? this.match(CODE_UNITS) : null;
    if (!units) return CONTROLS[letter] ?? this.fail(`has "\\${letter}", which is no escape`);
    const [whole, high = whole, low = '0'] = units;
    const meant = String.fromCharCode(parseInt(high, 16), parseInt(low, 16)).codePointAt(0) ?? 0;
    const reference = `&#x${meant.toString(16).toUpperCase()};`;
    this.#slipped(`has "\\u${whole}", which should be written "${reference}"`);
    return meant;
  }

  #property(): CharacterSet {
    const [, name = ''] = this.match(PROPERTY) ?? this.fail('has a "\\p" with no name in braces');
    const set = findProperty(name);
    if (set) return set;
    if (!/^Is[a-zA-Z\d-]*$/.test(name)) this.fail(`names "${name}", which is no Unicode category`);
    // As XSD 1.1 has it, since the block may be that of a later Unicode.
    this.#slipped(`names "${name}", which is no Unicode block, and so stands for any character`);
    return classOf(() => true);
  }
}

export const parsePattern = (source: string): ParsedPattern => new PatternParser(source).parse();
