import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { patchedSource } from '../../scripts/build/source.js';
import { rawError } from '../../src/engine/compat/job.js';
import { syntaxWording } from '../../src/engine/syntax/words.js';
import { validate, validateAsync } from '../../src/index.js';

const subset = (declarations) => `<!DOCTYPE a [\n${declarations}\n]><a/>`;
const mismatch = (end, open, line) =>
  `The end tag </${end}> does not match the element "${open}" that opens on line ${line}: expected </${open}>`;
const unclosed = (what, line, closer = '">"') =>
  `The ${what} that opens on line ${line} is not closed: add ${closer}`;
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message);

test.each([
  ['<r><a>\n<b>\n</a><c/></r>', mismatch('a', 'b', 2)],
  ['<r><a></b></a></r>', mismatch('b', 'a', 1)],
  ['<r><b><i></b></i></r>', mismatch('b', 'i', 1)],
  ['<p:a xmlns:p="urn:p">\n<p:b></p:a>', mismatch('p:a', 'p:b', 2)],
  ['<p:a xmlns:p="urn:p">\n\n', unclosed('element "p:a"', 1, '</p:a>')],
  ['<a>\n<b x="1"\n<c/></b></a>', unclosed('start tag of "b"', 2)],
  ['<r><a></a\n<b/></r>', unclosed('end tag of "a"', 1)],
  ['<a>\n<!-- a\nb</a>', unclosed('comment', 2, '"-->"')],
  [`<a>\n<!--${'text\n'.repeat(300)}</a>`, unclosed('comment', 2, '"-->"')],
  [`<a>\n<b x="${'text\n'.repeat(300)}"\n<c/></b></a>`, unclosed('start tag of "b"', 2)],
  ['<a>\n<![CDATA[ a\nb</a>', unclosed('CDATA section', 2, '"]]>"')],
  ['<a>\n<?p a\nb</a>', unclosed('processing instruction', 2, '"?>"')],
  [subset('<!ELEMENT a ANY\n<!ELEMENT b ANY>'), unclosed('ELEMENT declaration', 2)],
  [subset('<!ENTITY e "<b>\n"\n<!ELEMENT b ANY>'), unclosed('ENTITY declaration', 2)],
  [subset('<!ATTLIST a x CDATA "1"'), unclosed('ATTLIST declaration', 2)],
  [subset('<!ELEMENT a (b,c|d)>'), 'One group cannot have both "," and "|": add parentheses'],
  ['<a x="1>\n<b y="2"/></a>', /^A "<" is not allowed in an attribute's value/],
  ['<a x=1/>', /^Expected a quote.*, not "1"$/],
  ['<a x="1" x="2"/>', 'Attribute "x" is given twice: remove one'],
  ['<a p:x="1"/>', /^The prefix "p" of "p:x" is not declared: add xmlns:p=/],
  ['<a/><a/>', /^A second document begins/],
  ['<a/>\n<?xml version="1.0"?><a/>', /^A second document begins/],
  ['<a></a>\n<!-- c --><?xml version="1.0"?><a/>', /^A second document begins/],
  ['<a/>x', /^Text is not allowed after the root element/],
  [' <?xml version="1.0"?><a/>', /remove what comes before it/],
  ['<a>&#27;</a>', /^The character U\+001B needs XML 1\.1/],
  ['<a x="\x1b"/>', /^The character U\+001B needs XML 1\.1, as &#27;/],
  ['<a>&#xFFFE;</a>', 'The character U+FFFE is not allowed in XML: remove it'],
])('%j gives one error, in bytes and in a stream', async (text, words) => {
  const expected = [typeof words === 'string' ? words : expect.stringMatching(words)];
  async function* characters() {
    yield* text;
  }
  expect(messages(validate(text, { schema: [] }))).toEqual(expected);
  expect(messages(await validateAsync(characters(), { schema: [] })).slice(0, 1)).toEqual(expected);
});

test('mistakes that have nothing to do with each other are all reported', () => {
  expect(validate('<r><a></c> & <d></e>&#1;</r>', { schema: [] }).diagnostics).toHaveLength(4);
});

test("no message of libxml2's parsers keeps the name of a C function", async () => {
  const folder = await patchedSource();
  const INTERNAL = /\b(?:xml|html)[A-Z]\w+|XML_PARSE|ParsePI/;
  const all = ['parser', 'parserInternals', 'SAX2', 'entities', 'error', 'HTMLparser']
    .map((name) => readFileSync(join(folder, `${name}.c`), 'utf8').replace(/\/\*[^]*?\*\//g, ''))
    .flatMap((code) => [
      ...code.replace(/"\s*\n\s*"/g, '').matchAll(/(?<!')"((?:[^"\\\n]|\\.)*)"/g),
    ])
    .map(([, text]) => text.replaceAll('\\n', '').replace(/%[sdc]/g, '1'))
    .filter((text) => INTERNAL.test(text) && text.includes(' '));
  expect(all.length).toBeGreaterThan(25);
  const worded = all.map(
    (message) => syntaxWording(rawError({ code: 1, message }), undefined).message,
  );
  expect(worded.filter((message) => INTERNAL.test(message))).toEqual([]);
});
