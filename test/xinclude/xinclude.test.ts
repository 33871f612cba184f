import { describe, expect, test } from 'vitest';
import {
  memoryResolver,
  parse,
  parseAsync,
  validate,
  XmlDisposedError,
  XmlLimitError,
  XmlResourceError,
  XmlSyntaxError,
} from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';
import { caseBytes, casePath, thrownBy } from '../support/fixtures.js';
import { expanded, fallback, include, optionsFor, watchForLeaks, XI } from './support.js';

watchForLeaks();

function expandCase(name) {
  const doc = parse(caseBytes(`${name}/in.xml`), {
    url: casePath(`${name}/in.xml`),
    resolver: fileResolver(),
  });
  doc.processXInclude();
  return doc;
}

test('the cases of other bindings', () => {
  using absent = expandCase('xinclude-fallback');
  using text = expandCase('xinclude-parse-text');
  using pointers = expandCase('xinclude-xpointer');
  expect(absent.root.toString()).toBe(`<settings ${XI}><theme>plain</theme></settings>`);
  expect([text.root.text, pointers.root.text]).toEqual(['[a < b && café]', 'two;one;three;']);
});

test('it counts what it replaced, and handles of include elements go stale', () => {
  using doc = parse(`<a>${include('href="b"').repeat(2)}</a>`, {
    resolver: memoryResolver({ b: '<b/>' }),
  });
  const first = doc.root.firstChild!;
  expect([doc.processXInclude(), doc.processXInclude()]).toEqual([2, 0]);
  expect(() => first.name).toThrow(XmlDisposedError);
});

test('nested files resolve against their own place, and get xml:base from another folder', () => {
  const files = {
    'sub/b.xml': `<b>${include('href="c.xml"')}${include('href="../d.xml"')}</b>`,
    'sub/c.xml': '<c/>',
    'd.xml': '<d/>',
  };
  expect(expanded(`<a>${include('href="sub/b.xml"')}</a>`, files)).toBe(
    '<a><b xml:base="sub/b.xml"><c/><d xml:base="../d.xml"/></b></a>',
  );
  expect(expanded(`<a xml:base="sub/">${include('href="c.xml"')}</a>`, files)).toBe(
    '<a xml:base="sub/"><c/></a>',
  );
});

test('an include in an external entity resolves against that entity', () => {
  const files = {
    'sub/e.xml': `<e>${include('href="c.txt" parse="text"')}</e>`,
    'sub/c.txt': 'found',
  };
  expect(expanded('<!DOCTYPE a [<!ENTITY e SYSTEM "sub/e.xml">]><a>&e;</a>', files)).toContain(
    '<a><e>found</e></a>',
  );
});

test('an included element keeps its namespace, and the comments around it', () => {
  expect(expanded(`<a xmlns="urn:a">${include('href="b"')}</a>`, { b: '<!--c--><b/><?p?>' })).toBe(
    '<a xmlns="urn:a"><!--c--><b xmlns=""/><?p?></a>',
  );
});

test('the root can be an include of exactly one element', () => {
  expect(expanded(include('href="b"'), { b: '<!--c--><b/><?p?>' }).replaceAll('\n', '')).toBe(
    '<!--c--><b/><?p?>',
  );
  expect(() => expanded(include('href="b" parse="text"'), { b: 'text' })).toThrow(
    /exactly one element/,
  );
});

test('a fallback may include in turn, and is ignored when it is not needed', () => {
  const inner = fallback(`<f>${include('href="b"')}</f>${include('href="absent"', fallback(''))}`);
  expect(expanded(`<a>${include('href="absent"', inner)}</a>`, { b: '<b/>' })).toBe(
    '<a><f><b/></f></a>',
  );
  expect(
    expanded(`<a>${include('href="b"', fallback(include('href="absent"')))}</a>`, { b: '<b/>' }),
  ).toBe('<a><b/></a>');
});

test('an XPointer into the document itself sees it as it was', () => {
  const text = `<a><s xml:id="s">${include('href="b"')}</s>${include('xpointer="s"')}${include('xpointer="xpointer(//b)"', fallback('none'))}</a>`;
  expect(expanded(text, { b: '<b/>' })).toBe(
    '<a><s xml:id="s"><b/></s><s xml:id="s"><b/></s>none</a>',
  );
});

test('a document includes its own text, whatever xml:base says', () => {
  const text = `<?xml version="1.0" encoding="latin1"?><a xml:base="x/">é${include('parse="text"')}</a>`;
  const bytes = Buffer.from(text, 'latin1');
  using doc = parse(bytes, optionsFor({ 'in.xml': bytes }));
  expect(doc.root.text).toBe(`é${text}`);
});

test('a pointer is into the document itself under any name that leads there', () => {
  const text = `<a><s xml:id="s"/>${include('href="urn:self" xpointer="s"')}</a>`;
  const resolver = () => ({ url: 'in.xml', content: text });
  expect(expanded(text, {}, { resolver })).toBe('<a><s xml:id="s"/><s xml:id="s"/></a>');
});

test('other elements of the namespace are ordinary content', () => {
  expect(expanded(`<xi:x ${XI}>${include('href="b"')}</xi:x>`, { b: '<b/>' })).toBe(
    `<xi:x ${XI}><b/></xi:x>`,
  );
});

test('markers stand around what came in, and are not saved', () => {
  using doc = parse(`<a>${include('href="b"')}</a>`, { resolver: memoryResolver({ b: '<b/>' }) });
  doc.processXInclude({ markers: true });
  expect(doc.root.children.map((node) => node.type)).toEqual([
    'xinclude-start',
    'element',
    'xinclude-end',
  ]);
  expect(doc.root.toString()).toBe('<a><b/></a>');
});

describe('faults', () => {
  const files = {
    ok: '<ok x="1"/>',
    bad: '\n<b>',
    loop: `<l>${include('href="in.xml"')}</l>`,
    nul: 'a\0',
    latin: Uint8Array.of(0xe9),
  };

  test.each([
    ['a missing file', include('href="absent"'), XmlResourceError, /"absent"/],
    [
      'a malformed file, despite a fallback',
      include('href="bad"', fallback('')),
      XmlSyntaxError,
      /^bad:2/,
    ],
    ['a loop of files', include('href="loop"', fallback('')), XmlSyntaxError, /loop/],
    ['a loop of pointers', `<s xml:id="s">${include('xpointer="s"')}</s>`, XmlSyntaxError, /loop/],
    [
      'a pointer to nothing',
      include('href="ok" xpointer="nowhere"'),
      XmlResourceError,
      /selects nothing/,
    ],
    [
      'a pointer to an attribute',
      include('href="ok" xpointer="xpointer(//@x)"'),
      XmlSyntaxError,
      /attribute/,
    ],
    ['a faulty pointer', include('href="ok" xpointer="xpointer(//[)"'), XmlResourceError, /failed/],
    ['no href', include(''), XmlSyntaxError, /needs an href/],
    ['a fragment', include('href="ok#x"'), XmlSyntaxError, /fragment/],
    ['another parse', include('href="ok" parse="html"'), XmlSyntaxError, /"html"/],
    ['two fallbacks', include('href="ok"', fallback('').repeat(2)), XmlSyntaxError, /one fallback/],
    [
      'an unknown element in a fallback',
      include('href="absent"', fallback('<xi:x/>')),
      XmlSyntaxError,
      /cannot hold xi:x/,
    ],
    ['an accept that is not ASCII', include('href="ok" accept="é"'), XmlSyntaxError, /ASCII/],
    [
      'text in no known encoding',
      include('href="latin" parse="text" encoding="x"'),
      XmlSyntaxError,
      /Unsupported/,
    ],
    ['a stray fallback', `<xi:fallback ${XI}/>`, XmlSyntaxError, /not the child/],
    ['text with a NUL', include('href="nul" parse="text"'), XmlSyntaxError, /does not allow/],
    [
      'text in another encoding',
      include('href="latin" parse="text"'),
      XmlSyntaxError,
      /attribute encoding/,
    ],
  ])('%s throws, changes nothing, and is never valid', (_, faulty, Class, message) => {
    const text = `<a>${include('href="ok"')}${faulty}</a>`;
    using doc = parse(text, { ...optionsFor(files), xinclude: false });
    const before = doc.toString();
    const error = thrownBy(() => doc.processXInclude());
    expect(error).toBeInstanceOf(Class);
    expect(error.message).toMatch(message);
    expect(doc.toString()).toBe(before);
    expect(validate(text, optionsFor(files)).valid).toBe(false);
  });

  test.each([
    ['href="refused"', 'HTTP 500'],
    ['href="text" parse="text" encoding="x-unknown"', 'Unsupported encoding'],
    ['href="xml"', 'encoding'],
  ])('%s is a resource error, and takes a fallback with a warning', async (attributes, message) => {
    const resolver = ({ url }) => {
      if (url === 'refused') throw new XmlResourceError('HTTP 500');
      return Buffer.from('<?xml version="1.0" encoding="x-unknown"?><b/>');
    };
    const options = { resolver, xinclude: true };
    const text = `<a>${include(attributes, fallback('f'))}</a>`;
    const diagnostics = [{ severity: 'warning', message: expect.stringContaining(message) }];
    using doc = await parseAsync(text, { ...options, resolver: async (each) => resolver(each) });
    expect([doc.root.text, doc.diagnostics]).toMatchObject(['f', diagnostics]);
    expect(validate(text, { ...options, schema: [] })).toMatchObject({ valid: true, diagnostics });
    expect(() => parse(`<a>${include(attributes)}</a>`, options)).toThrow(message);
  });

  test('with no resolver, a fallback is used with a warning that names the option', () => {
    using doc = parse(`<a>${include('href="b"', fallback('f'))}</a>`, { xinclude: true });
    expect([doc.root.text, doc.diagnostics]).toMatchObject([
      'f',
      [{ severity: 'warning', message: expect.stringContaining('option resolver') }],
    ]);
  });
});

describe('limits', () => {
  const levels = (count, each) => Array.from({ length: count }, (_, i) => each(i));

  test('fan-out over files', () => {
    const files = Object.fromEntries(
      levels(12, (i) => [`f${i}`, `<f>${include(`href="f${i + 1}"`).repeat(10)}</f>`]),
    );
    const error = thrownBy(() =>
      expanded(include('href="f0"'), { ...files, f12: '<z/>' }, { limits: { xincludeBytes: 1e6 } }),
    );
    expect([error instanceof XmlLimitError, error.message]).toEqual([
      true,
      expect.stringContaining('limits.xincludeBytes'),
    ]);
  });

  test('fan-out within one file', () => {
    const parts = levels(
      12,
      (i) => `<s xml:id="s${i}">${include(`xpointer="s${i + 1}"`).repeat(10)}</s>`,
    );
    expect(() =>
      expanded(`<a>${parts.join('')}<s xml:id="s12"/></a>`, {}, { limits: { xincludeBytes: 1e6 } }),
    ).toThrow(/limits\.xincludeBytes/);
  });

  test('a file that is included once does not count', () => {
    expect(
      expanded(
        `<a>${include('href="b"')}</a>`,
        { b: `<b>${'x'.repeat(1e5)}</b>` },
        { limits: { xincludeBytes: 1e4 } },
      ),
    ).toHaveLength(1e5 + 14);
  });

  test('depth', () => {
    const resolver = ({ url }) => `<f>${include(`href="${url}x"`)}</f>`;
    expect(validate(include('href="x"'), { resolver, xinclude: true }).diagnostics).toMatchObject([
      { severity: 'fatal', message: expect.stringContaining('limits.xincludeDepth') },
    ]);
  });
});

describe('validating the expanded document', () => {
  const dtd =
    '<!ELEMENT a (b+)><!ELEMENT b (#PCDATA)><!ATTLIST b id ID #IMPLIED picture ENTITY #IMPLIED>';
  const text = `<!DOCTYPE a [${dtd}]><a>${include('href="one"')}${include('href="two"')}</a>`;

  test('each error points into the file that it came from', () => {
    const report = validate(
      text,
      optionsFor({ one: '<b id="x"/>', two: '\n\n<b id="x">\n<z/></b>' }),
    );
    expect(report.diagnostics.map(({ url, line, path }) => [url, line, path])).toEqual([
      ['two', 3, '/a/b[2]'],
      ['two', 4, '/a/b[2]/z'],
    ]);
  });

  test('unparsed entities come along, also into what is saved', () => {
    const two =
      '<!DOCTYPE b [<!NOTATION png SYSTEM "png"><!ENTITY p SYSTEM "p.png" NDATA png>]><b picture="p"/>';
    expect(validate(text, optionsFor({ one: '<b/>', two })).diagnostics).toEqual([]);
    expect(validate(expanded(text, { one: '<b/>', two })).diagnostics).toEqual([]);
  });
});

test('an asynchronous resolver is asked for the parts together, and not for unused fallbacks', async () => {
  const log: string[] = [];
  const resolver = async ({ url }) => {
    log.push(url);
    await new Promise((wake) => setTimeout(wake));
    log.push('arrived');
    return `<${url}/>`;
  };
  using doc = await parseAsync(
    `<a>${include('href="b"', fallback(include('href="unused"')))}${include('href="c"')}</a>`,
    { resolver },
  );
  expect(await doc.processXIncludeAsync()).toBe(2);
  expect([doc.root.toString(), log]).toEqual(['<a><b/><c/></a>', ['b', 'c', 'arrived', 'arrived']]);
});
