import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { check } from '../../src/checker/worker/check.js';
import { Xsd } from '../../src/index.js';
import { casePath } from '../support/fixtures.js';

const versions = new Map();
function stateOf(path, content) {
  if (!versions.has(path + content)) versions.set(path + content, versions.size);
  return { content, version: versions.get(path + content) };
}

/** The first file is the document. */
function outcome(files, choices = {}) {
  const task: any = {
    files: new Map(Object.entries(files).map(([path, text]) => [path, stateOf(path, text)])),
    document: Object.keys(files)[0],
    grammar: 'automatic',
    ...choices,
  };
  return check(task, { read: vi.fn(), signal: new AbortController().signal, onProgress: vi.fn() });
}

const xsd = (body, namespace = '') =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" ${namespace && `targetNamespace="${namespace}"`}>${body}</schema>`;
const rng = (name) =>
  `<element name="${name}" xmlns="http://relaxng.org/ns/structure/1.0"><text/></element>`;
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const including = (...includes) =>
  `<a xmlns:xi="http://www.w3.org/2001/XInclude">${includes.map((href) => `<xi:include href="${href}"/>`).join('')}</a>`;

describe('the grammar', () => {
  const grammars = {
    'a.dtd': '<!ELEMENT a (#PCDATA)>',
    'b.rng': rng('b'),
    'c.xsd': xsd('<element name="c"/>'),
    'd.rnc': 'element d { xsd:int }',
    'n.xsd': xsd('<element name="c"/>', 'urn:n'),
  };

  it.each([
    ['<a/>', 'a.dtd', 'valid'],
    ['<b/>', 'b.rng', 'valid'],
    ['<c/>', 'c.xsd', 'valid'],
    ['<p:c xmlns:p="urn:n"/>', 'n.xsd', 'valid'],
    ['<typo xmlns="urn:n"/>', 'n.xsd', 'invalid'],
    ['<other/>', undefined, 'well-formed'],
    ['<other', undefined, 'malformed'],
    ['<!DOCTYPE b SYSTEM "a.dtd"><b/>', 'a.dtd', 'invalid'],
    ['<!DOCTYPE b [<!ELEMENT b EMPTY>]><b/>', 'its DOCTYPE', 'valid'],
    ['<!DOCTYPE a [<!ENTITY % m SYSTEM "a.dtd">%m;]><a/>', 'its DOCTYPE', 'valid'],
    ['<!DOCTYPE b [<!ENTITY e "text">]><b>&e;</b>', 'b.rng', 'valid'],
    [`<b ${XSI} xsi:noNamespaceSchemaLocation="c.xsd"/>`, 'c.xsd', 'invalid'],
    ['<?xml-model href="b.rng"?><?xml-model href="c.xsd"?><b/>', 'b.rng and c.xsd', 'invalid'],
    ['<?xml-model href="d.rnc"?><d>1</d>', 'd.rnc', 'valid'],
    ['<?xml-model href="absent.rng"?><b/>', 'absent.rng', 'incomplete'],
  ])('of %s is %s', async (document, grammar, verdict) => {
    expect(await outcome({ 'in.xml': document, ...grammars })).toMatchObject({ grammar, verdict });
  });

  it.each([
    ['none', 'well-formed'],
    ['doctype', 'incomplete'],
    [{ path: 'a.dtd' }, 'valid'],
    [{ path: 'b.rng' }, 'invalid'],
    [{ path: 'd.rnc' }, 'invalid'],
  ])('can be %j for a document whose DTD is absent', async (grammar, verdict) => {
    const files = { 'in.xml': '<!DOCTYPE a SYSTEM "absent.dtd"><a/>', ...grammars };
    expect((await outcome(files, { grammar })).verdict).toBe(verdict);
  });

  it('is blamed for its own faults', async () => {
    const files = { 'in.xml': '<a/>', 'a.xsd': xsd('\n<element name="a" type="nonsense"/>') };
    expect(await outcome(files)).toMatchObject({
      verdict: 'bad-grammar',
      diagnostics: [{ url: 'a.xsd', line: 2 }],
    });
  });

  it('is compiled again only when one of its files changes', async () => {
    const compile = vi.spyOn(Xsd, 'compile');
    const verdictFor = async (text, type) => {
      const { verdict } = await outcome({
        'in.xml': `<a ${XSI} xsi:noNamespaceSchemaLocation="main.xsd">${text}</a>`,
        'main.xsd': xsd('<include schemaLocation="part.xsd"/>'),
        'part.xsd': xsd(`<element name="a" type="${type}"/>`),
      });
      return [verdict, compile.mock.calls.length];
    };
    expect(await verdictFor('1', 'int')).toEqual(['valid', 1]);
    expect(await verdictFor('one', 'int')).toEqual(['invalid', 1]);
    expect(await verdictFor('one', 'string')).toEqual(['valid', 2]);
  });
});

describe('a file that is named', () => {
  it('is found by its name, for a URL or a folder that was not dropped', async () => {
    const { verdict, standIns } = await outcome({
      'in.xml': '<!DOCTYPE a SYSTEM "https://a.test/v1/a.dtd"><a/>',
      'a.dtd': '<!ENTITY % m SYSTEM "modules/a.mod">%m;',
      'a.mod': '<!ELEMENT a EMPTY>',
    });
    expect(verdict).toBe('valid');
    expect(Object.fromEntries(standIns)).toEqual({
      'a.dtd': 'https://a.test/v1/a.dtd',
      'a.mod': 'modules/a.mod',
    });
  });

  it.each([
    [{ 'f/in.xml': including('one/p.xml'), 'f/two/p.xml': '<p/>' }, 'f/one/p.xml'],
    [{ 'in.xml': including('p.xml'), 'x/p.xml': '<p/>', 'y/p.xml': '<p/>' }, 'p.xml'],
    [{ 'in.xml': including('one/p.xml', 'two/p.xml'), 'p.xml': '<p/>' }, 'two/p.xml'],
    [{ 'in.xml': including('p.xml', 'two/p.xml'), 'p.xml': '<p/>' }, 'two/p.xml'],
    [{ 'in.xml': including('old/in.xml') }, 'old/in.xml'],
  ])('is not confused with a namesake %#', async (files, location) => {
    const { verdict, missing, diagnostics } = await outcome(files);
    expect({ verdict, missing }).toEqual({ verdict: 'incomplete', missing: [location] });
    expect(diagnostics[0].message).toContain('not among the open files');
  });

  it('is found through a catalog', async () => {
    const files = ['in.xml', 'catalog.xml', 'grammars/card-1.0.dtd'].map((path) => [
      path,
      readFileSync(casePath(`dtd-public-id-catalog/${path}`), 'utf8'),
    ]);
    expect(await outcome(Object.fromEntries(files))).toMatchObject({ verdict: 'valid' });
  });

  it("is found by its name before a catalog's entry for its namespace", async () => {
    const files = {
      'in.xml': `<a ${XSI} xsi:noNamespaceSchemaLocation="a.xsd"/>`,
      'a.xsd': xsd('<import namespace="urn:n" schemaLocation="sub/n.xsd"/><element name="a"/>'),
      'n.xsd': xsd('', 'urn:n'),
      'other.xsd': xsd('<broken/>', 'urn:n'),
      'catalog.xml':
        '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:n" uri="other.xsd"/></catalog>',
    };
    expect((await outcome(files)).verdict).toBe('valid');
  });

  it('is found by its namespace', async () => {
    const files = {
      'in.xml': '<a/>',
      'a.xsd': xsd('<import namespace="urn:n"/><element name="a"/>'),
    };
    expect(await outcome(files)).toMatchObject({ verdict: 'incomplete', missing: ['urn:n'] });
    expect((await outcome({ ...files, 'other.xsd': xsd('', 'urn:n') })).verdict).toBe('valid');
  });

  it('is listed as missing even when a fallback stands in', async () => {
    const document = including('p.xml').replace(
      '/>',
      '><xi:fallback>no</xi:fallback></xi:include>',
    );
    const { verdict, missing, expansion } = await outcome(
      { 'in.xml': document },
      { wantsExpansion: true },
    );
    expect({ verdict, missing }).toEqual({ verdict: 'well-formed', missing: ['p.xml'] });
    expect(await expansion!.text()).toContain('>no</a>');
  });
});
