// Cuts an expression into tokens. No word is reserved, so the parser decides what a name is.
import { isNCName } from '../../base/names.js';
import { fail, quoted } from '../error.js';
import { QName } from '../values/items.js';

/** The namespace of a prefix, or `undefined` if it is not declared. */
export type Namespaces = (prefix: string) => string | undefined;

export interface Token {
  /** A wildcard is `p:*` or `*:name`. A lone `*` is a symbol. */
  readonly type: 'name' | 'wildcard' | 'number' | 'string' | 'symbol' | 'end';
  readonly text: string;
  readonly start: number;
}

const WORD = '[A-Za-z_\\xC0-\\uFFFF][-.\\w\\xB7\\xC0-\\uFFFF]*';
const NAME = new RegExp(`${WORD}(?::(?:${WORD}|\\*))?|\\*:${WORD}`, 'y');
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const SYMBOL = /\/\/|::|\.\.|!=|<[=<]|>[=>]|[-+*/|=<>()[\],@$.?]/y;
const SPACE = /[ \t\r\n]*/y;
const NEWER = /\|\||=>|:=|[!{#]/y;

function match(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(source) ? source.slice(at, pattern.lastIndex) : undefined;
}

function syntaxError(message: string, at: number): never {
  return fail('XPST0003', `${message}, at character ${at + 1}`);
}

/** Skips whitespace, and comments, which nest. */
function skipBlank(source: string, start: number): number {
  let at = start;
  for (let depth = 0; ;) {
    SPACE.lastIndex = at;
    SPACE.test(source);
    at = SPACE.lastIndex;
    const step = source.startsWith('(:', at) ? 1 : depth && source.startsWith(':)', at) ? -1 : 0;
    if (step === 0 && depth === 0) return at;
    if (at >= source.length) syntaxError('A comment is not closed', start);
    depth += step;
    at += step === 0 ? 1 : 2;
  }
}

function stringAt(source: string, start: number, mark: string): string {
  let end = source.indexOf(mark, start + 1);
  while (end >= 0 && source[end + 1] === mark) end = source.indexOf(mark, end + 2);
  return end < 0 ? syntaxError('A string is not closed', start) : source.slice(start, end + 1);
}

function tokenAt(source: string, start: number, isCompatible: boolean): Token {
  const first = source.charAt(start);
  if (first === '') return { type: 'end', text: '', start };
  if (first === '"' || first === "'")
    return { type: 'string', text: stringAt(source, start, first), start };
  let text = match(NAME, source, start);
  if (text !== undefined) {
    if (/[^ -~]/.test(text) && !text.split(':').every((part) => part === '*' || isNCName(part)))
      syntaxError(`${quoted(text)} is not a name`, start);
    return { type: text.includes('*') ? 'wildcard' : 'name', text, start };
  }
  if ((text = match(NUMBER, source, start)) !== undefined) {
    // XPath 1.0 allows `1or` and `4div 2`.
    if (!isCompatible && /[A-Za-z_.]/.test(source.charAt(start + text.length)))
      syntaxError(`The number ${text} needs a space after it`, start);
    return { type: 'number', text, start };
  }
  if ((text = match(NEWER, source, start)) !== undefined && !source.startsWith('!=', start))
    syntaxError(`"${text}" is not in XPath 2.0`, start);
  text = match(SYMBOL, source, start) ?? syntaxError(`${quoted(first)} cannot stand here`, start);
  return { type: 'symbol', text, start };
}

/** Resolves a lexical QName. `unprefixed` is the namespace of a name without a prefix. */
export function resolveName(text: string, namespaces: Namespaces, unprefixed = ''): QName {
  const colon = text.indexOf(':');
  if (colon < 0) return new QName(unprefixed, '', text);
  const prefix = text.slice(0, colon);
  const namespace =
    namespaces(prefix) ?? fail('XPST0081', `The prefix "${prefix}" is not declared`);
  return new QName(namespace, prefix, text.slice(colon + 1));
}

export class Tokens {
  /** The one that is to be taken next, and the one after it. */
  next: Token;
  second: Token;
  /** Where the last one that was taken ends. */
  #end = 0;

  constructor(
    private readonly source: string,
    readonly namespaces: Namespaces,
    /** Allows what only XPath 1.0's grammar does. */
    readonly isCompatible = false,
  ) {
    this.next = tokenAt(source, skipBlank(source, 0), isCompatible);
    this.second = this.#after(this.next);
  }

  #after({ start, text }: Token): Token {
    return tokenAt(this.source, skipBlank(this.source, start + text.length), this.isCompatible);
  }

  take(): Token {
    const taken = this.next;
    this.#end = taken.start + taken.text.length;
    this.next = this.second;
    this.second = this.#after(this.second);
    return taken;
  }

  /** Takes that symbol or word, if it is next. */
  accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.refuse(`"${text}"`);
  }

  name(unprefixed = ''): QName {
    if (this.next.type !== 'name') this.refuse('a name');
    return resolveName(this.take().text, this.namespaces, unprefixed);
  }

  /** The value of the string that is next. */
  string(): string {
    const { text } = this.take();
    const mark = text.charAt(0);
    return text.slice(1, -1).replaceAll(mark + mark, mark);
  }

  /** The source from `first` to the last token taken. */
  textFrom(first: Token): string {
    return this.source.slice(first.start, this.#end);
  }

  refuse(wanted: string): never {
    const { type, text, start } = this.next;
    return syntaxError(
      `Expected ${wanted}, not ${type === 'end' ? 'the end' : quoted(text)}`,
      start,
    );
  }
}
