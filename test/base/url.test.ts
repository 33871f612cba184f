import { expect, test } from 'vitest';
import { relativeLocation, resolveLocation } from '../../src/base/url.js';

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
])('the way to %s from %s is %s', (target, base, expected) => {
  expect(relativeLocation(target, base)).toBe(expected);
});
