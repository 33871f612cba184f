import { beforeAll, describe, expect, test } from 'vitest';
import {
  Dtd,
  memoryResolver,
  memoryUsage,
  parse,
  validate,
  XmlDisposedError,
  XmlSchemaError,
} from '../../src/index.js';
import { thrownBy, useDebugBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);

const doc = (declarations, body) => `<!DOCTYPE a [${declarations}]>${body}`;
const messages = (report) => report.diagnostics.map((diagnostic) => diagnostic.message);
const LEAVES = '<!ELEMENT b EMPTY><!ELEMENT c EMPTY><!ELEMENT d EMPTY>';
const withAttribute = (type, attribute, more = '') =>
  doc(`<!ELEMENT a ANY><!ATTLIST a x ${type}>${more}`, `<a ${attribute}/>`);

describe('content models', () => {
  test.each([
    ['(b,c?,d*)', ['b', 'bc', 'bdd', 'bcd'], ['', 'c', 'bb', 'bdc']],
    ['(b|c)+', ['b', 'cbc'], ['', 'd', 'bd']],
    ['((b,c)*,d)', ['d', 'bcd', 'bcbcd'], ['bd', 'bc', 'dd']],
    ['(b+|c+)', ['bb', 'cc'], ['bc', 'cb']],
    ['(b?,(c|d)?)+', ['', 'bb', 'dcb'], ['a']],
    ['((b,c)|(b,d))', ['bc', 'bd'], ['b', 'bb']],
    ['(#PCDATA|b)*', ['', 'bb'], ['c']],
    ['(#PCDATA)', [''], ['b']],
  ])('%s, while parsing and in a tree', (model, good, bad) => {
    for (const children of [...good, ...bad]) {
      const text = doc(
        `<!ELEMENT a ${model}>${LEAVES}`,
        `<a>${children.replace(/./g, '<$&/>')}</a>`,
      );
      using tree = parse(text);
      const expected = good.includes(children);
      expect([children, validate(text).valid, tree.validate().valid]).toEqual([
        children,
        expected,
        expected,
      ]);
    }
  });

  test('an ambiguous model is followed exactly, with a warning', () => {
    const report = validate(doc(`<!ELEMENT a ((b,c)|(b,d))>${LEAVES}`, '<a><b/><d/></a>'));
    expect(report).toMatchObject({ valid: true, diagnostics: [{ severity: 'warning' }] });
  });

  test('an error says what was expected, and where', () => {
    const text = doc(`<!ELEMENT a (b,(c|a)?)>${LEAVES}`, '<a><b/><a><b/>\n<d/>\n</a></a>');
    expect(validate(text, { url: 'in.xml' }).diagnostics).toEqual([
      {
        severity: 'error',
        code: 504,
        message: 'Element "d" is not allowed in "a". Expected "a" or "c"',
        expected: ['a', 'c'],
        url: 'in.xml',
        line: 2,
        column: 3,
        path: '/a/a/d',
      },
    ]);
  });

  test('a model of 50,000 names does not overflow the stack', () => {
    const names = Array.from({ length: 50_000 }, (_, i) => `n${i}`).join('|');
    expect(validate(doc(`<!ELEMENT a (${names}|b)>${LEAVES}`, '<a><b/></a>')).valid).toBe(true);
  });
});

test.each([
  [
    'an entity reference in an EMPTY element',
    doc('<!ELEMENT a EMPTY><!ENTITY e "">', '<a>&e;</a>'),
  ],
  ['a comment in an EMPTY element', doc('<!ELEMENT a EMPTY>', '<a><!----></a>')],
  [
    'a character reference in element content',
    doc(`<!ELEMENT a (b)>${LEAVES}`, '<a>&#32;<b/></a>'),
  ],
  [
    'an entity that holds one',
    doc(`<!ELEMENT a (b)><!ENTITY e "&#38;#32;">${LEAVES}`, '<a>&e;<b/></a>'),
  ],
  ['blank CDATA in element content', doc(`<!ELEMENT a (b)>${LEAVES}`, '<a><![CDATA[ ]]><b/></a>')],
  ['a colon in an ID', withAttribute('ID #IMPLIED', 'x="p:q"')],
  ['two names in an IDREF', withAttribute('IDREF #IMPLIED', 'x="p q"')],
  ['a default IDREF that leads nowhere', withAttribute('IDREF "p"', '')],
  ['a tab between name tokens', withAttribute('NMTOKENS #IMPLIED', 'x="p&#9;q"')],
  ['a parsed entity as an ENTITY', withAttribute('ENTITY #IMPLIED', 'x="e"', '<!ENTITY e "">')],
  ['another value than the fixed one', withAttribute('CDATA #FIXED "p"', 'x="q"')],
  ['an undeclared notation in a declaration', withAttribute('NOTATION (n) #IMPLIED', '')],
  [
    'an undeclared xmlns:xml',
    withAttribute('CDATA #IMPLIED', 'xmlns:xml="http://www.w3.org/XML/1998/namespace"'),
  ],
  [
    'an undeclared entity after a parameter entity',
    doc('<!ENTITY % p "<!ELEMENT a ANY>">%p;', '<a>&e;</a>'),
  ],
  [
    'an ID that an entity repeats',
    doc(`<!ELEMENT a ANY><!ATTLIST a x ID #IMPLIED><!ENTITY e "<a x='p'/>">`, '<a>&e;&e;</a>'),
  ],
  [
    'a prefixed element that is declared without its prefix',
    '<!DOCTYPE p:a [<!ELEMENT a ANY><!ATTLIST p:a xmlns:p CDATA #IMPLIED>]><p:a xmlns:p="urn:p"/>',
  ],
  ['another root than the DOCTYPE names', doc(LEAVES, '<b/>')],
  ['no DTD', '<a/>'],
])('%s is well-formed but invalid', (_, text) => {
  expect(validate(text)).toMatchObject({ wellFormed: true, valid: false });
});

test('a namespace error makes a document malformed', () => {
  expect(validate(doc('<!ELEMENT a ANY><!ELEMENT p:b ANY>', '<a><p:b/></a>')).wellFormed).toBe(
    false,
  );
});

test.each([
  'xmlns:p CDATA ""',
  'xmlns:xmlns CDATA "urn:p"',
  'xmlns:p CDATA "http://www.w3.org/XML/1998/namespace"',
  'xmlns CDATA "http://www.w3.org/2000/xmlns/"',
])('so does the default %s', (declaration) => {
  expect(validate(doc(`<!ELEMENT a ANY><!ATTLIST a ${declaration}>`, '<a/>')).wellFormed).toBe(
    false,
  );
});

test('an IDREF may come before its ID, and a missing one is placed at the reference', () => {
  const declarations = '<!ELEMENT a ANY><!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>';
  const report = validate(doc(declarations, '<a to="p"><a id="p"/>\n<a to=" p  q "/>\n</a>'));
  expect(report.diagnostics).toMatchObject([
    { line: 2, path: '/a/a[2]', message: expect.stringContaining('"q"') },
  ]);
});

test('standalone="yes" is checked against the external subset', () => {
  const resolver = memoryResolver({ 'a.dtd': '<!ELEMENT a ANY><!ATTLIST a x CDATA "1">' });
  const text = (standalone) =>
    `<?xml version="1.0" standalone="${standalone}"?><!DOCTYPE a SYSTEM "a.dtd"><a/>`;
  expect([
    validate(text('no'), { resolver }).valid,
    validate(text('yes'), { resolver }).valid,
  ]).toEqual([true, false]);
});

test('positions are right past line 65,535, in a tree too', () => {
  const text = doc(`<!ELEMENT a ANY>${LEAVES}`, `<a>${'<b/>\n'.repeat(70_000)}  <z/></a>`);
  using tree = parse(text);
  expect(validate(text).diagnostics).toMatchObject([{ line: 70_001, column: 5, path: '/a/z' }]);
  expect(tree.validate().diagnostics).toMatchObject([{ line: 70_001, column: 5, path: '/a/z' }]);
});

test('an error in an entity points into its file, in a tree too', () => {
  const options = { url: 'dir/in.xml', resolver: memoryResolver({ 'dir/e.xml': '\n\n<z/>' }) };
  const text = doc('<!ELEMENT a ANY><!ENTITY e SYSTEM "e.xml">', '<a>&e;</a>');
  using tree = parse(text, options);
  for (const report of [validate(text, options), tree.validate()]) {
    expect(report.diagnostics).toMatchObject([{ url: 'dir/e.xml', line: 3 }]);
  }
});

test('errors go on past 100, up to a limit that the report names', () => {
  const text = doc('<!ELEMENT a ANY>', `<a>${'<z/>'.repeat(300)}</a>`);
  expect(validate(text).diagnostics).toHaveLength(300);
  const report = validate(text, { limits: { diagnostics: 5 } });
  expect(report).toMatchObject({ valid: false, wellFormed: true, diagnostics: { length: 6 } });
  expect(report.diagnostics[5]).toMatchObject({
    severity: 'fatal',
    message: expect.stringContaining('limits.diagnostics'),
  });
});

test('a fault of the DTD itself does not stop a parse, and makes the tree invalid', () => {
  using tree = parse(doc('<!ELEMENT a ANY><!ELEMENT a EMPTY>', '<a/>'));
  expect(tree.diagnostics).toEqual([]);
  expect(messages(tree.validate())).toEqual(['Redefinition of element a']);
});

test('kept entity references are validated by their content', () => {
  const verdict = (content) => {
    using tree = parse(doc(`<!ELEMENT a (b)>${LEAVES}<!ENTITY e "${content}">`, '<a>&e;</a>'), {
      keepEntityReferences: true,
    });
    return tree.validate().valid;
  };
  expect([verdict('<b/>'), verdict('<c/>')]).toEqual([true, false]);
});

describe('what was not read', () => {
  const external = '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>';

  test('a DTD is named, with the option that allows it', () => {
    const report = validate('<!DOCTYPE a SYSTEM "a.dtd" [<!ELEMENT a ANY>]><a/>');
    expect(report).toMatchObject({ valid: false, wellFormed: true });
    expect(messages(report)[0]).toMatch(/"a\.dtd".*option resolver/);
  });

  test('an entity is named, by parse and by both ways of validating', () => {
    const text = doc('<!ELEMENT a ANY><!ENTITY e SYSTEM "e.xml">', '<a>&e;</a>');
    using tree = parse(text);
    for (const result of [tree, tree.validate(), validate(text)]) {
      expect(result.diagnostics[0]).toMatchObject({
        severity: 'error',
        message: expect.stringMatching(/"e\.xml".*option resolver/),
      });
    }
  });

  test('an undeclared entity points to the unread DTD', () => {
    using tree = parse(external);
    expect(messages(tree)[1]).toMatch(/Entity 'e' not defined.*"a\.dtd"/);
    expect(tree.validate().valid).toBe(false);
  });

  test('an attribute never loses text', () => {
    expect(thrownBy(() => parse('<!DOCTYPE a SYSTEM "a.dtd"><a x="&e;"/>')).name).toBe(
      'XmlResourceError',
    );
  });
});

describe('a DTD apart from the document', () => {
  const source =
    '<!ENTITY % m SYSTEM "m.ent">%m;<!ELEMENT a (#PCDATA)><!ATTLIST a x (p|q) #IMPLIED xmlns:n CDATA #FIXED "urn:n" n:y CDATA #IMPLIED>';
  const options = { url: 'g/a.dtd', resolver: memoryResolver({ 'g/m.ent': '<!ENTITY e "text">' }) };

  test('serves many documents, with its entities, defaults and normalisation', () => {
    using schema = Dtd.compile(source, options);
    const verdicts = [
      '<a x=" p "/>',
      '<a n:y="1"/>',
      '<!DOCTYPE a SYSTEM "other.dtd"><a>&e;</a>',
      '<a x="z"/>',
      '<b/>',
    ];
    expect(verdicts.map((text) => validate(text, { schema }).valid)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    using tree = parse('<a x="z"/>');
    expect(tree.validate(schema).valid).toBe(false);
  });

  test('cannot be loosened by the document', () => {
    using schema = Dtd.compile(source, options);
    expect(validate(doc('<!ATTLIST a z CDATA #IMPLIED>', '<a z="1"/>'), { schema }).valid).toBe(
      false,
    );
  });

  test('a faulty one throws with its file and line', () => {
    expect(
      thrownBy(() => Dtd.compile('<!ELEMENT a ANY>\n<!ELEMENT b (', { url: 'a.dtd' })),
    ).toMatchObject({ name: 'XmlSchemaError', url: 'a.dtd', line: 2 });
    expect(() => Dtd.compile(source)).toThrow(XmlSchemaError);
    expect(() => Dtd.compile(source)).toThrow(/m\.ent/);
  });

  test('is freed by dispose, even from a resolver while it is in use', () => {
    const before = memoryUsage().liveBytes;
    const schema = Dtd.compile(source, options);
    expect(memoryUsage().liveBytes).toBeGreaterThan(before);
    const resolver = () => (schema.dispose(), 'text');
    expect(validate(doc('<!ENTITY f SYSTEM "f">', '<a>&f;</a>'), { schema, resolver }).valid).toBe(
      true,
    );
    expect(memoryUsage().liveBytes).toBe(before);
    expect(() => validate('<a/>', { schema })).toThrow(XmlDisposedError);
  });
});
