import { describe, expect, test } from 'vitest';
import { memoryResolver, memoryUsage, validate } from '../../src/index.js';
import { DtdCache } from '../../src/validate/dtd-cache.js';

const FILES = {
  'a.dtd': `<!ENTITY % more SYSTEM "more.ent"> %more;
    <!NOTATION png SYSTEM "png"> <!ENTITY logo SYSTEM "logo.png" NDATA png>
    <!ELEMENT a (b | p:c)*> <!ELEMENT b (#PCDATA)> <!ELEMENT p:c EMPTY>
    <!ATTLIST a xmlns:p CDATA #FIXED "urn:p" image ENTITY #IMPLIED>
    <!ATTLIST b id ID #IMPLIED ref IDREF #IMPLIED kind (x | y) "x" words NMTOKENS #IMPLIED>`,
  'more.ent': `<!ENTITY name "tea"> <!ENTITY item "<b id='i'>&name;</b>"> <!ENTITY loop "&loop;">
    <!ENTITY open "<b>"> <!ENTITY part SYSTEM "part.xml"> <!ENTITY lost SYSTEM "lost.xml">`,
  'part.xml': '<b kind="z"/>',
  'faulty.dtd': '<!ELEMENT a ANY><!ELEMENT a ANY>',
  'malformed.dtd': '<!ELEMENT a',
  'warning.dtd': '<!ELEMENT a ANY><!ATTLIST a x CDATA #IMPLIED x CDATA #IMPLIED>',
  'ambiguous.dtd': '<!ELEMENT a (b?, b)><!ELEMENT b EMPTY>',
};

function cached(files: Record<string, string> = FILES) {
  const reads: string[] = [];
  const memory = memoryResolver(files);
  const resolver = (request) => (reads.push(request.url), memory(request));
  const cache = new DtdCache({ resolver });
  const run = (source) => validate(source, { url: 'in.xml', resolver, dtdCache: cache });
  return { run, reads, cache };
}

const withDtd = (body, dtd = 'a.dtd', subset = '') =>
  `<!DOCTYPE a SYSTEM "${dtd}"${subset}>\n${body}`;

describe('DtdCache', () => {
  test('reads a DTD and its modules once', () => {
    const { run, reads } = cached();
    for (let i = 0; i < 3; i++) expect(run(withDtd('<a>&item;</a>')).valid).toBe(true);
    expect(reads).toEqual(['a.dtd', 'more.ent']);
  });

  test.each([
    withDtd('<a image="logo"><p:c/><b words=" x  y " kind=" y ">&name;</b></a>'),
    withDtd('<a image="name"><b ref="none" kind="z"/><d/></a>'),
    withDtd('<a>&item;&item;</a>'),
    withDtd('<a>&part;</a>'),
    withDtd('<a>&lost;</a>'),
    withDtd('<a>&open;</a>'),
    withDtd('<a>&logo;</a>'),
    withDtd('<a><b>&loop;</b></a>'),
    withDtd('<a><b>&unknown;</b></a>'),
    withDtd('<a><b words="&name; &part;"/></a>'),
    withDtd('<a xmlns:p="urn:other"/>'),
    withDtd('<b/>'),
    withDtd('<a>&name;</a>', 'a.dtd', ' [<!ENTITY name "<b/>">]'),
    `<?xml version="1.0" standalone="yes"?>${withDtd('<a> <b/> </a>')}`,
    withDtd('<a/>', 'missing.dtd'),
    withDtd('<a/>', 'faulty.dtd'),
    withDtd('<a/>', 'malformed.dtd'),
    withDtd('<a/>', 'warning.dtd'),
    withDtd('<a><b/></a>', 'ambiguous.dtd'),
  ])('changes no report: %s', (source) => {
    const expected = validate(source, { url: 'in.xml', resolver: memoryResolver(FILES) });
    const { run } = cached();
    expect([run(source), run(source)]).toEqual([expected, expected]);
  });

  test('keeps only the latest DTDs, and frees them', () => {
    const names = Array.from({ length: 200 }, (_, i) => `${i}.dtd`);
    const { run, cache } = cached(
      Object.fromEntries(names.map((name) => [name, '<!ELEMENT a ANY>'])),
    );
    const before = memoryUsage().liveBytes;
    const sizes = names.map(
      (name) => (run(withDtd('<a/>', name)), memoryUsage().liveBytes - before),
    );
    expect(sizes[199]).toBeLessThan(sizes[20] * 1.1);
    cache.dispose();
    expect(memoryUsage().liveBytes - before).toBeLessThan(sizes[0]);
  });
});
