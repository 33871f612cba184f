// Events from bytes, and markup from calls.
import { SaxesParser } from 'saxes';
import { create } from 'xmlbuilder2';
import { flattened, timed, type Row } from './contest.js';
import { realFiles, RECORDS } from './documents.js';
import { require, xmlwrap } from './libraries.js';

/** What handlers saw within the root element. Namespace declarations are not attributes here. */
class Tally {
  depth = 0;
  names = 0;
  values = 0;
  text = 0;

  open(name: string): void {
    this.depth++;
    this.names += name.length;
  }

  close(): void {
    this.depth--;
  }

  attribute(name: string, value: string): void {
    if (!name.startsWith('xmlns')) this.values += value.length;
  }

  characters(text: string): void {
    if (this.depth > 0) this.text += text.length;
  }
}

function ourEvents(bytes: Buffer, isChecked: boolean): Tally {
  const tally = new Tally();
  new xmlwrap.EventParser(
    {
      startElement(name, attributes) {
        tally.open(name);
        for (const key in attributes) tally.attribute(key, attributes[key] ?? '');
      },
      endElement: () => tally.close(),
      text: (text) => tally.characters(text),
    },
    // The peers read no DTD, so only a run without its defaults can agree with them.
    isChecked ? { defaultAttributes: false } : {},
  ).end(bytes);
  return tally;
}

function saxesEvents(bytes: Buffer): Tally {
  const tally = new Tally();
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ name, attributes }) => {
    tally.open(name);
    for (const key in attributes) tally.attribute(key, attributes[key]?.value ?? '');
  });
  parser.on('closetag', () => tally.close());
  parser.on('text', (text) => tally.characters(text));
  parser.write(bytes.toString()).close();
  return tally;
}

type Decode = (text: string) => string;

interface Saxen {
  on(
    event: 'openTag',
    handler: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
  ): void;
  on(event: 'closeTag' | 'text' | 'error', handler: (text: string, decode: Decode) => void): void;
  parse(text: string): void;
}

function saxenEvents(bytes: Buffer): Tally {
  const tally = new Tally();
  const parser = new (require('saxen') as { Parser: new () => Saxen }).Parser();
  parser.on('openTag', (name, getAttributes, decode) => {
    tally.open(name);
    const attributes = getAttributes();
    for (const key in attributes) tally.attribute(key, decode(attributes[key] ?? ''));
  });
  parser.on('closeTag', () => tally.close());
  parser.on('text', (text, decode) => tally.characters(decode(text)));
  parser.parse(bytes.toString());
  return tally;
}

function ourMarkup(): string {
  const writer = new xmlwrap.XmlWriter().pushElement('items');
  for (const { id, name, price } of RECORDS) {
    writer.pushElement('item').attribute('id', id);
    writer.pushElement('name').text(name).pop();
    writer.pushElement('price').attribute('currency', 'EUR').text(price).pop().pop();
  }
  return writer.pop().toString();
}

interface PeerWriter {
  startElement(name: string): this;
  writeAttribute(name: string, value: string): this;
  text(text: string): this;
  endElement(): this;
  toString(): string;
}

function xmlWriterMarkup(): string {
  const writer = new (require('xml-writer') as new () => PeerWriter)().startElement('items');
  for (const { id, name, price } of RECORDS) {
    writer.startElement('item').writeAttribute('id', id);
    writer.startElement('name').text(name).endElement();
    writer.startElement('price').writeAttribute('currency', 'EUR').text(price).endElement();
    writer.endElement();
  }
  return writer.endElement().toString();
}

function xmlbuilderMarkup(): string {
  const items = create().ele('items');
  for (const { id, name, price } of RECORDS) {
    const item = items.ele('item').att('id', id);
    item.ele('name').txt(name);
    item.ele('price').att('currency', 'EUR').txt(price);
  }
  return items.end({ headless: true });
}

export const STREAMS: Record<string, Row> = {
  events: {
    title: 'Events with attributes and text',
    targets: { saxes: 2, saxen: 1 },
    cases: async () =>
      (await realFiles()).map(({ name, bytes }) => ({
        name,
        contenders: {
          xmlwrap: timed((isChecked) => ourEvents(bytes, isChecked)),
          saxes: timed(() => saxesEvents(bytes)),
          saxen: timed(() => saxenEvents(bytes)),
        },
      })),
  },
  writer: {
    title: '`XmlWriter` to a string',
    targets: { 'xml-writer': 1.5, xmlbuilder2: 1.5 },
    cases: () => [
      {
        name: '20,000 records',
        contenders: {
          xmlwrap: timed(() => flattened(ourMarkup())),
          'xml-writer': timed(() => flattened(xmlWriterMarkup())),
          xmlbuilder2: timed(() => flattened(xmlbuilderMarkup())),
        },
      },
    ],
  },
};
