import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { debianPackage } from '../../scripts/build/apt.js';
import { findXmllint } from '../../scripts/build/xmllint.js';
import { folderWith, projectPath } from '../support/fixtures.js';

const xmllint = await findXmllint();
const cldr = join(await debianPackage('unicode-cldr-core'), 'usr/share/unicode/cldr');
const mime = join(
  await debianPackage('shared-mime-info'),
  'usr/share/mime/packages/freedesktop.org.xml',
);
const docbook = await debianPackage('docbook-xml');
const isoEntities = await debianPackage('sgml-data');

const options = (cwd, env = {}) => ({
  cwd,
  env: { ...xmllint.env, NO_COLOR: '1', ...env },
  encoding: 'utf8' as const,
  maxBuffer: 2 ** 28,
});
const ours = (args, cwd, env?) =>
  spawnSync(process.execPath, [projectPath('dist/cli.cjs'), ...args], options(cwd, env));
const theirs = (args, cwd, env?) =>
  spawnSync(xmllint.path, ['--nonet', ...args], options(cwd, env));

function firstPlace(output) {
  const [, file, line] = /^([^\s:]+):(\d+):/m.exec(output) ?? [];
  expect(line, output).toBeDefined();
  return { file: basename(file), line: Number(line) };
}

/** Edits the last match, so that the line is far from the first. */
function edit(path, from, to) {
  const text = readFileSync(path, 'utf8');
  const at = text.lastIndexOf(from);
  expect(at).toBeGreaterThan(0);
  writeFileSync(path, text.slice(0, at) + to + text.slice(at + from.length));
}

function expectSamePlace(folder, file) {
  const own = ours(['validate', file], folder);
  const reference = theirs(['--noout', '--valid', file], folder);
  expect([own.status, reference.status === 0]).toEqual([1, false]);
  expect(firstPlace(own.stdout)).toEqual(firstPlace(reference.stderr));
}

describe('CLDR', () => {
  function editedLocale(from, to) {
    const folder = folderWith();
    for (const file of ['common/dtd/ldml.dtd', 'common/main/de.xml'])
      cpSync(join(cldr, file), join(folder, file));
    edit(join(folder, 'common/main/de.xml'), from, to);
    return folder;
  }

  test('all 803 locales are valid', () => {
    const { status, stdout } = ours(['validate', 'common/main'], cldr);
    expect([status, stdout]).toEqual([0, '803 files: 803 valid\n']);
  });

  test.each([
    ['an undeclared element', '</months>', '<moon/></months>'],
    ['an undeclared attribute', '<month type="3"', '<month kind="x" type="3"'],
    ['a missing attribute', '<month type="3"', '<month'],
    ['a value outside an enumeration', '<month type="3"', '<month draft="maybe" type="3"'],
    ['text in element content', '</months>', 'stray</months>'],
    ['content in an empty element', '<language type="de"/>', '<language type="de"><b/></language>'],
    ['a wrong end tag', '</month>', '</mouth>'],
    ['a bare ampersand', '</month>', ' & </month>'],
    ['an undeclared entity', '</month>', '&nbsp;</month>'],
  ])('%s is on the line that xmllint names', (_, from, to) => {
    expectSamePlace(editedLocale(from, to), 'common/main/de.xml');
  });

  test("a missing element is named at its parent's start tag", () => {
    const folder = editedLocale('<language type="de"/>', '');
    expect(ours(['validate', 'common/main/de.xml'], folder).stdout).toMatch(
      /: error: "identity" needs "language".*\n.*<identity>/,
    );
  });

  test('formatting keeps every locale valid, and is stable', () => {
    const folder = folderWith();
    for (const part of ['common/dtd', 'common/main'])
      cpSync(join(cldr, part), join(folder, part), { recursive: true });
    expect(ours(['format', '--write', 'common/main'], folder).status).toBe(0);
    expect(ours(['format', '--check', 'common/main'], folder).stdout).toBe(
      '803 files: 803 formatted\n',
    );
    expect(ours(['validate', 'common/main'], folder).status).toBe(0);
    const bare = (root, name) =>
      readFileSync(join(root, 'common/main', name), 'utf8').replace(/>[ \t\r\n]+(?=<|$)/g, '>');
    const changed = readdirSync(join(cldr, 'common/main')).filter(
      (name) => bare(folder, name) !== bare(cldr, name),
    );
    expect(changed).toEqual([]);
  });
});

describe('freedesktop.org.xml', () => {
  test('is valid', () => {
    expect(ours(['validate', mime], cldr).stdout).toBe('1 file: 1 valid\n');
  });

  test.each([
    ['an undeclared element', '</mime-type>', '<extra/></mime-type>'],
    ['an undeclared attribute', '<glob ', '<glob colour="red" '],
    ['a missing attribute', '<glob pattern=', '<glob weight='],
    ['a value outside an enumeration', '<match type="string"', '<match type="text"'],
    ['elements out of order', '</mime-type>', '<comment>late</comment></mime-type>'],
    ['a missing quote', '<glob pattern="', '<glob pattern='],
  ])('%s is on the line that xmllint names', (_, from, to) => {
    const folder = folderWith({ 'mime.xml': readFileSync(mime) });
    edit(join(folder, 'mime.xml'), from, to);
    expectSamePlace(folder, 'mime.xml');
  });

  test.each([
    [[], '--c14n'],
    [['--exclusive'], '--exc-c14n'],
  ])("c14n %s equals xmllint's", (flags, flag) => {
    expect(ours(['c14n', ...flags, mime], cldr).stdout === theirs([flag, mime], cldr).stdout).toBe(
      true,
    );
  });
});

describe('a DocBook 4.5 book, split by XInclude', () => {
  const prolog = (root) => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">`;
  const include = (href) =>
    `<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="${href}"/>`;
  const chapter = (id, other) => `${prolog('chapter')}
<chapter id="${id}">
  <title>Caf&eacute; &mdash; ${id}</title>
  <para>See <xref linkend="${other}"/>.</para>
  <orderedlist numeration="arabic">
    <listitem><para>Boil the water.</para></listitem>
  </orderedlist>
  <section>
    <title>More</title>
    <para>Wait.</para>
  </section>
</chapter>
`;

  /** The DTD is laid out as installing its packages would, and its own catalog stands for the system's. */
  function book() {
    const folder = folderWith({
      'book.xml': `${prolog('book')}\n<book>\n  <title>Tea</title>\n  ${include('parts/one.xml')}\n  ${include('parts/two.xml')}\n</book>\n`,
      'parts/one.xml': chapter('one', 'two'),
      'parts/two.xml': chapter('two', 'one'),
    });
    const dtd = join(folder, 'docbook');
    cpSync(join(docbook, 'usr/share/xml/docbook/schema/dtd/4.5'), dtd, { recursive: true });
    for (const [link, target] of [
      ['dbgenent.mod', join(docbook, 'etc/sgml/docbook-xml/4.5/dbgenent.mod')],
      ['ent', join(isoEntities, 'usr/share/xml/entities/xml-iso-entities-8879.1986')],
    ]) {
      rmSync(join(dtd, link));
      cpSync(target, join(dtd, link), { recursive: true });
    }
    // Debian's copy names the entities by their installed path.
    const entities = join(dtd, 'dbcentx.mod');
    const installed = /\/usr\/share\/xml\/entities\/[^/]+/g;
    writeFileSync(entities, readFileSync(entities, 'utf8').replace(installed, 'ent'));
    const env = { XML_CATALOG_FILES: join(dtd, 'catalog.xml') };
    return {
      folder,
      validate: (...flags) => ours(['validate', '--xinclude', ...flags, 'book.xml'], folder, env),
      lint: () =>
        theirs(['--noout', '--xinclude', '--postvalid', '--noent', 'book.xml'], folder, env),
    };
  }

  test('is valid', () => {
    const { validate, lint } = book();
    expect([validate().stdout, lint().status]).toEqual(['1 file: 1 valid\n', 0]);
  });

  test.each([
    ['an undeclared element', 'parts/two.xml', '<para>Wait.', '<para><pause/>Wait.'],
    ['an undeclared attribute', 'parts/two.xml', '<section>', '<section level="2">'],
    ['a value outside an enumeration', 'parts/one.xml', 'arabic', 'greek'],
    ['a dangling reference', 'parts/one.xml', 'linkend="two"', 'linkend="three"'],
    ['a repeated ID', 'parts/two.xml', '<section>', '<section id="one">'],
    ['a wrong end tag', 'parts/two.xml', '</section>', '</sect1>'],
  ])('%s is on the line that xmllint names, in the file that holds it', (_, file, from, to) => {
    const { folder, validate, lint } = book();
    edit(join(folder, file), from, to);
    const own = validate();
    expect(own.status).toBe(1);
    expect(firstPlace(own.stdout)).toEqual({
      file: basename(file),
      line: firstPlace(lint().stderr).line,
    });
  });

  test.each([
    ['a missing title', 'parts/two.xml', '<title>More</title>', '', 12],
    ['a stray paragraph', 'book.xml', '</book>', '<para/></book>', 8],
  ])('%s is at the child that does not fit, not at its parent', (_, file, from, to, line) => {
    const { folder, validate } = book();
    edit(join(folder, file), from, to);
    expect(firstPlace(validate().stdout)).toEqual({ file: basename(file), line });
  });
});
