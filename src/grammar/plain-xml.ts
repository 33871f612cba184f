// A small file, such as a schema or a catalog, as plain data that lies in no heap.
import type { Place } from '../base/diagnostic.js';
import { XML_NAMESPACE } from '../base/namespaces.js';
import type { Attributes, Element, EventValidator, Name, Text } from './events.js';

export interface PlainAttribute {
  readonly name: Name;
  readonly value: string;
}

/** It is placed where its start tag ends. */
export class PlainElement implements Place {
  readonly name: Name;
  readonly url: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** Its child elements. */
  children: PlainElement[] = [];
  /** Its child elements and its text, in order. One stretch of text is one string. */
  content: (PlainElement | string)[] = [];

  constructor(
    private readonly element: Element,
    readonly attributes: readonly PlainAttribute[],
    readonly parent: PlainElement | undefined,
    /** From prefix to namespace, as in `Reading`. It shares its parent's unless it declares any. */
    readonly namespaces: ReadonlyMap<string, string>,
  ) {
    ({ name: this.name, url: this.url, line: this.line, column: this.column } = element);
  }

  get path(): string {
    return this.element.path;
  }

  /** The text that it holds directly. */
  get text(): string {
    return this.content.filter((each) => typeof each === 'string').join('');
  }

  attribute(localName: string, namespace = ''): string | undefined {
    for (const { name, value } of this.attributes)
      if (name.localName === localName && name.namespace === namespace) return value;
    return undefined;
  }
}

const PREDEFINED: ReadonlyMap<string, string> = new Map([
  ['', ''],
  ['xml', XML_NAMESPACE],
]);

export class PlainXmlBuilder implements EventValidator {
  /** Set once the document has proved well-formed. */
  root: PlainElement | undefined;
  #open: PlainElement | undefined;

  start(element: Element, given: Attributes): void {
    const parent = this.#open;
    const attributes = new Array<PlainAttribute>(given.count);
    for (let i = 0; i < given.count; i++)
      attributes[i] = { name: given.name(i), value: given.value(i) };
    const outer = parent?.namespaces ?? PREDEFINED;
    const namespaces = element.declarations ? new Map([...outer, ...element.declarations]) : outer;
    this.#open = new PlainElement(element, attributes, parent, namespaces);
    parent?.children.push(this.#open);
    parent?.content.push(this.#open);
  }

  text({ value }: Text): void {
    const content = this.#open?.content ?? [];
    const last = content.at(-1);
    if (typeof last === 'string') content[content.length - 1] = last + value;
    else content.push(value);
  }

  end(): void {
    const open = this.#open as PlainElement;
    // An array that has grown has room for 16 more, which would be half of a schema's memory.
    if (open.children.length > 0) open.children = open.children.slice();
    if (open.content.length > 0) open.content = open.content.slice();
    this.#open = open.parent ?? open;
  }

  finish(): void {
    this.root = this.#open;
  }
}
