import { EventParser } from '../../src/index.js';

/** A source in pieces of one size. */
export async function* pieces(source, size) {
  for (let at = 0; at < source.length; at += size) yield source.slice(at, at + size);
}

/** A source that never ends, and that counts what is taken from it. */
export function endless(head, record) {
  const state = { reads: 0, isClosed: false };
  async function* source() {
    try {
      yield head;
      for (;;) yield record(state.reads++);
    } finally {
      state.isClosed = true;
    }
  }
  return Object.assign(state, { source: source() });
}

/** A resolver that answers from `files` in a later task, and lists what it was asked. */
export function slowResolver(files) {
  const asked: string[] = [];
  const resolver = async ({ url }) => {
    asked.push(url);
    await new Promise((wake) => setImmediate(wake));
    return files[url];
  };
  return Object.assign(resolver, { asked });
}

/** A parser that lists its events. */
export function recorder(options = {}, more = {}) {
  const events: any[] = [];
  const note =
    (kind) =>
    (...values) =>
      void events.push([kind, ...values]);
  const handlers = {
    startElement: (name, attributes, { namespaceUri }) =>
      note('start')(name, Object.entries(attributes), namespaceUri),
    endElement: (name) => note('end')(name),
    text: note('text'),
    cdata: note('cdata'),
    comment: note('comment'),
    processingInstruction: note('pi'),
    entityReference: note('reference'),
    warning: ({ message }) => note('warning')(message),
    ...more,
  };
  return { events, parser: new EventParser(handlers, options) };
}

export function eventsOf(source, options = {}, more = {}) {
  const { events, parser } = recorder(options, more);
  parser.end(source);
  return events;
}
