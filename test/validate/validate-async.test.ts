import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { widen } from '../../src/engine/stream/push-parser.js';
import {
  Dtd,
  memoryResolver,
  memoryUsage,
  RelaxNg,
  validate,
  validateAsync,
  XmlResourceError,
  Xsd,
} from '../../src/index.js';
import { endless, pieces, slowResolver } from '../stream/pieces.js';
import { useDebugBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);

const DOCUMENT = `<?xml version="1.0"?>\r\n<!-- a > b --><!DOCTYPE a [<?p ']> ?><!-- " ]> -->
<!ELEMENT a ANY><!ELEMENT b (#PCDATA)><!ATTLIST b i ID #IMPLIED t CDATA '>]'><!ENTITY e "<b>]></b>">]>
<a><b i="x" t='"é>'>€]] &amp;&#x1F600;😀]</b>&e;<![CDATA[<]]]]><?p <?><!--<b>--></a >\n<?z?>`;

const XSD = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType><sequence>
  <element name="b" type="int" maxOccurs="unbounded"/></sequence></complexType></element></schema>`;

describe('a stream gets the report of the whole document', () => {
  test.each([1, 2, 3, 7, 1000])('when it is valid, in pieces of %i', async (size) => {
    expect(await validateAsync(pieces(Buffer.from(DOCUMENT), size))).toEqual({
      valid: true,
      wellFormed: true,
      diagnostics: [],
    });
  });

  test('up to its first fault, however it is damaged and cut', async () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.constantFrom('', ...'<>&"\'-]?![/;\0\r\xff', ']]>', '<b>', '</a>'),
    );
    const gist = ({ valid, wellFormed, diagnostics }) => {
      const { code, line } = diagnostics.find(({ severity }) => severity === 'fatal') ?? {};
      return { valid, wellFormed, code, line };
    };
    const property = fc.asyncProperty(
      fc.array(edit, { maxLength: 2 }),
      fc.integer({ min: 1, max: 40 }),
      async (edits, size) => {
        let text = Buffer.from(DOCUMENT).toString('latin1');
        for (const [where, length, piece] of edits) {
          const at = where % text.length;
          text = text.slice(0, at) + piece + text.slice(at + length);
        }
        const bytes = Buffer.from(text, 'latin1');
        expect(gist(await validateAsync(pieces(bytes, size)))).toEqual(gist(validate(bytes)));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 1500 });
  });

  test('wherever it ends too soon', async () => {
    const bytes = Buffer.from(DOCUMENT);
    for (let end = 0; end < bytes.length; end++) {
      const start = bytes.subarray(0, end);
      expect(await validateAsync(pieces(start, 5))).toEqual(validate(start));
    }
  });

  test.each<any>([
    ['DTD', () => Dtd.compile('<!ELEMENT a (b+)><!ELEMENT b (#PCDATA)>')],
    ['XSD', () => Xsd.compile(XSD)],
    [
      'RELAX NG',
      () =>
        RelaxNg.compile(
          '<element xmlns="http://relaxng.org/ns/structure/1.0" name="a"><oneOrMore><element name="b"><text/></element></oneOrMore></element>',
        ),
    ],
  ])('against a %s', async (_, compile) => {
    using schema = compile();
    for (const [xml, valid] of [
      ['<a><b>123</b></a>', true],
      ['<a>\n<b>1x</b><c/></a>', false],
    ] as const) {
      const report = await validateAsync(pieces(xml, 2), { schema });
      expect([report.valid, report]).toEqual([valid, validate(xml, { schema })]);
    }
  });

  const laughs = Array.from(
    { length: 9 },
    (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
  );
  test.each([
    ['depth', '<a><a><a/></a></a>', { depth: 2 }],
    [
      'entityBytes',
      `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e0 "ha">${laughs.join('')}]><a>&e9;</a>`,
      { entityBytes: 1000 },
    ],
    [
      'entityBytes',
      `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e "${'x'.repeat(9000)}">]><a>${'&e;'.repeat(600)}</a>`,
      {},
    ],
    [
      'diagnostics',
      `<!DOCTYPE a [<!ELEMENT a ANY>]><a>${'<b/>'.repeat(9)}</a>`,
      { diagnostics: 3 },
    ],
  ])('past limits.%s', async (name, xml, limits) => {
    const report = await validateAsync(pieces(xml, 7), { limits });
    expect(report.diagnostics.at(-1)?.message).toContain(`limits.${name}`);
    expect(report).toEqual(validate(xml, { limits }));
  });

  test('with files that come late, or fail', async () => {
    const files = {
      'a.dtd': '<!ELEMENT a (b)><!ELEMENT b EMPTY><!ENTITY e SYSTEM "e.xml">',
      'e.xml': '<c/>',
    };
    const xml = '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>';
    const report = await validateAsync(pieces(xml, 3), { resolver: slowResolver(files) });
    expect(report).toEqual(validate(xml, { resolver: memoryResolver(files) }));
    expect(report.diagnostics[0].url).toBe('e.xml');
    const failing = (error) => ({
      resolver: async ({ url }) => (url === 'a.dtd' ? files[url] : Promise.reject(error)),
    });
    const refused = await validateAsync(xml, failing(new XmlResourceError('refused')));
    expect(refused.diagnostics[0].message).toMatch(/"e.xml": refused/);
    await expect(validateAsync(xml, failing(new RangeError('mine')))).rejects.toThrow(RangeError);
  });
});

describe('a long stream', () => {
  test.each<any>([
    ['DTD', () => undefined],
    ['XSD', () => Xsd.compile(XSD)],
  ])('takes constant memory against a %s, and frees it on an abort', async (_, compile) => {
    using schema = compile();
    const before = memoryUsage().liveBytes;
    const input = endless('<!DOCTYPE a SYSTEM "a.dtd"><a>', (i) => `<b>${i}</b>`.repeat(200));
    const controller = new AbortController();
    const live: number[] = [];
    const validating = validateAsync(input.source, {
      schema,
      signal: controller.signal,
      resolver: slowResolver({ 'a.dtd': '<!ELEMENT a (b*)><!ELEMENT b (#PCDATA)>' }),
      onProgress: () => void (live.push(memoryUsage().liveBytes) === 100 && controller.abort()),
    });
    await expect(validating).rejects.toMatchObject({ name: 'AbortError' });
    expect(live[99] - live[20]).toBeLessThan(1000);
    expect(memoryUsage().liveBytes).toBe(before);
  });

  test('reports its progress', async () => {
    const seen: any[] = [];
    await validateAsync(new Blob([`<a>${' '.repeat(99_993)}</a>`]), {
      onProgress: (p) => seen.push(p),
    });
    expect(seen).toEqual([
      { bytes: 65_536, total: 100_000 },
      { bytes: 100_000, total: 100_000 },
    ]);
  });

  test('may expand entities past 4 GB in all, if its length pays for them', async () => {
    const head = `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e "${'x'.repeat(30_000)}"><!ELEMENT b EMPTY><!ATTLIST b c CDATA "&e;">]><a>`;
    const xml = `${head}${'<b/>'.repeat(150_000)}</a>`;
    expect(
      (await validateAsync(xml, { limits: { entityAmplification: 10_000 } })).diagnostics,
    ).toEqual([]);
    expect((await validateAsync(xml, { limits: { entityAmplification: 1000 } })).valid).toBe(false);
  });

  test('has lines and columns past 32 bits', () => {
    expect(widen(1, 5, { line: 1, column: 2 ** 32 - 9 })).toEqual({ line: 1, column: 2 ** 32 + 5 });
    expect(widen(3, 5, { line: 2 ** 32 - 1, column: 2 ** 32 })).toEqual({
      line: 2 ** 32 + 3,
      column: 5,
    });
  });
});

test('any allocation may fail', async () => {
  const heap = acquireHeap();
  const before = memoryUsage().liveBytes;
  for (let nth = 1, left = 0; left === 0; nth++) {
    heap.c.memory_fail_allocation(nth);
    const report = await validateAsync(pieces(DOCUMENT, 50), { resolver: () => undefined });
    left = heap.c.memory_fail_allocation(0);
    expect([report.valid, heap.failure, memoryUsage().liveBytes]).toEqual([
      left > 0,
      undefined,
      before,
    ]);
  }
});
