// Translates the compact syntax to the XML syntax, with the lines and columns of the source.
import type { Place } from '../../base/diagnostic.js';
import type { AllLimits } from '../../base/limits.js';
import { splitName } from '../../base/names.js';
import type { Compilation } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SCHEMA } from '../codes.js';
import { checkNesting } from '../nesting.js';
import { Annotations } from './annotations.js';
import { Declarations } from './declarations.js';
import { draft, toElement, withOwnNamespace, type Draft } from './draft.js';
import { SyntaxFault, Tokens } from './tokens.js';

const OPERATORS = { ',': 'group', '|': 'choice', '&': 'interleave' };
const REPEATS = { '?': 'optional', '*': 'zeroOrMore', '+': 'oneOrMore' };
const ASSIGNMENTS = { '=': undefined, '|=': 'choice', '&=': 'interleave' };

class Parser {
  readonly #declarations: Declarations;
  readonly #annotations: Annotations;
  /** The patterns that have ">>" after them. */
  readonly #followed = new Set<Draft>();
  #depth = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly limits: AllLimits,
  ) {
    this.#declarations = new Declarations(tokens);
    this.#annotations = new Annotations(tokens, this.#declarations, limits);
  }

  file(): PlainElement {
    const { tokens } = this;
    const { at } = tokens.peek();
    const root = this.#beginsGrammar() ? draft('grammar', at, {}, this.#parts()) : this.#pattern();
    if (tokens.peek().kind !== 'end') tokens.fail('the end of the file');
    const { elements, count } = this.#annotations;
    // In the XML syntax these would stand beside the root.
    if (this.#followed.has(root) || (root.name.localName === 'value' && count > 0))
      throw new SyntaxFault('The outermost pattern cannot have annotations beside it', at);
    const content = [...root.content, ...elements];
    return toElement({ ...root, content }, this.#declarations.inScope);
  }

  /** The key of `signs` that comes, if any does. */
  #seen<Sign extends string>(signs: Readonly<Record<Sign, unknown>>, ahead = 0): Sign | undefined {
    const { kind, text } = this.tokens.peek(ahead);
    return kind === 'sign' && Object.hasOwn(signs, text) ? (text as Sign) : undefined;
  }

  #beginsGrammar(): boolean {
    const { tokens } = this;
    const { index } = tokens;
    new Annotations(tokens, this.#declarations, this.limits).leading();
    const isGrammar =
      tokens.peek().kind === 'end' ||
      tokens.sees('div') ||
      tokens.sees('include') ||
      this.#seen(ASSIGNMENTS, 1) !== undefined ||
      this.#beginsAnnotation();
    tokens.index = index;
    return isGrammar;
  }

  #beginsAnnotation(): boolean {
    const { kind } = this.tokens.peek();
    return (kind === 'identifier' || kind === 'prefixed') && this.tokens.sees('[', 1);
  }

  #between<Inner>(open: string, close: string, read: () => Inner): Inner {
    const { tokens } = this;
    const { line } = tokens.peek().at;
    tokens.expect(open);
    checkNesting(++this.#depth, this.limits);
    const inner = read();
    this.#depth--;
    if (!tokens.take(close))
      tokens.fail(
        `an operator such as ",", or the "${close}" for the "${open}" on line ${line ?? 1}`,
      );
    return inner;
  }

  #parts(isInInclude = false): Draft[] {
    const { tokens } = this;
    const parts: Draft[] = [];
    while (tokens.peek().kind !== 'end' && !tokens.sees('}')) {
      if (this.#beginsAnnotation()) this.#annotations.element();
      else parts.push(this.#part(isInInclude));
    }
    return parts;
  }

  #part(isInInclude: boolean): Draft {
    const { tokens } = this;
    this.#annotations.leading();
    const { kind, text: name, at } = tokens.peek();
    const body = (isInclude: boolean): Draft[] =>
      this.#between('{', '}', () => this.#parts(isInclude));
    if (!this.#seen(ASSIGNMENTS, 1)) {
      if (tokens.take('div')) return draft('div', at, {}, body(isInInclude));
      if (!isInInclude && tokens.take('include'))
        return { ...this.#reference('include', at), content: tokens.sees('{') ? body(true) : [] };
    }
    const isStart = tokens.sees('start');
    if (!isStart && kind !== 'identifier') tokens.fail('a definition');
    tokens.next();
    const combine = ASSIGNMENTS[this.#seen(ASSIGNMENTS) ?? tokens.fail(`"=" after "${name}"`)];
    tokens.next();
    return isStart
      ? draft('start', at, { combine }, [this.#pattern()])
      : draft('define', at, { name, combine }, [this.#pattern()]);
  }

  #reference(kind: 'include' | 'externalRef', at: Place): Draft {
    const { tokens } = this;
    const reference = draft(kind, at, { href: tokens.literal() });
    const inherits = tokens.take('inherit');
    if (inherits) tokens.expect('=');
    const prefix = inherits ? tokens.word() : '';
    return withOwnNamespace(reference, this.#declarations.namespace(prefix, at));
  }

  #follow(pattern: Draft): Draft {
    if (this.tokens.sees('>>')) this.#followed.add(pattern);
    this.#annotations.following();
    return pattern;
  }

  #pattern(): Draft {
    const { tokens } = this;
    const items: Draft[] = [];
    const { at } = tokens.peek();
    let operator: keyof typeof OPERATORS | undefined;
    do {
      let item = this.#primary();
      if (item.name.localName === 'data' && !tokens.sees(')', -1) && tokens.sees('-'))
        return this.#except(item, items.length > 0);
      this.#follow(item);
      const repeat = this.#seen(REPEATS);
      if (repeat && tokens.take(repeat))
        item = this.#follow(draft(REPEATS[repeat], item.at, {}, [item]));
      items.push(item);
      operator ??= this.#seen(OPERATORS);
    } while (operator && tokens.take(operator));
    if (!operator) return items[0] as Draft;
    const other = this.#seen(OPERATORS);
    if (other) this.#needParentheses(operator, other);
    return draft(OPERATORS[operator], at, {}, items);
  }

  #needParentheses(first: string, second: string): never {
    const message = `"${first}" and "${second}" cannot be mixed without parentheses`;
    throw new SyntaxFault(message, this.tokens.peek().at);
  }

  #except(data: Draft, isOperand: boolean): Draft {
    const { tokens } = this;
    if (isOperand)
      throw new SyntaxFault('A datatype with "-" needs parentheses here', tokens.peek().at);
    data.content.push(draft('except', tokens.next().at, {}, [this.#primary()]));
    this.#follow(data);
    const other = this.#seen(OPERATORS) ?? this.#seen(REPEATS);
    return other ? this.#needParentheses('-', other) : data;
  }

  #primary(): Draft {
    const { tokens } = this;
    this.#annotations.leading();
    if (tokens.sees('(')) return this.#between('(', ')', () => this.#pattern());
    const { kind, text, at } = tokens.peek();
    if (kind === 'literal') return draft('value', at, {}, [tokens.literal()]);
    if (kind === 'identifier') return draft('ref', at, { name: tokens.next().text });
    if (kind === 'prefixed' || tokens.sees('string') || tokens.sees('token')) return this.#data();
    const inner = (): Draft => this.#between('{', '}', () => this.#pattern());
    if (tokens.take('element') || tokens.take('attribute'))
      return draft(text, at, {}, [this.#nameClass(text === 'element'), inner()]);
    if (tokens.take('list') || tokens.take('mixed')) return draft(text, at, {}, [inner()]);
    if (tokens.take('empty') || tokens.take('text') || tokens.take('notAllowed'))
      return draft(text, at);
    if (tokens.take('external')) return this.#reference('externalRef', at);
    if (tokens.take('grammar'))
      return draft(
        text,
        at,
        {},
        this.#between('{', '}', () => this.#parts()),
      );
    if (!tokens.take('parent')) tokens.fail('a pattern');
    if (tokens.peek().kind !== 'identifier') tokens.fail('the name of a definition');
    return draft('parentRef', at, { name: tokens.next().text });
  }

  #data(): Draft {
    const { tokens } = this;
    const { text, at } = tokens.next();
    const [prefix, type] = splitName(text);
    const datatypeLibrary = prefix === undefined ? '' : this.#declarations.library(prefix, at);
    if (tokens.peek().kind === 'literal') {
      const ns = this.#declarations.namespace('', at);
      return draft('value', at, { type, datatypeLibrary, ns }, [tokens.literal()]);
    }
    const params: Draft[] = [];
    if (tokens.take('{')) while (!tokens.take('}')) params.push(this.#param());
    return draft('data', at, { type, datatypeLibrary }, params);
  }

  #param(): Draft {
    const { tokens } = this;
    this.#annotations.leading();
    const { at } = tokens.peek();
    const name = tokens.word();
    tokens.expect('=');
    return draft('param', at, { name }, [tokens.literal()]);
  }

  #nameClass(isElement: boolean): Draft {
    const { tokens } = this;
    const first = this.#simpleName(isElement);
    if (
      /^(?:any|ns)Name$/.test(first.name.localName) &&
      !tokens.sees(')', -1) &&
      tokens.take('-')
    ) {
      first.content.push(draft('except', first.at, {}, [this.#simpleName(isElement)]));
      this.#annotations.following();
      return tokens.sees('|') ? this.#needParentheses('-', '|') : first;
    }
    const items = [this.#follow(first)];
    while (tokens.take('|')) items.push(this.#follow(this.#simpleName(isElement)));
    if (items.length === 1) return first;
    return tokens.sees('-')
      ? this.#needParentheses('|', '-')
      : draft('choice', first.at, {}, items);
  }

  #simpleName(isElement: boolean): Draft {
    const { tokens } = this;
    this.#annotations.leading();
    if (tokens.sees('(')) return this.#between('(', ')', () => this.#nameClass(isElement));
    const { kind, at } = tokens.peek();
    const namespace = (prefix: string): string | undefined =>
      this.#declarations.namespace(prefix, at);
    if (tokens.take('*')) return draft('anyName', at);
    if (kind === 'wildcard')
      return withOwnNamespace(draft('nsName', at), namespace(tokens.next().text));
    const [prefix, localName] = splitName(kind === 'prefixed' ? tokens.next().text : tokens.word());
    const ns = prefix === undefined && !isElement ? '' : namespace(prefix ?? '');
    return draft('name', at, { ns }, [localName]);
  }
}

/** `undefined` after a fault, which has then been reported. */
export function parseCompact(
  text: string,
  url: string | undefined,
  compilation: Compilation,
): PlainElement | undefined {
  try {
    return new Parser(new Tokens(text, url), compilation.limits).file();
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    compilation.error(SCHEMA.syntax, error.message, error.at);
    return undefined;
  }
}
