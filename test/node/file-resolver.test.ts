import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parse, validate, XmlResourceError } from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';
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
      'http://x/../secret.txt',
      'http://x/%2e%2e/secret.txt',
    ]) {
      expect(() => parse(reading(way), options), String(way)).toThrow(/option roots/);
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
