// The layer beside the real node-expat: the same calls must give the same events, results and places.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadBinding } from '../../../scripts/peers/peers.js';
import * as ours from '../../../src/compat/node-expat/index.js';
import { chunkSizes, damaged, plainDocument, typedDocument } from './documents.js';
import { chunksOf, END, record } from './record.js';

const native: any = await loadBinding('node-expat');
const RUNS = { seed: 241, numRuns: 1500, endOnFailure: true };

function compare(steps, options = {}, view = (all): unknown => all) {
  const expected = record(native, steps, options);
  expect(view(record(ours, steps, options)), String(steps)).toEqual(view(expected));
  return expected;
}

/** Without the events' places, and with neighbouring pieces of text joined. */
function joinedEvents({ events }) {
  const all: any[][] = [];
  for (const [, event, ...values] of events) {
    if (event === 'text' && all.at(-1)?.[0] === 'text') all.at(-1)![1] += values[0];
    else all.push([event, ...values]);
  }
  return all;
}

/** Joins the chunks at the two kinds of cut that docs/node-expat.md lists: after a CR, and after "]". */
function avoidingKnownCuts(chunks: Buffer[]) {
  const kept: Buffer[] = [];
  for (const chunk of chunks) {
    const isKnown = /(?:\r|\][\x80-\xff]*)$/.test(kept.at(-1)?.toString('latin1') ?? '');
    kept.push(isKnown ? Buffer.concat([kept.pop()!, chunk]) : chunk);
  }
  return kept;
}

describe('random documents', () => {
  const anyDocument = fc.oneof(plainDocument, typedDocument).map((text) => Buffer.from(text));
  const outcome = (all) => [joinedEvents(all), all.error];

  test('give the same events and error in any chunks', () => {
    const property = fc.property(anyDocument, chunkSizes, (bytes, sizes) => {
      compare([...chunksOf(bytes, sizes), END], {}, outcome);
    });
    fc.assert(property, RUNS);
  });

  test('give the same pieces of text, and the same places', () => {
    const property = fc.property(anyDocument, chunkSizes, (bytes, sizes) => {
      compare([...avoidingKnownCuts(chunksOf(bytes, sizes)), END]);
    });
    fc.assert(property, RUNS);
  });

  test('give the same events in UTF-16, at the same places', () => {
    const property = fc.property(plainDocument, fc.boolean(), chunkSizes, (text, isBig, sizes) => {
      const bytes = Buffer.from(text.replace(/utf-8/i, 'UTF-16'), 'utf16le');
      if (isBig) bytes.swap16();
      compare([bytes, END]);
      compare(
        [
          ...chunksOf(
            bytes,
            sizes.map((size) => 2 * size),
          ),
          END,
        ],
        {},
        outcome,
      );
    });
    fc.assert(property, { ...RUNS, numRuns: 500 });
  });

  test('stop and resume at the same events', () => {
    const stops = fc.constantFrom('startElement', 'endElement', 'text', 'comment');
    const property = fc.property(plainDocument, stops, (text, wanted) => {
      let [isStopped, depth] = [false, 0];
      const onEvent = (parser, event) => {
        if (event === 'endElement') depth--;
        // Stopped at the root's end, node-expat reads one token more.
        if (event === wanted && depth > 0 && !isStopped) isStopped = parser.stop();
        if (event === 'startElement') depth++;
      };
      const drain = (parser) => {
        const places: number[] = [];
        while (isStopped) {
          isStopped = false;
          places.push(parser.getCurrentByteIndex());
          parser.resume();
        }
        return places;
      };
      compare([text, drain, END], { onEvent });
    });
    fc.assert(property, { ...RUNS, numRuns: 500 });
  });

  test('that are damaged give the same error, at the same place, after the same events', () => {
    const errors = new Set();
    // The exceptions are among the differences that docs/node-expat.md lists.
    const viewOf = (bytes) => (all) => {
      if (bytes.includes('<\uffff')) return all.error !== null;
      const at = Number(all.position.split(':')[2]);
      if (/^&[em];/.test(bytes.toString('latin1', at))) return [all.error !== null, all.position];
      const events = joinedEvents(all).filter(([event]) => event !== 'entityDecl' || !all.error);
      return [events, all.error, all.position];
    };
    const documents = damaged(fc.oneof(plainDocument, typedDocument));
    const property = fc.property(documents, chunkSizes, (bytes, sizes) => {
      fc.pre(bytes.at(-1) !== 0x0d && !bytes.includes('%e;'));
      const steps = [...avoidingKnownCuts(chunksOf(bytes, sizes)), END];
      errors.add(compare(steps, {}, viewOf(bytes)).error);
    });
    fc.assert(property, { ...RUNS, numRuns: 4000 });
    expect(errors.size).toBeGreaterThan(12);
  });
});

const withDtd = (subset, content = '<a/>') => `<!DOCTYPE a [${subset}]>${content}`;

test.each([
  ...['hello', 'hello world', '{"a":1}', '[1]', '"text"', '404: Not Found', '<&', '</a>', '%a;'],
  ...['<!doctype html><html>', '<html><br></html>', '<a b=c>', '<a b>', '<a>&</a>', '<a>1 < 2</a>'],
  ...['<a/><b/>', '<a/>x', '<a/></a>', '<a/><!DOCTYPE a>', '<a/><![CDATA[x]]>', '<a/>&amp;'],
  ...[' <?xml version="1.0"?><a/>', '<a><?xml version="1.0"?></a>', '<?XML version="1.0"?><a/>'],
  ...['<?xml version="2"?><a/>', '<?xml encoding="UTF-8"?><a/>', '<?xml?><a/>', '\ufeff\ufeff<a/>'],
  ...['<a>&nbsp;</a>', '<a b="&nbsp;"/>', '<a>&#xD800;</a>', '<a b="&#1114112;"/>', '<a>&#X1;</a>'],
  ...['<a b="1" b="&u;"/>', '<a p:b="1" q:b="2" xmlns:p="u" xmlns:q="u"/>', '<a __proto__="x"/>'],
  ...['<a>x\ny]]></a>', '<a><![CDATA[x\ny]', '<a><![CDATA[x\0]]></a>', '<a><!-- -- --></a>'],
  '<!DOCTYPE a SYSTEM "a.dtd"><a b="1&u;2">3&u;4</a>',
  '<!DOCTYPE a PUBLIC "{" "a.dtd"><a/>',
  '<!DOCTYPE a [<a/>',
  '<!DOCTYPE a [<!ENTITY e "x>]><a b="1"/>',
  '<?xml version="1.0" standalone="yes"?><!DOCTYPE a [%p;<!ENTITY e "x">]><a>&e;&u;</a>',
  withDtd('<!ENTITY a "ha"><!ENTITY b "&a;&a;"><!ENTITY c "&b;-&b;">', '<a>&c;</a>'),
  withDtd('<!ENTITY e "&e;">', '<a>&e;</a>'),
  withDtd('<!ENTITY e "&e;">', '<a b="&e;"/>'),
  withDtd('<!ENTITY e "<b>">', '<a>&e;</b></a>'),
  withDtd('<!ENTITY e "</a>">', '<a>&e;'),
  withDtd('<!ENTITY e "<b></c>">', '<a>&e;</a>'),
  withDtd('<!ENTITY e "&u;">', '<a>&e;</a>'),
  withDtd('<!ENTITY e "">', '<a>1&e;2</a>'),
  withDtd('<!ENTITY e SYSTEM "e">', '<a b="1&e;"/>'),
  withDtd('<!ENTITY e SYSTEM "">', '<a>&e;</a>'),
  withDtd('<!ENTITY e SYSTEM "http://[ x">', '<a>&e;</a>'),
  withDtd('<!ENTITY e SYSTEM "e" NDATA n>', '<a>&e;</a>'),
  withDtd('<!ENTITY e SYSTEM "e" NDATA n>', '<a b="&e;"/>'),
  withDtd('<!ATTLIST a b CDATA "&u;">'),
  withDtd('<!ATTLIST a b CDATA "<">'),
  withDtd('<!ATTLIST a b ID "1" c ID "2" d (x|x) "y" xml:id CDATA " 3 " b CDATA "4">'),
  withDtd('<!ELEMENT a %p;>'),
  withDtd('<!ELEMENT a (b|c,d)>'),
  withDtd('<![INCLUDE[]]>'),
])('%j', (text) => {
  compare([text, END]);
});

test('names hold the same characters', () => {
  const accepts = (expat, text) => new expat.Parser().parse(text, true);
  const differing: string[] = [];
  for (let code = 0x80; code < 0x10100; code += code < 0x3200 ? 1 : 61) {
    for (const name of [String.fromCodePoint(code), `a${String.fromCodePoint(code)}`])
      if (accepts(ours, `<${name}/>`) !== accepts(native, `<${name}/>`)) differing.push(name);
  }
  expect(differing).toEqual([]);
});

describe('encodings', () => {
  const LABELS = [undefined, 'UTF-8', 'utf8', 'iso-8859-1', 'US-ASCII', 'UTF-16', 'koi'];
  const FORMS = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'ISO-8859-1': (text) => Buffer.from(text, 'latin1'),
    'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
    'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'a string': (text) => text,
  };
  const mapWith = (changes) => Object.assign([...Array(256).keys()], changes);
  const answering = (map) => (parser, event) => {
    if (event === 'unknownEncoding') parser.setUnknownEncoding(map);
  };

  test.each(Object.entries(FORMS))('%s, under each declaration and override', (_, encode) => {
    for (const declared of LABELS) {
      const head = declared ? `<?xml version="1.0" encoding="${declared}"?>` : '';
      const document = encode(`${head}<a b="1">x é y\n<c/></a>`);
      for (const encoding of LABELS) compare([document, END], { encoding });
    }
  });

  test.each([
    {},
    { 128: 0x20ac },
    { 128: -1 },
    { 128: 0x3c },
    { 0x61: 0xe9 },
    { 128: 0x10000 },
    { 128: 0xd800 },
    { 0x24: 0xa3 },
  ])('a map with %j', (changes) => {
    const body = [Buffer.from('<a b="$">'), Buffer.of(0xa5, 0x80, 0x24), '</a>', END];
    const onEvent = answering(mapWith(changes));
    compare(['<?xml version="1.0" encoding="mine"?>', ...body], { onEvent });
    compare(body, { onEvent, encoding: 'mine' });
  });
});

describe('calls', () => {
  const call =
    (method, ...given) =>
    (parser) =>
      parser[method](...given);
  const state = (parser) => [parser.getError(), parser.getCurrentByteIndex(), parser.encoding];
  const latin = Buffer.from('<a>é</a>', 'latin1');
  const [stop, resume, reset] = [call('stop'), call('resume'), call('reset')];

  test.each<[string, unknown[]]>([
    ['before any input', [state, '', state, Buffer.alloc(0), state, ' ', state, '\n', state]],
    ['after the end', ['<a/>', END, END, Buffer.from(' '), stop, resume, call('setEncoding', 'x')]],
    ['an empty string as the end', ['<a>', call('parse', '', true), call('parse', ' ', 1), END]],
    ['while stopped', ['<a>', stop, stop, Buffer.from('x'), '', resume, resume, '</a>', state]],
    [
      'reset',
      ['<a><b', reset, state, '</c>', reset, '<d/>', END, reset, '<e/>', stop, reset, '<f/>'],
    ],
    ['setEncoding', [call('setEncoding', 1), call('setEncoding', 'ISO-8859-1'), latin, state]],
    ['setEncoding too late', [' ', call('setEncoding', 'ISO-8859-1'), latin]],
    ['reset after setEncoding', [call('setEncoding', 'ISO-8859-1'), reset, latin]],
    ['other chunks', [null, 1, {}, new ArrayBuffer(1), new Uint16Array([0x613c, 0x3e2f])]],
    ['half of a pair', ['<a>\ud83d', '\ude00</a>']],
    ['more after the root', ['<a/>', '\n', '<!--b-->', '<?c', '?>', '<d/>']],
  ])('%s', (_, steps) => {
    compare(steps, { persists: true });
  });

  test('a handler that throws', () => {
    const onEvent = (_, event, name) => {
      if (name === 'b') throw new RangeError(event);
    };
    compare(['<a><b/>lost', 'kept</a>', END], { onEvent });
  });

  test.each<[string, (parser: any) => unknown]>([
    ['write and end', (parser) => [parser.write('<a>'), parser.end('</a>')]],
    ['an end that comes early', (parser) => [parser.write('<a>'), parser.end()]],
    ['a last chunk that comes early', (parser) => parser.end('<a>')],
    ['a fault', (parser) => [parser.write('</a>'), parser.write('<a/>')]],
    ['a wrong type', (parser) => [parser.write(1), parser.end(() => undefined)]],
    ['destroy', (parser) => [parser.destroy() === parser, parser.write(Buffer.from('<a/>'))]],
    ['destroySoon', (parser) => [parser.destroySoon(), parser.readable, parser.writable]],
  ])('as a stream: %s', (_, use) => {
    const step = (parser) => {
      const heard: unknown[] = [];
      for (const event of ['error', 'end', 'close'])
        parser.on(event, (error) => heard.push([event, typeof error, String(error)]));
      return [use(parser), heard];
    };
    compare([step]);
  });

  test('the exports have the same members', () => {
    const members = (expat) => [
      Object.keys(expat).sort(),
      Object.getOwnPropertyNames(expat.Parser.prototype)
        .filter((name) => name !== 'constructor')
        .sort(),
      Object.keys(expat.createParser()).filter((name) => !name.startsWith('_')),
    ];
    expect(members(ours)).toEqual(members(native));
  });
});
