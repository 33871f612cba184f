import { PassThrough, Writable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { XmlError, XmlResourceError, XmlWriter } from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';
import { eventsOf } from '../stream/pieces.js';

const root = (options = {}) => new XmlWriter(options).pushElement('a');
const xml = (writer) => writer.popAll().toString();

describe('the stack', () => {
  test('writes each kind of node', () => {
    const writer = new XmlWriter()
      .declaration({ standalone: true })
      .doctype('a', { publicId: '-//X//EN', systemId: 'a".dtd' })
      .comment(' c ')
      .pushElement('a')
      .attribute('b', '<"&\'\t\n\r>')
      .text('<&]]>\r\n"é€😀')
      .cdata('<&')
      .processingInstruction('p', 'd')
      .processingInstruction('q')
      .raw('<r/>')
      .pushElement('e');
    expect(xml(writer)).toBe(
      `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE a PUBLIC "-//X//EN" 'a".dtd'><!-- c -->` +
        `<a b="&lt;&quot;&amp;'&#9;&#10;&#13;&gt;">&lt;&amp;]]&gt;&#13;\n"é€😀<![CDATA[<&]]><?p d?><?q?><r/><e/></a>`,
    );
  });

  test('keeps pushed nodes until they are popped', () => {
    const writer = new XmlWriter().pushProcessingInstruction('xml', 'version="1.0"');
    expect(writer.top).toEqual({ type: 'processing-instruction', name: 'xml' });
    writer.pop().pushElement('a').pushRaw('<b>', '</b>').pushElement('c').pushText(1.5, 2);
    expect([writer.depth, writer.top.type]).toEqual([4, 'text']);
    writer.pop().pushCData('x').pop().pushComment('y').pop();
    expect(writer.top).toEqual({ type: 'element', name: 'c' });
    expect(writer.toString()).toBe('<?xml version="1.0"?><a><b><c>1.50<![CDATA[x]]><!--y-->');
    expect(xml(writer)).toMatch(/<\/c><\/b><\/a>$/);
    expect(xml(new XmlWriter())).toBe('');
  });

  test.each([
    [12, undefined, '12'],
    [-0.25, undefined, '-0.25'],
    [2 / 3, 3, '0.667'],
    [7, 0, '7'],
    [1e21, undefined, '1000000000000000000000'],
    [1e21, 2, '1000000000000000000000.00'],
    [2n ** 64n, undefined, '18446744073709551616'],
    [false, undefined, 'false'],
  ])('spells %s with %s decimals', (value, decimals, text) => {
    expect(xml(root().attribute('v', value, decimals).text(value, decimals))).toBe(
      `<a v="${text}">${text}</a>`,
    );
  });

  test('declares a namespace only where it is new', () => {
    const writer = new XmlWriter().pushElement('a', 'urn:a').namespace('', 'urn:a');
    writer.pushElement('b', 'urn:a').attribute('xml:lang', 'en').pop();
    writer.pushElement('p:c', 'urn:p').attribute('p:x', 1).pushElement('p:d').pop().pop();
    writer.pushElement('e', '').attribute('xmlns:q', 'urn:q').attribute('q:y', 2);
    expect(xml(writer)).toBe(
      '<a xmlns="urn:a"><b xml:lang="en"/><p:c xmlns:p="urn:p" p:x="1"><p:d/></p:c><e xmlns="" xmlns:q="urn:q" q:y="2"/></a>',
    );
  });

  test('clones, clears, reserves and hands over its bytes', () => {
    const writer = new XmlWriter().pushElement('p:a', 'urn:p').attribute('x', 'é');
    const copy = writer.clone();
    expect(() => copy.attribute('x', 2)).toThrow(/already has/);
    expect(xml(copy.pushElement('p:b'))).toBe('<p:a xmlns:p="urn:p" x="é"><p:b/></p:a>');
    expect(writer.reserve(100_000).capacity).toBe(100_000);
    expect(Buffer.from(writer.take()).toString()).toBe('<p:a xmlns:p="urn:p" x="é"');
    expect(writer.text('t').toString()).toBe('>t');
    expect([writer.clear().depth, writer.toString(), writer.capacity]).toEqual([0, '', 100_000]);
    expect(() => writer.pushElement('p:a')).toThrow(/not declared/);
    expect(xml(writer.processingInstruction('xml').pushElement('b'))).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><b/>',
    );
  });

  test('indents, but not within text or xml:space="preserve"', () => {
    const writer = new XmlWriter({ indent: 2 }).declaration().pushElement('a').comment('c');
    writer.pushElement('b').pushElement('c').pop().pop();
    writer.pushElement('p').text('x').pushElement('i').pushElement('u').pop().pop().pop();
    writer.pushElement('q').text('').pushElement('i').pop().pop();
    writer.pushElement('s').attribute('xml:space', 'preserve').pushElement('t');
    expect(xml(writer).split('\n')).toEqual([
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<a>',
      '  <!--c-->',
      '  <b>',
      '    <c/>',
      '  </b>',
      '  <p>x<i><u/></i></p>',
      '  <q><i/></q>',
      '  <s xml:space="preserve"><t/></s>',
      '</a>',
    ]);
    expect(xml(root({ indent: 'tab' }).pushElement('b'))).toBe('<a>\n\t<b/>\n</a>');
  });

  test('writes long text whole, wherever a surrogate pair falls', () => {
    const text = `x${'😀"'.repeat(9000)}`;
    expect(eventsOf(xml(root().attribute('v', text).text(text))).slice(0, 2)).toEqual([
      ['start', 'a', [['v', text]], undefined],
      ['text', text],
    ]);
  });
});

describe('what it refuses', () => {
  const empty = () => new XmlWriter();
  const crowded = () =>
    Array.from({ length: 40 }).reduce((w: any, _, i) => w.attribute(`k${i}`, i), root());
  const twins = () => root().namespace('p', 'u').namespace('q', 'u').attribute('p:x', 1);
  test.each<any>([
    ['pop of nothing', empty, (w) => w.pop()],
    ['top of nothing', empty, (w) => w.top],
    ['an attribute of nothing', empty, (w) => w.attribute('a', 1)],
    ['text outside the root', empty, (w) => w.text('x')],
    ['CDATA outside the root', empty, (w) => w.cdata('x')],
    [
      'a declaration of another encoding',
      empty,
      (w) => w.processingInstruction('xml', 'version="1.0" encoding="latin1"'),
    ],
    ['a wrong version', empty, (w) => w.declaration({ version: '1.0" x="' })],
    ['a public id alone', empty, (w) => w.doctype('a', { publicId: 'x' })],
    ['a quote in a public id', empty, (w) => w.doctype('a', { publicId: '"', systemId: 's' })],
    ['both quotes in a system id', empty, (w) => w.doctype('a', { systemId: `"'` })],
    ['a second DOCTYPE', () => empty().doctype('a'), (w) => w.doctype('a')],
    ['a late DOCTYPE', root, (w) => w.doctype('a')],
    ['a late declaration', () => empty().text('\n'), (w) => w.declaration()],
    ['a second root', () => root().pop(), (w) => w.pushElement('b')],
    ...['', '1a', 'a b', 'a>', 'a:b:c', ':a', 'p:a', 'xmlns:a'].map((name) => [
      `the element "${name}"`,
      root,
      (w) => w.pushElement(name),
    ]),
    ...['', 'a="', 'p:a'].map((name) => [
      `the attribute "${name}"`,
      root,
      (w) => w.attribute(name, 1),
    ]),
    [
      'a prefix out of scope',
      () => root().pushElement('p:b', 'u').pop(),
      (w) => w.pushElement('p:b'),
    ],
    ['an empty target', root, (w) => w.processingInstruction('')],
    ['?> in an instruction', root, (w) => w.processingInstruction('p', '?>')],
    [']]> in CDATA', root, (w) => w.pushCData(']]>')],
    ['-- in a comment', root, (w) => w.pushComment('a--b')],
    ['a child of a comment', () => root().pushComment('c'), (w) => w.pushElement('b')],
    ['a child of text', () => root().pushText('t'), (w) => w.text('u')],
    ['an attribute after content', () => root().text('t'), (w) => w.attribute('b', 1)],
    ['an attribute twice', () => root().attribute('b', 1), (w) => w.attribute('b', 2)],
    ['an attribute twice among many', crowded, (w) => w.attribute('k39', 2)],
    ['an attribute twice by two prefixes', twins, (w) => w.attribute('q:x', 2)],
    ['a prefix bound twice', twins, (w) => w.namespace('q', 'v')],
    [
      'rebinding a prefix in use',
      () => twins().pushElement('b').attribute('p:x', 1),
      (w) => w.namespace('p', 'v'),
    ],
    ['a prefix for no namespace', root, (w) => w.pushElement('p:b', '')],
    ['rebinding xml', root, (w) => w.namespace('xml', 'u')],
    ['binding xmlns', root, (w) => w.pushElement('xmlns:b', 'u')],
    ['NaN', root, (w) => w.text(NaN)],
    ...['\0', '\x1f', '\ufffe', '\ud800', '\udc00\ud800'].flatMap((bad) =>
      ['text', 'cdata', 'comment', 'raw', 'attribute', 'pushElement', 'namespace'].map((call) => [
        `${JSON.stringify(bad)} in ${call}`,
        root,
        (w) => (/^(attr|push|name)/.test(call) ? w[call]('b', `ok${bad}`) : w[call](`ok${bad}`)),
      ]),
    ),
  ])('%s, and stays as it was', (_, make, misuse) => {
    const writer = make();
    expect(thrownBy(() => misuse(writer))).toBeInstanceOf(XmlError);
    expect(xml(writer)).toBe(xml(make()));
  });

  test.each<any>([
    (w) => w.text(undefined),
    (w) => w.attribute('b', null),
    (w) => w.pushElement(5),
    (w) => w.pushElement('b', 5),
    (w) => w.text('1', 2),
    (w) => w.text(1, -1),
    (w) => w.reserve(-1),
    () => new XmlWriter({ indent: '<' as any }),
    () => new XmlWriter({ destination: {} as any }),
  ])('an argument of the wrong type: %s', (misuse) => {
    expect(() => misuse(root())).toThrow(TypeError);
  });
});

describe('random content', () => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'<>&"\'\t\n\r ]-?;#'),
      fc.string({ unit: 'grapheme', maxLength: 1 }),
    ),
  });
  const name = fc.constantFrom('a', 'b-1', 'é', '__proto__', '𐐀');
  const { element } = fc.letrec<any>((tie) => ({
    element: fc.record({
      name,
      prefix: fc.constantFrom('', 'p:', 'q:'),
      uri: fc.constantFrom('urn:x', 'urn:y&z'),
      attributes: fc.uniqueArray(fc.tuple(name, text), { selector: ([key]) => key }),
      children: fc.array(fc.oneof({ maxDepth: 4 }, text, tie('element')), { maxLength: 4 }),
    }),
  }));

  function write(writer, node, events) {
    if (typeof node === 'string') {
      writer.text(node);
      if (events.at(-1)[0] === 'text') events.at(-1)[1] += node;
      else if (node) events.push(['text', node]);
      return;
    }
    writer.pushElement(node.prefix + node.name, node.uri);
    for (const [key, value] of node.attributes) writer.attribute(key, value);
    events.push(['start', node.prefix + node.name, node.attributes, node.uri]);
    for (const child of node.children) write(writer, child, events);
    writer.pop();
    events.push(['end', node.prefix + node.name]);
  }

  test('reads back equal', () => {
    const property = fc.property(element, (node) => {
      const [writer, events] = [new XmlWriter(), []];
      write(writer, node, events);
      expect(eventsOf(writer.toBytes())).toEqual(events);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test('is well-formed after any calls, whichever of them threw', () => {
    const word = fc.constantFrom(
      'a',
      'p:a',
      'q:a',
      'xmlns',
      'xmlns:p',
      'xmlns:q',
      'xml',
      'u:1',
      '',
      '-',
      ']]',
      '>',
      '\0',
    );
    const method = fc.constantFrom(
      ...'pushElement pushElement attribute attribute pop text cdata comment processingInstruction pushText namespace doctype'.split(
        ' ',
      ),
    );
    const calls = fc.array(fc.tuple(method, fc.array(word, { minLength: 1, maxLength: 2 })), {
      size: 'medium',
    });
    const property = fc.property(calls, fc.constantFrom(0, 1), (list, indent) => {
      const writer = new XmlWriter({ indent });
      for (const [call, values] of [...list, ['popAll', []], ['pushElement', ['z']]] as any) {
        try {
          writer[call](...values);
        } catch (error) {
          if (!(error instanceof XmlError || error instanceof TypeError)) throw error;
        }
      }
      expect(eventsOf(xml(writer)).some(([kind]) => kind === 'end')).toBe(true);
    });
    fc.assert(property, { seed: 6, numRuns: 500 });
  });
});

describe('draining', () => {
  function slowStreams() {
    const chunks: Uint8Array[] = [];
    const take = (chunk) =>
      new Promise<void>((wake) => setImmediate(() => (chunks.push(chunk), wake())));
    const end = () => void (streams.hasEnded = true);
    const streams = {
      chunks,
      hasEnded: false,
      node: new Writable({
        write: (chunk, _, done) => void take(chunk).then(() => done()),
        final: (done) => done(end()),
      }),
      web: new WritableStream({ write: take, close: end }),
    };
    return streams;
  }

  test.each(['node', 'web'])('waits for a slow %s stream, and ends it', async (kind) => {
    const streams = slowStreams();
    const writer = root({ destination: streams[kind] });
    for (let i = 0, drains = 0; i < 20_000; i++) {
      writer.pushElement('b').text('é').pop();
      if (!writer.needsDrain) continue;
      await writer.drain();
      expect(streams.chunks).toHaveLength(++drains);
    }
    expect(() => writer.clear()).toThrow(XmlError);
    await writer.end();
    expect(Buffer.concat(streams.chunks).toString()).toBe(`<a>${'<b>é</b>'.repeat(20_000)}</a>`);
    expect([streams.chunks.length, streams.hasEnded]).toEqual([3, true]);
    expect(() => writer.comment('late')).toThrow(/has ended/);
  });

  test.each(['node', 'web'])(
    'keeps the order of drains, and can leave a %s stream open',
    async (kind) => {
      const streams = slowStreams();
      const writer = root({ destination: streams[kind] });
      await Promise.all([writer.drain(), writer.text('x').drain(), writer.end({ close: false })]);
      expect([Buffer.concat(streams.chunks).toString(), streams.hasEnded]).toEqual([
        '<a>x</a>',
        false,
      ]);
      expect([streams.web.locked, streams.node.listenerCount('error')]).toEqual([false, 0]);
    },
  );

  test('rejects when the stream fails or is destroyed', async () => {
    const full = new Error('disk full');
    const writer = root({ destination: new Writable({ write: (_, __, done) => done(full) }) });
    await expect(writer.drain()).rejects.toBe(full);
    await expect(writer.end()).rejects.toBe(full);
    const unread = new PassThrough();
    const draining = root({ destination: unread }).text('x'.repeat(100_000)).drain();
    unread.destroy();
    await expect(draining).rejects.toBeInstanceOf(XmlResourceError);
  });

  test('needs a destination and a root', async () => {
    await expect(root().end()).rejects.toThrow(/destination/);
    await expect(new XmlWriter({ destination: new PassThrough() }).end()).rejects.toThrow(/root/);
  });
});
