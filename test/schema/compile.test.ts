import { beforeAll, describe, expect, test } from 'vitest';
import {
  memoryResolver,
  RelaxNg,
  validate,
  XmlLimitError,
  XmlResourceError,
  XmlSchemaError,
  Xsd,
} from '../../src/index.js';
import { thrownBy, useDebugBuild } from '../support/fixtures.js';
import { rng, xsd } from '../support/schemas.js';

beforeAll(useDebugBuild);

const isValid = (source, schema) => validate(source, { schema }).valid;
const INT = '<xs:simpleType name="t"><xs:restriction base="xs:int"/></xs:simpleType>';
const include = (location) => `<xs:include schemaLocation="${location}"/>`;
const importing = (attributes) =>
  xsd(
    `\n<xs:import namespace="urn:b" ${attributes}/><xs:element name="a" type="b:t" xmlns:b="urn:b"/>`,
  );
const expectInt = (schema) =>
  expect([isValid('<a>1</a>', schema), isValid('<a>x</a>', schema)]).toEqual([true, false]);

function logging(files) {
  const requests: any[] = [];
  const inner = memoryResolver(files);
  return { requests, resolver: (request) => (requests.push(request), inner(request)) };
}

describe('references', () => {
  const chain = {
    'x/b/b.xsd': xsd(
      '<xs:redefine schemaLocation="../c/c.xsd"><xs:simpleType name="t"><xs:restriction base="t"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleType></xs:redefine>',
      'urn:b',
    ),
    'x/c/c.xsd': xsd(include('d.xsd'), 'urn:b'),
    'x/c/d.xsd': xsd(INT),
  };
  const main = importing('schemaLocation="b/b.xsd"');

  test('resolve at any depth, and an import gives its namespace', () => {
    const { resolver, requests } = logging(chain);
    const schema = Xsd.compile(main, { url: 'x/a.xsd', resolver });
    expect([isValid('<a>5</a>', schema), isValid('<a>6</a>', schema)]).toEqual([true, false]);
    expect(requests).toEqual([
      { url: 'x/b/b.xsd', kind: 'schema', namespace: 'urn:b' },
      { url: 'x/c/c.xsd', kind: 'schema' },
      { url: 'x/c/d.xsd', kind: 'schema' },
    ]);
  });

  test('resolve through an asynchronous resolver, which is asked once for each', async () => {
    const { resolver, requests } = logging(chain);
    const options = { url: 'x/a.xsd', resolver: async (request) => resolver(request) };
    expectInt(await Xsd.compileAsync(new Blob([main]), options));
    expect(requests).toHaveLength(3);
  });

  test.each([
    [Xsd, xsd(include('1') + include('2') + include('3')), xsd('')],
    [
      RelaxNg,
      rng(
        '<start><element name="a"><empty/></element></start><include href="1"/><include href="2"/><include href="3"/>',
      ),
      rng(''),
    ],
  ])('of one file are fetched together', async (Language, text, content) => {
    let asked = 0;
    const resolver = async () => {
      asked++;
      await null;
      expect(asked).toBe(3);
      return content;
    };
    await Language.compileAsync(text, { resolver });
    expect(asked).toBe(3);
  });

  test.each(['', 'schemaLocation="http://example.org/gone.xsd"'])(
    'fall back on the namespace: %s',
    (location) => {
      expectInt(
        Xsd.compile(importing(location), {
          resolver: memoryResolver({ 'urn:b': xsd(INT, 'urn:b') }),
        }),
      );
    },
  );

  test('need not resolve when another file brings their namespace', () => {
    const text = xsd(
      '<xs:import namespace="urn:b"/><xs:import namespace="urn:c" schemaLocation="c.xsd"/><xs:element name="a" type="b:t" xmlns:b="urn:b"/>',
    );
    const resolver = memoryResolver({
      'c.xsd': xsd(
        '<xs:import namespace="urn:b" schemaLocation="b.xsd"/><xs:import schemaLocation="gone.xsd"/>',
        'urn:c',
      ),
      'b.xsd': xsd(`<xs:import namespace="urn:c"/>${INT}`, 'urn:b'),
    });
    expectInt(Xsd.compile(text, { resolver }));
  });

  test('to one file under two names read it once', () => {
    const resolver = () => ({ url: 'real.xsd', content: xsd(INT) });
    const text = xsd(`${include('one.xsd')}${include('two.xsd')}<xs:element name="a" type="t"/>`);
    expectInt(Xsd.compile(text, { resolver }));
  });

  test('to several files for one namespace read all, and the first wins where they clash', () => {
    const imports = ['1', '2', '1'].map(
      (each) => `<xs:import namespace="urn:b" schemaLocation="${each}"/>`,
    );
    const { resolver, requests } = logging({
      1: xsd(INT, 'urn:b'),
      2: xsd(`\n${INT.replace('xs:int', 'xs:date')}<xs:element name="a" type="t"/>`, 'urn:b'),
    });
    const schema = Xsd.compile(xsd(imports.join('')), { resolver });
    expect(
      ['1', '2024-12-31'].map((text) => isValid(`<a xmlns="urn:b">${text}</a>`, schema)),
    ).toEqual([true, false]);
    expect(schema.diagnostics).toMatchObject([
      {
        severity: 'warning',
        url: '2',
        line: 2,
        message: expect.stringContaining('"t" is defined already, on line 1 of 1'),
      },
    ]);
    expect(requests).toHaveLength(2);
  });

  test('that the resolver lacks are a warning, unless the schema takes something from them', () => {
    const options = { url: 'a.xsd', resolver: () => undefined, strict: true };
    const unread = { code: 1549, resource: { url: 'i.xsd', kind: 'schema' } };
    const schema = Xsd.compile(
      xsd(`${include('i.xsd')}<xs:element name="a" type="xs:int"/>`),
      options,
    );
    expectInt(schema);
    expect(schema.diagnostics).toMatchObject([{ severity: 'warning', ...unread }]);
    for (const body of [
      `${include('i.xsd')}<xs:element name="a" type="t"/>`,
      include('i.xsd'),
      `<xs:redefine schemaLocation="i.xsd">${INT}</xs:redefine>`,
    ])
      expect(thrownBy(() => Xsd.compile(xsd(body), options)).diagnostics).toMatchObject([
        { severity: 'error', ...unread },
      ]);
  });

  test('that the resolver refuses are an error', () => {
    const resolver = () => {
      throw new XmlResourceError('not here');
    };
    expect(() => Xsd.compile(xsd(include('i.xsd')), { resolver })).toThrow(/"i.xsd": not here/);
  });

  test("to XML's own attributes need no file", () => {
    const schema = Xsd.compile(
      xsd(
        '<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="xml.xsd"/>' +
          '<xs:element name="a"><xs:complexType><xs:attribute ref="xml:lang"/></xs:complexType></xs:element>',
      ),
    );
    expect(['en', '', 'e n'].map((each) => isValid(`<a xml:lang="${each}"/>`, schema))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test.each([
    [importing('schemaLocation="b.xsd"'), /^a\.xsd:2:\d+: .*"b\.xsd".*"urn:b".*option resolver/],
    [importing(''), /^a\.xsd:2:\d+: .*"urn:b".*no schemaLocation/],
    [
      xsd('\n<xs:import namespace="urn:unused" schemaLocation="u.xsd"/>'),
      /^a\.xsd:2:\d+: .*"u\.xsd"/,
    ],
    [xsd(`\n${include('i.xsd')}<xs:element name="a" type="t"/>`), /^a\.xsd:2:\d+: .*"i\.xsd"/],
    [rng('\n<include href="i.rng"/>'), /^a\.xsd:2:\d+: .*"i\.rng"/],
    [rng('<start>\n<externalRef href="e.rng"/></start>'), /^a\.xsd:2:\d+: .*"e\.rng"/],
  ])('that are missing are one error that names them', (text, message) => {
    const Language = text.startsWith('<xs:') ? Xsd : RelaxNg;
    const error = thrownBy(() => Language.compile(text, { url: 'a.xsd' }));
    expect(error).toBeInstanceOf(XmlSchemaError);
    expect(error.message).toMatch(message);
    expect(error.diagnostics).toHaveLength(1);
  });

  test('are read in any encoding, and under the limits', () => {
    const text = xsd('<xs:element name="a" fixed="€"/>').replace('€', '\x80');
    const content = Buffer.from(`<?xml version="1.0" encoding="windows-1252"?>${text}`, 'latin1');
    expect(isValid('<a>€</a>', Xsd.compile(xsd(include('i')), { resolver: () => content }))).toBe(
      true,
    );
    const options = { resolver: () => xsd(INT), limits: { depth: 2 } };
    expect(() => Xsd.compile(xsd(include('i')), options)).toThrow(XmlLimitError);
  });

  test("let a resolver's exception through", () => {
    const failure = new RangeError('mine');
    const resolver = () => {
      throw failure;
    };
    expect(thrownBy(() => Xsd.compile(xsd(include('i')), { resolver }))).toBe(failure);
    expect(thrownBy(() => RelaxNg.compile(rng('<include href="i"/>'), { resolver }))).toBe(failure);
  });
});

describe('a set', () => {
  const odd = 'urn:c?x=1&amp;y=2';
  const members = [
    importing('schemaLocation="http://example.org/b.xsd"'),
    { url: 'b.xsd', content: xsd(INT, 'urn:b') },
    xsd('<xs:element name="c"/>', odd),
  ];

  test('answers its own imports, in any order, and takes the roots of each member', async () => {
    for (const schema of [Xsd.compile(members), await Xsd.compileAsync(members.toReversed())]) {
      expectInt(schema);
      expect(isValid(`<c xmlns="${odd}"/>`, schema)).toBe(true);
    }
  });

  test('names the member that is faulty', () => {
    for (const content of [xsd('\n<xs:elephant/>', 'urn:d'), '\n<xs:schema', '\n<order/>'])
      expect(thrownBy(() => Xsd.compile([members[1], { url: 'd.xsd', content }]))).toMatchObject({
        name: 'XmlSchemaError',
        url: 'd.xsd',
        line: 2,
      });
  });

  test('may have several members for one namespace, and one that another includes', () => {
    const types = { url: 't.xsd', content: xsd(INT) };
    const element = '<xs:element name="a" type="t"/>';
    for (const set of [
      [xsd(element), types],
      [xsd(include('t.xsd') + element), types, xsd(INT)],
    ]) {
      const schema = Xsd.compile(set, { strict: true });
      expectInt(schema);
      expect(schema.diagnostics).toEqual([]);
    }
  });

  test('has at least one member', () => {
    for (const wrong of [[], [5], [null], [{ content: 5 }], {}, undefined])
      expect(() => Xsd.compile(wrong as any)).toThrow(TypeError);
  });
});

describe('a schema that does not compile', () => {
  test.each([
    [Xsd, xsd(include('i')), xsd('\n\n<xs:element name="a" type="none"/>')],
    [Xsd, xsd(include('i')), xsd('\n\n<xs:element name="a" minOccurs="x"/>')],
    [Xsd, xsd(include('i')), xsd('\n\n<open>')],
    [Xsd, xsd(include('i')), '\n\n<html/>'],
    [
      RelaxNg,
      rng('<include href="i"/>'),
      rng('<start>\n\n<element name="a"><data type="none"/></element></start>'),
    ],
    [RelaxNg, rng('<include href="i"/>'), rng('<start>\n\n<ref name="none"/></start>')],
    [RelaxNg, rng('<include href="i"/>'), rng('\n\n<open>')],
    [RelaxNg, rng('<start><externalRef href="i"/></start>'), '\n\n<html/>'],
  ])('gives the file and line', (Language, main, content) => {
    for (const compile of [
      () => Language.compile(main, { url: 'main', resolver: () => content }),
      () => Language.compile(content, { url: 'i' }),
    ]) {
      const error = thrownBy(compile);
      expect(error).toBeInstanceOf(XmlSchemaError);
      expect(error).toMatchObject({ url: 'i', line: 3 });
    }
  });

  test.each([
    ['<xs:complexType name="t"><xs:assert test="@a"/></xs:complexType>', 'xs:assert'],
    ['<xs:element name="a"><xs:alternative type="xs:int"/></xs:element>', 'xs:alternative'],
    ['<xs:override schemaLocation="o.xsd"/>', 'xs:override'],
    ['<xs:element name="a" type="xs:dateTimeStamp"/>', 'the type xs:dateTimeStamp'],
    ['<xs:attribute name="a" inheritable="true"/>', 'the attribute inheritable'],
  ])('says that it is XSD 1.1: %s', (body, feature) => {
    const said = `XSD 1.1, as it uses ${feature}, and only XSD 1.0`;
    expect(() => Xsd.compile(xsd(body))).toThrow(said);
    expect(() => Xsd.compile(xsd(include('i')), { resolver: () => xsd(body) })).toThrow(said);
  });

  test.each([Xsd, RelaxNg])('for being empty says that alone', (Language) => {
    expect(thrownBy(() => Language.compile('', { url: 'e' })).diagnostics).toMatchObject([
      { url: 'e', message: 'Document is empty' },
    ]);
  });

  test('gets a warning in place of that when it only asks for XSD 1.1', () => {
    const asking = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" vc:minVersion="1.1">';
    expect(Xsd.compile(xsd('').replace('>', ` ${asking}`)).diagnostics).toMatchObject([
      { severity: 'warning', line: 1, message: expect.stringContaining('XSD 1.1') },
    ]);
  });

  test('is not called XSD 1.1 for any other fault', () => {
    expect(thrownBy(() => Xsd.compile(xsd('<xs:elephant/>'))).message).not.toContain('1.1');
  });

  test('says so when it is in the other language, or is a path', () => {
    expect(() => Xsd.compile(rng(''))).toThrow(/not an XSD/);
    expect(() => RelaxNg.compile(xsd(''))).toThrow(/not a RELAX NG schema/);
    expect(thrownBy(() => Xsd.compile('schemas/order.xsd')).message).not.toContain('compact');
  });
});
