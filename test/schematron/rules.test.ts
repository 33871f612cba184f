import { expect, test } from 'vitest';
import { memoryResolver, parse, validate, validateAsync, Xsd } from '../../src/index.js';
import { Schematron } from '../../src/schematron/index.js';
import { caseBytes } from '../support/fixtures.js';
import { compile, messagesOf, ruleOf, say, schemaOf } from './support.js';

test('amounts add up exactly', () => {
  const schema = Schematron.compile(caseBytes('sch-exact-decimals/schema.sch'));
  expect(validate(caseBytes('sch-exact-decimals/valid.xml'), { schema }).valid).toBe(true);
  expect(messagesOf(schema, caseBytes('sch-exact-decimals/invalid.xml'))).toEqual([
    'The lines do not add up to 9007199254740993.',
  ]);
});

test('a diagnostic has the text, the id, the place and the details', () => {
  const schema = compile(`${ruleOf(
    'b',
    `<let name="n" value="@n"/>
    <assert id="A" flag="fatal" test="$n = 1" diagnostics="d" properties="p"><name/> in <name path=".."/>
      has <emph><value-of select="$n, 0"/></emph>.</assert>`,
  )}
    <diagnostics><diagnostic id="d">Not <value-of select="$n"/>.</diagnostic></diagnostics>
    <properties><property id="p"><xsl:copy-of select="."/></property></properties>`);
  expect(validate('<a><b n="1"/>\n<b n="2">x</b></a>', { schema, url: 'a.xml' })).toEqual({
    valid: false,
    wellFormed: true,
    diagnostics: [
      {
        ...{ severity: 'error', code: 4000, message: 'b in a has 2 0. Not 2.', id: 'A' },
        ...{ url: 'a.xml', line: 2, column: expect.any(Number), path: '/a/b[2]' },
        ...{ flag: 'fatal', properties: { p: 'x' } },
      },
    ],
  });
});

test.each([
  ['role="warning"', '', 'warning'],
  ['flag="INFO"', '', 'warning'],
  ['', 'role="nonfatal"', 'warning'],
  ['role="error"', 'role="warn"', 'error'],
  ['role="warning" flag="fatal"', '', 'error'],
  ['role="totals"', '', 'error'],
])('%s in a rule with %s is a %s', (own, ofRule, severity) => {
  const schema = compile(
    `<pattern><rule context="a" ${ofRule}><report test="1" ${own}/></rule></pattern>`,
  );
  const report = validate('<a/>', { schema });
  expect(report.diagnostics).toMatchObject([
    { severity, code: 4001, message: 'The report "1" applies' },
  ]);
  expect(report.valid).toBe(severity === 'warning');
});

test.each([
  ['/', ['t']],
  ['document-node()', ['t']],
  ['document-node()[a]/a/@n', ['1']],
  ['document-node(element(a))//@n', ['1', '2']],
  ['document-node(element(b))', []],
  ['@*', ['1', '2']],
  ['b/@n', ['2']],
  ['text()', ['t']],
  ['comment() | processing-instruction()', ['c', 'd']],
  ['node()', ['t', 't', 't', 'c', 'd']],
  ['*[@n = current()/../@n + 1]', ['t']],
  ["key('k', '2')/text()", ['t']],
])('the context %s', (context, values) => {
  const schema = compile(`<xsl:key name="k" match="*" use="@n"/>${ruleOf(context, say('.'))}`);
  expect(messagesOf(schema, '<a n="1"><b n="2">t</b><!--c--><?p d?></a>')).toEqual(values);
});

test('a node meets only the first rule of each pattern that matches it', () => {
  const schema = compile(
    `<pattern><rule context="b[1] | b">${say('1')}</rule><rule context="*">${say('2')}</rule></pattern>${ruleOf('b', say('3'))}`,
  );
  expect(messagesOf(schema, '<a><b/></a>')).toEqual(['2', '1', '3']);
});

test('the subject gives the place', () => {
  const schema = compile(ruleOf('a', '<report test="b" subject="b/@c"/>'));
  expect(validate('<a>\n<b c=""/></a>', { schema }).diagnostics).toMatchObject([
    { line: 2, path: '/a/b' },
  ]);
});

test('an expression that fails is an error that names its rule, and the others go on', () => {
  const schema = compile(
    `<pattern><rule context="a" id="R"><let name="unused" value="error()"/>
      <assert id="A" role="warning" test="xs:decimal(@n) > 0"/>${say('@n')}</rule>
      <rule context="b[xs:date(.) lt current-date()]"/></pattern>`,
    { url: 'r.sch' },
  );
  const report = validate('<a n="1,5"><b/></a>', { schema });
  expect(report.diagnostics.map(({ severity, id, message }) => [severity, id, message])).toEqual([
    [
      'error',
      'A',
      'The assertion "A" of the rule "R" (r.sch:2) could not be evaluated. "1,5" is not an xs:decimal (FORG0001)',
    ],
    ['error', undefined, '1,5'],
    [
      'error',
      undefined,
      expect.stringMatching(/^The context of the rule for "b\[.*r\.sch:3.*FORG0001/),
    ],
  ]);
});

test.each([
  ['', '1 true'],
  ['queryBinding="xpath"', '1 true'],
  ['queryBinding="XSLT2"', '1 2 false'],
  ['queryBinding="xpath2"', '1 2 false'],
  ['queryBinding="xslt3"', '1 2 false'],
])('the binding of %j', (binding, text) => {
  const schema = compile(
    ruleOf('a', `<report test="1"><value-of select="b"/> <value-of select="'10' > '9'"/></report>`),
    {},
    binding,
  );
  expect(messagesOf(schema, '<a><b>1</b><b>2</b></a>')).toEqual([text]);
});

test.each([
  ['m:max(b) + m:power(2, 3)', '11'],
  ['count(s:distinct(b))', '2'],
  ['count(s:leading(b, b[3])) + count(s:difference(b, b[1]))', '4'],
  ["t:tokenize('a b,c', ' ,')[3]", 'c'],
  ["t:concat(t:split('a--b', '--'))", 'ab'],
  ["r:test('ABC', '^a', 'gi')", 'true'],
  ['c:object-type(c:node-set(1))', 'node-set'],
])('the binding exslt has %s', (select, value) => {
  const modules = { c: 'common', m: 'math', s: 'sets', t: 'strings', r: 'regular-expressions' };
  const prefixes = Object.entries(modules).map(
    ([prefix, name]) => `<ns prefix="${prefix}" uri="http://exslt.org/${name}"/>`,
  );
  const schema = compile(prefixes.join('') + ruleOf('a', say(select)), {}, 'queryBinding="exslt"');
  expect(messagesOf(schema, '<a><b>1</b><b>3</b><b>1</b></a>')).toEqual([value]);
});

const needsB = ruleOf('a', '<assert test="b">No b</assert>');

test('bytes, streams and trees get one verdict, beside a grammar', async () => {
  const xsd = Xsd.compile(
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>',
  );
  const schema = [xsd, await Schematron.compileAsync(new Blob([schemaOf(needsB)]))];
  const report = validate('<a>x</a>', { schema });
  expect(report.diagnostics.map(({ code }) => code === 4000)).toEqual([false, true]);
  expect(await validateAsync(new Blob(['<a>x</a>']), { schema })).toEqual(report);
  expect(parse('<a>x</a>').validate(schema)).toEqual(report);
});

test('one element is judged as a root, and keeps its path and its prefixes', () => {
  const doc = parse('<r xmlns:p="urn:p"><a/><a/></r>');
  const { diagnostics } = doc
    .selectOne('//a[2]')!
    .validate(compile(ruleOf('/a', say('namespace::p'))));
  expect(diagnostics).toMatchObject([{ path: '/r/a[2]', message: 'urn:p' }]);
});

test('included parts are placed in their files, and leave no marks', () => {
  const resolver = memoryResolver({ 'part.xml': '\n<b/>', 'part.txt': '2' });
  const text =
    '<a xmlns:x="http://www.w3.org/2001/XInclude">1<x:include href="part.txt" parse="text"/>3<x:include href="part.xml"/></a>';
  const schema = compile(ruleOf('b', say('count(../node()), ../text()')));
  const { diagnostics } = validate(text, { schema, resolver, xinclude: true, url: 'a.xml' });
  expect(diagnostics).toMatchObject([{ url: 'part.xml', line: 2, message: '2 123' }]);
});

test('a tree that lacks the text of an entity does not pass', () => {
  const doc = parse('<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a><b/>&e;</a>', {
    keepEntityReferences: true,
  });
  expect(doc.validate(compile(needsB)).diagnostics).toMatchObject([
    { severity: 'error', code: 535 },
  ]);
});

test('limits.diagnostics cuts the list', () => {
  const report = validate(`<r>${'<a/>'.repeat(5)}</r>`, {
    schema: compile(needsB),
    limits: { diagnostics: 2 },
  });
  expect(report.diagnostics.map(({ code }) => code)).toEqual([4000, 4000, 10100]);
});

test.each([
  'count(//line[@id = current()/@id]) = 1',
  'count($all[@id eq current()/@id]) = 1',
  'count(../line[@id = current()/@id]) = 1',
  '@id = //line/@id',
  'sum(../line/@id) > 0 and not(../total)',
  'count($own) > 0',
  "count(key('k', @id)) = 1",
  'following-sibling::line[1] or preceding::line',
])('%s takes steps in proportion to the document', (test) => {
  const schema =
    compile(`<xsl:key name="k" match="line" use="@id"/><let name="all" value="//*[@id]"/>
    ${ruleOf('line[position() > 0]', `<let name="own" value="//@id"/><assert test="${test}"/>`)}`);
  const text = `<a>${Array.from({ length: 2000 }, (_, i) => `<line id="${i}"/>`).join('')}</a>`;
  expect(messagesOf(schema, text, { limits: { xpathSteps: 50 * 2000 } })).toEqual([]);
});
