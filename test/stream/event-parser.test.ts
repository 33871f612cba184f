import { PassThrough, Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import {
  EventParser,
  memoryResolver,
  memoryUsage,
  parse,
  XmlError,
  XmlLimitError,
  XmlResourceError,
  XmlSyntaxError,
} from '../../src/index.js';
import { thrownBy, useDebugBuild } from '../support/fixtures.js';
import { endless, eventsOf, pieces, recorder, slowResolver } from './pieces.js';

beforeAll(useDebugBuild);

const kinds = (events) => events.map(([kind, value]) => `${kind} ${value}`);
const liveBytes = () => memoryUsage().liveBytes;

describe('events', () => {
  test('come for every kind of markup', () => {
    const seen: any[] = [];
    const more = { declaration: (d) => seen.push(d), doctype: (d) => seen.push(d) };
    const xml = `<?xml version="1.0" encoding="UTF-8" standalone="no"?><?p?>
      <!DOCTYPE a PUBLIC "-//X" "a.dtd" [<!--no--><!ENTITY e "1<b/>2"><!ATTLIST b d CDATA "4">]>
      <a x="&amp;é" y="">t&lt;&#x1F600;&e;3<![CDATA[<c>]]><!--c--><?q r?></a><!--z-->`;
    expect(eventsOf(xml, { externalDtd: false }, more)).toEqual([
      ['pi', 'p', ''],
      [
        'start',
        'a',
        [
          ['x', '&é'],
          ['y', ''],
        ],
        undefined,
      ],
      ['text', 't<😀1'],
      ['start', 'b', [['d', '4']], undefined],
      ['end', 'b'],
      ['text', '23'],
      ['cdata', '<c>'],
      ['comment', 'c'],
      ['pi', 'q', 'r'],
      ['end', 'a'],
      ['comment', 'z'],
    ]);
    expect(seen).toEqual([
      { version: '1.0', encoding: 'UTF-8', standalone: false },
      { name: 'a', publicId: '-//X', systemId: 'a.dtd' },
    ]);
    expect(eventsOf(xml, { externalDtd: false, defaultAttributes: false })[3][2]).toEqual([]);
  });

  test('go to the methods of a subclass, and CDATA to text unless it is handled', () => {
    class Texts extends EventParser {
      all: string[] = [];
      text = (text) => this.all.push(text);
      endElement(name) {
        this.all.push(`/${name}`);
      }
    }
    const parser = new Texts();
    expect(parser.end('<a>x<![CDATA[y]]></a>')).toBe(true);
    expect(parser.all).toEqual(['x', 'y', '/a']);
  });

  test('keep attributes named like the properties of Object', () => {
    let seen;
    new EventParser({ startElement: (_, all) => (seen = all) }).end(
      '<a __proto__="1" constructor="2"/>',
    );
    expect(JSON.stringify(seen)).toBe('{"__proto__":"1","constructor":"2"}');
    expect(Object.getPrototypeOf(seen)).toBe(Object.prototype);
  });

  test('know their namespaces', () => {
    const seen: any[] = [];
    const parser = new EventParser({
      startNamespace: (prefix, uri) => seen.push(`+${prefix}=${uri}`),
      endNamespace: (prefix) => seen.push(`-${prefix}`),
      startElement: (_, attributes, element) => seen.push([element, attributes]),
      endElement: () =>
        seen.push([parser.depth, parser.lookupNamespace(), parser.lookupNamespace('p')]),
    });
    parser.end('<a xmlns="u:a" xmlns:p="u:p"><p:b xmlns="" xmlns:p="u:q" p:x="1"/></a>');
    expect(seen).toEqual([
      '+=u:a',
      '+p=u:p',
      [{ name: 'a', localName: 'a', prefix: undefined, namespaceUri: 'u:a' }, {}],
      '+=',
      '+p=u:q',
      [{ name: 'p:b', localName: 'b', prefix: 'p', namespaceUri: 'u:q' }, { 'p:x': '1' }],
      [1, undefined, 'u:q'],
      '-p',
      '-',
      [0, 'u:a', 'u:p'],
      '-p',
      '-',
    ]);
  });

  test.each([1, 1000])('know their line and column, in pieces of %i', async (size) => {
    const seen: string[] = [];
    const note = () => seen.push(`${parser.line}:${parser.column}`);
    const parser = new EventParser({ startElement: note, text: note, endElement: note });
    await parser.parse(pieces('<a>é\r\n <b\rc="é"/>\n\n</a>', size));
    expect(seen).toEqual(['1:3', '2:2', '3:6', '3:8', '5:1', '5:5']);
  });

  test('come as soon as their markup is whole', () => {
    const { events, parser } = recorder();
    const steps = [
      `<!DOCTYPE a [<?p ' ]> ?><!-- " -->]><a b=">"`,
      '>',
      'x',
      '<b/>',
      '<!--<-',
      '->',
    ];
    expect(steps.map((step) => (parser.write(step), events.length))).toEqual([0, 1, 1, 4, 4, 5]);
    parser.dispose();
  });

  test('bring long text whole, or in pieces on request', () => {
    const text = 'é]]x&'.repeat(50_000);
    const xml = `<a>${text.replaceAll('&', '&amp;')}</a>`;
    expect(eventsOf(xml)[1]).toEqual(['text', text]);
    const parts = eventsOf(xml, { textInPieces: true }).slice(1, -1);
    expect(parts.map(([, part]) => part).join('')).toBe(text);
    expect(Math.max(...parts.map(([, part]) => part.length))).toBeLessThanOrEqual(2 ** 16);
  });

  test('keep their names when there are more than the cache holds', () => {
    const names = Array.from({ length: 10_000 }, (_, i) => `n${i % 7000}`);
    const events = eventsOf(`<a>${names.map((name) => `<${name} ${name}="1"/>`).join('')}</a>`);
    expect(events.filter(([kind]) => kind === 'end').map(([, name]) => name)).toEqual([
      ...names,
      'a',
    ]);
    expect(
      events.every(([kind, name, all]) => kind === 'end' || name === (all[0]?.[0] ?? 'a')),
    ).toBe(true);
  });
});

describe('ending early', () => {
  test('by false or by stop, which keeps the reason', () => {
    const before = liveBytes();
    const { events, parser } = recorder({}, { comment: () => false });
    expect([parser.write('<a><!--c--><b/>'), parser.write('<'), parser.end()]).toEqual([
      false,
      false,
      false,
    ]);
    expect([kinds(events), parser.stopped, parser.reason]).toEqual([
      ['start a'],
      true,
      'A handler stopped the parse',
    ]);
    const other = recorder({}, { text: () => void other.parser.stop('Found it') });
    expect(other.parser.end('<a>x<b/><</a>')).toBe(false);
    expect([kinds(other.events), other.parser.reason, liveBytes()]).toEqual([
      ['start a'],
      'Found it',
      before,
    ]);
  });

  test.each([
    ['<a><b/></c><d/>', /does not match/],
    ['<a><b/><p:c/><d/></a>', /prefix "p"/],
    ['<a><b/>', /is not closed/],
    ['<a><b/>]]></a>', /]]>/],
  ])('by the fault in %s, after the events before it', (xml, message) => {
    const before = liveBytes();
    const { events, parser } = recorder({ url: 'in.xml' });
    const error = thrownBy(() => parser.end(xml));
    expect(error).toBeInstanceOf(XmlSyntaxError);
    expect(error.message).toBe(thrownBy(() => parse(xml, { url: 'in.xml' })).message);
    expect(kinds(events)).toEqual(['start a', 'start b', 'end b']);
    expect([parser.error, parser.reason]).toEqual([error, expect.stringMatching(message)]);
    expect([thrownBy(() => parser.write('x')), liveBytes()]).toEqual([error, before]);
  });

  test('by empty input, an unknown encoding or a limit', () => {
    expect(() => new EventParser().end()).toThrow(/empty/);
    expect(() => eventsOf(Buffer.from('<?xml version="1.0" encoding="x"?><a/>'))).toThrow(
      /Unsupported/,
    );
    expect(() => eventsOf('<a><b><c/></b></a>', { limits: { depth: 2 } })).toThrow(XmlLimitError);
    expect(eventsOf('<a><b/></a>', { limits: { depth: 2 } })).toHaveLength(4);
  });

  test('by what a handler throws, while other handlers may use the library', () => {
    const before = liveBytes();
    const mine = new Error('mine');
    const { events, parser } = recorder(
      {},
      {
        comment: () => (parse(`<x>${'<y/>'.repeat(100_000)}</x>`).dispose(), eventsOf('<z/>')),
        processingInstruction() {
          expect(() => parser.write('<q/>')).toThrow(XmlError);
          throw mine;
        },
      },
    );
    expect(thrownBy(() => parser.write('<a><!--c--><b>é</b><?p?><c/>'))).toBe(mine);
    expect([kinds(events), liveBytes()]).toEqual([
      ['start a', 'start b', 'text é', 'end b'],
      before,
    ]);
  });

  test('by neglect, once the collector has run', async () => {
    setFlagsFromString('--expose-gc');
    const before = liveBytes();
    (() => {
      const parser = new EventParser(
        { text: () => parser.line },
        { resolver: () => String(parser.line) },
      );
      parser.write('<a>x');
    })();
    expect(liveBytes()).toBeGreaterThan(before);
    await vi.waitFor(() => {
      runInNewContext('gc')();
      expect(liveBytes()).toBe(before);
    });
  });

  test('misuse has a clear error', async () => {
    expect(() => new EventParser(5 as any)).toThrow(TypeError);
    expect(() => new EventParser({ text: 5 as any }).write('<a/>')).toThrow(
      /text must be a function/,
    );
    expect(() => new EventParser().write(5 as any)).toThrow(TypeError);
    expect(() => new EventParser({ async startElement() {} }).write('<a/>')).toThrow(/use parse/);
    const parser = new EventParser();
    parser.write('<a>');
    await expect(parser.parse('</a>')).rejects.toThrow(/cannot follow write/);
    expect([parser.end('</a>'), parser.end()]).toEqual([true, true]);
    expect(() => parser.write('<b/>')).toThrow(/new one/);
  });
});

describe('parse', () => {
  const bytes = Buffer.from('<a>é</a>');
  test.each<any>([
    ['a string', () => '<a>é</a>'],
    ['a Node stream', () => Readable.from(pieces(bytes, 1))],
    ['a web stream', () => new Blob([bytes]).stream()],
    ['a Blob', () => new Blob([bytes])],
    ['a Response', () => new Response(bytes)],
  ])('takes %s', async (_, source) => {
    const { events, parser } = recorder();
    expect(await parser.parse(source())).toBe(true);
    expect(kinds(events)).toEqual(['start a', 'text é', 'end a']);
  });

  test('waits for a handler before it reads on, and closes the source on a stop', async () => {
    const input = endless('<a>', (i) => `<b>${i}</b>`);
    const lead: number[] = [];
    const parser = new EventParser({
      async text(text) {
        await new Promise((wake) => setImmediate(wake));
        return lead.push(input.reads - Number(text)) < 3;
      },
    });
    expect(await parser.parse(input.source)).toBe(false);
    await vi.waitFor(() => expect(input.isClosed).toBe(true));
    expect(lead).toEqual([1, 1, 1]);
  });

  test('ends at an abort, within a batch, while it waits and while it never does', async () => {
    const before = liveBytes();
    const controller = new AbortController();
    const { events, parser } = recorder(
      { signal: controller.signal },
      { text: () => controller.abort() },
    );
    await expect(parser.parse('<a>x<b/></a>')).rejects.toMatchObject({ name: 'AbortError' });
    expect(kinds(events)).toEqual(['start a']);
    const stuck = new ReadableStream({ start: (stream) => stream.enqueue('<a>') });
    const waiting = new EventParser().parse(stuck, { signal: AbortSignal.timeout(5) });
    await expect(waiting).rejects.toMatchObject({ name: 'TimeoutError' });
    const { source } = endless('<a>', () => '<b/>');
    const busy = new EventParser().parse(source, { signal: AbortSignal.timeout(5) });
    await expect(busy).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(liveBytes()).toBe(before);
  });

  test.each<[string, (parser: EventParser, source) => Promise<unknown>]>([
    ['a timeout', (parser, source) => parser.parse(source, { signal: AbortSignal.timeout(5) })],
    ['an earlier abort', (parser, source) => parser.parse(source, { signal: AbortSignal.abort() })],
    ['dispose', (parser, source) => (setTimeout(() => parser.dispose(), 5), parser.parse(source))],
  ])('closes a stalled Node stream at %s, unless it is a request to answer', async (_, end) => {
    const [stream, request] = [
      new PassThrough(),
      Object.assign(new PassThrough(), { method: 'PUT' }),
    ];
    await Promise.allSettled([stream, request].map((source) => end(new EventParser(), source)));
    expect([stream.destroyed, request.destroyed]).toEqual([true, false]);
  });

  test('loses no reference in an attribute once the diagnostics are full', () => {
    const xml = '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;&e;&e;<b c="x&e;y"/></a>';
    const options = { limits: { diagnostics: 2 } };
    expect(() => new EventParser({}, options).end(xml)).toThrow(XmlResourceError);
    expect(() => parse(xml, options)).toThrow(/would lose the reference &e;/);
  });

  test('can be disposed while it waits, and passes on the error of a source', async () => {
    const parser = new EventParser({
      startElement: () => new Promise(() => setImmediate(() => parser.dispose())),
    });
    expect(await parser.parse('<a/>')).toBe(false);
    const broken = new Error('broken');
    const source = new Readable({ read: () => source.destroy(broken) });
    await expect(new EventParser().parse(source)).rejects.toBe(broken);
  });

  test('holds no more after many records than after a few', async () => {
    const record = '<p:b xmlns:p="u:p" c="&e;">&e;</p:b>'.repeat(500);
    const input = endless('<!DOCTYPE a [<!ENTITY e "x">]><a>', () => record);
    const live: number[] = [];
    const parser = new EventParser(
      { text() {} },
      { onProgress: () => void (live.push(liveBytes()) === 100 && parser.stop()) },
    );
    await parser.parse(input.source);
    expect(live[99] - live[5]).toBeLessThan(1000);
  });
});

describe('files that the document names', () => {
  const xml = '<!--c--><!DOCTYPE a SYSTEM "a.dtd"><a>&both;&gone;&one;</a>';
  const files = {
    'a.dtd': '<!ENTITY % m SYSTEM "m.ent">%m;',
    'm.ent': `<!ENTITY one SYSTEM "1.xml"><!ENTITY two PUBLIC "-//2" "2.xml"><!ENTITY both "[&one;]">
      <!ENTITY gone SYSTEM "gone.xml"><!ENTITY unused SYSTEM "unused.xml">`,
    '1.xml': Buffer.from('\ufeff1&two;<![CDATA[&unused;]]>', 'utf16le'),
    '2.xml': '<b/>',
  };
  const one = ['start b', 'end b', 'cdata &unused;'];
  const expected = [
    ...['comment c', 'start a', 'text [1', ...one],
    expect.stringMatching(/^warning Could not read the entity "gone.xml"/),
    ...['text ]', 'reference gone', 'text 1', ...one, 'end a'],
  ];

  test('are read by a resolver', () => {
    expect(kinds(eventsOf(xml, { resolver: memoryResolver(files) }))).toEqual(expected);
  });

  test.each([1, 1000])('are awaited, each once, in pieces of %i', async (size) => {
    const resolver = slowResolver(files);
    const { events, parser } = recorder({ resolver });
    await parser.parse(pieces(xml, size));
    expect(kinds(events)).toEqual(expected);
    expect(resolver.asked).toEqual(['a.dtd', 'm.ent', '1.xml', '2.xml', 'gone.xml']);
  });

  test('are named in a warning without a resolver', () => {
    const { events, parser } = recorder();
    parser.end('<!DOCTYPE a SYSTEM "a.dtd"><a/>');
    expect(events[0]).toEqual(['warning', expect.stringMatching(/"a.dtd".*option resolver/)]);
    expect(parser.diagnostics).toHaveLength(1);
  });
});

test('any allocation may fail', () => {
  const xml = `<?xml version="1.0"?><!DOCTYPE a><a xmlns:p="u:p" p:b="é">${'<c>x</c>'.repeat(40)}é<!--d--></a>`;
  const [heap, before, expected] = [acquireHeap(), liveBytes(), eventsOf(xml)];
  for (let nth = 1, left = 0; left === 0; nth++) {
    const { events, parser } = recorder();
    heap.c.memory_fail_allocation(nth);
    try {
      parser.end(xml);
    } catch (error) {
      expect(error).toBeInstanceOf(XmlLimitError);
    }
    left = heap.c.memory_fail_allocation(0);
    expect(events).toEqual(left > 0 ? expected : expected.slice(0, events.length));
    expect([heap.failure, liveBytes()]).toEqual([undefined, before]);
  }
});
