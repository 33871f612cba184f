import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { memoryResolver, validate, XmlResourceError, XmlSchemaError } from '../../src/index.js';
import { loadSchema } from '../../src/node/load-schema.js';
import { caseBytes, casePath, folderWith, useDebugBuild } from '../support/fixtures.js';
import { rng, xsd } from '../support/schemas.js';

beforeAll(useDebugBuild);

const isValid = (source, schema) => validate(source, { schema }).valid;
const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe('the cases', () => {
  const units = 'xsd-import-url-mapped-locally';
  const cached = ({ url }) =>
    /^http/.test(url) ? caseBytes(`${units}/cache/units.xsd`) : undefined;
  test.each([
    ['xsd-include-relative', 'xsd/main/order.xsd', {}],
    ['xsd-long-decimal', 'main.xsd', {}],
    [units, 'main.xsd', { catalogs: [casePath(`${units}/catalog.xml`)] }],
    [units, 'main.xsd', { resolver: cached }],
    [units, 'main.xsd', { resolver: async (request) => cached(request) }],
  ])('%s', async (name, main, options) => {
    const schema = await loadSchema(casePath(`${name}/${main}`), options);
    expect(validate(caseBytes(`${name}/good.xml`), { schema }).diagnostics).toEqual([]);
    expect(validate(caseBytes(`${name}/bad.xml`), { schema })).toMatchObject({
      valid: false,
      wellFormed: true,
    });
  });

  test('an import on the web is never fetched, and is named', async () => {
    const error = await failureOf(loadSchema(casePath(`${units}/main.xsd`)));
    expect(error).toBeInstanceOf(XmlSchemaError);
    expect(error.message).toMatch(
      /main\.xsd:\d+:\d+: Could not read the schema "http.*units\.xsd"/,
    );
  });
});

describe('the language', () => {
  test.each([
    ['dtd', '<?xml version="1.0" encoding="UTF-8"?><!-- <b/> --><!ELEMENT a EMPTY>'],
    ['xsd', xsd('<xs:element name="a"><xs:complexType/></xs:element>')],
    [
      'xsd',
      `<!--${' '.repeat(9000)}-->${xsd('<xs:element name="a"><xs:complexType/></xs:element>')}`,
    ],
    [
      'xsd',
      Buffer.from(`\uFEFF${xsd('<xs:element name="a"><xs:complexType/></xs:element>')}`, 'utf16le'),
    ],
    ['relaxng', rng('<start><element name="a"><empty/></element></start>')],
  ])('is told from the content: %s', async (type, content) => {
    const schema = await loadSchema(join(folderWith({ grammar: content }), 'grammar'));
    expect(schema.type).toBe(type);
    expect([isValid('<a/>', schema), isValid('<a>x</a>', schema)]).toEqual([true, false]);
  });

  test.each([
    ['a.xsd', '<order/>', /is not a DTD, an XSD, a RELAX NG or a Schematron schema/],
    ['a.xsd', '<xs:schema <', /a\.xsd:1:/],
    ['a.xsd', '', /empty/],
  ])('that we lack is named: %s', async (name, content, message) => {
    const error = await failureOf(loadSchema(join(folderWith({ [name]: content }), name)));
    expect(error).toBeInstanceOf(XmlSchemaError);
    expect(error.message).toMatch(message);
  });
});

describe('references', () => {
  const files = {
    'my schémas/main.xsd': xsd(
      '<xs:include schemaLocation="../côté 100%25/t y.xsd"/><xs:element name="a" type="t"/>',
    ),
    'côté 100%/t y.xsd': xsd(
      '<xs:include schemaLocation="../my schémas/main.xsd"/><xs:simpleType name="t"><xs:restriction base="xs:int"/></xs:simpleType>',
    ),
    'my schémas/main.rng': rng('<include href="../côté 100%25/i n.rng"/>'),
    'côté 100%/i n.rng': rng('<start><externalRef href="é x.rng"/></start>'),
    'côté 100%/é x.rng':
      '<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><value>1</value></element>',
  };

  test.each(['main.xsd', 'main.rng'])('of %s may have spaces and accents', async (name) => {
    const path = join(folderWith(files), 'my schémas', name);
    for (const location of [path, pathToFileURL(path), pathToFileURL(path).href]) {
      const schema = await loadSchema(location);
      expect([isValid('<a>1</a>', schema), isValid('<a>x</a>', schema)]).toEqual([true, false]);
    }
  });

  test('stay within the option roots', async () => {
    const own = join(folderWith(files), 'my schémas');
    const error = await failureOf(loadSchema(join(own, 'main.xsd'), { roots: [own] }));
    expect(error.message).toMatch(/t y\.xsd.*option roots/);
  });

  test('that a resolver lacks come from disk, but not those that it refuses', async () => {
    const path = join(folderWith(files), 'my schémas/main.xsd');
    expect((await loadSchema(path, { resolver: memoryResolver({}) })).type).toBe('xsd');
    const resolver = () => {
      throw new XmlResourceError('not today');
    };
    expect((await failureOf(loadSchema(path, { resolver }))).message).toMatch(/not today/);
  });
});

test('several XSDs load as a set, and nothing else does', async () => {
  const folder = folderWith({
    'a.xsd': xsd('<xs:element name="a" type="xs:int"/>', 'urn:a'),
    'b.xsd': xsd('<xs:element name="b" type="xs:int"/>', 'urn:b'),
    'c.dtd': '<!ELEMENT c EMPTY>',
  });
  const [a, b, c] = ['a.xsd', 'b.xsd', 'c.dtd'].map((name) => join(folder, name));
  const schema = await loadSchema([a, b, a]);
  expect(
    isValid('<a xmlns="urn:a">1</a>', schema) && isValid('<b xmlns="urn:b">1</b>', schema),
  ).toBe(true);
  expect((await failureOf(loadSchema([a, c]))).message).toMatch(/c\.dtd" is not an XSD/);
});

test('a file that is not there, a wrong argument and an aborted signal reject', async () => {
  const path = join(folderWith(), 'none.xsd');
  const error = await failureOf(loadSchema(path));
  expect(error).toBeInstanceOf(XmlResourceError);
  expect(error.message).toContain(path);
  for (const wrong of [5, undefined, []])
    expect(await failureOf(loadSchema(wrong as any))).toBeInstanceOf(TypeError);
  expect((await failureOf(loadSchema(path, { signal: AbortSignal.abort() }))).name).toBe(
    'AbortError',
  );
});
