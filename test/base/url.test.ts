import { expect, test } from 'vitest';
import { canonicalLocation, relativeLocation, resolveLocation } from '../../src/base/url.js';

test.each([
  ['a.dtd', undefined, 'a.dtd'],
  ['../x/./a.dtd', 'in.xml', '../x/a.dtd'],
  ['a.dtd', '/my books/é/in.xml', '/my books/é/a.dtd'],
  ['my%20file.dtd', '/100%20/in.xml', '/100%20/my file.dtd'],
  ['100%.dtd', '/in.xml', '/100%.dtd'],
  ['a%00.dtd', '/in.xml', '/a%00.dtd'],
  ['../../../a.dtd', '/x/in.xml', '/a.dtd'],
  ['sub\\a.dtd', 'C:\\My Books\\in.xml', 'C:/My Books/sub/a.dtd'],
  ['../../a.dtd', 'C:\\x\\in.xml', 'C:/a.dtd'],
  ['/a.dtd', 'C:\\x\\in.xml', 'C:/a.dtd'],
  ['D:\\a.dtd', 'https://example.org/in.xml', 'D:/a.dtd'],
  ['../../a.dtd', '\\\\server\\share\\x\\in.xml', '//server/share/a.dtd'],
  ['é f.dtd', 'file:///my%20books/in.xml', 'file:///my%20books/%C3%A9%20f.dtd'],
  ['../a.dtd', 'https://example.org/x/y/in.xml?v=1', 'https://example.org/x/a.dtd'],
  ['urn:x:y', '/in.xml', 'urn:x:y'],
  ['sub/', '/x/in.xml', '/x/sub/'],
  ['a.dtd', './ab:c/in.xml', './ab:c/a.dtd'],
  ['b.dtd', 'classpath:schemas/a.xml', 'classpath:schemas/b.dtd'],
  ['../b.dtd', 'jar:file:/x.jar!/a/b/in.xml', 'jar:file:/x.jar!/a/b.dtd'],
  ['../b.dtd', 'app:x/in.xml', 'app:/b.dtd'],
  ['b.dtd', 'app://host', 'app://host/b.dtd'],
  ["a%2Fb%41.xml?q='%26/../", 'https://x/y/in.xml', "https://x/y/a%2Fb%41.xml?q='%26/../"],
  ['%2e%2E/a.dtd', 'https://x/y/z/in.xml', 'https://x/y/a.dtd'],
  ['http://x/y/../a.dtd', undefined, 'http://x/a.dtd'],
  ['data:text/plain,a/../b', undefined, 'data:text/plain,a/../b'],
  ['..\\..\\a.dtd', 'file:///C:/x/in.xml', 'file:///C:/a.dtd'],
  ['/D:/a.dtd', 'file:///C:/x/in.xml', 'file:///D:/a.dtd'],
  ['a%20b?to=%26/../c', 'x/in.xml', 'x/a b?to=%26/../c'],
  ['a.dtd', 'x/get?file=y/in.xml', 'x/a.dtd'],
  ['?v=2', 'x/in.xml?v=1', 'x/in.xml?v=2'],
  ['a.dtd', '/what?/C#/in.xml', '/what?/C#/a.dtd'],
  ['a.dtd', 'books/en\\in.xml', 'books/en/a.dtd'],
  ['../a.dtd', 'books\\en/in.xml', 'books/a.dtd'],
  ['../../a.dtd', '//server\\share/x\\in.xml', '//server/share/a.dtd'],
  ['a.dtd', '/back\\slash/in.xml', '/back\\slash/a.dtd'],
])('%s against %s is %s', (reference, base, expected) => {
  expect(resolveLocation(reference, base)).toBe(expected);
});

test.each([
  ['/x/sub/a b.xml', '/x/in.xml', 'sub/a%20b.xml'],
  ['/y/a.xml', '/x/in.xml', '../y/a.xml'],
  ['sub/a.xml', undefined, 'sub/a.xml'],
  ['https://example.org/y/a.xml', 'https://example.org/x/in.xml', '../y/a.xml'],
  ['https://example.com/a.xml', 'https://example.org/in.xml', 'https://example.com/a.xml'],
  ['/a.xml', 'x/in.xml', '/a.xml'],
  ['book/', 'book/in.xml', './'],
  ['', 'in.xml', './'],
  ['/x/a:b.xml', '/x/in.xml', './a:b.xml'],
  ['x/sub/what?.xml', 'x/in.xml', 'sub/what%3F.xml'],
  ['x/sub/get?f=a/%26', 'x/in.xml', 'sub/get?f=a/%26'],
  ['http://x/y/get?f=a/b', 'http://x/y/in?f=a/c', 'get?f=a/b'],
  ['http://x/y/a%2fb%41.xml', 'http://x/in.xml', 'y/a%2fb%41.xml'],
  ['classpath:x/y/a.xml', 'classpath:x/in.xml', 'y/a.xml'],
  ['/usr/a b.xml', 'https://example.org/in.xml', 'file:///usr/a%20b.xml'],
  ['D:\\a.xml', 'C:\\in.xml', 'file:///D:/a.xml'],
])('the way to %s from %s is %s', (target, base, expected) => {
  expect(relativeLocation(target, base)).toBe(expected);
});

test.each(['http', 'app'])('the examples of RFC 3986, 5.4, under the scheme %s', (scheme) => {
  const examples = `g /b/c/g  ./g /b/c/g  g/ /b/c/g/  /g /g  ?y /b/c/d;p?y  g?y /b/c/g?y
    #s /b/c/d;p?q#s  g#s /b/c/g#s  g?y#s /b/c/g?y#s  ;x /b/c/;x  g;x?y#s /b/c/g;x?y#s  . /b/c/
    ./ /b/c/  .. /b/  ../ /b/  ../g /b/g  ../.. /  ../../ /  ../../g /g  ../../../g /g
    ../../../../g /g  /./g /g  /../g /g  g. /b/c/g.  .g /b/c/.g  g.. /b/c/g..  ..g /b/c/..g
    ./../g /b/g  ./g/. /b/c/g/  g/./h /b/c/g/h  g/../h /b/c/h  g;x=1/./y /b/c/g;x=1/y
    g;x=1/../y /b/c/y  g?y/./x /b/c/g?y/./x  g?y/../x /b/c/g?y/../x  g#s/./x /b/c/g#s/./x
    g#s/../x /b/c/g#s/../x`;
  const base = `${scheme}://a/b/c/d;p?q`;
  for (const [, reference, path] of examples.matchAll(/(\S+) (\S+)/g))
    expect(resolveLocation(reference, base), reference).toBe(`${scheme}://a${path}`);
  expect(['', '//g', 'g:h', 'http:g'].map((each) => resolveLocation(each, base))).toEqual([
    base,
    `${scheme}://g`,
    'g:h',
    'http:g',
  ]);
});

test.each([
  ['HTTP://Example.org:80/%7ea/é|', 'http://example.org/~a/%c3%a9%7C'],
  ['classpath:my dir/a', 'classpath:my%20dir/a'],
  ['a\\b/./c', 'a/b/c'],
])('%s is the same location as %s', (one, other) => {
  expect(canonicalLocation(one)).toBe(canonicalLocation(other));
});
