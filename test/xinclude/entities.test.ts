import { describe, expect, test } from 'vitest';
import { memoryUsage, parse, validate } from '../../src/index.js';
import { expanded, fallback, include, optionsFor, watchForLeaks } from './support.js';

watchForLeaks();

const parts = (...names) => names.map((name) => include(`href="${name}"`)).join('');

test('an ID stays one, for a pointer, for id(), and in a copy', () => {
  const files = {
    a: '<!DOCTYPE a SYSTEM "a.dtd"><a id="k"><c id="no"/></a>',
    'a.dtd': '<!ATTLIST a id ID #IMPLIED>',
    b: `<!DOCTYPE b [<!ATTLIST a id CDATA #IMPLIED>]><b>${parts('a')}</b>`,
  };
  const text = `<d>${include('href="b" xpointer="k"', fallback('<missing/>'))}</d>`;
  using doc = parse(text, optionsFor(files));
  using copy = doc.clone();
  for (const each of [doc, copy])
    expect(each.select('id("k no")').map((node) => node.name)).toEqual(['a']);
});

test("a book does not hold each chapter's DTD", () => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
  const dtd = many(200, (i) => `<!ELEMENT e${i} (a|b)*><!ENTITY e${i} "${i}">`);
  const held: number[] = [];
  const resolver = ({ kind }) => {
    if (kind === 'xinclude') held.push(memoryUsage().liveBytes);
    return kind === 'xinclude' ? '<!DOCTYPE c SYSTEM "big.dtd"><c>&e1;</c>' : dtd;
  };
  parse(`<book>${many(11, parts)}</book>`, { xinclude: true, resolver }).dispose();
  const before = memoryUsage().liveBytes;
  using chapter = parse(resolver({ kind: 'xinclude' }), { resolver });
  expect(chapter.root.text).toBe('1');
  expect(held[10] - held[0]).toBeLessThan(memoryUsage().liveBytes - before);
});

describe('unparsed entities', () => {
  const figure = (systemId, root = '<f src="p"/>') =>
    `<!DOCTYPE f [<!NOTATION png SYSTEM "png"><!ENTITY p SYSTEM "${systemId}" NDATA png>
    <!ATTLIST f src ENTITY #IMPLIED id ID #IMPLIED>]>${root}`;
  const systemIds = (doc) =>
    doc.doctype.declarations.map(({ name, systemId }) => `${name} ${systemId}`).join();

  test.each([
    ['p 1.png', 'sub/p%201.png'],
    ['../../p.png', '../p.png'],
    ['https://x/p.png', 'https://x/p.png'],
  ])('%s still names its file, as %s, also once saved', (systemId, expected) => {
    const files = { 'book/sub/f': figure(systemId), 'book/x/via': `<v>${parts('../sub/f')}</v>` };
    for (const text of [`<!DOCTYPE d []><d>${parts('sub/f')}</d>`, `<d>${parts('x/via')}</d>`]) {
      using doc = parse(text, { ...optionsFor(files), url: 'book/in.xml' });
      using again = parse(doc.toString());
      expect([doc, again].map(systemIds)).toEqual(Array(2).fill(`p ${expected},png png`));
    }
  });

  test('two that are used under one name must be the same', () => {
    const files = { a: figure('p.png'), 'sub/b': figure('../p.png'), 'sub/c': figure('p.png') };
    expect(expanded(`<d>${parts('a', 'sub/b')}</d>`, files).match(/<!ENTITY/g)).toHaveLength(1);
    expect(() => expanded(`<d>${parts('a', 'sub/c')}</d>`, files)).toThrow(/"p" of "sub\/c"/);
  });

  test('one that is not used gives way', () => {
    const files = { a: figure('a.png', '<f id="p"/>'), b: figure('b.png') };
    using doc = parse(`<d>${parts('a', 'b')}</d>`, optionsFor(files));
    expect(systemIds(doc)).toBe('p b.png,png png');
  });
});

describe('the options of the parse hold for included files', () => {
  const files = {
    a: '<!DOCTYPE a SYSTEM "absent.dtd" [<!ATTLIST b x CDATA "1">]><a>\n <b/>\n</a>',
    nested: `<n> ${parts('a')} </n>`,
  };
  const text = `<d>${parts('nested')}</d>`;

  test('at once, and in a later processXInclude', () => {
    const options = { externalDtd: false, dropWhitespace: true, defaultAttributes: false };
    for (const xinclude of [true, false]) {
      using doc = parse(text, { ...optionsFor(files), ...options, xinclude });
      doc.processXInclude();
      expect([doc.root.toString(), doc.diagnostics]).toEqual(['<d><n><a><b/></a></n></d>', []]);
    }
  });

  test('in validate', () => {
    const isValid = (externalDtd) =>
      validate(text, { ...optionsFor(files), schema: [], externalDtd }).valid;
    expect([isValid(false), isValid(true)]).toEqual([true, false]);
  });

  const keeping = (own, part) => {
    const all = { 'sub/a': part, 'sub/x': 'secret', via: parts('sub/a') };
    return parse(`${own}<d>${parts('via')}</d>`, {
      ...optionsFor(all),
      keepEntityReferences: true,
    });
  };

  test('kept references bring their declarations', () => {
    const subset = `<!ENTITY e '<b>&f;"&#37;&#38;#60;</b>'><!ENTITY f "F"><!ENTITY unused "u">`;
    for (const own of ['', '<!DOCTYPE d [<!ENTITY f "F">]>']) {
      using doc = keeping(own, `<!DOCTYPE a [${subset}]><a t="&f;">&e;</a>`);
      using again = parse(doc.toString());
      expect(doc.root.toString()).toBe('<d><a t="&f;" xml:base="sub/a">&e;</a></d>');
      expect([doc.root.text, again.root.text]).toEqual(['F"%<', 'F"%<']);
      expect(doc.toString()).not.toContain('unused');
    }
  });

  test('no external entity is read for a kept reference', () => {
    using doc = keeping('', '<!DOCTYPE a [<!ENTITY x SYSTEM "x">]><a>&x;</a>');
    expect(doc.root.text).toBe('&x;');
    expect(doc.toString()).toContain('<!ENTITY x SYSTEM "sub/x">');
  });

  test('a reference that would change its meaning is expanded', () => {
    using doc = keeping(
      '<!DOCTYPE d [<!ENTITY e "d">]>',
      '<!DOCTYPE a [<!ENTITY e "a">]><a>&e;</a>',
    );
    expect(doc.root.toString()).toBe('<d><a xml:base="sub/a">a</a></d>');
  });

  test('a repeated reference counts for what it stands for', () => {
    const a = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(50_000)}">]><a>&e;</a>`;
    const options = { keepEntityReferences: true, limits: { xincludeBytes: 500_000 } };
    expect(() => expanded(`<d>${parts('a').repeat(20)}</d>`, { a }, options)).toThrow(
      /xincludeBytes/,
    );
  });
});

test('a reference that nothing declares cannot be included', () => {
  const files = { a: '<!DOCTYPE a SYSTEM "absent.dtd"><a>&e;</a>' };
  expect(() => expanded(`<d>${parts('a')}</d>`, files)).toThrow(/&e; would have no declaration/);
});
