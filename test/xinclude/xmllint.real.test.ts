import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { findXmllint } from '../../scripts/build/xmllint.js';
import { parse, XmlResourceError } from '../../src/index.js';
import { fileResolver, parseFile } from '../../src/node-entry.js';
import { folderWith } from '../support/fixtures.js';
import { BOOK_URL, DEPTH, randomBooks } from './random-books.js';

const BOOKS = 200;
const xmllint = await findXmllint();

/** The elements and text of a saved book, and the rules of XInclude that it breaks. */
function reading(saved, folder) {
  const broken = new Set<string>();
  const outline = (node, outer) => {
    if (node.type !== 'element') return node.text;
    const { id, home, t, 'xml:base': stated = '' } = Object.fromEntries<any>(node.attributes);
    const base = new URL(
      stated.replace(pathToFileURL(folder).href, 'file://').replace(folder, ''),
      outer,
    );
    // An element that needs only its file's name is spared an xml:base, here as in xmllint.
    const isFile = /f\d\.xml$/.test(home);
    const cut = (url) => (isFile ? URL.parse('.', url)?.href : String(url));
    if (cut(base) !== cut(home)) broken.add('4.5.5, base URI');
    if (t && node.lookupNamespace('t') !== t) broken.add('4.5.4, namespaces');
    const content = node.children.map((child) => outline(child, home));
    return `<{${node.namespaceUri ?? ''}}${node.localName} ${id}>${content.join('')}</>`;
  };
  using doc = parse(saved);
  return { outline: outline(doc.root, BOOK_URL), broken: [...broken] };
}

function onDisk(files, edit = (text) => text) {
  const top = folderWith(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [DEPTH + path, edit(text)])),
  );
  return { top, book: join(top, DEPTH, 'f0.xml'), catalog: join(top, DEPTH, 'catalog.xml') };
}

/** `undefined` if it is refused. */
async function ours({ top, book, catalog }) {
  const resolver = fileResolver({ roots: [top], catalogs: [catalog], systemCatalogs: false });
  try {
    using doc = await parseFile(book, { xinclude: true, resolver });
    return reading(doc.toString(), top);
  } catch (error) {
    if (error instanceof XmlResourceError) return undefined;
    throw error;
  }
}

/** Its exit code says nothing: it fails after some fallbacks, and passes over some fatal errors. */
function theirs({ top, book, catalog }) {
  const { stdout, stderr } = spawnSync(xmllint.path, ['--xinclude', '--nonet', book], {
    env: { ...xmllint.env, XML_CATALOG_FILES: catalog },
  });
  return stderr.includes('no fallback was found') ? undefined : reading(stdout, top);
}

/** The same book for a processor that forgets which attributes are IDs. */
const withoutIds = (text) =>
  text.replace(/xpointer="(i\d+)"/g, `xpointer="xpointer((//*[@id='$1'])[1])"`);

test('nested inclusions agree with xmllint, except where it breaks a rule that we keep', async () => {
  const tally: Record<string, number> = {};
  for (const [i, files] of randomBooks(18, BOOKS).entries()) {
    const place = onDisk(files);
    const mine = await ours(place);
    let other = theirs(place);
    const rules: string[] = [];
    if (other?.outline !== mine?.outline) {
      other = theirs(onDisk(files, withoutIds));
      rules.push('4.5, attribute types');
    }
    const context = `book ${i}: ${JSON.stringify(files, undefined, 1)}`;
    expect(mine, context).toEqual(other && { outline: other.outline, broken: [] });
    rules.push(...(other?.broken ?? []));
    const outcomes = rules.map((rule) => `xmllint breaks ${rule}`);
    for (const outcome of outcomes.length > 0 ? outcomes : [mine ? 'alike' : 'both refuse'])
      tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
  console.log(tally);
  expect(tally.alike).toBeGreaterThan(BOOKS / 4);
});
