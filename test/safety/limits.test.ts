import { describe, expect, test } from 'vitest';
import { times } from '../../scripts/bench/safety/bombs.js';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import {
  Dtd,
  EventParser,
  parse,
  parseHtml,
  RelaxNg,
  validate,
  XmlLimitError,
  Xsd,
} from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';

const nest = (depth, open, close, inside = '') => open.repeat(depth) + inside + close.repeat(depth);
const messages = (report) => report.diagnostics.map(({ message }) => message);
const xsd = (body) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;
const DOCTYPE = '<!DOCTYPE a [<!ELEMENT a ANY>]>';

function hear(text, limits) {
  const parser = new EventParser({}, { limits });
  parser.write(text);
  parser.end();
}

function insist(report) {
  if (!report.valid) throw new XmlLimitError(messages(report).join());
}

const READERS = {
  parse: (text, limits) => parse(text, { limits }).dispose(),
  'kept references': (text, limits) =>
    parse(DOCTYPE + text, { limits, keepEntityReferences: true }).dispose(),
  validate: (text, limits) => insist(validate(DOCTYPE + text, { limits })),
  events: hear,
};

describe.each(Object.entries(READERS))('%s', (_, read) => {
  test.each([1, 7, 2048, 5000])('takes a depth of exactly %i, and no more', (depth) => {
    read(nest(depth, '<a>', '</a>'), { depth });
    expect(() => read(nest(depth, '<a>', '</a>', '<a/>'), { depth })).toThrow('limits.depth');
  });

  test('takes 11 MB of text at a depth of 1,000 by default', () => {
    expect(() => read(nest(1000, '<a>', '</a>', 'x'.repeat(11e6)), undefined)).not.toThrow();
  });
});

test('depth counts an entity as a level, and its elements', () => {
  const text = '<!DOCTYPE a [<!ENTITY e "<a><a/></a>">]><a><a>&e;</a></a>';
  parse(text, { limits: { depth: 5 } }).dispose();
  expect(() => parse(text, { limits: { depth: 4 } })).toThrow('limits.depth');
});

test.each([
  ['our builder', READERS.parse],
  ["libxml2's builder", READERS['kept references']],
  ['HTML', (text, limits) => parseHtml(text, { limits }).dispose()],
])('treeBytes bounds the tree of %s', (_, read) => {
  for (const piece of ['<b></b>', '<!---->', '<b c="">x</b>']) {
    const text = `<a>${piece.repeat(10_000)}</a>`;
    read(text, { treeBytes: 1e7 });
    expect(thrownBy(() => read(text, { treeBytes: 1e5 }))).toMatchObject({
      name: 'XmlLimitError',
      message: expect.stringContaining('limits.treeBytes'),
    });
  }
});

test.each([
  ['nodes', '<b/>'.repeat(1000)],
  ['text', `${'x'.repeat(100_000)}${'<b/>'.repeat(50)}`],
])('xpathSteps counts the %s of a string-value', (_, content) => {
  const doc = parse(`<a>${content}</a>`);
  const options = { limits: { xpathSteps: 50_000 } };
  expect(doc.evaluate("count(//b[contains(., 'y')])", options)).toBe(0);
  expect(() => doc.evaluate("count(//b[contains(/, 'y')])", options)).toThrow('limits.xpathSteps');
  doc.dispose();
});

test.each(['=', '<'])('xpathSteps counts the pairs of nodes that %s compares', (operator) => {
  using doc = parse(`<a>${'<b>2</b><c>1</c>'.repeat(2000)}</a>`);
  const query = `a/b ${operator} a/c`;
  expect(doc.evaluate(query)).toBe(false);
  expect(() => doc.evaluate(query, { limits: { xpathSteps: 100_000 } })).toThrow(
    'limits.xpathSteps',
  );
});

describe('a DTD that is made to be costly', () => {
  const empty = (names) => names.map((name) => `<!ELEMENT ${name} EMPTY>`).join('');
  const names = (count) => Array.from({ length: count }, (_, i) => `n${i}`);

  test('is stopped when a model has too many states', () => {
    const model = `((a|b)*,a${',(a|b)'.repeat(300)})`;
    const children = times(20_000, (i) => (Math.imul(i * i, 0x9e3779b1) < 0 ? '<a/>' : '<b/>'));
    const report = validate(
      `<!DOCTYPE r [${empty(['a', 'b'])}<!ELEMENT r ${model}>]><r>${children}</r>`,
    );
    expect(report.valid).toBe(false);
    expect(messages(report).at(-1)).toContain('content models take too much work');
  });

  test.each(['', '#PCDATA|'])('may choose among 30,000 names after "%s"', (start) => {
    const all = names(30_000);
    const schema = Dtd.compile(`${empty([...all, 'z'])}<!ELEMENT r (${start}${all.join('|')})*>`);
    const children = all.map((name) => `<${name}/>`).join('');
    expect(validate(`<r>${children}</r>`, { schema }).diagnostics).toEqual([]);
    expect(messages(validate(`<r>${children}<z/></r>`, { schema }))).toEqual([
      expect.stringMatching(/^Element "z" is not allowed in "r".* or 29992 others$/),
    ]);
    schema.dispose();
  });

  test('has each duplicate of a long list found', () => {
    const list = [...names(100), 'n3', 'n70'].join('|');
    const text = `<!DOCTYPE r [<!ELEMENT r (#PCDATA|${list})*><!ATTLIST r c (${list}) #IMPLIED>]><r/>`;
    expect(messages(validate(text)).map((message) => /n\d+/.exec(message)?.[0])).toEqual([
      'n3',
      'n70',
      'n3',
      'n70',
    ]);
  });

  test('has each value of a long enumeration accepted, and no other', () => {
    const all = names(100);
    const dtd = `<!ELEMENT r ANY><!ATTLIST r c (${all.join('|')}) #IMPLIED d (x|${all.slice(0, 50).join('|')}) #IMPLIED>`;
    const content = [...all, 'n100', 'x'].map((name) => `<r c="${name}"/>`).join('');
    expect(messages(validate(`<!DOCTYPE r [${dtd}]><r>${content}<r d="n99"/></r>`))).toEqual(
      ['"n100"', '"x"', '"n99"'].map((value) => expect.stringContaining(value)),
    );
  });

  test('has the missing one of many required attributes named', () => {
    const declared = times(100, (i) => ` n${i} CDATA #REQUIRED`);
    const given = times(100, (i) => (i === 60 ? '' : ` n${99 - i}=""`));
    const text = `<!DOCTYPE r [<!ELEMENT r EMPTY><!ATTLIST r${declared}>]><r${given}/>`;
    expect(messages(validate(text))).toEqual(['"r" needs the attribute "n39"']);
  });

  test('keeps no path for each reference that waits for its ID', () => {
    const dtd = '<!ELEMENT a ANY><!ATTLIST a id ID #IMPLIED to IDREF #IMPLIED>';
    const content = `${'<a to="x"/>'.repeat(5000)}<a to="y"/><a id="x"/>`;
    const heap = acquireHeap();
    const before = heap.u8.length;
    const report = validate(`<!DOCTYPE a [${dtd}]>${nest(2000, '<a>', '</a>', content)}`);
    expect(report.diagnostics.map(({ path }) => path)).toEqual([`${'/a'.repeat(2001)}[5001]`]);
    expect(heap.u8.length - before).toBeLessThan(16e6);
  });

  test('is refused for its nesting, before the stack runs out', () => {
    const other = parse('<other/>');
    const report = validate(`<!DOCTYPE a [<!ELEMENT a ${nest(1e5, '(a,', ')', 'a')}>]><a/>`);
    expect(messages(report)[0]).toMatch(/too deep$/);
    expect(other.root.name).toBe('other');
    other.dispose();
  });
});

describe('a schema that overflows the stack is a typed error, and the next call works', () => {
  const LINKS = 30_000;
  const types = times(
    LINKS,
    (i) => `<xs:simpleType name="t${i}"><xs:restriction base="t${i + 1}"/></xs:simpleType>`,
  );
  const defines = times(LINKS, (i) => `<define name="d${i}"><ref name="d${i + 1}"/></define>`);

  test.each([
    [
      Xsd,
      xsd(`${types}<xs:simpleType name="t${LINKS}"><xs:list itemType="xs:int"/></xs:simpleType>`),
    ],
    [
      RelaxNg,
      `<grammar xmlns="http://relaxng.org/ns/structure/1.0"><start><ref name="d0"/></start>${defines}<define name="d${LINKS}"><element name="a"><empty/></element></define></grammar>`,
    ],
  ])('case %#', (Schema, text) => {
    const kept = Xsd.compile(xsd('<xs:element name="a"/>'));
    expect(thrownBy(() => Schema.compile(text))).toBeInstanceOf(XmlLimitError);
    expect(validate('<a/>', { schema: kept }).valid).toBe(true);
    kept.dispose();
  });
});
