import { expect, test } from 'vitest';
import { readCatalog } from '../../src/resolve/catalog-file.js';
import { Catalogs } from '../../src/resolve/catalog.js';

const catalog = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

function lookUp(entries, request, others = {}) {
  const files = { '/c/main.xml': entries, ...others };
  const catalogs = new Catalogs(['/c/main.xml'], (url) => readCatalog(catalog(files[url]), url));
  const whole = { kind: 'dtd', url: 'http://x/a.dtd', ...request };
  return (catalogs.byLocation(whole) ?? catalogs.byNamespace(whole))?.location;
}

const PUBLIC = '<public publicId="-//X//A" uri="public.dtd"/>';
const publicId = '-//X//A';

test.each([
  [
    'system wins over public',
    `${PUBLIC}<system systemId="http://x/a.dtd" uri="system.dtd"/>`,
    { publicId },
    '/c/system.dtd',
  ],
  [
    'a public id is normalised',
    '<public publicId="A  B" uri="p"/>',
    { publicId: ' A\nB ' },
    '/c/p',
  ],
  ['prefer="system"', `<group prefer="system">${PUBLIC}</group>`, { publicId }, undefined],
  ['a public id as a URN', PUBLIC, { url: 'urn:publicid:-:X:A' }, '/c/public.dtd'],
  [
    'the longest rewrite',
    '<rewriteSystem systemIdStartString="http://" rewritePrefix="s/"/><rewriteSystem systemIdStartString="http://x/" rewritePrefix="l/"/>',
    {},
    '/c/l/a.dtd',
  ],
  ['a suffix', '<systemSuffix systemIdSuffix="/a.dtd" uri="s"/>', {}, '/c/s'],
  ['a uri', '<uri name="http://x/a.dtd" uri="u"/>', {}, '/c/u'],
  [
    'a rewritten uri with a space',
    '<rewriteURI uriStartString="http://x/" rewritePrefix="l/"/>',
    { url: 'http://x/a b' },
    '/c/l/a b',
  ],
  ['a namespace as a uri', '<uri name="urn:n" uri="n.xsd"/>', { namespace: 'urn:n' }, '/c/n.xsd'],
  [
    'a namespace as a system id',
    '<system systemId="urn:n" uri="n.xsd"/>',
    { namespace: 'urn:n' },
    '/c/n.xsd',
  ],
  [
    'a namespace as a URN of a public id',
    PUBLIC,
    { namespace: 'URN:publicid:-:X:A' },
    '/c/public.dtd',
  ],
  ['a public id wins over a URN', PUBLIC, { publicId, url: 'urn:publicid:other' }, '/c/public.dtd'],
  ['dot segments', '<system systemId="http://x/y/../a.dtd" uri="s"/>', {}, '/c/s'],
  ['xml:base', `<group xml:base="sub/">${PUBLIC}</group>`, { publicId }, '/c/sub/public.dtd'],
  [
    'foreign elements are ignored whole',
    `<x:y xmlns:x="urn:x">${PUBLIC}</x:y>`,
    { publicId },
    undefined,
  ],
  ['a loop of catalogs ends', '<nextCatalog catalog="main.xml"/>', {}, undefined],
])('%s', (_, entries, request, expected) => {
  expect(lookUp(entries, request)).toBe(expected);
});

test('nextCatalog is followed, but not after a delegation that failed', () => {
  const others = { '/c/next.xml': PUBLIC, '/c/empty.xml': '' };
  const next = '<nextCatalog catalog="next.xml"/>';
  const delegate = (file) => `<delegatePublic publicIdStartString="-//X" catalog="${file}"/>`;
  expect(lookUp(next, { publicId }, others)).toBe('/c/public.dtd');
  expect(lookUp(delegate('next.xml'), { publicId }, others)).toBe('/c/public.dtd');
  expect(lookUp(delegate('empty.xml') + next, { publicId }, others)).toBeUndefined();
});

test('a file that is no catalog is refused', () => {
  expect(() => readCatalog('<catalog/>', 'c.xml')).toThrow(/not an XML catalog/);
});
