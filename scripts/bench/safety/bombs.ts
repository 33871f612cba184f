// Small documents that would expand without bound. The benchmark and test/safety share them.
import type { Limits } from '../../../src/index.js';

export interface Bomb {
  readonly text: string;
  readonly files?: Record<string, string>;
  /** The limit that must refuse it. */
  readonly limit: keyof Limits;
}

export function times(count: number, piece: (i: number) => string): string {
  return Array.from({ length: count }, (_, i) => piece(i)).join('');
}

/** Twelve levels, each of which names the one below ten times. */
const laughs = (leaf: string): string =>
  `<!ENTITY e0 "${leaf}">${times(12, (i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`)}`;
const LONG = 'x'.repeat(50_000);
const MANY = 50_000;

const entities = (subset: string, root: string, files: Record<string, string> = {}): Bomb => ({
  text: `<!DOCTYPE a [<!ELEMENT a ANY><!ELEMENT b ANY>${subset}]>${root}`,
  files,
  limit: 'entityBytes',
});

export const ENTITY_BOMBS: Record<string, Bomb> = {
  'Exponential text': entities(laughs('lol'), '<a>&e12;</a>'),
  'Exponential elements': entities(laughs('<b/>x'.repeat(100)), '<a>&e12;</a>'),
  'Exponential nothing': entities(laughs(''), '<a>&e12;</a>'),
  'Exponential, in an attribute': entities(laughs('lol'), '<a b="&e12;"/>'),
  'Exponential, in a default': entities(`${laughs('lol')}<!ATTLIST a b CDATA "&e12;">`, '<a/>'),
  'Exponential, in a namespace': entities(laughs('lol'), '<a xmlns:p="&e12;"/>'),
  'Exponential parameter values': entities('<!ENTITY % m SYSTEM "m">%m;', '<a/>', {
    m: `<!ENTITY % p0 "lol">${times(12, (i) => `<!ENTITY % p${i + 1} "${`%p${i};`.repeat(10)}">`)}`,
  }),
  'Exponential declarations': entities(
    `<!ENTITY % p0 "<?p?>">${times(12, (i) => `<!ENTITY % p${i + 1} "${`&#37;p${i};`.repeat(10)}">`)}%p12;`,
    '<a/>',
  ),
  'Exponential files': entities(
    times(13, (i) => `<!ENTITY e${i} SYSTEM "f${i}">`),
    '<a>&e12;</a>',
    Object.fromEntries(
      Array.from({ length: 13 }, (_, i) => [`f${i}`, i ? `&e${i - 1};`.repeat(10) : '']),
    ),
  ),
  'Quadratic text': entities(`<!ENTITY e "${LONG}">`, `<a>${'&e;'.repeat(MANY)}</a>`),
  'Quadratic elements': entities(
    `<!ENTITY e "${'<b/>x'.repeat(10_000)}">`,
    `<a>${'&e;'.repeat(MANY)}</a>`,
  ),
  'Quadratic attributes': entities(
    `<!ENTITY e "${LONG}">`,
    `<a>${'<b c="&e;"/>'.repeat(MANY)}</a>`,
  ),
  'A long default': entities(`<!ATTLIST b c CDATA "${LONG}">`, `<a>${'<b/>'.repeat(MANY)}</a>`),
  'Many defaults': entities(
    `<!ATTLIST b ${times(2000, (i) => ` c${i} CDATA ""`)}>`,
    `<a>${'<b/>'.repeat(MANY)}</a>`,
  ),
  'A long default namespace': entities(
    `<!ATTLIST b xmlns:p CDATA "urn:${LONG}">`,
    `<a>${'<b/>'.repeat(MANY)}</a>`,
  ),
  'One file many times': entities('<!ENTITY e SYSTEM "e">', `<a>${'&e;'.repeat(MANY)}</a>`, {
    e: LONG,
  }),
  'One file under many names': entities(
    times(10_000, (i) => `<!ENTITY e${i} SYSTEM "e">`),
    `<a>${times(10_000, (i) => `&e${i};`)}</a>`,
    { e: LONG },
  ),
  'One module many times': entities(`<!ENTITY % m SYSTEM "m">${'%m;'.repeat(MANY)}`, '<a/>', {
    m: `<?p ${LONG}?>`,
  }),
};

const include = (attributes: string, count = 10): string =>
  `<i:include ${attributes}/>`.repeat(count);
const holding = (content: string): string =>
  `<a xmlns:i="http://www.w3.org/2001/XInclude">${content}</a>`;
const inclusions = (content: string, files: Record<string, string> = {}): Bomb => ({
  text: holding(content),
  files,
  limit: 'xincludeBytes',
});

export const XINCLUDE_BOMBS: Record<string, Bomb> = {
  'Fan-out over files': inclusions(
    include('href="f12"'),
    Object.fromEntries(
      Array.from({ length: 13 }, (_, i) => [
        `f${i}`,
        holding(i ? include(`href="f${i - 1}"`) : ''),
      ]),
    ),
  ),
  'Fan-out within a file': inclusions(
    `${times(12, (i) => `<s xml:id="s${i}">${include(`xpointer="s${i + 1}"`)}</s>`)}<s xml:id="s12"/>`,
  ),
  'Fan-out by XPath': inclusions(
    `${times(12, (i) => `<s${i}>${include(`xpointer="xpointer(/a/s${i + 1}/*)"`)}</s${i}>`)}<s12><b/></s12>`,
  ),
  'A chain above a fan-out': inclusions(
    include('href="c30"', 1),
    Object.fromEntries([
      ['t', LONG],
      ...Array.from({ length: 31 }, (_, i) => [
        `c${i}`,
        holding(i ? include(`href="c${i - 1}"`, 1) : include('href="t" parse="text"', 400)),
      ]),
    ]) as Record<string, string>,
  ),
  'Every sibling many times': inclusions(
    '<b/>'.repeat(5000) + include('xpointer="xpointer(/a/b)"', 5000),
  ),
  'One text many times': inclusions(include('href="t" parse="text"', 10_000), { t: LONG }),
  'Many comments many times': inclusions(include('href="c"', 5000), {
    c: `<c/>${'<!---->'.repeat(5000)}`,
  }),
};
