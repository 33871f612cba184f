import { expect, test } from 'vitest';
import { namedGrammars } from '../../src/validate/hints/named.js';

const START = `<?xml version="1.0"?>
<?xml-model href='a&amp;b&#x2E;rng' schematypens="http://relaxng.org/ns/structure/1.0"?>
<?xml-model href="rules.sch" schematypens="http://purl.oclc.org/dsdl/schematron" phase="p"?><?xml-model href="a.nvdl" schematypens="urn:nvdl"?>
<?xml-model href="strict.rng" group="strict"?><?other href="no"?><!-- <?xml-model href="no"?> -->
<!DOCTYPE a PUBLIC "-//A//EN" "a.dtd" [<!ENTITY e "n.xsd">]>
<a xmlns="urn:a" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" schemaLocation="no no"
  i:schemaLocation=" urn:a ../a.xsd
     urn:b b%20c.xsd urn:a again.xsd" i:noNamespaceSchemaLocation="&e;"><cut of`;

test('the start of a document names its grammars', () => {
  for (const source of [START, Buffer.from(`\uFEFF${START}`, 'utf16le')])
    expect(namedGrammars(source, { url: 'x/y/doc.xml' })).toEqual({
      root: { name: 'a', namespace: 'urn:a' },
      doctype: { name: 'a', publicId: '-//A//EN', systemId: 'a.dtd' },
      hints: [
        { by: 'xml-model', url: 'x/y/a&b.rng', line: 2 },
        { by: 'xml-model', url: 'x/y/rules.sch', line: 3, wantsRules: true, phase: 'p' },
        { by: 'xsi:schemaLocation', url: 'x/a.xsd', namespace: 'urn:a', line: 8 },
        { by: 'xsi:schemaLocation', url: 'x/y/b c.xsd', namespace: 'urn:b', line: 8 },
        { by: 'xsi:noNamespaceSchemaLocation', url: 'x/y/n.xsd', line: 8 },
      ],
      unsupported: [{ by: 'xml-model', url: 'x/y/a.nvdl', line: 3 }],
    });
});

test('a first tag counts only when it is whole, wherever the first read ends', () => {
  const tag =
    '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="é.xsd"/>';
  for (let padding = 3990; padding < 4100; padding++)
    expect(namedGrammars(Buffer.from(' '.repeat(padding) + tag)).hints).toMatchObject([
      { url: 'é.xsd' },
    ]);
});

test.each(['', 'text', '<a b=>', '<a b="1"'])('%j has no root, and throws nothing', (text) => {
  expect(namedGrammars(text)).toEqual({
    root: undefined,
    doctype: undefined,
    hints: [],
    unsupported: [],
  });
});
