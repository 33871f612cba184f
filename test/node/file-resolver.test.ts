import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parse, parseAsync, validate, XmlResourceError } from '../../src/index.js';
import { fileResolver, loadSchema, parseFile } from '../../src/node-entry.js';
import { caseBytes, casePath, folderWith } from '../support/fixtures.js';

afterEach(() => vi.unstubAllEnvs());

const catalog = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const reading = (location) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${location}">]><a>&e;</a>`;

test('a modular DTD with entities and defaults', () => {
  const name = 'dtd-modular-entities/in.xml';
  const options = { url: casePath(name), resolver: fileResolver() };
  using doc = parse(caseBytes(name), options);
  expect(doc.root.toString()).toBe('<memo level="low"><to>Café team</to><bye>See you</bye></memo>');
  expect([validate(caseBytes(name), options).valid, doc.validate().valid]).toEqual([true, true]);
});

test('a public id through a given catalog, or through XML_CATALOG_FILES', () => {
  const name = 'dtd-public-id-catalog/in.xml';
  const path = casePath('dtd-public-id-catalog/catalog.xml');
  const verdict = (options?) =>
    validate(caseBytes(name), { url: casePath(name), resolver: fileResolver(options) }).valid;
  using doc = parse(caseBytes(name), {
    url: casePath(name),
    resolver: fileResolver({ catalogs: [path] }),
  });
  expect(doc.root.text).toBe('Paper Mill');
  expect([verdict({ catalogs: [path] }), verdict()]).toEqual([true, false]);
  vi.stubEnv('XML_CATALOG_FILES', `/absent.xml ${pathToFileURL(path)}`);
  expect([verdict(), verdict({ systemCatalogs: false })]).toEqual([true, false]);
});

test('a catalog that the caller names must exist', () => {
  expect(() => fileResolver({ catalogs: ['absent.xml'] })).toThrow(XmlResourceError);
});

test('spaces, accents and percent signs work, in a path and in a file: URL', () => {
  const folder = folderWith({ 'mes livres 100%25/é t.txt': 'text' });
  const path = join(folder, 'mes livres 100%25/in.xml');
  for (const url of [path, pathToFileURL(path), pathToFileURL(path).href]) {
    for (const reference of ['é t.txt', '%C3%A9%20t.txt']) {
      using doc = parse(reading(reference), { url, resolver: fileResolver({ roots: [folder] }) });
      expect(doc.root.text).toBe('text');
    }
  }
});

test.skipIf(process.platform === 'win32')('a folder may have a backslash in its name', async () => {
  const folder = folderWith({ 'a\\b/in.xml': reading('t.txt'), 'a\\b/t.txt': 'text' });
  const path = relative('.', join(folder, 'a\\b/in.xml'));
  using doc = await parseFile(path, { resolver: fileResolver({ roots: [folder] }) });
  expect(doc.root.text).toBe('text');
});

describe("an import's location comes before its namespace", () => {
  const xsd = (attributes, content) =>
    `<schema xmlns="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</schema>`;
  const units = (base) =>
    xsd(
      'targetNamespace="http://x/units"',
      `<simpleType name="kg"><restriction base="${base}"/></simpleType>`,
    );
  const NAMESPACE = '<uri name="http://x/units" uri="other.xsd"/>';
  const MIRROR = '<rewriteSystem systemIdStartString="http://x/" rewritePrefix="mirror/"/>';

  test.each([
    ['units.xsd', MIRROR, '1.5'],
    ['units.xsd', NAMESPACE, '1.5'],
    ['units.xsd', '<systemSuffix systemIdSuffix="units.xsd" uri="absent.xsd"/>', '1.5'],
    ['http://y/u.xsd', `${NAMESPACE}<uri name="http://y/u.xsd" uri="units.xsd"/>`, '1.5'],
    ['absent.xsd', NAMESPACE, 'true'],
    ['../outside-the-roots.xsd', NAMESPACE, 'true'],
    ['http://x/units.xsd', MIRROR + NAMESPACE, 'true'],
  ])('%s with %s', async (location, entries, value) => {
    const folder = folderWith({
      'catalog.xml': catalog(entries),
      'units.xsd': units('decimal'),
      'other.xsd': units('boolean'),
      'main.xsd': xsd(
        'xmlns:u="http://x/units"',
        `<import namespace="http://x/units" schemaLocation="${location}"/><element name="w" type="u:kg"/>`,
      ),
    });
    const options = { roots: [folder], catalogs: [join(folder, 'catalog.xml')] };
    using schema = await loadSchema(join(folder, 'main.xsd'), options);
    expect(validate(`<w>${value}</w>`, { schema }).diagnostics).toEqual([]);
  });
});

test.each([
  ['broken.xml', 'was skipped: '],
  ['absent.xml', 'it does not exist'],
  ['other.xml', 'not an XML catalog'],
  ['folder', 'not a regular file'],
  ['urn:x:catalog', 'not a local file'],
])('the chained catalog %s is skipped, with one warning for each call', async (name, reason) => {
  const folder = folderWith({
    'catalog.xml': catalog(`<nextCatalog catalog="${name}"/><nextCatalog catalog="good.xml"/>`),
    'broken.xml': '<catalog',
    'other.xml': '<a/>',
    'folder/x': '',
    'good.xml': catalog('<public publicId="M" uri="m.dtd"/>'),
    'm.dtd': '<!ENTITY % n SYSTEM "n.ent">%n;',
    'n.ent': '<!ELEMENT m EMPTY>',
  });
  const resolver = fileResolver({ roots: [folder], catalogs: [join(folder, 'catalog.xml')] });
  const url = join(folder, 'in.xml');
  const warning = { severity: 'warning', url: expect.stringContaining(name) };
  const diagnostics = [{ ...warning, message: expect.stringContaining(reason) }];
  for (const id of ['SYSTEM "m.dtd"', 'PUBLIC "M" "elsewhere/m.dtd"']) {
    const text = `<!DOCTYPE m ${id}><m/>`;
    expect(validate(text, { url, resolver })).toMatchObject({ valid: true, diagnostics });
    using doc = await parseAsync(text, { url, resolver: async (request) => resolver(request) });
    expect(doc.diagnostics).toMatchObject(diagnostics);
  }
  const hinted = validate('<?xml-model href="n.ent"?><m/>', { url, resolver, schemaHints: true });
  expect(hinted).toMatchObject({ valid: true, diagnostics });
});

describe('roots', () => {
  function setUp(catalogEntries = '') {
    const folder = folderWith({
      'secret.txt': 'secret',
      'root-sibling/secret.txt': 'secret',
      'root/sub/open.txt': 'open',
      'grammar/a.dtd': '<!ENTITY % m SYSTEM "m.ent">%m;',
      'grammar/m.ent': '<!ELEMENT a EMPTY>',
      'catalog.xml': catalog(catalogEntries),
    });
    const root = join(folder, 'root');
    symlinkSync(join(folder, 'secret.txt'), join(root, 'link.txt'));
    symlinkSync(folder, join(root, 'up'));
    symlinkSync('sub/open.txt', join(root, 'inner-link.txt'));
    const resolver = fileResolver({ roots: [root], catalogs: [join(folder, 'catalog.xml')] });
    return { folder, root, options: { url: join(root, 'in.xml'), resolver } };
  }

  test('with no resolver, nothing is read', () => {
    const { folder, options } = setUp();
    using doc = parse(reading(join(folder, 'secret.txt')), { url: options.url });
    expect(doc.root.toString()).toBe('<a>&e;</a>');
  });

  test('no spelling leads outside them, or tells what exists there', () => {
    const { folder, options } = setUp(
      '<rewriteSystem systemIdStartString="http://x/" rewritePrefix="grammar/"/>',
    );
    const secret = join(folder, 'secret.txt');
    const ways = [
      '../secret.txt',
      '..\\secret.txt',
      '%2e%2e%2fsecret.txt',
      'sub/../../secret.txt',
      '../root-sibling/secret.txt',
      '../absent.txt',
    ];
    for (const way of [
      ...ways,
      secret,
      pathToFileURL(secret),
      'link.txt',
      'up/secret.txt',
      'http://x/..%2fsecret.txt',
    ]) {
      expect(() => parse(reading(way), options), String(way)).toThrow(/option roots/);
    }
    for (const way of ['http://x/../secret.txt', 'http://x/%2e%2e/secret.txt']) {
      using unread = parse(reading(way), options);
      expect(unread.root.text).toBe('&e;');
    }
    using doc = parse(reading('inner-link.txt'), options);
    expect(doc.root.text).toBe('open');
  });

  test('only regular files are opened', () => {
    const { root, options } = setUp();
    execFileSync('mkfifo', [join(root, 'pipe')]);
    for (const name of ['pipe', 'sub'])
      expect(() => parse(reading(name), options)).toThrow(/not a regular file/);
  });

  test("a catalog opens a grammar's folder to its modules, and not to entities", () => {
    const { options } = setUp('<public publicId="A" uri="grammar/a.dtd"/>');
    expect(validate('<!DOCTYPE a PUBLIC "A" "a.dtd"><a/>', options).valid).toBe(true);
    expect(() => parse(reading('../grammar/m.ent'), options)).toThrow(/option roots/);
  });
});
