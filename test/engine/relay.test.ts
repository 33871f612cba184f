import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { CODES } from '../../src/base/codes.js';
import * as C from '../../src/engine/generated/layout.js';
import { eventValidator } from '../../src/engine/relay/validator.js';
import {
  Dtd,
  memoryResolver,
  parse,
  Schema,
  validate,
  validateAsync,
  XmlLimitError,
} from '../../src/index.js';
import { randomDocument, seeded } from '../support/random-documents.js';

const schemaOf = (open) =>
  Reflect.construct(Schema as any, [eventValidator(open), () => {}]) as Schema;
const NOTHING = { start() {}, text() {}, end() {}, finish() {} };

/** A schema that writes down what it hears. */
function recorder() {
  const heard: any[] = [];
  const schema = schemaOf((reading) => {
    heard.length = 0;
    return {
      start({ name, path, url, line }, given) {
        const attributes = Array.from({ length: given.count }, (_, i) => [
          given.name(i).namespace,
          given.name(i).qualified,
          given.value(i),
        ]);
        const scope = [...reading.namespaces].sort();
        heard.push({
          name: `{${name.namespace}}${name.localName}`,
          path,
          url,
          line,
          attributes,
          scope,
        });
      },
      text({ value, isBlank }) {
        expect(isBlank).toBe(/^[ \t\r\n]+$/.test(value));
        heard.push(typeof heard.at(-1) === 'string' ? heard.pop() + value : value);
      },
      end: ({ path }) => heard.push([path]),
      finish: () => heard.push(['finish']),
    };
  });
  return { schema, heard };
}

function inPieces(text, size) {
  const bytes = Buffer.from(text);
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    ),
  );
}

async function expectAlike(text, size) {
  const { schema, heard } = recorder();
  validate(text, { schema });
  const whole = [...heard];
  await validateAsync(inPieces(text, size), { schema });
  expect(heard).toEqual(whole);
  using doc = parse(text);
  doc.validate(schema);
  expect(heard).toEqual(whole);
  return whole;
}

test('events have their names, values, places and namespaces', () => {
  const { schema, heard } = recorder();
  const text = `<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a xmlns:p="urn:p" p:x="é">1<!-- -->&amp;<![CDATA[2]]>
    <b/>&e;<b xmlns:p="urn:q"/></a>`;
  validate(text, { schema, url: 'in.xml', resolver: memoryResolver({ 'e.xml': '<b/>' }) });
  expect(heard).toMatchObject([
    { name: '{}a', line: 1, attributes: [['urn:p', 'p:x', 'é']] },
    '1&2\n    ',
    { path: '/a/b', url: 'in.xml', line: 2 },
    ['/a/b'],
    { path: '/a/b[2]', url: 'e.xml', line: 1 },
    ['/a/b[2]'],
    { path: '/a/b[3]', url: 'in.xml', scope: expect.arrayContaining([['p', 'urn:q']]) },
    ['/a/b[3]'],
    ['/a'],
    ['finish'],
  ]);
});

test('bytes, streams and trees give the same events', async () => {
  let compared = 0;
  for (let seed = 1; compared < 60; seed++) {
    const text = String(randomDocument(seeded(seed)).bytes);
    if (!validate(text, { schema: [] }).valid) continue;
    await expectAlike(text, 7);
    compared++;
  }
});

test('so they do across batches, with endless names and a long text', async () => {
  const items = Array.from({ length: 9000 }, (_, i) => `<e${i} a${i}="ü${i}">${i}</e${i}>`);
  const long = 'aé€😀'.repeat(250_000);
  const events = await expectAlike(`<r>${items.join('\n')}<t>${long}</t></r>`, 50_001);
  expect(events.at(-4)).toBe(long);
  expect(events.at(-8)).toMatchObject({ name: '{}e8999', attributes: [['', 'a8999', 'ü8999']] });
});

test('an element alone keeps its path and the namespaces that it inherits', () => {
  const { schema, heard } = recorder();
  using doc = parse('<a xmlns:p="urn:outer" xmlns:q="urn:q"><b/><b xmlns:p="urn:p"><c/></b></a>');
  doc.root.elements().last!.validate(schema);
  expect(heard[1].path).toBe('/a/b[2]/c');
  expect(Object.fromEntries(heard[1].scope)).toMatchObject({ p: 'urn:p', q: 'urn:q' });
});

test('text knows the line of its first word', async () => {
  const lines: number[] = [];
  const schema = schemaOf(() => ({ ...NOTHING, text: ({ line }) => line && lines.push(line) }));
  const text = '<a>\n<b/>\n\n one\n two\n</a>';
  validate(text, { schema });
  await validateAsync(inPieces(text, 1), { schema });
  parse(text).validate(schema);
  expect(lines).toEqual([4, 4, 4]);
});

test("findings stand among the DTD's and the parser's in the order of the document", () => {
  const picky = schemaOf((reading) => ({
    ...NOTHING,
    start: (element) => reading.report(1, element, () => ({ message: 'no' })),
  }));
  const dtd = Dtd.compile('<!ELEMENT a ANY><!ELEMENT b EMPTY>');
  const { diagnostics } = validate('<a>\n<b x="1"/>\n<b/>\n</c>', { schema: [picky, dtd] });
  expect(diagnostics.map(({ line, code }) => `${line}${code === 1 ? ' ours' : ''}`)).toEqual([
    '1 ours',
    '2',
    '2 ours',
    '3 ours',
    '4',
  ]);
});

test('a validator that meets a limit hears no more', () => {
  let calls = 0;
  const start = () => {
    calls++;
    throw new XmlLimitError('Too much');
  };
  const report = validate(`<a>${'<b/>'.repeat(9999)}</a>`, {
    schema: schemaOf(() => ({ ...NOTHING, start })),
  });
  expect(report.diagnostics).toMatchObject([
    { severity: 'fatal', code: CODES.limit, message: 'Too much' },
  ]);
  expect(calls).toBe(1);
});

test("the codes that TypeScript states are libxml2's", () => {
  expect(CODES).toMatchObject({
    notRead: C.XML_IO_LOAD_ERROR,
    limit: C.XML_ERR_RESOURCE_LIMIT,
    encodingContradiction: C.XML_WAR_ENCODING_MISMATCH,
    unsupportedEncoding: C.XML_ERR_UNSUPPORTED_ENCODING,
    invalidEncoding: C.XML_ERR_INVALID_ENCODING,
    noGrammar: validate('<a/>').diagnostics[0].code,
  });
});
