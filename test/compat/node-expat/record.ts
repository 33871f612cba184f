// Runs a script of calls on either implementation, and writes down all that a program can see.
export const EVENTS = [
  'xmlDecl',
  'entityDecl',
  'startElement',
  'endElement',
  'text',
  'startCdata',
  'endCdata',
  'comment',
  'processingInstruction',
  'unknownEncoding',
];

/** The final chunk. An empty string would not count as one. */
export const END = (parser) => parser.parse(Buffer.alloc(0), true);

export const positionOf = (parser) =>
  `${parser.getCurrentLineNumber()}:${parser.getCurrentColumnNumber()}:${parser.getCurrentByteIndex()}`;

interface Options {
  encoding?: string;
  onEvent?: (parser: any, event: string, ...values: any[]) => unknown;
  /** Goes on with the script after a call has returned `false`. */
  persists?: boolean;
}

/** A step is a chunk, or a function of the parser. */
export function record(expat, steps, { encoding, onEvent, persists }: Options = {}) {
  const parser = new expat.Parser(encoding);
  const events: any[][] = [];
  const results: unknown[] = [];
  for (const event of EVENTS) {
    parser.on(event, (...values) => {
      events.push([positionOf(parser), event, ...values]);
      onEvent?.(parser, event, ...values);
    });
  }
  for (const step of steps) {
    try {
      const result = typeof step === 'function' ? step(parser) : parser.parse(step);
      results.push(result === false ? parser.getError() : result);
      if (result === false && !persists) break;
    } catch (error: any) {
      results.push(`${error.name}: ${error.message}`);
    }
  }
  return { events, results, error: parser.getError(), position: positionOf(parser) };
}

/** `bytes` in pieces, whose sizes go round `sizes`. */
export function chunksOf(bytes: Buffer, sizes: number[]) {
  const chunks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1)!.length)
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]!));
  return chunks;
}
