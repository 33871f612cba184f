import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { casePath, projectPath } from '../support/fixtures.js';
import { DTD, INVALID, MALFORMED, project, VALID, xsdFor } from './support.js';

const BASIC = { 'a.dtd': DTD, 'good.xml': VALID, 'bad.xml': INVALID, 'broken.xml': MALFORMED };
const RNG =
  '<element name="n" xmlns="http://relaxng.org/ns/structure/1.0"><value>1</value></element>';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const filesOf = ({ stdout }) => JSON.parse(stdout).files.map(({ file }) => file);

describe('usage', () => {
  test("--version names libxml2's too", () => {
    expect(project().xmlwrap('--version').stdout).toMatch(
      /^xmlwrap \d+\.\d+\.\d+ \(libxml2 2\.\d+\.\d+\)\n$/,
    );
  });

  test.each(['validate', 'check', 'format', 'xpath', 'xinclude', 'c14n'])(
    '%s has help with examples',
    (name) => {
      const { xmlwrap } = project();
      const { status, stdout } = xmlwrap([name, '--help']);
      expect(status).toBe(0);
      expect(stdout).toContain(`Examples:\n  xmlwrap ${name} `);
      expect(xmlwrap('--help').stdout).toContain(`\n  ${name} `);
      const manual = readFileSync(projectPath('docs/command.md'), 'utf8');
      for (const flag of stdout.match(/--[a-z][a-z\d-]+/g)!) expect(manual).toContain(flag);
    },
  );

  test.each([
    ['', 'Usage: xmlwrap COMMAND'],
    ['lint good.xml', '"lint" is not a command'],
    ['validate', 'No input'],
    ['validate --valid good.xml', 'Unknown option --valid'],
    ['validate --schema', '--schema needs a value'],
    ['validate --schema --xinclude good.xml', '--schema needs a value'],
    ['validate --xinclude=no good.xml', '--xinclude takes no value'],
    ['validate --format xml good.xml', 'one of text, json, github'],
    ['validate --max-errors many good.xml', 'whole number'],
    ['validate --jobs 0 good.xml', 'whole number from 1'],
    ['validate --limit height=1 good.xml', '"height" is not a limit'],
    ['validate --limit depth=0 good.xml', 'whole number from 1'],
    ['validate --encoding klingon good.xml', 'not a supported encoding'],
    ['validate --root nowhere good.xml', '--root must be a folder'],
    ['validate --root good.xml/x good.xml', '--root must be a folder'],
    ['validate --catalog nowhere.xml good.xml', 'nowhere.xml" does not exist'],
    ['validate --catalog . good.xml', 'not a regular file'],
    ['validate --schema nowhere.xsd good.xml', 'nowhere.xsd'],
    ['validate - -', 'only once'],
    ['format --write --check good.xml', 'either --write or --check'],
    ['format --indent wide good.xml', '--indent must be'],
    ['xpath', 'needs an expression'],
    ['xpath //a[ good.xml', '//a['],
    ['c14n --exclusive --1.1 good.xml', 'either'],
  ])('"%s" exits 2', (line, message) => {
    const { status, stdout, stderr } = project(BASIC).xmlwrap(line ? line : []);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain('internal error');
  });
});

describe('validate', () => {
  test('exits 0 when all are valid', () => {
    expect(project(BASIC).xmlwrap('validate good.xml')).toMatchObject({
      status: 0,
      stdout: '1 file: 1 valid\n',
      stderr: '',
    });
  });

  test('shows the place, the line and a caret, and exits 1', () => {
    expect(project(BASIC).xmlwrap('validate bad.xml good.xml')).toMatchObject({
      status: 1,
      stdout: `bad.xml:3:14: error: Attribute "size" is not allowed on "b". It can have "id"
    3 |   <b size="9">one</b>
      |      ^^^^
2 files: 1 valid, 1 invalid (1 error)
`,
    });
  });

  test('goes on past an unreadable input, and exits 2', () => {
    const { status, stdout } = project({
      ...BASIC,
      'cut.xml.gz': gzipSync(VALID).subarray(0, 30),
    }).xmlwrap('validate missing.xml cut.xml.gz broken.xml good.xml');
    expect(status).toBe(2);
    expect(stdout).toMatch(
      /^missing.xml: error: .*no such file\ncut.xml.gz: error: .*unpack.*\nbroken.xml:/,
    );
    expect(stdout).toContain('4 files: 1 valid, 1 invalid, 2 unreadable');
  });

  test.each([
    ['n.dtd', '<!ELEMENT n (#PCDATA)>'],
    ['n.xsd', xsdFor('n', 'int')],
    ['n.rng', RNG],
  ])('takes --schema %s', (name, schema) => {
    const { xmlwrap } = project({
      [name]: schema,
      'good.xml': '<n>1</n>',
      'bad.xml': '\n<n><m/></n>',
    });
    expect(xmlwrap(['validate', '--schema', name, 'good.xml']).status).toBe(0);
    expect(xmlwrap(['validate', '--schema', name, 'bad.xml'])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^bad.xml:2:\d+: error: /),
    });
  });

  test('takes several XSDs as one set', () => {
    const { xmlwrap } = project({
      'a.xsd': xsdFor('n', 'int', 'urn:a'),
      'b.xsd': xsdFor('n', 'date', 'urn:b'),
      'a.xml': '<n xmlns="urn:a">1</n>',
      'b.xml': '<n xmlns="urn:b">1</n>',
    });
    expect(xmlwrap('validate -s a.xsd -s b.xsd a.xml b.xml').stdout).toMatch(
      /^b.xml:1:[^]*1 valid, 1 invalid/,
    );
  });

  test('names the place in a schema that does not compile, and exits 2', () => {
    const { status, stderr } = project({ ...BASIC, 'n.xsd': xsdFor('n', 'nothing') }).xmlwrap(
      'validate --schema n.xsd good.xml',
    );
    expect(status).toBe(2);
    expect(stderr).toMatch(/^n.xsd:2(:\d+)?: error: .*nothing/);
  });

  test.each([
    `<n ${XSI} xsi:noNamespaceSchemaLocation="../n.xsd">VALUE</n>`,
    `<n xmlns="urn:n" ${XSI} xsi:schemaLocation="urn:n ../spaced.xsd">VALUE</n>`,
    '<?xml-model href="../n.rng"?><n>VALUE</n>',
    '<?xml-model href="../n.xsd"?><n>VALUE</n>',
    '<?xml-model href="../n.rng"?><!DOCTYPE n [<!ENTITY v "VALUE">]><n>&v;</n>',
    `<!DOCTYPE n [<!ELEMENT n ANY>]><?xml-model href="../n.rng"?><n>VALUE</n>`,
  ])('follows %s', (text) => {
    const { xmlwrap } = project({
      'n.xsd': xsdFor('n', 'int'),
      'spaced.xsd': xsdFor('n', 'int', 'urn:n'),
      'n.rng': RNG,
      'in/good.xml': text.replace('VALUE', '1'),
      'in/bad.xml': text.replace('VALUE', 'x'),
    });
    expect(xmlwrap('validate in').stdout).toMatch(/^in\/bad.xml:1:[^]*2 files: 1 valid, 1 invalid/);
  });

  test('fails only the document whose own schema is missing', () => {
    const { status, stdout } = project({
      ...BASIC,
      'n.xml': `<n ${XSI} xsi:noNamespaceSchemaLocation="lost.xsd"/>`,
    }).xmlwrap('validate n.xml good.xml');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^n.xml:1.*lost.xsd[^]*1 valid, 1 invalid/);
  });

  test('holds a document to its DTD as well as its schema', () => {
    const doctype = '<!DOCTYPE n [<!ELEMENT n EMPTY>]>';
    const { xmlwrap } = project({
      'n.rng': RNG,
      'in.xml': `<?xml-model href="n.rng"?>${doctype}<n>1</n>`,
    });
    expect(xmlwrap('validate in.xml').stdout).toMatch(/Text is not allowed in "n"[^]*\(1 error\)/);
  });

  test.each([
    ['href="http://example.invalid/n.xsd"', 'never uses the network'],
    [
      'href="n.nvdl" schematypens="http://purl.oclc.org/dsdl/nvdl/ns/structure/1.0"',
      'was not applied',
    ],
  ])('beside a DTD, only warns of %s', (model, message) => {
    const input = `<?xml-model ${model}?><!DOCTYPE n [<!ELEMENT n EMPTY>]><n/>`;
    const { xmlwrap } = project();
    expect(xmlwrap('validate', { input })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(message),
    });
    expect(xmlwrap('validate', { input: `<?xml-model ${model}?><n/>` }).status).toBe(1);
  });

  test('--no-external-dtd lets a schema judge a document whose DTD is not at hand', () => {
    const { xmlwrap } = project({
      'n.rng': RNG,
      'in.xml': '<!DOCTYPE n SYSTEM "lost.dtd"><n>1</n>',
    });
    expect(xmlwrap('validate --schema n.rng --no-external-dtd in.xml').stdout).toBe(
      '1 file: 1 valid\n',
    );
  });

  test('says that a document names no grammar, and exits 1', () => {
    const { status, stdout } = project({ 'plain.xml': '<a/>' }).xmlwrap('validate plain.xml');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^plain.xml:1:\d+: error: .*names no grammar.*--schema.*xmlwrap check/);
  });

  test('reads through --catalog and XML_CATALOG_FILES', () => {
    const { xmlwrap } = project();
    const [catalog, file] = ['catalog.xml', 'in.xml'].map((name) =>
      casePath(`dtd-public-id-catalog/${name}`),
    );
    expect(xmlwrap(['validate', '--catalog', catalog, file]).status).toBe(0);
    expect(xmlwrap(['validate', file], { env: { XML_CATALOG_FILES: catalog } }).status).toBe(0);
    expect(xmlwrap(['validate', file]).status).toBe(1);
  });

  test('prints the warnings of compiling --schema once, apart from the report', () => {
    const { xmlwrap } = project({
      'n.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n"><complexType>
        <attribute name="a" use="prohibited"/><attribute name="a" use="prohibited"/>
      </complexType></element></schema>`,
      'in.xml': '<n/>',
    });
    const result = xmlwrap('validate --format json -j 2 --schema n.xsd in.xml in.xml');
    expect(result.stderr).toMatch(/^n.xsd:2.*warning: .*prohibition.*\n$/);
    expect(JSON.parse(result.stdout).summary).toMatchObject({ passed: 2, warnings: 1 });
    expect(xmlwrap('validate -q --schema n.xsd in.xml')).toMatchObject({ status: 0, stderr: '' });
  });

  test('names --catalog for a DTD on the web', () => {
    const input = '<!DOCTYPE a SYSTEM "http://example.invalid/a.dtd"><a/>';
    expect(project().xmlwrap('validate', { input })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/never uses the network.*--catalog/),
    });
  });

  test('points into an included file, and shows its line', () => {
    const { stdout } = project({
      'a.dtd': DTD,
      'in.xml':
        '<!DOCTYPE a SYSTEM "a.dtd"><a><include xmlns="http://www.w3.org/2001/XInclude" href="b.xml"/></a>',
      'b.xml': '\n<b size="9"/>',
    }).xmlwrap('validate --xinclude in.xml');
    expect(stdout).toMatch(/^b.xml:2:\d+: error: .*size.*\n {4}2 \| <b size="9"\/>\n/);
  });

  test('names the flag for a limit, which then raises it', () => {
    const { xmlwrap } = project({ 'deep.xml': '<a>'.repeat(3000) + '</a>'.repeat(3000) });
    expect(xmlwrap('check deep.xml')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('; --limit depth=N raises it'),
    });
    expect(xmlwrap('check --limit depth=none deep.xml').status).toBe(0);
  });

  test('names --encoding for bytes that are not UTF-8, which then reads them', () => {
    const { xmlwrap } = project({ 'in.xml': Buffer.from('<a>caf\xe9</a>', 'latin1') });
    expect(xmlwrap('check in.xml').stdout).toContain('pass it as --encoding');
    expect(xmlwrap('xpath --encoding latin1 string(a) in.xml').stdout).toBe('café\n');
  });
});

describe('check', () => {
  test('asks only for well-formedness', () => {
    const { xmlwrap } = project(BASIC);
    expect(xmlwrap('check bad.xml')).toMatchObject({
      status: 0,
      stdout: '1 file: 1 well-formed\n',
    });
    expect(xmlwrap('check broken.xml')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^broken.xml:2:\d+: error: /),
    });
  });

  test('fails on an entity that it cannot read, as a part went unchecked', () => {
    const input = '<!DOCTYPE a [<!ENTITY e SYSTEM "lost.xml">]><a>&e;</a>';
    expect(project().xmlwrap('check', { input })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/error: .*lost.xml/),
    });
  });

  test('only warns of a DTD that it cannot read', () => {
    const { status, stdout } = project({
      'in.xml': '<!DOCTYPE a SYSTEM "lost.dtd"><a>&nbsp;</a>',
    }).xmlwrap('check in.xml');
    expect(status).toBe(0);
    expect(stdout).toMatch(/warning: .*lost.dtd[^]*1 well-formed \(2 warnings\)/);
  });
});

describe('inputs', () => {
  const TREE = {
    'd/b.xml': '<a/>',
    'd/a/c.XML': '<a/>',
    'd/z.xml.gz': gzipSync('<a/>'),
    'd/e.svg': '<a/>',
    'd/.git/f.xml': '',
    'd/node_modules/g.xml': '',
  };

  test('a folder gives its XML files in order', () => {
    expect(filesOf(project(TREE).xmlwrap('check --format json d'))).toEqual([
      'd/a/c.XML',
      'd/b.xml',
      'd/z.xml.gz',
    ]);
  });

  test('a glob is expanded, unless a file has that name', () => {
    const { xmlwrap } = project({ ...TREE, '[x].xml': '<a/>', 'x.xml': '' });
    expect(filesOf(xmlwrap('check --format json d/*.{svg,xml} [x].xml'))).toEqual([
      'd/b.xml',
      'd/e.svg',
      '[x].xml',
    ]);
  });

  test.each(['*.rss', 'empty', 'http://example.invalid/a.xml'])(
    '%s gives nothing to read, and exits 2',
    (name) => {
      const { folder, xmlwrap } = project();
      mkdirSync(join(folder, 'empty'));
      expect(xmlwrap(['check', name])).toMatchObject({
        status: 2,
        stdout: expect.stringContaining(`${name}: error: `),
      });
    },
  );

  test('odd file names keep their references', () => {
    const names = ['a b/é 100%.xml', 'a b/x#y?.xml', 'ab:c.xml', '-v.xml'];
    const { xmlwrap } = project({
      'a.dtd': DTD,
      'a b/a.dtd': DTD,
      ...Object.fromEntries(names.map((name) => [name, VALID])),
    });
    expect(xmlwrap(['validate', '--', ...names]).stdout).toBe('4 files: 4 valid\n');
  });

  test.each([
    ['plain', INVALID],
    ['gzipped', gzipSync(INVALID)],
  ])('standard input may be %s', (_, input) => {
    const { xmlwrap } = project(BASIC);
    for (const line of ['validate', 'validate -'])
      expect(xmlwrap(line, { input }).stdout).toMatch(
        /^<stdin>:3:14: error: .*\n {4}3 \| {3}<b size/,
      );
  });

  test('a named pipe is read once', () => {
    expect(project(BASIC).shell('"$0" check <(cat broken.xml)').stdout).toContain(
      '2 |   <b>one</c>',
    );
  });

  test('a large input is a stream, whether file, gzip or pipe', () => {
    const lines = 1_000_000;
    const large = `<!DOCTYPE a SYSTEM "a.dtd"><a>\n${'<b>some text</b>\n'.repeat(lines)}<b size="9"/></a>`;
    const { xmlwrap } = project({ 'a.dtd': DTD, 'in.xml': large, 'in.xml.gz': gzipSync(large) });
    const { stdout } = xmlwrap('validate --limit treeBytes=1000 in.xml in.xml.gz -', {
      input: large,
    });
    expect(stdout.match(/^\S+(?=:\d+: error: (?:Attribute|Element) ")/gm)).toEqual(
      ['in.xml', 'in.xml.gz', '<stdin>'].map((name) => `${name}:${lines + 2}`),
    );
    expect(stdout.match(/\| <b size="9"\/>/g)).toHaveLength(2);
  });

  test('a gzip bomb meets its limit, and stops no other file', () => {
    const { xmlwrap } = project({ ...BASIC, 'bomb.xml.gz': gzipSync(`<a>${' '.repeat(1e6)}</a>`) });
    const { status, stdout } = xmlwrap('validate --limit gzipBytes=1000 bomb.xml.gz good.xml');
    expect(status).toBe(1);
    expect(stdout).toMatch(/--limit gzipBytes=N[^]*1 valid, 1 invalid/);
  });
});

describe('--root', () => {
  const uses = (path) => `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM "${path}">]><a>&e;</a>`;
  const FILES = {
    'secret.txt': 'swordfish',
    'secret.xsd': '<swordfish',
    'up/part.txt': 'fine',
    'up/inside.xml': uses('part.txt'),
    'up/entity.xml': uses('../secret.txt'),
    'up/link.xml': uses('link.txt'),
    'up/dtd.xml': '<!DOCTYPE a SYSTEM "../secret.txt"><a/>',
    'up/hint.xml': `<a ${XSI} xsi:noNamespaceSchemaLocation="../secret.xsd"/>`,
    'up/model.xml': '<?xml-model href="../secret.xsd"?><a/>',
    'up/include.xml':
      '<a><include xmlns="http://www.w3.org/2001/XInclude" parse="text" href="../secret.txt"/></a>',
  };

  test.each([
    'validate up/entity.xml',
    'validate up/link.xml',
    'validate up/dtd.xml',
    'validate up/hint.xml',
    'validate up/model.xml',
    'validate up/alias.xml',
    'validate --xinclude up/include.xml',
    'check up/entity.xml',
    'xinclude up/include.xml',
    'c14n up/entity.xml',
    'xpath string(a) up/entity.xml',
  ])('confines %s', (line) => {
    const { folder, xmlwrap } = project(FILES);
    for (const link of ['link.txt', 'alias.xml'])
      symlinkSync('../secret.txt', join(folder, 'up', link));
    const { status, stdout, stderr } = xmlwrap(`${line} --root up`);
    expect(status).not.toBe(0);
    expect(stdout + stderr).toMatch(/outside.*--root/);
    expect(stdout + stderr).not.toContain('swordfish');
  });

  test('allows what lies inside, and is not the default', () => {
    const { xmlwrap } = project(FILES);
    expect(xmlwrap('validate --root up up/inside.xml').status).toBe(0);
    expect(xmlwrap('xpath string(a) up/entity.xml').stdout).toBe('swordfish\n');
  });

  test("does not confine the user's own schema", () => {
    const { xmlwrap } = project({
      'dtd/main.dtd': '<!ENTITY % m SYSTEM "../m.dtd">%m;',
      'm.dtd': DTD,
      'up/in.xml': '<a/>',
    });
    expect(xmlwrap('validate --root up --schema dtd/main.dtd up').status).toBe(0);
  });
});

describe('workers', () => {
  /** Notes the start of each worker. */
  const SPY = `const fs = require('node:fs');
    const note = (text) => fs.appendFileSync('notes', text + '\\n');
    process.on('worker', () => note('worker'));`;

  function many(count, size) {
    const names = Array.from({ length: count }, (_, i) => `${String(i).padStart(3, '0')}.xml`);
    const files = names.map((name, i) => [
      name,
      (i % 7 === 3 ? INVALID : VALID).replace('one', 'x'.repeat(size * (i % 3))),
    ]);
    const { folder, xmlwrap } = project({
      'a.dtd': DTD,
      'spy.cjs': SPY,
      ...Object.fromEntries(files),
    });
    return (line) => {
      writeFileSync(join(folder, 'notes'), '');
      const { stdout } = xmlwrap(line, { env: { NODE_OPTIONS: '--require ./spy.cjs' } });
      return {
        stdout,
        workers: readFileSync(join(folder, 'notes'), 'utf8').split('worker').length - 1,
      };
    };
  }

  test('a small job starts none', () => {
    expect(many(50, 100)('validate .').workers).toBe(0);
  });

  test.each(['validate', 'validate --schema a.dtd'])(
    '%s prints the same with them as without',
    (line) => {
      const run = many(200, 1000);
      const [alone, shared] = [run(`${line} --jobs 1 .`), run(`${line} --jobs 3 .`)];
      expect(shared.workers).toBeGreaterThan(0);
      expect(shared.stdout).toBe(alone.stdout);
      expect(alone.stdout).toContain('200 files: 171 valid, 29 invalid');
    },
  );

  test('they name flags, and not the options of the library', () => {
    const { stdout, workers } = many(200, 1000)('validate --limit depth=1 --jobs 3 .');
    expect(workers).toBeGreaterThan(0);
    expect(stdout).toContain('--limit depth=N raises it');
    expect(stdout).not.toContain('the option');
  });

  test('a large job starts them, where there are cores', () => {
    expect(many(100, 300_000)('validate .').workers > 0).toBe(availableParallelism() > 1);
  });
});
