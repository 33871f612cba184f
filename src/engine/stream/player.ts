import type { ElementName, EventHandlers } from '../../base/event-handlers.js';
import { XML_NAMESPACE } from '../../base/namespaces.js';
import type { Finding } from '../findings.js';
import * as C from '../generated/layout.js';
import type { Point, PushParser } from './push-parser.js';
import type { Tape } from './tape.js';
import { warningOf } from './watched-job.js';

interface Binding {
  readonly prefix: string;
  /** Of the element that declares it. */
  readonly depth: number;
  /** What the prefix means outside that element. */
  readonly outer: string | undefined;
}

const OWN = { enumerable: true, writable: true, configurable: true };

function readAttributes(tape: Tape): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (let left = tape.word(); left > 0; left--) {
    const { name } = tape.name();
    const value = tape.string();
    if (name === '__proto__') Object.defineProperty(attributes, name, { value, ...OWN });
    else attributes[name] = value;
  }
  return attributes;
}

/** Calls the handlers for the events on a tape, and knows where in the document each one stands. */
export class Player {
  /** Set from within a handler, it ends `play`. */
  isHalted = false;
  readonly namespaces = new Map([['xml', XML_NAMESPACE]]);
  readonly open: ElementName[] = [];
  readonly #bindings: Binding[] = [];
  /** The depth at which the last binding ends. */
  #bindingDepth = 0;
  /** An element has ended, and its bindings have not. */
  #isUnbinding = false;
  #event = -1;
  #findingsDue = 0;
  #findingsTold = 0;

  constructor(
    readonly tape: Tape,
    private readonly handlers: EventHandlers,
  ) {}

  get parser(): PushParser {
    return this.tape.parser;
  }

  /** Of the current event, or the latest. */
  get point(): Point {
    return this.#event < 0 ? this.parser.runStart : this.tape.pointAt(this.#event);
  }

  /**
   * Plays to the end of the batch, or until a handler returns `false` or a promise, which it then
   * returns. The next call goes on from there.
   *
   * @throws when it comes to a finding that ends the parse.
   */
  play(): false | PromiseLike<unknown> | undefined {
    const { tape, handlers, open } = this;
    for (;;) {
      let result: unknown;
      if (this.#isUnbinding) {
        result = this.#unbind();
      } else if (this.#findingsTold < this.#findingsDue) {
        result = this.#tellFinding();
      } else if (tape.at < tape.end) {
        const kind = tape.words[(this.#event = tape.at)];
        tape.at += 3;
        if (kind === C.EVENT_TEXT) {
          const text = tape.string();
          result = handlers.text?.(text);
        } else if (kind === C.EVENT_START) {
          const element = tape.name();
          const attributes = readAttributes(tape);
          open.push(element);
          result = handlers.startElement?.(element.name, attributes, element);
        } else if (kind === C.EVENT_END) {
          this.#isUnbinding = open.length === this.#bindingDepth;
          const element = open.pop() as ElementName;
          result = handlers.endElement?.(element.name, element);
        } else {
          result = this.#playRare(kind);
        }
      } else {
        return undefined;
      }
      if (result === false || this.isHalted) return false;
      if (
        typeof result === 'object' &&
        typeof (result as Promise<void> | null)?.then === 'function'
      )
        return result as Promise<unknown>;
    }
  }

  #playRare(kind: number | undefined): unknown {
    const { tape, handlers } = this;
    if (kind === C.EVENT_NAMESPACE) return this.#bind(tape.name());
    if (kind === C.EVENT_FINDINGS) return void (this.#findingsDue = tape.word());
    const text = tape.string();
    switch (kind) {
      case C.EVENT_CDATA:
        return handlers.cdata ? handlers.cdata(text) : handlers.text?.(text);
      case C.EVENT_COMMENT:
        return handlers.comment?.(text);
      case C.EVENT_REFERENCE:
        return handlers.entityReference?.(text);
    }
    const second = tape.optionalString();
    if (kind === C.EVENT_INSTRUCTION) return handlers.processingInstruction?.(text, second ?? '');
    if (kind === C.EVENT_DOCTYPE) {
      const systemId = tape.optionalString();
      return handlers.doctype?.({ name: text, publicId: second, systemId });
    }
    const stated = tape.word();
    const standalone = stated < 0 ? undefined : stated === 1;
    return handlers.declaration?.({ version: text, encoding: second, standalone });
  }

  #bind({ prefix = '', namespaceUri = '' }: ElementName): unknown {
    const depth = (this.#bindingDepth = this.open.length + 1);
    this.#bindings.push({ prefix, depth, outer: this.namespaces.get(prefix) });
    this.namespaces.set(prefix, namespaceUri);
    return this.handlers.startNamespace?.(prefix, namespaceUri);
  }

  #unbind(): unknown {
    const { prefix, depth, outer } = this.#bindings.pop() as Binding;
    if (outer === undefined) this.namespaces.delete(prefix);
    else this.namespaces.set(prefix, outer);
    this.#bindingDepth = this.#bindings.at(-1)?.depth ?? 0;
    this.#isUnbinding = this.#bindingDepth === depth;
    return this.handlers.endNamespace?.(prefix);
  }

  #tellFinding(): unknown {
    const { job } = this.parser;
    const warning = warningOf(job, job.findings.all[this.#findingsTold++] as Finding);
    return warning && this.handlers.warning?.(warning);
  }
}
