import { expect, test } from 'vitest';
import { memoryResolver, validate } from '../../src/index.js';
import { Schematron } from '../../src/schematron/index.js';
import { thrownBy } from '../support/fixtures.js';
import { compile, messagesOf, ruleOf, say, SCH, schemaOf } from './support.js';

test.each([
  [undefined, ['1']],
  ['#DEFAULT', ['1']],
  ['second', ['2']],
  ['#ALL', ['0', '0']],
])('the phase %s', (phase, messages) => {
  const phaseOf = (id, value) =>
    `<phase id="${id}"><let name="v" value="${value}"/><active pattern="p${value}"/></phase>`;
  const patterns = [1, 2].map(
    (n) => `<pattern id="p${n}"><rule context="a">${say('$v')}</rule></pattern>`,
  );
  const content = `<let name="v" value="0"/>${phaseOf('first', 1)}${phaseOf('second', 2)}${patterns.join('')}`;
  expect(messagesOf(compile(content, { phase }, 'defaultPhase="first"'), '<a/>')).toEqual(messages);
});

test('an abstract pattern takes whole names as parameters, also in the rules that it extends', () => {
  const schema = compile(`<pattern abstract="true" id="base"><let name="v" value="$n"/>
      <rule abstract="true" id="common">${say('$n-2, $v')}</rule><rule context="$node"><extends rule="common"/></rule></pattern>
    <pattern is-a="base"><param name="n" value="1"/><param name="n-2 " value="'$&amp;'"/><param name="node" value="a"/></pattern>`);
  expect(messagesOf(schema, '<a/>')).toEqual(['$& 1']);
});

test('variables may come in any order, hide one another and hold elements', () => {
  const schema = compile(`<let name="x" value="$y + 1"/><let name="y" value="count(*)"/>
    <let name="codes"><f:code n="1">one</f:code><f:code n="2">two</f:code></let>
    <pattern><let name="x" value="$x * 10"/><rule context="a"><let name="x" value="$x + count(*)"/>
    ${say('$x, $codes/f:code[@n = 2]')}</rule></pattern>`);
  expect(messagesOf(schema, '<a><b/></a>')).toEqual(['21 two']);
});

test('includes resolve against the file that names them, and may name one element', async () => {
  const files = memoryResolver({
    'x/pattern.sch': `<pattern xmlns="${SCH}"><include href="y/rules.sch#r"/></pattern>`,
    'x/y/rules.sch': `<pattern xmlns="${SCH}"><rule context="*"/><rule id="r" context="a"><extends href="more.sch"/></rule></pattern>`,
    'x/y/more.sch': `<rule xmlns="${SCH}">${say('1')}</rule>`,
  });
  const source = schemaOf('<include href="x/pattern.sch"/>');
  const schema = await Schematron.compileAsync(source, {
    resolver: async (request) => files(request),
  });
  expect(messagesOf(schema, '<a/>')).toEqual(['1']);
  expect(thrownBy(() => Schematron.compile(source))).toMatchObject({
    name: 'XmlSchemaError',
    diagnostics: [{ resource: { url: 'x/pattern.sch', kind: 'schema' } }],
  });
});

test('Schematron 1.5 is read, with its keys', () => {
  const schema =
    Schematron.compile(`<schema xmlns="http://www.ascc.net/xml/schematron"><pattern name="Links">
    <rule context="b"><key name="k" path="@id"/></rule>
    <rule context="c"><assert test="key('k', @to)">No <value-of select="@to"/></assert></rule></pattern></schema>`);
  expect(messagesOf(schema, '<a><b id="1"/><c to="1"/><c to="2"/></a>')).toEqual(['No 2']);
});

const inFunction = (body) => `<xsl:function name="f:f">${body}</xsl:function>`;

test.each([
  [ruleOf('a', '\n<asert test="b"/>'), 'Element "asert" is not allowed in "rule"'],
  [ruleOf('a', '\n<assert>b</assert>'), '"assert" needs the attribute "test"'],
  [ruleOf('a', '\n<assert test="b["/>'), 'Expected an expression, not the end, at character 3'],
  [ruleOf('a', '\n<assert test="q:b"/>'), 'The prefix "q" is not declared'],
  [ruleOf('a', '\n<assert test="$v"/>'), 'The variable $v is not declared'],
  [ruleOf('a', `\n<assert test="unparsed-text('a')"/>`), 'There is no function unparsed-text()'],
  [ruleOf('a', `\n<assert test="key('k', 1)"/>`), 'No xsl:key has the name "k"'],
  [ruleOf('a', '\n<assert test="a || b"/>'), '"||" is not in XPath 2.0'],
  [ruleOf('a', '\n<extends rule="r"/>'), 'There is no abstract rule "r"'],
  [ruleOf('a', '<report test="1">\n<xsl:number/></report>'), '"xsl:number" is not supported'],
  [
    '<pattern><rule abstract="true" id="r">\n<extends rule="r"/></rule><rule context="a"><extends rule="r"/></rule></pattern>',
    'extends itself',
  ],
  ['<pattern id="p">\n<include href="#p"/></pattern>', 'includes itself'],
  ['\n<pattern is-a="p"/>', 'There is no abstract pattern "p"'],
  ['<let name="a" value="1"/>\n<let name="a" value="2"/>', 'declared already, on line 1'],
  ['\n<let name="a" value="$b"/><let name="b" value="$a"/>', 'depends on itself'],
  ['\n<xsl:include href="a.xsl"/>', '"xsl:include" is not supported'],
  [inFunction('\n<xsl:analyze-string/>'), '"xsl:analyze-string" is not supported'],
  [
    inFunction('<xsl:for-each select="1">\n<xsl:sort/></xsl:for-each>'),
    '"xsl:sort" is not supported',
  ],
  [inFunction('\n<f:result/>'), '"f:result" is not supported'],
  [inFunction('\n<xsl:if test="1" use-when="0"/>'), 'use-when="0" is not supported'],
])('%s is refused', (content, message) => {
  const error = thrownBy(() => compile(content, { url: 'r.sch' }));
  expect(error).toMatchObject({ name: 'XmlSchemaError', url: 'r.sch', line: 2 });
  expect(error.message).toContain(message);
});

test('an unknown phase, binding or root is refused', () => {
  expect(() => compile('<phase id="a"/>', { phase: 'b' })).toThrow(
    'There is no phase "b": choose from a, #ALL',
  );
  expect(() => compile('', {}, 'queryBinding="stx"')).toThrow(
    'The query binding "stx" is not supported',
  );
  expect(() => Schematron.compile('<schema/>')).toThrow(`not "schema" in the namespace ${SCH}`);
});

test.each([
  ruleOf('a', '<let name="v" value="1"/><let name="v" value="2"/>'),
  ruleOf('a', '<assert test="1" diagnostics="none"/>'),
  `<pattern><rule abstract="true" id="r"/></pattern>${ruleOf('a', '<extends rule="r"/>')}`,
  '<let name="v" value="1"/><pattern><let name="v" value="1"/></pattern>',
  '<let name="v" value="1"/><pattern><let name="v" value="2"/></pattern>',
  '<phase id="a"><active pattern="none"/></phase>',
  '<phase id="a"><active pattern="p"/></phase><pattern id="p" abstract="true"/>',
  '<pattern><rule xmlns="" context="a"/></pattern>',
])('%s is a warning, and under strict an error', (content) => {
  expect(compile(content).diagnostics).toMatchObject([{ severity: 'warning' }]);
  expect(thrownBy(() => compile(content, { strict: true })).name).toBe('XmlSchemaError');
});

test('a variable that is read may hide another, even under strict', () => {
  const content = `<let name="v" value="1"/><pattern><let name="v" value="2"/><rule context="a">${say('$v')}</rule></pattern>`;
  expect(messagesOf(compile(content, { strict: true }), '<a/>')).toEqual(['2']);
});

test.each([
  ["matches(., '(')", 'FORX0002'],
  ['matches(., $pattern)', 'FORX0002'],
  ["matches(., 'a', 'z')", 'FORX0001'],
  ["replace(., '[', name())", 'FORX0002'],
  ["replace(., 'a*', '')", 'FORX0003'],
  ["replace(., 'a', '$')", 'FORX0004'],
  ["tokenize(., 'a?')", 'FORX0003'],
  ["r:test(., '(', 'g')", 'FORX0002'],
  ["format-number(1, '0.0.0')", 'XTDE1310'],
])(
  'the faulty literal in %s is told when compiling, and again where it is reached',
  (call, code) => {
    const content = `<let name="pattern" value="'('"/>\n${ruleOf('a', `<assert test="${call}"/>`)}`;
    const binding = 'queryBinding="exslt" xmlns:r="http://exslt.org/regular-expressions"';
    const message = expect.stringContaining(code);
    const schema = compile(content, {}, binding);
    expect(schema.diagnostics).toMatchObject([
      { severity: 'warning', code: 10701, line: 2, message },
    ]);
    expect(() => compile(content, { strict: true }, binding)).toThrow(code);
    expect(messagesOf(schema, '<b/>')).toEqual([]);
    expect(messagesOf(schema, '<a/>')).toEqual([message]);
  },
);

test.each(['matches(., @pattern)', "matches(., '( ?:a)', @flags)", "replace(., '(a)', '$1')"])(
  '%s has no fault that compiling can see',
  (call) => {
    expect(compile(ruleOf('a', `<assert test="${call}"/>`)).diagnostics).toEqual([]);
  },
);

test('string-join takes values of any type, as it does in Saxon', () => {
  const schema = compile(ruleOf('a', say("string-join(b/string-length(), '+')")));
  expect(messagesOf(schema, '<a><b>x</b><b>yz</b></a>')).toEqual(['1+2']);
});

test('only in XPath 1.0 may an operator follow a number without a space', () => {
  const rule = ruleOf('a', say('6div 2'));
  expect(messagesOf(compile(rule, {}, ''), '<a/>')).toEqual(['3']);
  expect(() => compile(rule)).toThrow('The number 6 needs a space after it');
});

test('a group of a regular expression may go without a number', () => {
  const schema = compile(ruleOf('a', say("replace('abab-c', '(?:ab)+-(c)', '$1')")));
  expect(messagesOf(schema, '<a/>')).toEqual(['c']);
});

test('a context that counts positions takes linear work among nested elements', () => {
  const schema = compile(ruleOf('/r/s[last()] | s/s[2]', say('1')) + ruleOf('s[3]', say('2')));
  const text = `<r>${'<s><s/></s>'.repeat(2000)}</r>`;
  expect(messagesOf(schema, text, { limits: { xpathSteps: 500_000 } }).sort()).toEqual(['1', '2']);
});

test('a schema that multiplies or nests without end meets a limit', () => {
  const doubling = Array.from(
    { length: 40 },
    (_, i) => `<rule abstract="true" id="r${i}">${`<extends rule="r${i + 1}"/>`.repeat(2)}</rule>`,
  );
  const content = `<pattern>${doubling.join('')}<rule abstract="true" id="r40"/><rule context="a"><extends rule="r0"/></rule></pattern>`;
  expect(() => compile(content, { limits: { schemaSteps: 1e5 } })).toThrow('limits.schemaSteps');
  expect(thrownBy(() => compile(ruleOf('a', say('('.repeat(1e5))))).name).toBe('XmlLimitError');
});

test('a disposed schema says so', () => {
  const schema = compile('');
  schema.dispose();
  expect(() => validate('<a/>', { schema })).toThrow('This Schematron schema was disposed');
});
