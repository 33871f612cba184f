import type { Place } from '../../base/diagnostic.js';
import type { AllLimits } from '../../base/limits.js';
import { XML_NAMESPACE } from '../../base/namespaces.js';
import {
  keepable,
  type EventValidator,
  type Name,
  type OpenValidator,
  type Reading,
  type Wording,
} from '../../grammar/events.js';
import type { DocumentOwner } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { Job } from '../job.js';
import { Batch, BatchAttributes, BatchText } from './batch.js';
import { TreeDefaults } from './defaults.js';
import { RelayedElement } from './element.js';

/** Plays the relay's events to one validator, for one document. */
export class RelayPlayer implements Reading {
  readonly limits: AllLimits;
  readonly namespaces = new Map([
    ['', ''],
    ['xml', XML_NAMESPACE],
  ]);
  readonly #batch: Batch;
  readonly #attributes: BatchAttributes;
  readonly #text: BatchText;
  readonly #validator: EventValidator;
  #defaults: TreeDefaults | undefined;
  #element: RelayedElement | undefined;
  #url: string | undefined;
  #firstPath: string | undefined;
  /** Those of the element that comes next. */
  #declarations: [string, string][] | undefined;
  /** For each declaration in scope, what its prefix meant before. */
  readonly #hidden: (string | undefined)[] = [];
  /** By address. Few are shared by many names. */
  readonly #namespaceAt = new Map<number, string>();
  /** True while it plays, and for good once the validator has thrown. */
  #isBusy = false;

  constructor(
    private readonly heap: Heap,
    private readonly sink: number,
    private readonly job: Job,
    open: OpenValidator,
  ) {
    this.limits = job.limits;
    this.#batch = new Batch(heap);
    this.#attributes = new BatchAttributes(this.#batch);
    this.#text = new BatchText(this.#batch);
    this.#validator = open(this);
  }

  get names(): readonly Name[] {
    return this.#batch.names;
  }

  report(code: number, at: Place, describe: () => Wording): void {
    this.job.findings.addWorded(code, at, describe);
  }

  hasUnparsedEntity(name: string): boolean {
    const { heap, sink } = this;
    return heap.withStrings([name], (text) => heap.c.relay_has_unparsed_entity(sink, text)) !== 0;
  }

  get defaults(): TreeDefaults {
    return (this.#defaults ??= new TreeDefaults(this));
  }

  /** After a tree has been replayed. */
  writeDefaults(owner: DocumentOwner): void {
    this.#defaults?.writeTo(owner);
  }

  /** Plays what the relay holds, and says whether the validator can take more. */
  play(): boolean {
    if (this.#isBusy) return false;
    this.#isBusy = true;
    const batch = this.#batch;
    const validator = this.#validator;
    const text = this.#text;
    const end = batch.load(this.sink);
    const { words } = batch;
    for (let at = 0; at < end;) {
      const kind = words[at++];
      if (kind === C.RELAY_START) {
        at = this.#start(words, at);
      } else if (kind === C.RELAY_END) {
        const element = this.#element as RelayedElement;
        validator.end(element);
        if (element.declarations) this.#undeclare(element.declarations);
        this.#element = element.parent;
      } else if (kind === C.RELAY_BLANK || kind === C.RELAY_TEXT) {
        text.isBlank = kind === C.RELAY_BLANK;
        text.at = at;
        at += text.isBlank ? 2 : 4;
        validator.text(text);
      } else {
        at = this.#playRare(kind, at);
      }
    }
    this.heap.c.relay_clear(this.sink);
    this.#isBusy = false;
    return true;
  }

  #start(words: Uint32Array, at: number): number {
    const attributes = this.#attributes;
    const parent = this.#element;
    const element = (this.#element = new RelayedElement(
      this.#batch.names[words[at] as number] as Name,
      parent,
      (parent ? undefined : this.#firstPath) ?? (words[at + 1] as number),
      this.#url,
      (this.#text.leastLine = words[at + 2] as number),
      words[at + 3] as number,
      this.#declarations,
      words[at + 4] as number,
    ));
    this.#declarations = undefined;
    attributes.count = words[at + 5] as number;
    attributes.at = at + 6;
    this.#validator.start(element, attributes);
    return at + 6 + 3 * attributes.count;
  }

  /** Returns where the next event begins. */
  #playRare(kind: number | undefined, at: number): number {
    const { heap } = this;
    const batch = this.#batch;
    switch (kind) {
      case C.RELAY_NAME: {
        const number = batch.word(at);
        const localName = heap.string(batch.word(at + 1)) ?? '';
        const prefix = heap.string(batch.word(at + 2));
        const qualified = prefix === undefined ? localName : `${prefix}:${localName}`;
        const namespace = this.#namespace(batch.word(at + 3));
        batch.names[number] = { number, namespace, localName, qualified };
        return at + 4;
      }
      case C.RELAY_NAMESPACE:
        this.#declare(heap.string(batch.word(at)) ?? '', this.#namespace(batch.word(at + 1)));
        return at + 2;
      case C.RELAY_FILE:
        this.#url = keepable(batch.string(at)) || undefined;
        return at + 2;
      case C.RELAY_PATH:
        this.#firstPath = batch.string(at);
        return at + 2;
      default:
        this.#validator.finish();
        return at;
    }
  }

  #namespace(address: number): string {
    let namespace = this.#namespaceAt.get(address);
    if (namespace === undefined)
      this.#namespaceAt.set(address, (namespace = this.heap.string(address) ?? ''));
    return namespace;
  }

  #declare(prefix: string, namespace: string): void {
    (this.#declarations ??= []).push([prefix, namespace]);
    this.#hidden.push(this.namespaces.get(prefix));
    this.namespaces.set(prefix, namespace);
  }

  #undeclare(declarations: NonNullable<RelayedElement['declarations']>): void {
    for (const [prefix] of declarations.toReversed()) {
      const outer = this.#hidden.pop();
      if (outer === undefined) this.namespaces.delete(prefix);
      else this.namespaces.set(prefix, outer);
    }
  }
}
