// Small documents after public bug reports. The two that need DocBook are in planted.real.test.ts.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Dtd, RelaxNg, validate, Xsd } from '../../../src/index.js';

const fixture = (path) => new URL(`fixtures/${path}`, import.meta.url);
const read = (path) => readFileSync(fixture(path));
const lines = ({ diagnostics }) => diagnostics.map(({ line, message }) => `${line}: ${message}`);

function schemaOf(name) {
  const file = readdirSync(fixture(name)).find((each) => each.startsWith('schema.'))!;
  return { dtd: Dtd, rng: RelaxNg, xsd: Xsd }[file.slice(-3)]!.compile(read(`${name}/${file}`));
}

test.each(
  Object.entries({
    'dtd-colon-in-id-unexplained/invalid': [
      '2: Attribute "id" must be a name without a colon, not "MAX-SIZE:CAPS"',
    ],
    'dtd-enumeration-not-listed/invalid': [
      '2: Attribute "kind" must be "tip" or "warning", not "hint"',
    ],
    'dtd-undeclared-element-at-end-tag/invalid': [
      '3: Element "fornt" is not allowed in "doc". Did you mean "front"?',
    ],
    'rng-attribute-error-blames-first-child/invalid': [
      '1: Attribute "version" must be "1.3", not "1.2"',
    ],
    'rng-attribute-errors-name-nothing/invalid-missing': ['1: "item" needs the attribute "level"'],
    'rng-attribute-errors-name-nothing/invalid-value': [
      '1: Attribute "level" must be "high" or "low", not "hihg". Did you mean "high"?',
    ],
    'rng-attribute-errors-name-nothing/invalid-optional-value': [
      '1: Attribute "done" must be "true" or "false", not "yes"',
    ],
    'rng-attribute-faults/invalid-1': ['1: "pump" needs the attribute "name"'],
    'rng-attribute-faults/invalid-2': ['1: Attribute "flow" must be an integer, not "fast"'],
    'rng-attribute-faults/invalid-3': [
      '1: Attribute "nmae" is not allowed on "pump". Did you mean "name"?',
    ],
    'rng-blames-ancestor/invalid': [
      '5: Attribute "rol" is not allowed on "em". Did you mean "role"?',
    ],
    'rng-error-blames-valid-ancestor/invalid': [
      '5: Element "emm" is not allowed in "p". Did you mean "em"?',
    ],
    'rng-interleave-reports-present-as-missing/invalid': [
      '2: Element "daet" is not allowed in "record". Expected "date", "id" or "title". Did you mean "date"?',
    ],
    'rng-missing-element-unnamed/invalid': ['1: "list" needs "item"'],
    'xsd-duplicate-id/invalid': ['1: The ID "a" is used already, on line 1'],
    'xsd-errors-after-stray-element/invalid': [
      '3: Element "stray" is not allowed in "order". Expected "qty"',
      '4: Element "qty" must be an integer, not "one"',
      '5: Element "qty" must be an integer, not "two"',
    ],
    'xsd-expected-list-cut-at-ten/invalid': ['1: "bill" needs "seller" before "buyer"'],
    'xsd-float-enumeration/invalid': ['1: Element "v" must be "4.1" or "4.2", not "2.1"'],
    'xsd-key-bad-value/invalid': ['1: Attribute "n" must be an integer, not "x"'],
    'xsd-local-atomic-type-unnamed/invalid': [
      '1: Element "due" must be a date, such as 2024-12-31, not "31/12/2024"',
    ],
    'xsd-stops-after-unexpected-element/invalid': [
      '2: Element "ntoe" is not allowed in "bill". Expected "due" or "note". Did you mean "note"?',
      '3: Element "due" must be a date, such as 2024-12-31, not "31/12/2024"',
      '4: Element "total" must be a decimal number, such as 12.5, not "1,5"',
    ],
    'xsd-unexpected-element-no-list/invalid': [
      '1: Element "rets" is not allowed in "bar". Expected "note" or "rest". Did you mean "rest"?',
    ],
  }),
)('%s', (file, errors) => {
  const [name] = file.split('/');
  using schema = schemaOf(name);
  expect(lines(validate(read(`${file}.xml`), { schema }))).toEqual(errors);
  if (existsSync(fixture(`${name}/valid.xml`)))
    expect(lines(validate(read(`${name}/valid.xml`), { schema }))).toEqual([]);
});

test.each(
  Object.entries({
    'concatenated-documents': [
      '2: A second document begins after the root element: give each its own file, or put them in one root',
    ],
    'dtd-unclosed-attlist': [
      '4: The ATTLIST declaration that opens on line 3 is not closed: add ">"',
    ],
    'xml11-control-character': [
      '1: The document says that it is XML 1.1, and is read as XML 1.0',
      '2: The character U+001B needs XML 1.1, and only XML 1.0 is read: remove it',
    ],
  }),
)('%s', (name, errors) => {
  expect(lines(validate(read(`${name}/input.xml`), { schema: [] }))).toEqual(errors);
});

test('xsd-all-unbounded', () => {
  expect(() => schemaOf('xsd-all-unbounded')).toThrow(/XSD 1\.1/);
});
