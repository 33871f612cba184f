// Takes each mistake that native/dtd finds to src/grammar/mistakes, and answers how to go on.
import type { Element, Name } from '../../grammar/events.js';
import { IdSuggestions } from '../../grammar/mistakes/ids.js';
import { Mistakes } from '../../grammar/mistakes/mistakes.js';
import { nearest } from '../../grammar/mistakes/near-miss.js';
import { tokenDemand, UNDECLARED_ENTITY, type Demand } from '../../grammar/mistakes/value-words.js';
import * as words from '../../grammar/mistakes/words.js';
import type { Findings } from '../findings.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { Frames, placeAt } from './frames.js';
import { DtdModel, EMPTY, listAt, nameOf } from './model.js';

/** libxml2's xmlAttributeType, from XML_ATTRIBUTE_ID on. */
const TOKEN_TYPES = ['ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS'];

const STRAY: Partial<Record<number, string>> = {
  [C.MISTAKE_TEXT]: 'Text',
  [C.MISTAKE_CDATA]: 'A CDATA section',
  [C.MISTAKE_REFERENCE]: 'A character reference',
};

/** The mistakes of one validator in one document. native/dtd/mistakes.h says what each holds. */
export class DtdMistakes {
  readonly #mistakes: Mistakes;
  readonly #model: DtdModel;
  readonly #frames: Frames;
  readonly #suggestions = new IdSuggestions();
  #ids: string[] | undefined;
  /** The address of the Mistake that is being heard. */
  #at = 0;

  constructor(
    private readonly heap: Heap,
    private readonly validator: number,
    findings: Findings,
  ) {
    const model = (this.#model = new DtdModel(heap, validator));
    this.#mistakes = new Mistakes({
      get names() {
        return model.used;
      },
      namespaces: new Map(),
      report: (code, at, describe) => findings.addWorded(code, at, describe, 'validity'),
    });
    this.#frames = new Frames(heap, validator, this.#model);
  }

  /** Returns whether there is room for more. */
  hear(mistake: number): boolean {
    this.#at = mistake;
    const kind = this.#field(C.MISTAKE_KIND_AT);
    const code = this.#field(C.MISTAKE_CODE_AT);
    if (kind === C.MISTAKE_DANGLING_ID) this.#danglingId(code);
    else if (kind === C.MISTAKE_CHILD) this.#child(code);
    else if (kind < C.MISTAKE_ATTRIBUTE) this.#inContent(kind, code);
    else if (kind === C.MISTAKE_ATTRIBUTE) this.#unexpectedAttribute(code);
    else this.#inAttributes(kind, code);
    return !this.#mistakes.isFull;
  }

  #field(offset: number): number {
    return this.heap.word(this.#at + offset);
  }

  get #text(): string {
    return this.heap.string(this.#field(C.MISTAKE_TEXT_AT)) ?? '';
  }

  /** `prefix` and `name` are where the pointers to those lie. */
  #nameAt(prefix: number, name: number): Name {
    const parts = [prefix, name].flatMap((at) => this.heap.string(this.heap.word(at)) ?? []);
    return nameOf(parts.join(':'));
  }

  #declaredName(declaration: number): Name {
    return this.#nameAt(declaration + C.ATTRIBUTE_DECLARATION_PREFIX, declaration + C.NODE_NAME);
  }

  #child(code: number): void {
    const model = this.#model;
    const depth = this.#frames.innermost;
    const progress = this.#frames.progress(depth - 1);
    const child = this.#frames.element(depth);
    const { name, next } = this.#mistakes.unexpectedElement(code, child, progress, (each) =>
      model.isDeclared(each),
    );
    this.heap.setWord(this.#at + C.MISTAKE_RULE_AT, model.rule(name));
    if (next > EMPTY) this.heap.setWord(this.#at + C.MISTAKE_NEXT_AT, next);
  }

  #inContent(kind: number, code: number): void {
    const mistakes = this.#mistakes;
    const depth = this.#frames.innermost;
    const element = this.#frames.element(depth);
    if (kind === C.MISTAKE_UNDECLARED) {
      mistakes.report(code, element, () => words.undeclared(element));
    } else if (kind === C.MISTAKE_ROOT) {
      this.#root(code, element);
    } else if (kind === C.MISTAKE_INCOMPLETE) {
      mistakes.incomplete(code, element, this.#frames.progress(depth));
    } else if (kind === C.MISTAKE_NOT_EMPTY) {
      mistakes.notEmpty(code, element, 'markup');
    } else if (kind === C.MISTAKE_STANDALONE_SPACE) {
      mistakes.report(code, element, () => words.spaceInStandalone(element));
    } else {
      const { url, line } = placeAt(this.heap, this.#at + C.MISTAKE_PLACE_AT);
      const text = { url, line: line || undefined };
      mistakes.strayText(code, element, text, this.#frames.progress(depth), STRAY[kind]);
    }
  }

  #root(code: number, root: Element): void {
    const named = this.#text;
    this.#mistakes.report(code, root, () => words.notTheDoctypes(root, named));
    const isMisspelt =
      !this.#model.isDeclared(root.name) &&
      nearest(root.name.qualified, [named], String).length > 0;
    if (isMisspelt)
      this.heap.setWord(this.#at + C.MISTAKE_RULE_AT, this.#model.rule(nameOf(named)));
  }

  #inAttributes(kind: number, code: number): void {
    const mistakes = this.#mistakes;
    const element = this.#frames.element(this.#frames.innermost);
    const declaration = this.#field(C.MISTAKE_ATTRIBUTE_AT);
    const name = this.#declaredName(declaration);
    const value = this.#text;
    if (kind === C.MISTAKE_MISSING_ATTRIBUTE) {
      mistakes.missingAttribute(code, element, [name]);
    } else if (kind === C.MISTAKE_REPEATED_ID) {
      const twin = placeAt(this.heap, this.#at + C.MISTAKE_PLACE_AT);
      mistakes.report(code, element, () => words.repeatedId(value, name, twin, element));
    } else {
      mistakes.badValue(code, element, name, value, () =>
        kind === C.MISTAKE_ENTITY ? UNDECLARED_ENTITY : this.#demand(declaration, value),
      );
    }
  }

  #unexpectedAttribute(code: number): void {
    const { heap } = this;
    const element = this.#frames.element(this.#frames.innermost);
    const tag = this.#field(C.MISTAKE_TAG_AT);
    const attributes = {
      count: heap.word(tag + C.TAG_ATTRIBUTE_COUNT),
      name: (index: number): Name => {
        const at = heap.word(tag + C.TAG_ATTRIBUTES) + index * C.TAG_ATTRIBUTE_SIZE;
        return this.#nameAt(at + C.TAG_ATTRIBUTE_PREFIX, at + C.TAG_ATTRIBUTE_NAME);
      },
    };
    const name = this.#nameAt(this.#at + C.MISTAKE_PREFIX_AT, this.#at + C.MISTAKE_TEXT_AT);
    const isDeclaration = ({ qualified }: Name): boolean => /^xmlns(:|$)/.test(qualified);
    if (isDeclaration(name)) {
      this.#mistakes.report(code, element, () => words.undeclaredXmlns(element, name));
      return;
    }
    const rule = this.#frames.field(this.#frames.innermost, C.FRAME_RULE);
    const declarations = new Map<string | undefined, number>();
    const declared = (): Name[] =>
      listAt(heap, heap.c.dtd_attributes(this.validator, rule)).flatMap((declaration) => {
        const each = this.#declaredName(declaration);
        declarations.set(each.localName, declaration);
        return isDeclaration(each) ? [] : each;
      });
    const meant = this.#mistakes.unexpectedAttribute(code, element, name, attributes, declared);
    heap.setWord(this.#at + C.MISTAKE_ATTRIBUTE_AT, declarations.get(meant?.localName) ?? 0);
  }

  #demand(declaration: number, value: string): Demand {
    const { heap } = this;
    const field = (offset: number): number => heap.word(declaration + offset);
    const fixed = heap.string(field(C.ATTRIBUTE_DECLARATION_DEFAULT)) ?? '';
    if (field(C.ATTRIBUTE_DECLARATION_PRESENCE) === C.DECLARED_FIXED && value !== fixed)
      return { choices: [fixed] };
    const choices = [];
    for (let at = field(C.ATTRIBUTE_DECLARATION_CHOICES); at; at = heap.word(at + C.CHOICE_NEXT))
      choices.push(heap.string(heap.word(at + C.CHOICE_NAME)) ?? '');
    const type = TOKEN_TYPES[field(C.ATTRIBUTE_DECLARATION_KIND) - C.DECLARED_ID];
    return (type === undefined ? undefined : tokenDemand(type, value)) ?? { choices };
  }

  #danglingId(code: number): void {
    const { heap, validator } = this;
    const path = heap.string(this.#field(C.MISTAKE_PATH_AT));
    const at = { ...placeAt(heap, this.#at + C.MISTAKE_PLACE_AT), path };
    const count = heap.word(validator + C.DTD_ID_COUNT);
    const idAt = (_: unknown, index: number): string => {
      const id = heap.word(validator + C.DTD_IDS) + index * C.DTD_ID_SIZE;
      return heap.string(heap.word(id + C.DTD_ID_VALUE)) ?? '';
    };
    this.#mistakes.report(code, at, () => {
      const ids = (): string[] => (this.#ids ??= Array.from({ length: count }, idAt));
      const name = this.#declaredName(this.#field(C.MISTAKE_ATTRIBUTE_AT));
      return words.danglingId(this.#text, name, this.#suggestions.for(this.#text, count, ids));
    });
  }
}
