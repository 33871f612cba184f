import { expect, test } from 'vitest';
import { parse, XmlResourceError } from '../../src/index.js';
import { thrownBy } from '../support/fixtures.js';
import { expanded, fallback, include, optionsFor, watchForLeaks } from './support.js';

watchForLeaks();

const files = {
  a: '<!DOCTYPE a [<!ATTLIST s id ID #IMPLIED>]><a>t<b>1</b><s id="k"><c>(2</c><c>^3</c></s><p:d xmlns:p="urn:(p)">4</p:d></a>',
};
const pointing = (pointer, content = '') =>
  `<r>${include(`href="a" xpointer="${pointer}"`, content)}</r>`;

test.each([
  ['k', '(2^3'],
  ['element(k)', '(2^3'],
  ['element(k/2)', '^3'],
  ['element(/1/2/1)', '(2'],
  ['/1/1', '1'],
  ['foo(bar) element(/1/1)', '1'],
  ['xmlns(x=urn:x)x:element(/1/2)&#10;element(/1/1)', '1'],
  ['foo(a(b)^)^^)element(/1/1)', '1'],
  ['element(none) element(/1/9) element(/1/1) element(/1/2)', '1'],
  ['element(/1/0) element(/x) element() element(/2) element(/1/1)', '1'],
  ['xpointer(//[) xpointer(1) xpointer(//q:d) xpointer(range(/)) element(/1/1)', '1'],
  ["xpointer(//c[. = '^(2' or . = '^^3'])", '(2^3'],
  ['xmlns(q=urn:other) xmlns(q = urn:(p)) xpointer(//q:d)', '4'],
  ['xmlns(xml=urn:(p)) xmlns(broken) xpointer(//xml:d) xpath1(a/b)', '1'],
  ['xpointer(//s/c | /a/text())', 't(2^3'],
  ['xpointer(/)', 't1(2^34'],
])('%s selects %s', (pointer, text) => {
  using doc = parse(pointing(pointer), optionsFor(files));
  expect([doc.root.text, doc.diagnostics]).toEqual([text, []]);
});

test.each([
  ['', 'neither an ID'],
  ['1k', 'neither an ID'],
  ['element(/1', 'parentheses do not match'],
  ['element(/1))', 'parentheses do not match'],
  ['element(/1) k', 'follows its last part'],
  ['element (/1)', 'not the name of a scheme'],
  ["xpointer(//c[. = '^3'])", 'must be written as "^^"'],
  ['foo(bar)', 'foo() is not supported'],
  ['xpointer(count(/))', 'not a set of nodes'],
])('"%s" is a resource error, which a fallback does not hide', (pointer, message) => {
  const error = thrownBy(() => expanded(pointing(pointer), files));
  expect(error).toBeInstanceOf(XmlResourceError);
  expect(error.message).toContain(message);
  using doc = parse(pointing(pointer, fallback('f')), optionsFor(files));
  expect([doc.root.text, doc.diagnostics]).toMatchObject([
    'f',
    [{ severity: 'warning', message: expect.stringContaining(message) }],
  ]);
});
