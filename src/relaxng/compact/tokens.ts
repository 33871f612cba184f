// The tokens of the compact syntax. Escapes are replaced before anything else is read.
import type { Place } from '../../base/diagnostic.js';
import { findForbiddenCharacter, isNCName } from '../../base/names.js';

export interface Token {
  /** `prefixed` is `p:name`, and `wildcard` is `p:*`. An escaped keyword is an `identifier`. */
  readonly kind:
    | 'identifier'
    | 'keyword'
    | 'prefixed'
    | 'wildcard'
    | 'literal'
    | 'documentation'
    | 'sign'
    | 'end';
  /** Without the quotes of a literal, the backslash of an identifier, or the `:*` of a wildcard. */
  readonly text: string;
  readonly at: Place;
}

/** Ends the reading of a file. */
export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly at: Place,
  ) {
    super(message);
  }
}

const KEYWORDS = new Set(
  'attribute default datatypes div element empty external grammar include inherit list mixed namespace notAllowed parent start string text token'.split(
    ' ',
  ),
);

/** Stands for an escaped line feed, which ends no comment and no literal. XML cannot hold it. */
const LINE_FEED = '\uFFFF';
const ESCAPE = /\\x+\{(?:([\da-fA-F]+)\})?/g;
const NAME = '[A-Za-z_\\xC0-\\uFFFD][\\w.\\xB7\\xC0-\\uFFFD-]*';
const TOKEN = new RegExp(
  `([ \\t\\n${LINE_FEED}]+|#(?!#)[^\\n]*)|(##[^\\n]*)|("""[^]*?"""|'''[^]*?'''|(?!"""|''')(?:"[^"\\n]*"|'[^'\\n]*'))` +
    `|\\\\(${NAME})|(${NAME})(?::(${NAME}|\\*))?|[|&]=|>>|[={}()[\\],&|?*+~-]`,
  'y',
);

/** Finds the places of indexes in `text` that come in rising order. */
function placer(text: string, url: string | undefined): (index: number) => Place {
  let [at, line, column] = [0, 1, 1];
  return (index) => {
    for (; at < index; at++) {
      const code = text.charCodeAt(at);
      if (code === 10) [line, column] = [line + 1, 1];
      else if (code >> 10 !== 0x37) column++;
    }
    return { url, line, column };
  };
}

/** The text with its escapes replaced, and where its indexes are in the file. */
function unescape(given: string, url: string | undefined): [string, (index: number) => Place] {
  const source = given.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const placeOf = placer(source, url);
  const forbidden = findForbiddenCharacter(source);
  if (forbidden >= 0)
    throw new SyntaxFault('This character is not allowed in a schema', placeOf(forbidden));
  /** From each index of the result on, how much longer the source is. */
  const shifts: [index: number, shift: number][] = [];
  let total = 0;
  const text = source.replace(ESCAPE, (escape, digits: string | undefined, index: number) => {
    const code = parseInt(digits ?? '', 16);
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
    if (findForbiddenCharacter(character) >= 0) {
      const message = `"${escape}" is not the escape of a character that XML allows, such as \\x{E9}`;
      throw new SyntaxFault(message, placeOf(index));
    }
    total += escape.length - character.length;
    shifts.push([index + escape.length - total, total]);
    return code === 10 ? LINE_FEED : character;
  });
  let passed = 0;
  return [
    text,
    (index) => {
      while ((shifts[passed]?.[0] ?? Infinity) <= index) passed++;
      return placeOf(index + (shifts[passed - 1]?.[1] ?? 0));
    },
  ];
}

function tokenOf(found: RegExpExecArray, at: Place): Token {
  const [whole, , documentation, literal, escaped, first, second] = found;
  if (documentation) return { kind: 'documentation', text: '##', at };
  if (literal) {
    const quotes = /^(?:"""|''')/.test(literal) ? 3 : 1;
    return {
      kind: 'literal',
      text: literal.slice(quotes, -quotes).replaceAll(LINE_FEED, '\n'),
      at,
    };
  }
  const name = escaped ?? first;
  if (name === undefined) return { kind: 'sign', text: whole, at };
  if (!isNCName(name) || (second && second !== '*' && !isNCName(second)))
    throw new SyntaxFault(`"${whole}" is not a valid name`, at);
  if (second === '*') return { kind: 'wildcard', text: name, at };
  if (second) return { kind: 'prefixed', text: whole, at };
  return { kind: !escaped && KEYWORDS.has(name) ? 'keyword' : 'identifier', text: name, at };
}

export class Tokens {
  readonly #all: Token[] = [];
  readonly #end: Token;
  /** Of the token that comes next. Setting it back reads tokens again. */
  index = 0;

  constructor(source: string, url: string | undefined) {
    const [text, placeOf] = unescape(source, url);
    for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
      TOKEN.lastIndex = at;
      const found = TOKEN.exec(text);
      if (!found) {
        const character = text.charAt(at);
        const message = `"'`.includes(character)
          ? 'This literal is not closed. One that spans lines needs three quotes'
          : `"${character}" is not allowed here in the compact syntax of RELAX NG`;
        throw new SyntaxFault(message, placeOf(at));
      }
      if (!found[1]) this.#all.push(tokenOf(found, placeOf(at)));
    }
    this.#end = { kind: 'end', text: '', at: placeOf(text.length) };
  }

  peek(ahead = 0): Token {
    return this.#all[this.index + ahead] ?? this.#end;
  }

  next(): Token {
    return this.#all[this.index++] ?? this.#end;
  }

  /** Whether that sign or keyword comes. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'sign' || token.kind === 'keyword');
  }

  take(text: string): boolean {
    const isNext = this.sees(text);
    if (isNext) this.index++;
    return isNext;
  }

  /** `wanted` follows "Expected". */
  fail(wanted: string): never {
    const { kind, text, at } = this.peek();
    const names: Partial<Record<Token['kind'], string>> = {
      end: 'the end of the file',
      literal: 'a literal',
      wildcard: `"${text}:*"`,
      keyword: `the keyword "${text}" (as a name, it is written "\\${text}")`,
      documentation: 'a "##" comment, which must come before what it describes',
    };
    throw new SyntaxFault(`Expected ${wanted}, not ${names[kind] ?? `"${text}"`}`, at);
  }

  expect(text: string): void {
    if (!this.take(text)) this.fail(`"${text}"`);
  }

  /** A name without a prefix, which may be a keyword. */
  word(): string {
    const { kind } = this.peek();
    return kind === 'identifier' || kind === 'keyword' ? this.next().text : this.fail('a name');
  }

  /** With those that "~" joins to it. */
  literal(): string {
    let text = '';
    do text += this.peek().kind === 'literal' ? this.next().text : this.fail('a literal in quotes');
    while (this.take('~'));
    return text;
  }
}
