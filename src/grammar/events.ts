/*
 * What a validator that is written in TypeScript implements, and what it is given. Bytes, streams
 * and trees all arrive as these events, so they get one verdict.
 *
 * Entities arrive expanded. Comments and processing instructions do not arrive.
 */
import type { Place, Subject } from '../base/diagnostic.js';
import type { AllLimits } from '../base/limits.js';

/** Judges one document. It may throw an `XmlLimitError`, and then hears no more. */
export interface EventValidator {
  start(element: Element, attributes: Attributes): void;
  /** The text between two tags may come in any number of pieces, none of them empty. */
  text(text: Text): void;
  end(element: Element): void;
  /** Only a well-formed document comes to this. */
  finish(): void;
}

/** The name of an element or an attribute. Within a document, equal names are mostly one object. */
export interface Name {
  /** Small, and so fit to index an array: see `NameMemo`. */
  readonly number: number;
  /** '' for none. */
  readonly namespace: string;
  readonly localName: string;
  /** As the document writes it. */
  readonly qualified: string;
}

/** An element, placed where its start tag ends. It may be kept, and keeps only its ancestors. */
export interface Element extends Place {
  readonly name: Name;
  readonly parent: Element | undefined;
  /** The namespaces that it declares, by prefix. The default namespace has the prefix ''. */
  readonly declarations: readonly (readonly [prefix: string, namespace: string])[] | undefined;
  /** Worked out when it is read. */
  readonly path: string;
}

/** Those of one start tag, without the namespace declarations. Good during the call alone. */
export interface Attributes {
  readonly count: number;
  name(index: number): Name;
  value(index: number): string;
}

/** Good during the call alone. Its string is made only if `value` is read. */
export interface Text {
  /** It holds nothing but XML's whitespace. */
  readonly isBlank: boolean;
  readonly value: string;
  /** The line of its first character that is no whitespace, if there is one. */
  readonly line: number | undefined;
}

/** What is wrong, in words. */
export interface Wording {
  readonly message: string;
  readonly expected?: string[];
  readonly subject?: Subject;
}

/** Takes what a schema adds to a tree, for the element of the current event. */
export interface Defaults {
  addAttribute(element: Element, name: Pick<Name, 'namespace' | 'localName'>, value: string): void;
  addText(element: Element, text: string): void;
}

/** The document that is being read, as of the current event. */
export interface Reading {
  readonly limits: AllLimits;
  /** Reports an error. `describe` is called, at once, only if there is room to list it. */
  report(code: number, at: Place, describe: () => Wording): void;
  /** From prefix to namespace. The default namespace has the prefix '', and is '' if there is none. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** Those that it has used so far, or lately if they are very many. */
  readonly names?: readonly Name[];
  /** Whether the document's DTD declares that name with NDATA. */
  hasUnparsedEntity(name: string): boolean;
  /** Only for a validator that runs for the option `applyDefaults`. */
  readonly defaults?: Defaults;
}

/** Begins the validation of one document. */
export type OpenValidator = (reading: Reading) => EventValidator;

/** Remembers what a validator has worked out for each name of one document. */
export class NameMemo<Value> {
  readonly #names: (Name | undefined)[] = [];
  readonly #values: Value[] = [];

  constructor(private readonly workOut: (name: Name) => Value) {}

  of(name: Name): Value {
    const { number } = name;
    if (this.#names[number] !== name) {
      this.#values[number] = this.workOut(name);
      this.#names[number] = name;
    }
    return this.#values[number] as Value;
  }
}

/** A value is a slice of a whole batch's text, and would keep that alive. This copy does not. */
export function keepable(value: string): string {
  return value.length < 13 ? value : ` ${value}`.slice(1);
}

/** Gives each event to several validators, in their order. */
export function allOf(validators: readonly EventValidator[]): EventValidator {
  if (validators.length === 1 && validators[0]) return validators[0];
  return {
    start(element, attributes): void {
      for (const each of validators) each.start(element, attributes);
    },
    text(text): void {
      for (const each of validators) each.text(text);
    },
    end(element): void {
      for (const each of validators) each.end(element);
    },
    finish(): void {
      for (const each of validators) each.finish();
    },
  };
}
