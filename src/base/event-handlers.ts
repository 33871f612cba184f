import type { Diagnostic } from './diagnostic.js';

/** An element's name in its parts. Equal names share one frozen object. */
export interface ElementName {
  readonly name: string;
  readonly localName: string;
  readonly prefix: string | undefined;
  readonly namespaceUri: string | undefined;
}

/**
 * What an `EventParser` calls. A handler that returns `false` stops the parse, and `parse` waits for
 * one that returns a promise. Any other result is ignored.
 */
export interface EventHandlers {
  /** The XML declaration, if there is one. */
  declaration?(declaration: {
    version: string;
    encoding: string | undefined;
    standalone: boolean | undefined;
  }): unknown;
  doctype?(doctype: {
    name: string;
    publicId: string | undefined;
    systemId: string | undefined;
  }): unknown;
  /** A declaration, before the element that has it. The default namespace's prefix is `''`. */
  startNamespace?(prefix: string, uri: string): unknown;
  /** After the end of the element that declared it. */
  endNamespace?(prefix: string): unknown;
  /** `attributes` is a new object of qualified names and values, without namespace declarations. */
  startElement?(name: string, attributes: Record<string, string>, element: ElementName): unknown;
  endElement?(name: string, element: ElementName): unknown;
  /** All the text between two pieces of markup, with its references expanded. */
  text?(text: string): unknown;
  /** Without this handler, a CDATA section goes to `text`. */
  cdata?(text: string): unknown;
  comment?(text: string): unknown;
  processingInstruction?(target: string, data: string): unknown;
  /** A reference whose entity was not read. A `warning` says why. */
  entityReference?(name: string): unknown;
  /** Whatever is amiss but does not end the parse. */
  warning?(diagnostic: Diagnostic): unknown;
}
