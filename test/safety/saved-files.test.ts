import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseXml } from '../../src/compat/libxmljs2/index.js';
import { EventParser, parse, streamElements, validate, validateAsync } from '../../src/index.js';
import { fileResolver, loadSchema, parseFile, validateFile } from '../../src/node-entry.js';
import { folderWith } from '../support/fixtures.js';

const declaring = (name, text) => `<?xml version="1.0" encoding="${name}"?>${text}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

const FORMS: Record<string, (text: string) => Buffer> = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${declaring('utf-16', text)}`).swap16(),
  'UTF-16 with no mark': (text) => utf16(declaring('UTF-16LE', text)),
  'a code page': (text) => Buffer.from(declaring('WiNdOwS-1252', text), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
};

const FILES = {
  'a.xml': `<!DOCTYPE é PUBLIC "-//A//EN" "gone.dtd">\n<é>\n<b c="ü\n">&part;</b>\n<b c="x"/></é>`,
  'catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n<public publicId="-//A//EN" uri="é.dtd"/></catalog>`,
  'é.dtd': '<!ENTITY % m SYSTEM "m.ent">\n%m;\n<!ELEMENT é (b*)>',
  'm.ent': '<!ELEMENT b ANY>\n<!ATTLIST b c (ü) #IMPLIED>\n<!ENTITY part SYSTEM "part.xml">',
  'part.xml': 'à\nè',
  'a.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">\n<include schemaLocation="b.xsd"/></schema>`,
  'b.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">\n<element name="é"><complexType><sequence><element name="b"/></sequence></complexType></element></schema>`,
  'a.rng': '<externalRef xmlns="http://relaxng.org/ns/structure/1.0"\nhref="b.rng"/>',
  'b.rng': `<element name="é" xmlns="http://relaxng.org/ns/structure/1.0">\n<element name="b"><attribute name="c"/><text/></element></element>`,
  'i.xml': '<include xmlns="http://www.w3.org/2001/XInclude"\nhref="a.xml"/>',
};

/** What each way of reading makes of the files. */
async function readings(save) {
  const folder = folderWith(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])),
  );
  const at = (name) => join(folder, name);
  const resolver = fileResolver({ roots: [folder], catalogs: [at('catalog.xml')] });
  const found: unknown[] = [];
  for (const name of ['a.xml', 'i.xml'])
    found.push((await parseFile(at(name), { resolver, xinclude: true })).root.toString());
  for (const name of [undefined, 'é.dtd', 'a.xsd', 'a.rng']) {
    const schema = name === undefined ? undefined : await loadSchema(at(name));
    const { diagnostics } = await validateFile(at('a.xml'), { resolver, schema });
    found.push([diagnostics[0]?.line, diagnostics[0]?.message]);
  }
  return found;
}

test.each(Object.entries(FORMS))(
  'documents, DTDs, entities, schemas and catalogs may have %s',
  async (_, save) => {
    const clean = await readings((text) => text);
    const tree = '<é>\n<b c="ü">à\nè</b>\n<b c="x"/></é>';
    expect(clean).toEqual([tree, tree, ...Array(4).fill([5, expect.any(String)])]);
    expect(await readings(save)).toEqual(clean);
  },
);

test('an unparsed entity that names no notation is not well-formed', () => {
  const report = validate('<!DOCTYPE a [<!ELEMENT a EMPTY><!ENTITY u SYSTEM "u" NDATA >]><a/>');
  expect([report.wellFormed, report.diagnostics[0]?.message]).toEqual([
    false,
    'Name expected after NDATA',
  ]);
});

describe.each([
  ['a blank line first', '\n<?xml version="1.0"?><a/>', 'remove what comes before it'],
  ['undeclared Latin-1 in text', '<a>caf\xe9 noir</a>', 'encoding="windows-1252"'],
  ['undeclared Latin-1 in a value', '<a b="caf\xe9 noir"/>', 'encoding="windows-1252"'],
  ['undeclared Latin-1 in a name', '<caf\xe9 b="noir"/>', 'encoding="windows-1252"'],
  ['undeclared Latin-1 in a comment', '<!-- caf\xe9 noir --><a/>', 'encoding="windows-1252"'],
  ['undeclared Latin-1 near the end', '<a>\xe9</a>', 'encoding="windows-1252"'],
  ['a bare ampersand', '<a>fish & chips</a>', 'write &amp;'],
  ['a bare ampersand in a value', '<a b="fish & chips"/>', 'write &amp;'],
  ['an ampersand in a URL', '<a b="?x=1&y=2"/>', 'write &amp;'],
  ['&nbsp;', '<a>&nbsp;</a>', '&#160;'],
  ['&nbsp; in a value', '<a b="&nbsp;"/>', '&#160;'],
  ['a bare <', '<a>1 < 2</a>', 'write &lt;'],
])('%s', (_, text, remedy) => {
  const bytes = Buffer.from(text, 'latin1');

  test('has its remedy named by every way of reading', async () => {
    expect(() => parse(bytes)).toThrow(remedy);
    for (const report of [validate(bytes), await validateAsync(new Blob([bytes]))])
      expect(report.diagnostics.find((each) => each.severity === 'fatal')?.message).toContain(
        remedy,
      );
    await expect(new EventParser({}).parse(bytes)).rejects.toThrow(remedy);
    await expect(streamElements(bytes, 'b').next()).rejects.toThrow(remedy);
    expect(() => parseXml(bytes)).toThrow();
  });
});
