import { once } from 'node:events';
import { Readable, Stream } from 'node:stream';
import { inherits } from 'node:util';
import { describe, expect, test } from 'vitest';
import * as expat from '../../../src/compat/node-expat/index.js';
import { acquireHeap, memoryUsage } from '../../../src/engine/heap-pool.js';
import { useDebugBuild } from '../../support/fixtures.js';
import { chunksOf, END, positionOf, record } from './record.js';

useDebugBuild();

const eventsOf = (steps, options = {}) =>
  record(expat, steps, options).events.map(([, ...event]) => event);
const textsOf = (steps, options = {}) =>
  eventsOf(steps, options).flatMap(([event, text]) => (event === 'text' ? [text] : []));
const liveBytes = () => memoryUsage().liveBytes;

describe('events', () => {
  const DOCUMENT = `<?xml version="1.0"?>
<!DOCTYPE p:a [<!ENTITY e "é"><!--c--><!ATTLIST p:a xmlns CDATA "u">]>
<p:a b="1" xmlns:q="">&e;<![CDATA[<]]><?i d?><b/></p:a>`;

  test('come in order, each with the place where it starts', () => {
    expect(record(expat, [DOCUMENT, END]).events).toEqual([
      ['1:0:0', 'xmlDecl', '1.0', null, true],
      ['2:26:48', 'entityDecl', 'e', false, 'é', null, null, null, null],
      ['2:30:53', 'comment', 'c'],
      ['3:0:94', 'startElement', 'p:a', { b: '1', 'xmlns:q': '', xmlns: 'u' }],
      ['3:22:116', 'text', 'é'],
      ['3:25:119', 'startCdata'],
      ['3:34:128', 'text', '<'],
      ['3:35:129', 'endCdata'],
      ['3:38:132', 'processingInstruction', 'i', 'd'],
      ['3:45:139', 'startElement', 'b', {}],
      ['3:49:143', 'endElement', 'b'],
      ['3:49:143', 'endElement', 'p:a'],
    ]);
  });

  test('do not depend on the chunks', () => {
    expect(record(expat, chunksOf(Buffer.from(DOCUMENT), [1])).events).toEqual(
      record(expat, [DOCUMENT]).events,
    );
  });

  test('split text at line ends and references, and nowhere else in a long chunk', () => {
    expect(textsOf(['<a>1 é\r\n2&lt;3</a>'])).toEqual(['1 é', '\n', '2', '<', '3']);
    const long = 'xé'.repeat(50_000);
    expect(textsOf([`<a>${long}<b/>${long}</a>`])).toEqual([long, long]);
  });

  test('tell a CDATA section as it arrives', () => {
    expect(textsOf(['<a><![CDATA[1', '2]'])).toEqual(['1', '2']);
    expect(textsOf(['<a><![CDATA[1', '2]', ']>3'])).toEqual(['1', '2', '3']);
  });

  test('read no external entity', () => {
    const document = `<!DOCTYPE a [<!ENTITY e SYSTEM "${import.meta.url}">]><a>1&e;2</a>`;
    expect(textsOf([document, END])).toEqual(['1', '2']);
  });

  test('go to any depth', () => {
    expect(record(expat, ['<a>'.repeat(5000), '</a>'.repeat(5000), END]).error).toBeNull();
  });
});

describe('errors', () => {
  test.each([
    ['', 'no element found', '1:0:-1'],
    ['<a>\n', 'no element found', '2:0:4'],
    ['<a><b', 'unclosed token', '1:3:3'],
    ['<a><![CDATA[x', 'unclosed CDATA section', '1:13:13'],
    ['<a>é</b>', 'mismatched tag', '1:6:7'],
    ['<a b="" b=""/>', 'duplicate attribute', '1:8:8'],
    ['<a>1 < 2</a>', 'not well-formed (invalid token)', '1:6:6'],
    ['<a>&nbsp;</a>', 'undefined entity', '1:3:3'],
    ['<a>&#0;</a>', 'reference to invalid character number', '1:3:3'],
    ['<a/>\n<b/>', 'junk after document element', '2:0:5'],
    ['Not found', 'syntax error', '1:0:0'],
    ['<!DOCTYPE a [<!ELEMENT a b>]>', 'syntax error', '1:25:25'],
    ['\n<?xml version="1.0"?>', 'XML or text declaration not at start of entity', '2:0:1'],
    ['<?xml version="1.0" b="c"?>', 'XML declaration not well-formed', '1:20:20'],
    ['<?xml version="1.0" encoding="utf8"?>', 'unknown encoding', '1:30:30'],
  ])('%j: %s', (text, error, position) => {
    expect(record(expat, [text, END])).toMatchObject({ error, position });
  });

  test('come as soon as the wrong character does, and stay', () => {
    const error = 'not well-formed (invalid token)';
    const { results } = record(expat, ['<', '&', '<a/>'], { persists: true });
    expect(results).toEqual([true, error, error]);
  });

  test('end an expansion that is out of all proportion', () => {
    const level = (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`;
    const subset = `<!ENTITY e0 "${'x'.repeat(1000)}">${[...Array(9).keys()].map(level).join('')}`;
    const parser = new expat.Parser();
    expect(parser.parse(`<!DOCTYPE a [${subset}]><a>&e9;</a>`)).toBe(false);
    expect(parser.getError()).toMatch(/^limit on input amplification/);
  });
});

describe('encodings', () => {
  test('come from the mark, the declaration or the caller', () => {
    const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
    expect(textsOf([Buffer.from('\ufeff<a>é</a>', 'utf16le')])).toEqual(['é']);
    expect(textsOf([Buffer.from(declared, 'latin1')])).toEqual(['é']);
    expect(textsOf([declared], { encoding: 'UTF-8' })).toEqual(['é']);
  });

  test('come from a map', () => {
    const map = Object.assign([...Array(256).keys()], { 128: 0x20ac });
    const onEvent = (parser, event) =>
      event === 'unknownEncoding' && parser.setUnknownEncoding(map);
    const steps = ['<?xml version="1.0" encoding="mine"?><a>', Buffer.of(128, 165)];
    expect(textsOf(steps, { onEvent })).toEqual(['€¥']);
    expect(() => new expat.Parser().setUnknownEncoding(map)).toThrow('synchronously');
  });
});

describe('within a handler', () => {
  const at = (name, act) => ({
    onEvent: (parser, event, given) => event === 'startElement' && given === name && act(parser),
  });
  const namesOf = (steps, options) =>
    eventsOf(steps, options)
      .map(([, name]) => name)
      .join('');

  test('stop holds back all but the end of an empty element, until resume', () => {
    const options = at('b', (parser) => parser.stop());
    expect(namesOf(['<a><b/>1</a>'], options)).toBe('abb');
    expect(namesOf(['<a><b/>1</a>', (parser) => parser.resume()], options)).toBe('abb1a');
    expect(record(expat, ['<a><b/>', '1'], options).error).toBe('parser suspended');
  });

  test('resume takes back a stop', () => {
    const options = at('b', (parser) => parser.stop() && parser.resume());
    expect(namesOf(['<a><b/>1</a>'], options)).toBe('abb1a');
  });

  test('parse adds to the input', () => {
    expect(
      namesOf(
        ['<a><b/>1'],
        at('b', (parser) => parser.parse('</a>')),
      ),
    ).toBe('abb1a');
  });

  test('reset drops the rest of the chunk', () => {
    const options = at('b', (parser) => parser.reset() && parser.parse('<c>'));
    expect(namesOf(['<a><b/>1</a>', '2</c>', END], options)).toBe('abc2c');
  });

  test('another parser may run', () => {
    const options = at('b', () => expect(textsOf(['<x>y</x>'])).toEqual(['y']));
    expect(record(expat, ['<a><b/><c/></a>'], options).results).toEqual([true]);
  });
});

describe('the parser', () => {
  test('can be piped to', async () => {
    const names: string[] = [];
    const parser = expat.createParser((name) => names.push(name));
    Readable.from(['<a><b', '/></a>']).pipe(parser);
    await once(parser, 'close');
    expect([names, positionOf(parser)]).toEqual([['a', 'b'], '1:11:11']);
  });

  test('can be extended in both styles', () => {
    class Modern extends expat.Parser {}
    function Old(this: any) {
      (expat.Parser as any).call(this, 'UTF-8');
    }
    inherits(Old, expat.Parser);
    for (const Parser of [Modern, Old]) {
      expect(new (Parser as any)()).toBeInstanceOf(Stream);
      expect(record({ Parser }, ['<a/>']).events).toHaveLength(2);
    }
  });

  test('frees its memory after the root, an error or a reset', () => {
    record(expat, ['<a/>']);
    const before = liveBytes();
    for (const steps of [['<a/>\n'], ['<a></b>'], ['<a>', (parser) => parser.reset()]]) {
      record(expat, steps);
      expect(liveBytes()).toBe(before);
    }
    const parser = new expat.Parser();
    parser.parse('<a>');
    expect(liveBytes()).toBeGreaterThan(before);
    parser.reset();
  });

  test('says so when any allocation fails', () => {
    const document =
      '<!DOCTYPE a [<!ENTITY e "é"><!ATTLIST a b CDATA "c">]><a p:q="">&e;<!--d--></a>';
    const [expected, heap, before] = [eventsOf([document]), acquireHeap(), liveBytes()];
    for (let nth = 1, left = 0; left === 0; nth++) {
      heap.c.memory_fail_allocation(nth);
      const { events, error } = record(expat, [document]);
      left = heap.c.memory_fail_allocation(0);
      expect(error).toBe(left > 0 ? null : 'out of memory');
      expect(events.map(([, ...event]) => event)).toEqual(expected.slice(0, events.length));
      expect([heap.failure, liveBytes()]).toEqual([undefined, before]);
    }
  });
});
