// One document, from its first byte to its end or its error, as a routine that can pause anywhere.
import { Tokens, type Fault } from '../../engine/stream/tokens.js';
import { readDeclaration } from './declaration.js';
import { diagnose, type Phase } from './diagnose.js';
import { builtIn, sniff, type Encoding } from './encodings.js';
import { ERRORS, type Failure } from './errors.js';
import { Scanner } from './scanner.js';
import type { Rest } from './source.js';
import { SECTION_OPENING, Teller, type Emit, type Pausing } from './teller.js';

/** What the parser reads first, to be in the state that the input so far has led to. */
const PREAMBLES = {
  plain: Buffer.from('<?xml version="1.0"?>'),
  standalone: Buffer.from('<?xml version="1.0" standalone="yes"?>'),
  afterRoot: Buffer.from('<root/>'),
};

/** An unfinished token that is longer is examined only each time it has doubled, to take linear time. */
const SHORT_TOKEN = 1024;

/** What Expat would have told of text before it came to a fault. */
function textBeforeFault(text: string): string {
  const [literal = ''] = text.split(/[<&]/, 1);
  const closer = literal.indexOf(']]>');
  return closer < 0 ? literal : literal.slice(0, literal.lastIndexOf('\n', closer) + 1);
}

export class Reading {
  readonly teller: Teller;
  /** Whether the encoding has been settled far enough to count bytes. */
  hasBegun = false;
  #isFinal = false;
  #tokens: Tokens | undefined;
  /** The offset in the source at which the offsets of `#tokens` start. */
  #origin = 0;
  #hasRoot = false;
  #examined = { offset: 0, length: 0 };

  /** `askFor` gets the program to describe an encoding that is not built in. */
  constructor(
    emit: Emit,
    private readonly askFor: (name: string) => Encoding | undefined,
  ) {
    this.teller = new Teller(emit);
  }

  write(bytes: Uint8Array, isFinal: boolean): void {
    this.teller.source.append(bytes);
    this.#isFinal = isFinal;
  }

  /** Returns the error, if there is one. `override` is the encoding that the program has set. */
  *read(override: string | undefined): Pausing<string | undefined> {
    try {
      const start = yield* this.#readStart(override);
      const failure = 'error' in start ? start : yield* this.#readTokens(start.preamble);
      if (failure) this.teller.pass(this.teller.source.rest().text.slice(0, failure.at));
      return failure?.error;
    } finally {
      this.#free();
    }
  }

  /** No event follows, even if a handler is calling. */
  abandon(): void {
    this.teller.isSuspended = true;
    this.teller.emit = () => undefined;
    this.#free();
  }

  #free(): void {
    this.#tokens?.dispose();
    this.#tokens = undefined;
  }

  #phase(): Phase {
    if (this.teller.sectionTold !== undefined) return 'section';
    return this.#tokens?.open.length ? 'content' : this.#hasRoot ? 'epilog' : 'prolog';
  }

  /** Whether it is time for another look at what is held. */
  #isDue(): boolean {
    const { offset, heldLength: length } = this.teller.source;
    const isFamiliar = offset === this.#examined.offset && length < 2 * this.#examined.length;
    if (length > SHORT_TOKEN && isFamiliar && !this.#isFinal) return false;
    this.#examined = { offset, length };
    return true;
  }

  /** Pauses until there is more to look at, and takes it. */
  *#awaitMore(): Pausing {
    while (!this.teller.source.hasMore && !this.#isFinal) {
      do yield;
      while (!this.#isDue());
    }
    this.teller.source.take();
  }

  /** Passes a byte-order mark and an XML declaration, and settles the encoding. */
  *#readStart(override: string | undefined): Pausing<{ preamble: Buffer } | Failure> {
    const { teller } = this;
    const { source } = teller;
    const named = override ?? 'utf-8';
    const assumed = builtIn(named) ?? this.askFor(named);
    if (!assumed) return { error: ERRORS.unknownEncoding, at: 0 };
    let encoding;
    while (!(encoding = sniff(source.held, assumed))) {
      this.hasBegun = source.heldLength > 0;
      if (this.#isFinal)
        return { error: this.hasBegun ? ERRORS.unclosedToken : ERRORS.noElement, at: 0 };
      yield;
    }
    this.hasBegun = true;
    source.decodeAs(encoding);
    if (source.held.toString('utf8', 0, 3) === '\ufeff') teller.pass('\ufeff');
    const text = yield* this.#awaitDeclaration();
    if (text === undefined) return { preamble: PREAMBLES.plain };
    const declaration = readDeclaration(text);
    if ('error' in declaration) return declaration;
    const { version, encoding: label, encodingAt: at, standalone } = declaration;
    teller.emit('xmlDecl', version, label ?? null, standalone !== 'no');
    let declared: Encoding | undefined;
    if (label !== undefined && override === undefined) {
      const isWide = encoding.width === 2;
      declared = isWide && /^utf-16$/i.test(label) ? encoding : builtIn(label);
      if (declared && (isWide || declared.width === 2) && declared.name !== encoding.name)
        return { error: ERRORS.wrongEncoding, at };
      declared ??= this.askFor(label);
      if (!declared || isWide !== (declared.width === 2))
        return { error: ERRORS.unknownEncoding, at };
    }
    teller.pass(text);
    if (declared?.width === 1) teller.source.decodeAs(declared);
    return { preamble: standalone === 'yes' ? PREAMBLES.standalone : PREAMBLES.plain };
  }

  /** The declaration's text, if the input starts with one. The parser finds what else may be wrong. */
  *#awaitDeclaration(): Pausing<string | undefined> {
    const { source } = this.teller;
    for (; ; yield) {
      const { held } = source;
      if (!'<?xml'.startsWith(held.toString('latin1', 0, '<?xml'.length))) return undefined;
      const closer = held.indexOf('?>');
      if (closer < 0 && !this.#isDue()) continue;
      source.retake(closer < 0 ? held.length : closer + '?>'.length);
      const { text, ending } = source.rest();
      const scanner = new Scanner(text);
      const token = scanner.outerToken();
      if (token === 'declaration') return text.slice(0, scanner.at);
      if (token || !scanner.isAtEnd || ending === 'bad' || this.#isFinal) return undefined;
    }
  }

  *#readTokens(preamble: Buffer): Pausing<Failure | undefined> {
    const { teller } = this;
    const { source } = teller;
    source.retake(0);
    for (let isDoomed = false; ;) {
      if (teller.isSuspended) yield;
      if (!source.hasMore && !this.#isFinal && !isDoomed) {
        const rest = yield* this.#lookAhead();
        const failure = rest && this.#diagnose(rest, undefined);
        // Only the parser can tell what comes before the failure in a DOCTYPE.
        if (failure && this.#phase() !== 'prolog') return failure;
        isDoomed = failure !== undefined;
        if (!isDoomed) yield* this.#rest();
        continue;
      }
      if (!this.#tokens) {
        this.#tokens = new Tokens(this.#hasRoot ? PREAMBLES.afterRoot : preamble);
        this.#origin = teller.source.offset;
        source.retake(0);
      }
      const bytes = source.take();
      const isLast = isDoomed || (this.#isFinal && !source.hasMore);
      this.#tokens.push(bytes, isLast);
      const fault = yield* this.#tellTokens();
      if (fault) return yield* this.#explain(fault);
      if (isLast) return undefined;
    }
  }

  *#tellTokens(): Pausing<Fault | undefined> {
    const { teller } = this;
    for (let tokens; (tokens = this.#tokens);) {
      const token = tokens.next();
      teller.moveTo(this.#origin + tokens.offset);
      if (teller.isSuspended && !(token?.kind === 'end' && token.isOfEmptyTag)) yield;
      if (!token || token.kind === 'fault') return token;
      this.#hasRoot ||= token.kind === 'start';
      if (token.kind === 'text') yield* teller.tellText(token.text, tokens.isReferred);
      else if (token.kind === 'cdata') yield* teller.tellSection(token.text, tokens.isReferred);
      else teller.tell(token);
    }
    return undefined;
  }

  /** Waits for input. Most programs never say that theirs has ended, so the parser is freed early. */
  *#rest(): Pausing {
    const { source } = this.teller;
    source.trim();
    if (this.#phase() === 'epilog' && source.heldLength === 0) this.#free();
    if (!source.hasMore && !this.#isFinal) yield;
  }

  /** What the parser is waiting to see the end of, if it is worth a look. */
  *#lookAhead(): Pausing<Rest | undefined> {
    const isWorth =
      this.teller.source.heldLength > 0 && (this.#phase() === 'section' || this.#isDue());
    return isWorth ? yield* this.#tellUnparsed(false) : undefined;
  }

  /**
   * Tells the text that the parser has held back: that of an unfinished CDATA section, and that
   * before a fault. Returns what is left.
   */
  *#tellUnparsed(hasFailed: boolean): Pausing<Rest> {
    const { teller } = this;
    const rest = teller.source.rest();
    const phase = this.#phase();
    const isBad = rest.ending === 'bad';
    if (phase === 'section' || (phase === 'content' && rest.text.startsWith(SECTION_OPENING))) {
      const text = phase === 'section' ? rest.text : rest.text.slice(SECTION_OPENING.length);
      yield* teller.tellInSection(isBad ? text : text.replace(/\]\]?$/, ''), false);
    } else if (phase === 'content' && (hasFailed || isBad)) {
      yield* teller.tellText(textBeforeFault(rest.text), false);
    } else {
      return rest;
    }
    if (teller.isSuspended) yield;
    return teller.source.rest();
  }

  /** The parser may refuse a token before Expat would have made up its mind about it. */
  *#explain(found: Fault): Pausing<Failure> {
    for (; ; yield* this.#awaitMore()) {
      const rest = yield* this.#tellUnparsed(true);
      const { source } = this.teller;
      const size = Math.max(0, this.#origin + found.offset - source.offset);
      const fault = { ...found, offset: Buffer.from(rest.text).toString('utf8', 0, size).length };
      const failure = this.#diagnose(rest, fault);
      if (failure) return failure;
    }
  }

  #diagnose({ text, ending }: Rest, fault: Fault | undefined): Failure | undefined {
    const isFinal = this.#isFinal && !this.teller.source.hasMore;
    return diagnose({ text, ending, phase: this.#phase(), isFinal, fault });
  }
}
