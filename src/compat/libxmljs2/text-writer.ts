import { encodingName } from '../../encoding/names.js';
import { VALUE_ESCAPES, withHexReferences } from '../../engine/compat/markup.js';
import { restrictionTo } from '../shared/encodings.js';
import { listMethods } from '../shared/methods.js';
import { asText, escapeText } from '../shared/text.js';

/** `tag` is a start tag that is still open, and `attribute` an open value within one. */
type State = 'tag' | 'attribute' | 'content' | 'cdata' | 'comment';

interface Open {
  state: State;
  readonly name: string;
}

/** libxml2 passes its output on, and counts it, in pieces of at least this many bytes. */
const PIECE = 4000;

const textOrNone = (value: unknown): string | undefined =>
  value === undefined ? undefined : asText(value);

const qualified = (prefix: string | undefined, name: string): string =>
  prefix === undefined ? name : `${prefix}:${name}`;

/**
 * Writes XML piece by piece. Each call returns the bytes that it has passed on to the output, which
 * is mostly 0, and throws where it is out of place.
 */
export class TextWriter {
  readonly #open: Open[] = [];
  /** The declarations that the open tag still needs, by the attribute's name. */
  readonly #declarations = new Map<string, string>();
  #output = '';
  #pendingBytes = 0;
  #restrict: ((text: string) => string) | undefined;

  get #state(): State | undefined {
    return this.#open.at(-1)?.state;
  }

  #enter(state: State): void {
    (this.#open.at(-1) as Open).state = state;
  }

  #flush(): number {
    const bytes = this.#pendingBytes;
    this.#pendingBytes = 0;
    return bytes;
  }

  #write(text: string): number {
    const written = this.#restrict?.(text) ?? text;
    this.#output += written;
    this.#pendingBytes += Buffer.byteLength(written);
    return this.#pendingBytes < PIECE ? 0 : this.#flush();
  }

  #escapeValue(text: string): string {
    const escaped = text.replace(/[<>&"\r\n\t]/g, (mark) => VALUE_ESCAPES[mark as '<']);
    return this.#restrict ? escaped : withHexReferences(escaped);
  }

  /** What ends the start tag, if one is open. */
  #closeTag(end = '>'): string {
    const state = this.#state;
    if (state !== 'tag' && state !== 'attribute') return '';
    const declarations = [...this.#declarations]
      .reverse()
      .map(([name, uri]) => ` ${name}="${this.#escapeValue(uri)}"`);
    this.#declarations.clear();
    this.#enter('content');
    return (state === 'attribute' ? '"' : '') + declarations.join('') + end;
  }

  #start(state: State, markup: string, name = ''): number {
    const before = this.#closeTag();
    this.#open.push({ state, name });
    return this.#write(before + markup);
  }

  #end(state: State, markup: string, what: string): number {
    if (this.#state !== state) throw new Error(`Failed to end ${what}`);
    this.#open.pop();
    return this.#write(markup);
  }

  startDocument(version?: string, encoding?: string, standalone?: boolean | string): number {
    const label = textOrNone(encoding);
    const restrict = label === undefined ? undefined : restrictionTo(label);
    if (this.#state || (label !== undefined && !restrict))
      throw new Error('Failed to start document');
    this.#restrict = restrict;
    const name = label && (/^ascii$/i.test(label) ? label : (encodingName(label) ?? label));
    const alone = typeof standalone === 'boolean' ? (standalone ? 'yes' : 'no') : standalone;
    return this.#write(
      `<?xml version="${textOrNone(version) ?? '1.0'}"` +
        (name ? ` encoding="${name.toUpperCase()}"` : '') +
        (typeof alone === 'string' ? ` standalone="${alone}"?>\n` : '?>\n'),
    );
  }

  /** Ends whatever is open. */
  endDocument(): number {
    let bytes = 0;
    for (let state; (state = this.#state);) {
      if (state === 'cdata') bytes += this.endCdata();
      else bytes += state === 'comment' ? this.endComment() : this.endElement();
    }
    return bytes + this.#write('\n') + this.#flush();
  }

  /** With a `namespaceUri` it declares the prefix. Only `undefined` stands for none. */
  startElementNS(prefix: string | undefined, name: string, namespaceUri?: string): number {
    const localName = textOrNone(name);
    if (!localName) throw new Error('Failed to start element');
    const tag = qualified(textOrNone(prefix), localName);
    const bytes = this.#start('tag', `<${tag}`, tag);
    if (namespaceUri !== undefined) this.#declare(prefix, namespaceUri);
    return bytes;
  }

  /** False if the open tag binds the prefix otherwise. */
  #declare(prefix: unknown, uri: unknown): boolean {
    const name = prefix === undefined ? 'xmlns' : `xmlns:${asText(prefix)}`;
    if (!this.#declarations.has(name)) this.#declarations.set(name, asText(uri));
    return this.#declarations.get(name) === asText(uri);
  }

  endElement(): number {
    const end = this.#closeTag('/>') || `</${this.#open.at(-1)?.name ?? ''}>`;
    return this.#end('content', end, 'element');
  }

  /** As {@link startElementNS}. The value follows by {@link writeString}. */
  startAttributeNS(prefix: string | undefined, name: string, namespaceUri?: string): number {
    const state = this.#state;
    const localName = textOrNone(name);
    const isInTag = state === 'tag' || state === 'attribute';
    if (
      !localName ||
      !isInTag ||
      (namespaceUri !== undefined && !this.#declare(prefix, namespaceUri))
    )
      throw new Error('Failed to start attribute');
    this.#enter('attribute');
    return this.#write(
      `${state === 'tag' ? '' : '"'} ${qualified(textOrNone(prefix), localName)}="`,
    );
  }

  endAttribute(): number {
    if (this.#state !== 'attribute') throw new Error('Failed to end attribute');
    this.#enter('tag');
    return this.#write('"');
  }

  startCdata(): number {
    if (this.#state === 'cdata' || this.#state === 'comment')
      throw new Error('Failed to start CDATA section');
    return this.#start('cdata', '<![CDATA[');
  }

  endCdata(): number {
    return this.#end('cdata', ']]>', 'CDATA section');
  }

  startComment(): number {
    const state = this.#state;
    if (state && state !== 'tag' && state !== 'content')
      throw new Error('Failed to start Comment section');
    return this.#start('comment', '<!--');
  }

  endComment(): number {
    return this.#end('comment', '-->', 'Comment section');
  }

  /** It is escaped in an element or an attribute, and nowhere else. */
  writeString(content: string): number {
    const text = asText(content).toWellFormed();
    const state = this.#state;
    if (state === 'attribute') return this.#write(this.#escapeValue(text));
    const isInElement = state === 'tag' || state === 'content';
    return this.#write(isInElement ? this.#closeTag() + escapeText(text) : text);
  }

  /** What has been written since the last {@link clear}. */
  toString(): string {
    this.#flush();
    return this.#output;
  }

  clear(): void {
    this.#flush();
    this.#output = '';
  }

  /** {@link toString}, and then {@link clear} unless the argument is false. */
  outputMemory(clear?: boolean): string;
  outputMemory(...given: unknown[]): string {
    const output = this.toString();
    if (given.length === 0 || given[0]) this.clear();
    return output;
  }
}

listMethods(TextWriter);
