// Finds where a token stops being one. Expat reports that very character, and as soon as it has
// arrived, whereas the parser waits for the token's end and reports how far it has come. So this
// looks only at a token that the parser has refused or is still waiting for.
import { isInName } from '../../engine/stream/tokens.js';

const SPACE = /[ \t\n]+/y;
const NAME_START = /[A-Za-z_:]/y;
const NAME_PART = /[\w:.-]+/y;

export interface Attribute {
  readonly name: string;
  readonly nameAt: number;
  readonly valueAt: number;
  readonly valueEnd: number;
}

/** A token outside the root. One that is `open` ends with the text, and more could lengthen it. */
export type OuterToken =
  'space' | 'misc' | 'declaration' | 'element' | 'literal' | 'parameter' | 'other' | 'open';

/** Each method passes one thing, or else fails and stays at the first character that does not fit. */
export class Scanner {
  /** Of the latest start tag. */
  readonly attributes: Attribute[] = [];

  constructor(
    readonly text: string,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** A pattern must be sticky. */
  take(wanted: string | RegExp): boolean {
    if (typeof wanted === 'string') {
      if (!this.text.startsWith(wanted, this.at)) return false;
      this.at += wanted.length;
    } else {
      wanted.lastIndex = this.at;
      if (!wanted.test(this.text)) return false;
      this.at = wanted.lastIndex;
    }
    return true;
  }

  space(): boolean {
    return this.take(SPACE);
  }

  name(): boolean {
    if (!this.take(NAME_START) && !this.#letter(true)) return false;
    this.#nameParts();
    return true;
  }

  /** After the "&". */
  reference(): boolean {
    if (!this.take('#')) return this.name() && this.take(';');
    return this.take(this.take('x') ? /[\da-fA-F]+/y : /\d+/y) && this.take(';');
  }

  /** At a "<" or an "&" in content. Of a CDATA section it takes the opening alone. */
  markup(): boolean {
    if (this.take('&')) return this.reference();
    if (this.take('<?')) return this.#instruction() !== undefined;
    if (this.take('<!-')) return this.#comment();
    if (this.take('<![')) return this.#sectionOpening();
    if (this.take('<!')) return false;
    if (!this.take('</')) return this.take('<') && this.#startTag();
    return this.name() && this.#takeAfterSpace('>');
  }

  /** In the prolog, which includes the DTD, or after the root. Of an element it takes nothing. */
  outerToken(): OuterToken | undefined {
    const start = this.at;
    if (this.space()) return 'space';
    if (this.take('<?')) return this.#instruction();
    if (this.take('<!-')) return this.#comment() ? 'misc' : undefined;
    if (this.take(/<!\[|[[(|,>]|\)[?*+]|\]\]>/y)) return 'other';
    if (this.take('<!')) return this.#keyword() ? 'other' : undefined;
    if (this.take(/<(?=[A-Za-z_:\x80-\uffff])/y)) return 'element';
    if (this.take('<')) return undefined;
    if (this.take(']')) return this.#before(/[^]/, 'other');
    if (this.take(')')) return this.#before(/[ \t\n>,|)]/, 'other');
    if (this.take('#')) return this.name() ? this.#before(/[ \t\n)>%|]/, 'other') : undefined;
    if (this.take(/%(?=[ \t\n%])/y)) return 'other';
    if (this.take('%')) return this.name() && this.take(';') ? 'parameter' : undefined;
    if (this.take(/["']/y))
      return this.#through(this.text.charAt(start))
        ? this.#before(/[ \t\n>%[]/, 'literal')
        : undefined;
    if (this.name() && this.take(/[?*+]/y)) return 'other';
    this.#nameParts();
    return this.at > start ? this.#before(/[ \t\n>),|[%]/, 'other') : undefined;
  }

  /** `token`, if one of `followers` comes next. */
  #before(followers: RegExp, token: OuterToken): OuterToken | undefined {
    if (this.isAtEnd) return 'open';
    return followers.test(this.text.charAt(this.at)) ? token : undefined;
  }

  #takeAfterSpace(wanted: string | RegExp): boolean {
    this.space();
    return this.take(wanted);
  }

  #through(closer: string): boolean {
    const found = this.text.indexOf(closer, this.at);
    this.at = found < 0 ? this.text.length : found + closer.length;
    return found >= 0;
  }

  #letter(isFirst: boolean): boolean {
    const code = this.text.charCodeAt(this.at);
    const fits = code >= 0x80 && isInName(code, isFirst);
    if (fits) this.at++;
    return fits;
  }

  #nameParts(): void {
    while (this.take(NAME_PART) || this.#letter(false));
  }

  #keyword(): boolean {
    if (!this.take(/[A-Za-z_:]+/y) || this.take(/%$/y)) return false;
    return this.take(/(?=[ \t\n]|%[^ \t\n%])/y);
  }

  #comment(): boolean {
    return this.take('-') && this.#through('--') && this.take('>');
  }

  #instruction(): 'misc' | 'declaration' | undefined {
    const start = this.at;
    if (!this.name()) return undefined;
    const target = this.text.slice(start, this.at);
    if (target !== 'xml' && target.toLowerCase() === 'xml') return undefined;
    const isWhole = this.space() ? this.#through('?>') : this.take('?') && this.take('>');
    return !isWhole ? undefined : target === 'xml' ? 'declaration' : 'misc';
  }

  /** Expat waits for all six characters before it compares any. */
  #sectionOpening(): boolean {
    const keyword = 'CDATA[';
    if (this.text.length - this.at < keyword.length) this.at = this.text.length;
    for (const character of keyword) if (!this.take(character)) return false;
    return true;
  }

  #startTag(): boolean {
    if (!this.name()) return false;
    for (;;) {
      const isSpaced = this.space();
      if (this.take('/')) return this.take('>');
      if (this.take('>')) return true;
      if (!isSpaced || !this.#attribute()) return false;
    }
  }

  #attribute(): boolean {
    const nameAt = this.at;
    if (!this.name()) return false;
    const name = this.text.slice(nameAt, this.at);
    if (!this.#takeAfterSpace('=') || !this.#takeAfterSpace(/["']/y)) return false;
    const valueAt = this.at;
    const quote = this.text.charAt(valueAt - 1);
    for (;;) {
      this.take(quote === '"' ? /[^<&"]+/y : /[^<&']+/y);
      if (!this.take('&')) break;
      if (!this.reference()) return false;
    }
    this.attributes.push({ name, nameAt, valueAt, valueEnd: this.at });
    return this.take(quote);
  }
}
