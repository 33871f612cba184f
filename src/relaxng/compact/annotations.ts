// Annotations mean nothing to RELAX NG, but they are checked, and their elements are kept for the
// sake of embedded Schematron.
import type { AllLimits } from '../../base/limits.js';
import { splitName } from '../../base/names.js';
import { RELAXNG_NAMESPACE } from '../../base/namespaces.js';
import type { Name } from '../../grammar/events.js';
import type { PlainAttribute } from '../../grammar/plain-xml.js';
import { keyOfName } from '../name-class.js';
import { checkNesting } from '../nesting.js';
import { XMLNS_URI } from '../read/names.js';
import type { Declarations } from './declarations.js';
import { nameOf, type Draft } from './draft.js';
import { SyntaxFault, type Tokens } from './tokens.js';

export class Annotations {
  /** The outermost, in the order of the file. */
  readonly elements: Draft[] = [];
  /** How many elements and "##" comments have been read. */
  count = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly declarations: Declarations,
    private readonly limits: AllLimits,
  ) {}

  /** Reads what may come before a pattern, a name, a parameter or a definition. */
  leading(): void {
    const { tokens } = this;
    for (; tokens.peek().kind === 'documentation'; this.count++) tokens.next();
    if (!tokens.take('[')) return;
    this.#attributes(true);
    while (!tokens.take(']')) this.element();
  }

  following(): void {
    while (this.tokens.take('>>')) this.element();
  }

  element(): void {
    const element = this.#element(0);
    if (element.name.namespace === RELAXNG_NAMESPACE)
      throw new SyntaxFault('An annotation cannot be in the namespace of RELAX NG', element.at);
    this.elements.push(element);
    this.count++;
  }

  #name(): Name {
    const { tokens } = this;
    const { kind, text, at } = tokens.peek();
    if (kind !== 'prefixed') return nameOf(tokens.word(), '');
    tokens.next();
    const namespace = this.declarations.namespace(splitName(text)[0] ?? '', at);
    if (namespace !== undefined) return nameOf(text, namespace);
    throw new SyntaxFault(`The annotation "${text}" cannot be in an inherited namespace`, at);
  }

  /** `areForeign`: they annotate an element of RELAX NG. */
  #attributes(areForeign: boolean): PlainAttribute[] {
    const { tokens } = this;
    const attributes = new Map<string, PlainAttribute>();
    while (tokens.sees('=', 1)) {
      const { at } = tokens.peek();
      const name = this.#name();
      const refuse = (fault: string): never => {
        throw new SyntaxFault(`The annotation "${name.qualified}" ${fault}`, at);
      };
      if (areForeign && (name.namespace === '' || name.namespace === RELAXNG_NAMESPACE))
        refuse('needs a namespace, other than that of RELAX NG');
      if (name.qualified === 'xmlns' || name.namespace.replace(/\/$/, '') === XMLNS_URI)
        refuse('cannot declare a namespace');
      if (attributes.has(keyOfName(name))) refuse('is given twice');
      tokens.next();
      attributes.set(keyOfName(name), { name, value: tokens.literal() });
    }
    return [...attributes.values()];
  }

  #element(depth: number): Draft {
    const { tokens } = this;
    checkNesting(depth, this.limits);
    const { at } = tokens.peek();
    const name = this.#name();
    tokens.expect('[');
    const attributes = this.#attributes(false);
    const content: Draft['content'] = [];
    while (!tokens.take(']')) {
      const next = tokens.peek().kind === 'literal' ? tokens.literal() : this.#element(depth + 1);
      const last = content.at(-1);
      if (typeof last === 'string' && typeof next === 'string') content.splice(-1, 1, last + next);
      else content.push(next);
    }
    return { name, at, attributes, content };
  }
}
