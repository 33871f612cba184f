// The names that one schema knows. Equal names are one object, so they key maps and compare at once.
import { keepable } from '../grammar/events.js';
import type { AttributeDeclaration, ElementDeclaration, Type } from './components.js';

export class SchemaName {
  /** The global components that have this name. */
  element: ElementDeclaration | undefined;
  attribute: AttributeDeclaration | undefined;
  type: Type | undefined;
  /** A declaration by which to judge an element that is out of place: `null` if they disagree. */
  likely: ElementDeclaration | null | undefined;

  constructor(
    /** '' for none. */
    readonly namespace: string,
    readonly localName: string,
  ) {}
}

/** No namespace name holds a NUL, so only the wildcards that list none admit this. */
const FOREIGN = new SchemaName('\0', '');

export class SchemaNames {
  readonly #byNamespace = new Map<string, Map<string, SchemaName>>();

  intern(namespace: string, localName: string): SchemaName {
    let names = this.#byNamespace.get(namespace);
    if (!names) {
      const kept = keepable(namespace);
      this.#byNamespace.set(kept, (names = new Map([['', new SchemaName(kept, '')]])));
    }
    let name = names.get(localName);
    if (!name) {
      name = new SchemaName((names.get('') as SchemaName).namespace, keepable(localName));
      names.set(name.localName, name);
    }
    return name;
  }

  /**
   * A name of a document. Those that the schema lacks share one object a namespace, as no wildcard
   * tells them apart. So what is remembered by name cannot grow with a document.
   */
  find(namespace: string, localName: string): SchemaName {
    const names = this.#byNamespace.get(namespace);
    return names?.get(localName) ?? names?.get('') ?? FOREIGN;
  }

  *all(): Generator<SchemaName> {
    for (const names of this.#byNamespace.values()) yield* names.values();
  }
}
