import { XSI_NAMESPACE } from '../../base/namespaces.js';
import {
  keepable,
  type Attributes,
  type Element,
  type EventValidator,
  type Reading,
} from '../../grammar/events.js';
import { instanceHints, namespaceOf, type SchemaHint } from './named.js';

/**
 * Finds the xsi hints of a whole document, and which of their namespaces it uses. As in Xerces, the
 * first hint for a namespace counts, from its element on.
 */
export class HintCollector implements EventValidator {
  /** By namespace, with '' for none. */
  readonly hints = new Map<string, SchemaHint>();
  /** The namespaces of `hints` that no name or xsi:type has had so far. */
  readonly unused = new Set<string>();

  constructor(
    private readonly reading: Reading,
    private readonly documentUrl: string | undefined,
  ) {}

  start(element: Element, attributes: Attributes): void {
    for (let i = 0; i < attributes.count; i++) {
      const { namespace, localName } = attributes.name(i);
      if (namespace === XSI_NAMESPACE && localName.endsWith('Location'))
        this.#collect(element, localName, keepable(attributes.value(i)));
    }
    const { unused } = this;
    if (unused.size === 0) return;
    unused.delete(element.name.namespace);
    for (let i = 0; i < attributes.count; i++) {
      const { namespace, localName } = attributes.name(i);
      if (namespace !== XSI_NAMESPACE && namespace !== '') unused.delete(namespace);
      if (namespace !== XSI_NAMESPACE || localName !== 'type') continue;
      const prefix = /^\s*([^:]*):/.exec(attributes.value(i))?.[1] ?? '';
      unused.delete(this.reading.namespaces.get(prefix) ?? '');
    }
  }

  #collect({ url, line = 1 }: Element, attribute: string, value: string): void {
    const valueOf = (name: string): string | undefined => (name === attribute ? value : undefined);
    for (const hint of instanceHints(valueOf, url ?? this.documentUrl, line)) {
      const namespace = namespaceOf(hint);
      if (namespace === undefined || this.hints.has(namespace)) continue;
      this.hints.set(namespace, url === undefined ? hint : { ...hint, file: url });
      this.unused.add(namespace);
    }
  }

  text(): void {
    // Hints are attributes.
  }

  end(): void {
    // They stay in force to the end of the document.
  }

  finish(): void {
    // `hints` and `unused` are the result.
  }
}
