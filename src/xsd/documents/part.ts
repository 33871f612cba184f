// The files of a schema, once they have proved to follow the schema for schemas.
import type { Compilation } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';

/** One file, in one namespace: a file that has none takes that of each file that includes it. */
export class SchemaDocument {
  /** Its xs:schema. */
  root!: Part;
  /** The namespaces whose components it may name, besides its own and that of XSD. */
  readonly imports = new Set<string>();
  /** What it includes and redefines. */
  readonly includes: SchemaDocument[] = [];
  /** The file that was given or imported, and has led to this one by includes alone. */
  readonly origin: SchemaDocument;

  constructor(
    readonly namespace: string,
    /** It has its namespace from the file that includes it. */
    readonly isChameleon: boolean,
    origin: SchemaDocument | undefined,
  ) {
    this.origin = origin ?? this;
  }
}

/** One element of a schema's file. It has the attributes and children that it needs. */
export class Part {
  readonly tag: string;
  /** Without annotations. */
  readonly children: Part[] = [];
  /** Its attributes that are in no namespace. Only values for documents keep their whitespace. */
  readonly values: Partial<Record<string, string>> = {};
  /** For a child of xs:redefine, the definition that it replaces. */
  original: Part | undefined;
  /** What has been built from it. */
  component: unknown;

  constructor(
    readonly element: PlainElement,
    readonly parent: Part | undefined,
    readonly document: SchemaDocument,
  ) {
    this.tag = element.name.localName;
  }

  get isGlobal(): boolean {
    return this.parent?.tag === 'schema' || this.parent?.tag === 'redefine';
  }

  /** For a message, such as `the type "a"`, or that of the nearest part around it with a name. */
  get title(): string {
    let { tag, values, parent } = this as Part;
    const isType = tag.endsWith('Type');
    while (values.name === undefined && parent) ({ tag, values, parent } = parent);
    const named = `the ${nounOf(tag)} "${String(values.name)}"`;
    return isType && this.values.name === undefined ? `the type in ${named}` : named;
  }

  flag(name: string): boolean {
    const value = this.values[name];
    return value === 'true' || value === '1';
  }

  child(tag: string): Part | undefined {
    return this.children.find((each) => each.tag === tag);
  }

  /** It and all within it, in order. */
  descendants(): Part[] {
    const found: Part[] = [];
    const waiting: Part[] = [this];
    for (let part; (part = waiting.pop());) {
      found.push(part);
      for (let i = part.children.length; i-- > 0;) waiting.push(part.children[i] as Part);
    }
    return found;
  }
}

export function nounOf(tag: string): string {
  return tag.endsWith('Type') ? 'type' : tag.replace('Group', ' group');
}

const sentence = (text: string): string => text.replace(/^the /, 'The ');

/** Where the faults of a schema go. Each is reported once, though a file may be read twice. */
export class Faults {
  readonly #seen = new Map<PlainElement, Set<string>>();

  constructor(private readonly compilation: Compilation) {}

  #report(kind: 'error' | 'lapse' | 'warning', code: number, text: string, at: Part): void {
    const seen = this.#seen.get(at.element) ?? new Set();
    if (seen.has(text)) return;
    this.#seen.set(at.element, seen.add(text));
    this.compilation[kind](code, sentence(text), at.element);
  }

  /** The schema has no meaning, unless the fault lies in what may not occur. */
  error(code: number, message: string, at: Part): void {
    let part = at.parent && at;
    while (part && Number(part.values.maxOccurs) !== 0) part = part.parent;
    this.#report(part ? 'lapse' : 'error', code, message, at);
  }

  /** The file cannot be read as an XSD. */
  malformed(code: number, message: string, at: Part): void {
    this.#report('error', code, message, at);
  }

  /** A rule is broken, and the schema has a meaning all the same. */
  lapse(code: number, message: string, at: Part): void {
    this.#report('lapse', code, message, at);
  }

  warning(code: number, message: string, at: Part): void {
    this.#report('warning', code, message, at);
  }
}
