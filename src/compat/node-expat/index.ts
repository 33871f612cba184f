// The API of node-expat 2.4.
import { construct } from './parser.js';
import type { Listener, ParserType } from './types.js';

/** A streaming parser that knows no namespaces. */
export type Parser = ParserType;

/** Makes a {@link (Parser:type)}. A constructor in the old style may also call it on its own `this`. */
export const Parser = construct as unknown as typeof ParserType;

/** Makes a parser, with a listener for `startElement` if one is given. */
export function createParser(onStartElement?: Listener): Parser {
  const parser = new Parser();
  if (onStartElement) parser.on('startElement', onStartElement);
  return parser;
}
