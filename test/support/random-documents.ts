// Seeded documents that sit on the edges of the parser's fast paths: tokens of every length around a
// block, characters of every width, and each thing that makes a path give up.

/** mulberry32. */
export function seeded(seed) {
  const below = (count) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % count;
  };
  return {
    below,
    pick: (choices) => choices[below(choices.length)],
    times: (most, make) => Array.from({ length: below(most + 1) }, make).join(''),
  };
}

const NAMES = ['a', 'b', 'c', 'a', 'b', 'p:a', 'q:a', 'p:b', '_x-1.y', 'é', 'aé', 'p:é'].concat(
  [15, 16, 17, 31, 32, 33, 70].flatMap((length) => [
    'n'.repeat(length),
    `p:${'n'.repeat(length - 3)}x`,
  ]),
);
const ATTRIBUTES = [...NAMES, 'id', 'tokens', 'choice', 'xml:lang', 'xml:a'];
const WIDE = [...'é\u0080ж߿ࠀก語\ud7ff\ue000！\ufffd𐀀😀\u{100000}\u{10ffff}'];
const REFERENCES = ['&lt;', '&gt;', '&amp;', '&quot;', '&apos;', '&#10;', '&#13;', '&#x416;'];
const URIS = ['urn:a', 'urn:b', 'http://a.example/b#', 'http://a:80/', 'http://a:x/', 'a:#/', 'a'];
const BLANKS = [' ', ' ', ' ', '  ', '\n', '\t', '\r\n', `\n${' '.repeat(17)}`, '\n\n\t\t'];

const DECLARATIONS = [
  '<!ELEMENT a ANY>',
  '<!ELEMENT b (a | b | c)*>',
  '<!ELEMENT c (#PCDATA | a)*>',
  '<!ELEMENT p:a EMPTY>',
  '<!ATTLIST a id ID #IMPLIED tokens NMTOKENS #IMPLIED choice (x | xx | y) "x">',
  '<!ATTLIST b a CDATA "one" b NMTOKEN "two" xml:lang CDATA "en">',
  '<!ATTLIST c p:a CDATA "three" tokens NMTOKENS #REQUIRED>',
  '<!ATTLIST p:a xmlns:q CDATA "urn:c" a CDATA #FIXED "x">',
  '<!ATTLIST p:b xmlns CDATA "urn:d">',
  '<!ATTLIST c xmlns:p CDATA #FIXED "urn:a" xmlns CDATA "urn:d">',
  '<!ATTLIST b xmlns:p CDATA "urn:a">',
  '<!ATTLIST q:a xml:space (default | preserve) "preserve">',
  '<!ATTLIST a xmlns:r CDATA "http://www.w3.org/XML/1998/namespace">',
  '<!-- ж - a comment in the DTD -->',
];

export function randomDocument({ below, pick, times }) {
  const hasDoctype = below(2) === 0;
  const run = (...extras) => {
    const wide = pick(WIDE);
    const alphabet = pick([['x'], ['x', 'y', ' '], [wide], [wide, 'x', ' '], [...WIDE, 'x']]);
    const character = () => (below(12) === 0 ? pick(extras) : pick(alphabet));
    return times(pick([2, 2, 18, 18, 40, 400]), character);
  };
  const value = () =>
    below(2) ? run(' ', '>', '/') : run(' ', '  ', '\t', '\n', ...REFERENCES.slice(below(16)));
  const attribute = (name) => {
    const quote = pick(['"', '"', "'"]);
    const equals = below(30) ? '=' : ' = ';
    const content =
      name === 'xml:space'
        ? pick(['preserve', 'default', 'other'])
        : name.startsWith('xmlns')
          ? pick(URIS)
          : value();
    return `${pick(BLANKS)}${name}${equals}${quote}${content}${quote}`;
  };
  const attributes = () => {
    const names = Array.from({ length: below(4) }, () => pick(ATTRIBUTES));
    if (below(8) === 0) names.push(pick(['xmlns', 'xmlns:p', 'xmlns:q', 'xml:space', 'xml:space']));
    if (below(60) === 0) for (let i = 28 + below(8); i > 0; i--) names.push(`k${i}`);
    return [...new Set(names)].map(attribute).join('') + (below(6) ? '' : pick(BLANKS));
  };
  const element = (depth) => {
    const name = pick(NAMES);
    if (below(3) === 0) return `<${name}${attributes()}/>`;
    return `<${name}${attributes()}>${content(depth - 1)}</${name}${below(20) ? '' : ' '}>`;
  };
  const content = (depth) =>
    times(6, () => {
      const kind = below(12);
      if (kind < 5 && depth > 0) return element(depth);
      if (kind < 7) return pick(BLANKS);
      if (kind < 10) return run('\n', '\t', ']', ']] ', ' >', '\x7f', pick(REFERENCES));
      if (kind === 10) return hasDoctype ? pick(['&e;', '&f;', '<?i d?>']) : '<?i d?>';
      return below(2)
        ? `<!--${run('\n', '-x', '<', '&')}-->`
        : `<![CDATA[${run('\n', ']', ']]', ']x>', '<')}]]>`;
    });

  const subset = DECLARATIONS.filter(() => below(4) > 0).join('\n');
  const padding = 'x'.repeat(40);
  const entities = `<!ENTITY e "ж&#13;x"><!ENTITY f "<b a='1'>&#13;\n&e;<p:a/></b>${padding}">`;
  const isExternal = below(2) === 0;
  const doctype = isExternal
    ? `<!DOCTYPE a SYSTEM "a.dtd" [${entities}]>`
    : `<!DOCTYPE a [${subset}${entities}]>`;
  const prolog = pick(['', '<?xml version="1.0"?>\n', '<?xml version="1.0" standalone="yes"?>']);
  const root = `<a xmlns:p="urn:a" xmlns:q="${pick(URIS)}">${content(3)}${element(3)}</a>`;
  return { bytes: Buffer.from(prolog + (hasDoctype ? doctype : '') + root), subset };
}

const SPLICES = [
  ...['<', '>', '&', '"', "'", '=', '/', ':', ' ', '\n', '\0', '\x01', '--', ']]>', '1', '</a>'],
  ...[' a="1"', ' p:a="1" q:a="2"', ' r:lang="1"', '\ufffe', '\uffff'],
]
  .map((text) => Buffer.from(text))
  .concat(
    'c080 c1bf c2 80 e09fbf e0a0 eda080 f08fbfbf f09f98 f4908080 f8 ff'
      .split(' ')
      .map((hex) => Buffer.from(hex, 'hex')),
  );

/** A copy with something inserted, overwritten, removed or cut off. */
export function mutated(bytes, { below, pick }) {
  // Half of the changes fall next to markup, which is a small part of the bytes.
  let at = below(bytes.length + 1);
  if (below(2)) at = Math.max(0, bytes.indexOf(pick(['<', '>', '=', '"']), at) + below(4) - 1);
  const kind = below(10);
  if (kind === 0) return bytes.subarray(0, at);
  const splice = kind < 8 ? pick(SPLICES) : Buffer.alloc(0);
  return Buffer.concat([bytes.subarray(0, at), splice, bytes.subarray(at + (kind < 5 ? 0 : 1))]);
}
