// The definitions of one grammar, and the references to them.
import type { Place } from '../../base/diagnostic.js';
import { quote } from '../../base/names.js';
import type { Compilation } from '../../grammar/compilation.js';
import { didYouMean, either, nearest } from '../../grammar/mistakes/index.js';
import { SCHEMA } from '../codes.js';
import { describePlace, type Definition, type Node } from '../syntax.js';

/** How many undefined names get a suggestion, which takes a look at every definition. */
const MOST_SUGGESTIONS = 20;

export const describeDefinition = (name: string | undefined): string =>
  name === undefined ? 'The start' : quote(name);

export class Grammar {
  /** The start has no name. */
  readonly #definitions = new Map<string | undefined, Definition>();
  /** The first to each definition. */
  readonly #references = new Map<Definition, Place>();

  constructor(
    readonly parent: Grammar | undefined,
    private readonly compilation: Compilation,
  ) {}

  #definition(name: string | undefined): Definition {
    let definition = this.#definitions.get(name);
    if (!definition) this.#definitions.set(name, (definition = { name, parts: [] }));
    return definition;
  }

  refer(name: string | undefined, at: Place): Node {
    const definition = this.#definition(name);
    if (!this.#references.has(definition)) this.#references.set(definition, at);
    return { kind: 'ref', definition, at };
  }

  define(name: string | undefined, combine: Definition['combine'], part: Node, at: Place): void {
    const definition = this.#definition(name);
    const { plainAt } = definition;
    definition.parts.push(part);
    if (!combine) {
      definition.plainAt ??= at;
      if (!plainAt) return;
      const message = `${describeDefinition(name)} is defined already, on ${describePlace(plainAt, at)}. To add to it, combine by "choice" (|=) or "interleave" (&=)`;
      this.compilation.error(SCHEMA.needsCombine, message, at);
    } else if ((definition.combine ??= combine) !== combine) {
      const code = SCHEMA[name === undefined ? 'startCombinesBothWays' : 'defineCombinesBothWays'];
      const message = `${describeDefinition(name)} is combined both by choice and by interleave`;
      this.compilation.error(code, message, at);
    }
  }

  /** Reports the references that nothing has defined. */
  check(): void {
    const defined = [...this.#definitions.values()].filter(({ parts }) => parts.length > 0);
    let suggestions = MOST_SUGGESTIONS;
    for (const [{ name, parts }, at] of this.#references) {
      if (parts.length > 0) continue;
      if (name === undefined) {
        this.compilation.error(SCHEMA.noStart, 'The grammar has no "start"', at);
        continue;
      }
      const near = suggestions-- > 0 ? nearest(name, defined, (each) => each.name ?? '') : [];
      const hint = didYouMean(either(near.map((each) => each.name ?? '')));
      this.compilation.error(SCHEMA.refUndefined, `${quote(name)} is not defined${hint}`, at);
    }
  }
}
