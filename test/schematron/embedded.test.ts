// Rules within grammars, and the documents that name rules.
import { expect, test } from 'vitest';
import { memoryResolver, validate } from '../../src/index.js';
import { Schematron } from '../../src/schematron/index.js';
import { messagesOf, ruleOf, say, SCH, schemaOf } from './support.js';

const RNG = 'http://relaxng.org/ns/structure/1.0';
const rule = (text) => `<s:rule context="p:a"><s:report test="1 eq 1">${text}</s:report></s:rule>`;
const prefix = '<s:ns prefix="p" uri="urn:p"/>';
const xsd = (content, notes) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:s="${SCH}" targetNamespace="urn:p">${content}<annotation>${notes}</annotation></schema>`;

const files = {
  'main.rng': `<grammar xmlns="${RNG}" xmlns:s="${SCH}">${prefix}<include href="part.rng"/>${rule('one')}</grammar>`,
  'part.rng': `<grammar xmlns="${RNG}" xmlns:s="${SCH}"><start><element name="a" ns="urn:p"><s:pattern>${rule('two')}</s:pattern><empty/></element></start></grammar>`,
  'main.rnc': `namespace s = "${SCH}"\ns:ns [ prefix = "p" uri = "urn:p" ]\ns:rule [ context = "p:a" s:report [ test = "1" "one" ] ]\ninclude "part.rng"`,
  'main.xsd': xsd(
    '<include schemaLocation="part.xsd"/>',
    `<appinfo>${prefix}${rule('one')}</appinfo><documentation>${rule('quoted')}</documentation>`,
  ),
  'part.xsd': xsd('<element name="a"/>', `<appinfo>${rule('two')}</appinfo>`),
  'rules.sch': schemaOf(
    `<phase id="late"><active pattern="p"/></phase>${ruleOf('*', say("'early'"))}<pattern id="p"><rule context="*">${say("'late'")}</rule></pattern>`,
  ),
};
const resolver = memoryResolver(files);
const ROOT = '<a xmlns="urn:p"/>';

test.each(['main.rng', 'main.rnc', 'main.xsd'])(
  '%s gives its rules, and those of its parts',
  (url) => {
    expect(messagesOf(Schematron.compile(files[url], { url, resolver }), ROOT)).toEqual([
      'one',
      'two',
    ]);
  },
);

test('a grammar without rules gets a warning', () => {
  const { diagnostics } = Schematron.compile(xsd('', ''));
  expect(diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('no Schematron rules') },
  ]);
});

test.each([
  [['href="rules.sch"'], ['early', 'late']],
  [[`href="rules.sch" schematypens="${SCH}" phase="late"`], ['late']],
  [['href="main.rng"'], []],
  [
    [`href="main.rng" schematypens="${RNG}"`, `href="main.rng" schematypens="${SCH}"`],
    ['one', 'two'],
  ],
  [
    [`href="none.sch" schematypens="${SCH}"`],
    [expect.stringContaining('Could not read the schema "none.sch"')],
  ],
])('xml-model with %j', (models, messages) => {
  const text = models.map((each) => `<?xml-model ${each}?>`).join('') + ROOT;
  const report = validate(text, { schemaHints: true, resolver });
  expect(report.diagnostics.map(({ message }) => message)).toEqual(messages);
  expect(report.valid).toBe(messages.length === 0);
});
