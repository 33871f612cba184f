/*
 * IDs and references, which are those values of attributes that match ID, IDREF or IDREFS.
 *
 * The pattern that matched decides, not the attribute's name, so a schema may give one name several
 * types. Where a value matches in more than one way, only what holds in all of them is demanded.
 */
import { collapse, tokensOf, type ValueContext } from '../../datatypes/index.js';
import type { Element, Name, Reading } from '../../grammar/events.js';
import { IdTable } from '../../grammar/mistakes/index.js';
import { DOCUMENT } from '../codes.js';
import type { Automaton } from './automaton.js';
import type { Pattern } from './patterns.js';

interface Occurrence {
  readonly element: Element;
  readonly name: Name;
}

export class Ids {
  readonly table: IdTable;

  constructor(
    private readonly automaton: Automaton,
    reading: Reading,
    private readonly context: ValueContext,
  ) {
    const codes = { repeated: DOCUMENT.repeatedId, dangling: DOCUMENT.danglingId };
    this.table = new IdTable(reading, codes);
  }

  /** `attributes` is the choice of the patterns that the attribute has matched. */
  enter(attributes: Pattern, value: string, element: Element, name: Name): void {
    const { patterns, schema } = this.automaton;
    // An xml:id is an ID by its own specification, whatever type the schema gives it.
    if (name.qualified === 'xml:id' && !schema.withIds.has(attributes)) this.allow(value);
    let content = attributes.first;
    if (attributes.kind === 'choice') {
      if (!attributes.items.some((each) => schema.withIds.has(each))) return;
      content = patterns.choice(attributes.items.map(({ first }) => first));
    } else if (!schema.withIds.has(attributes)) return;
    const leaves = content.kind === 'data' ? [content] : this.#matching(content, value);
    this.#enterText(leaves, value, { element, name }, true);
  }

  /** Lets references to the value pass. */
  allow(value: string): void {
    if (this.automaton.schema.hasReferences) this.table.allow(collapse(value));
  }

  #matching(state: Pattern, value: string): readonly Pattern[] {
    const { text } = this.automaton;
    return text.matching(text.step(state), value, this.context).members;
  }

  #enterText(leaves: readonly Pattern[], value: string, at: Occurrence, isSure: boolean): void {
    const [first] = leaves;
    const type = first?.types[0]?.builtIn;
    const isAgreed = isSure && leaves.every(({ types }) => types[0]?.builtIn === type);
    if (isAgreed && type === 'ID') this.table.declare(collapse(value), at.element, at.name);
    else if (isAgreed && type?.startsWith('IDREF'))
      for (const id of tokensOf(value)) this.table.refer(id, at.element, at.name);
    else
      for (const leaf of leaves) {
        if (leaf.types[0]?.builtIn === 'ID') this.allow(value);
        if (leaf.kind === 'list') this.#enterList(leaf, value, at, leaves.length === 1);
      }
  }

  #enterList(list: Pattern, value: string, at: Occurrence, isSure: boolean): void {
    let state = list.first;
    for (const token of tokensOf(value)) {
      this.#enterText(this.#matching(state, token), token, at, isSure);
      state = this.automaton.text.after(state, token, this.context);
    }
  }
}
