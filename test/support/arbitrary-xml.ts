// Random documents that are rich in what a serialiser can get wrong.
import fc from 'fast-check';

const stringOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((chosen) => chosen.join(''));

const ASCII = ['a', 'sixteen bytes or more', ' ', '\n', '\t', "'", '>'];
const REFERENCES = ['&amp;', '&lt;', '&quot;', '&#13;', '&#10;', '&#9;', ']]&gt;'];
const text = stringOf(...ASCII, ...REFERENCES, 'é', '€', '東', '😀', '\u0085', '\u2028');
const name = fc.constantFrom('a', 'b', 'p:a', 'q:b');
const uri = fc.constantFrom('urn:one', 'urn:two', 'http://example.org/three');

const attributes = fc
  .record(
    {
      xmlns: fc.oneof(uri, fc.constant('')),
      'xmlns:q': uri,
      'xmlns:p': uri,
      z: text,
      'p:y': text,
      'q:x': text,
      w: text,
      'xml:lang': fc.constantFrom('en', 'fr'),
      'xml:space': fc.constantFrom('preserve', 'default'),
    },
    { requiredKeys: [] },
  )
  .chain((all) => fc.subarray(Object.entries(all)))
  .map((chosen) => chosen.map(([key, value]) => ` ${key}="${value}"`).join(''));

const comment = stringOf(...ASCII, '<', '&').map((content) => `<!--${content}-->`);
const instruction = stringOf(...ASCII, '<', '&').map((data) => `<?t x${data}?>`);
const cdata = stringOf(...ASCII, '<', '&', '] ', '€').map((content) => `<![CDATA[x${content}]]>`);

const { content } = fc.letrec<{ content: string; element: string }>((tie) => ({
  element: fc
    .tuple(name, attributes, tie('content'))
    .map(([tag, given, inner]) => `<${tag}${given}>${inner}</${tag}>`),
  content: fc
    .array(
      fc.oneof(
        { maxDepth: 4 },
        fc.oneof(text, fc.constant('\n  '), comment, instruction, cdata),
        tie('element'),
      ),
      { maxLength: 4 },
    )
    .map((nodes) => nodes.join('')),
}));

const misc = fc.array(fc.oneof(comment, instruction), { maxLength: 2 }).map((all) => all.join(''));

export const arbitraryXml = fc
  .tuple(misc, content, misc)
  .map(
    ([before, inner, after]) =>
      `${before}<r xmlns:p="urn:one" xmlns:q="urn:two">${inner}</r>${after}`,
  );
