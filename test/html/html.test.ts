import { describe, expect, test } from 'vitest';
import { parseHtml, XmlError, XmlLimitError, XmlSyntaxError } from '../../src/index.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const fragment = (html) => parseHtml(html, { fragment: true });
const paragraph = (source, options?) => parseHtml(source, options).selectOne('//p')!.text;

describe('a document', () => {
  test('gets the elements that it leaves out, and no DOCTYPE', () => {
    expect(parseHtml('<title>T</title><P CLASS=a>one<p>two<br>').toString()).toBe(
      '<html><head><title>T</title></head><body><p class="a">one</p><p>two<br></p></body></html>\n',
    );
  });

  test.each(['', ' ', '<!--c-->', '<!DOCTYPE html>', '<p>a</p></html><p>b</p>'])(
    '%j has one root',
    (html) => {
      const elements = [...parseHtml(html).children].filter((node) => node.type === 'element');
      expect(elements.map((node) => node.name)).toEqual(['html']);
    },
  );

  test('keeps what follows its end', () => {
    expect(parseHtml('<p>a</p></body></html><script>b</script>c</html>d').root.text).toBe('abcd');
  });

  test.each([
    '<!DOCTYPE html>',
    '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN">',
    '<!DOCTYPE html SYSTEM "about:legacy-compat">',
  ])('keeps %s', (doctype) => {
    expect(parseHtml(`${doctype}<html></html>`).toString()).toBe(`${doctype}\n<html></html>\n`);
  });

  test('is read, edited and copied as any other', () => {
    const doc = parseHtml('<ul>\n<li>a&nbsp;&copy;\n<li><input checked @click=x a:b=y></ul>');
    const input: any = doc.selectOne('//input');
    expect([...input.attributes]).toEqual([
      ['checked', ''],
      ['@click', 'x'],
      ['a:b', 'y'],
    ]);
    expect(input.line).toBe(3);
    expect(doc.selectOne('//li')!.text).toBe('a\u00a0©\n');
    input.parent.append(doc.createElement('b', '<i>'));
    expect(doc.clone().toString()).toContain(
      '<li><input checked @click="x" a:b="y"><b>&lt;i&gt;</b></li>',
    );
  });

  test('lists what was repaired', () => {
    expect(parseHtml('<p>\n</b>', { url: 'a.html' }).diagnostics).toMatchObject([
      { severity: 'error', url: 'a.html', line: 2, message: expect.stringContaining('end tag') },
    ]);
    const many = parseHtml('<p>' + '</b>'.repeat(300), { limits: { diagnostics: 200 } });
    expect(many.diagnostics).toHaveLength(201);
  });

  test('is indented only between blocks', () => {
    const html = '<main><p><b>a</b><i>b</i></p><pre><div></div></pre><ul><li>c</ul></main>';
    expect(fragment(html).toString({ indent: 1 })).toBe(
      '<main>\n <p><b>a</b><i>b</i></p>\n <pre><div></div></pre>\n <ul>\n  <li>c</li>\n </ul>\n</main>\n',
    );
  });
});

describe('a fragment', () => {
  test.each([
    '',
    ' text <b>bold</b> <!--c--> ',
    '<td>a</td><td></td>',
    '<video><source src="a b?é&amp;c"><track></video><wbr>',
    '<script>if (a < b && c) "</p>"</script><style>a > b {}</style>',
    '<script><!--<script></script>--></script>',
    '<textarea>\n&lt;b&gt;</textarea><pre>\n\nx</pre>',
  ])('%j is written as it was', (html) => {
    expect(fragment(html).toString()).toBe(html);
    expect(fragment(html).clone().toString()).toBe(html);
  });

  test('lies in a body, which it cannot close', () => {
    const { root } = fragment('a</body></html><html/><p>b');
    expect(root.toString()).toBe('<body>a<p>b</p></body>');
  });
});

describe('text stays text', () => {
  test.each([
    ['script', '</SCRIPT><img>'],
    ['script', '<!--<script>'],
    ['style', '</style '],
    ['br', 'child'],
  ])('<%s> cannot hold %j', (name, text) => {
    const doc = fragment('');
    doc.root.append(doc.createElement(name, text));
    expect(() => doc.toString()).toThrow(XmlError);
  });

  test('an end tag in two text nodes is found', () => {
    const doc = fragment('<script></scr</script>');
    doc.root.find('script')!.append(doc.createText('ipt>'));
    expect(() => doc.toString()).toThrow('would change where the script ends');
  });

  test('an attribute does not become the value of the one before', () => {
    const doc = fragment('<a b/=" c=" onclick=d">');
    const attributesOf = ({ root }) => [...root.find('a').attributes];
    expect(attributesOf(fragment(doc.toString()))).toEqual(attributesOf(doc));
  });

  test('a comment or an instruction cannot end early', () => {
    const doc = fragment('');
    expect(() => doc.createComment('><img>').toString()).toThrow(XmlError);
    expect(() => doc.createProcessingInstruction('p', '><img>').toString()).toThrow(XmlError);
    expect(doc.createCData('><img>').toString()).toBe('&gt;&lt;img&gt;');
  });
});

describe('encodings', () => {
  test.each([
    ['a string', '<p>é€'],
    ['a string that declares another', '<meta charset=koi8-r><p>é€'],
    ['undeclared UTF-8', Buffer.from('<p>é€')],
    ['undeclared windows-1252', latin1('<p>\xe9\x80')],
    ['UTF-16', Buffer.from('\ufeff<p>é€', 'utf16le')],
    ['a mark against a meta', Buffer.from('\ufeff<meta charset=koi8-r><p>é€')],
    ['a meta that claims UTF-16', Buffer.from('<meta charset=utf-16><p>é€')],
    ['ISO-8859-1 as browsers read it', latin1('<meta charset="iso-8859-1"><p>\xe9\x80')],
    ['a late meta', latin1(`<!--${'x'.repeat(5000)}--><META CHARSET=latin9 /><p>\xe9\xa4`)],
    [
      'http-equiv',
      latin1('<meta content="text/html; charset=ISO-8859-15" http-equiv=Content-Type><p>\xe9\xa4'),
    ],
    ['an XML declaration', latin1('<?xml version="1.0" encoding="latin9"?><p>\xe9\xa4')],
    [
      'what only looks like a meta',
      Buffer.from(
        '<!--<meta charset=gbk>--><script>"<meta charset=gbk>"</script><meta content="charset=gbk"><p>é€',
      ),
    ],
  ])('%s', (_, source) => {
    expect(paragraph(source)).toBe('é€');
    expect(paragraph(parseHtml(source).toBytes())).toBe('é€');
    expect(paragraph(Buffer.from(parseHtml(source).toString()))).toBe('é€');
  });

  test('the option overrides a meta', () => {
    const bytes = latin1('<meta charset=utf-8><p>\x93\x8c');
    expect(paragraph(bytes, { encoding: 'Shift_JIS' })).toBe('東');
    expect(paragraph(parseHtml(bytes, { encoding: 'Shift_JIS' }).toBytes())).toBe('東');
    expect(() => parseHtml(bytes, { encoding: 'nonsense' })).toThrow(XmlSyntaxError);
  });

  test.each([
    ['<meta charset=utf-8><p>a\xff', 'a\ufffd', 'not valid UTF-8'],
    ['<meta charset=nonsense><p>\xe9', 'é', 'Unsupported encoding "nonsense"'],
  ])('%j is read with a warning', (html, text, message) => {
    expect(paragraph(latin1(html))).toBe(text);
    expect(parseHtml(latin1(html)).diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(message) },
    ]);
  });

  test('output names its own', () => {
    const saved = (html) =>
      Buffer.from(parseHtml(html).toBytes({ encoding: 'ISO-8859-15' })).toString('latin1');
    expect(saved('<meta charset=utf-8><p>€東')).toBe(
      '<html><head><meta charset="ISO-8859-15"></head><body><p>\xa4&#26481;</p></body></html>\n',
    );
    expect(saved('<meta http-equiv=content-type content="text/html;charset=gbk">')).toContain(
      'content="text/html;charset=ISO-8859-15"></head>',
    );
    expect(saved('<title>T</title>')).toContain('<head><meta charset="ISO-8859-15"><title>');
    expect(paragraph(latin1(saved('<p>€')))).toBe('€');
    expect(() => saved('<script>東</script>')).toThrow('has no U+6771');
  });
});

describe.each([false, true])('limits, with fragment: %s', (isFragment) => {
  const parsing = (html, limits?) => () => parseHtml(html, { fragment: isFragment, limits });

  test('depth', () => {
    const deep = '<div>'.repeat(100_000);
    expect(parsing(deep)).toThrow(XmlLimitError);
    expect(parsing(deep)).toThrow('limits.depth');
    const allowed = parsing(`<body>${'<div>'.repeat(3000)}`, { depth: 3002 })();
    expect(allowed.evaluate('count(//div)')).toBe(3000);
  });

  test('treeBytes', () => {
    expect(parsing('<br>'.repeat(10_000), { treeBytes: 50_000 })).toThrow('limits.treeBytes');
  });
});

test('a source of another type is a TypeError', () => {
  expect(() => parseHtml(1 as any)).toThrow(TypeError);
});

test('attributes can be given the names that HTML allows', () => {
  const piece = fragment('<p @click="a">');
  const { attributes } = piece.root.find('p')!;
  attributes.replaceAll([...attributes, ['[value]', 'b']]);
  attributes.set('#slot', 'c');
  for (const name of ['', 'a b', 'a>', 'a=', 'a/', '"', '\0'])
    expect(() => attributes.set(name, '')).toThrow(XmlError);
  expect(piece.toString()).toBe('<p @click="a" [value]="b" #slot="c"></p>');
});

test('a fragment writes the tags of a root that has replaced its body', () => {
  const piece = fragment('<div id="a">x</div>');
  piece.root = piece.root.find('div')!;
  expect(piece.toString()).toBe('<div id="a">x</div>\n');
});

test.each([
  ['svg', '<img src=x onerror=alert(1)>'],
  ['math', '</math>'],
  ['select', '</select><img>'],
  ['noscript', '</NOSCRIPT><img>'],
])('text in a style under %s is refused where a browser would read a tag', (outer, text) => {
  using doc = parseHtml(`<${outer}><style></style></${outer}>`, { fragment: true });
  const style = doc.descendants('style').first!;
  style.text = text;
  expect(() => doc.toString()).toThrow('would change where the style ends');
  style.text = '<![CDATA[ a > b {} ]]>';
  expect(doc.toString()).toContain(style.text);
});
