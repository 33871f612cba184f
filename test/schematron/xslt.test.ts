import { expect, test } from 'vitest';
import {
  diagnosticCodes,
  memoryResolver,
  parse,
  validate,
  validateAsync,
} from '../../src/index.js';
import { compile, messagesOf, ruleOf, say } from './support.js';

const FUNCTIONS = `
  <xsl:function name="f:factorial" as="xs:integer"><xsl:param name="n" as="xs:integer"/>
    <xsl:choose>
      <xsl:when test="$n le 1">1</xsl:when>
      <xsl:otherwise><xsl:sequence select="$n * f:factorial($n - 1)"/></xsl:otherwise>
    </xsl:choose>
  </xsl:function>
  <xsl:function name="f:isEven" as="xs:boolean"><xsl:param name="n"/>
    <xsl:variable name="unused" select="error()"/>
    <xsl:variable name="rest"><xsl:value-of select="$n mod 2"/></xsl:variable>
    <xsl:value-of select="$rest = 0"/>
  </xsl:function>
  <xsl:function name="f:list"><xsl:param name="nodes"/>
    <xsl:value-of>
      <xsl:for-each select="$nodes">
        <xsl:variable name="at" select="position()"/>
        <xsl:value-of select="for $i in 1 return $at, current()/@n" separator="="/>
        <xsl:if test="position() != last()"><xsl:text>; </xsl:text></xsl:if>
      </xsl:for-each>
    </xsl:value-of>
  </xsl:function>
  <xsl:function name="f:forever"><xsl:param name="n"/><xsl:sequence select="f:forever($n + 1)"/></xsl:function>
  <xsl:function name="f:twice"><xsl:param name="n"/>
    <xsl:sequence select="if ($n = 0) then 1 else f:twice($n - 1) + f:twice($n - 1)"/>
  </xsl:function>
  <xsl:key name="byNumber" match="b" use="xs:integer(@n)"/>
  <xsl:key name="byText" match="b | c"><xsl:value-of select="@n"/></xsl:key>`;
const TEXT = '<a><b n="3"/><c n="04"><b n="04"/></c></a>';
const run = (select, options = {}) =>
  validate(TEXT, { schema: compile(FUNCTIONS + ruleOf('a', say(select))), ...options });

test.each([
  ['f:factorial(b/@n), f:factorial(25)', '6 15511210043330985984000000'],
  ['not(f:isEven(3)), f:isEven(4)', 'true true'],
  ['f:list(*)', '1=3; 2=04'],
  [
    "key('byNumber', 4)/name(), key('byText', ('04', '3'))/name(), count(key('byText', '3', c))",
    'b b c b 0',
  ],
  [
    'generate-id() = generate-id(b/..), generate-id() = generate-id(b), generate-id(x)',
    'true false',
  ],
  ["count(document('')//xsl:key)", '2'],
  [
    "f:factorial('3')",
    expect.stringContaining(
      'Argument 1 of f:factorial() must be xs:integer, not the xs:string "3"',
    ),
  ],
])('%s', (select, message) => {
  expect(run(select).diagnostics).toMatchObject([{ message }]);
});

test.each([
  ['f:forever(1)', 'recurses too deeply'],
  ['f:twice(60)', 'limits.xpathSteps'],
])('%s meets a limit', (select, words) => {
  const report = run(select, { limits: { xpathSteps: 1e6 } });
  expect(report.valid).toBe(false);
  expect(report.diagnostics).toMatchObject([
    { code: diagnosticCodes.limit, message: expect.stringContaining(words) },
  ]);
});

test('limits.xpathSteps of compiling holds until a validation sets its own', () => {
  const schema = compile(FUNCTIONS + ruleOf('a', say('f:twice(8)')), {
    limits: { xpathSteps: 100 },
  });
  expect(messagesOf(schema, TEXT)).toEqual([expect.stringContaining('the limit of 100;')]);
  expect(messagesOf(schema, TEXT, { limits: { xpathSteps: 1e6 } })).toEqual(['256']);
});

const resolver = memoryResolver({
  'rules/codes.xml': '<c>EUR</c>',
  'in/other.xml': '\n<o>USD</o>',
});
const url = 'rules/main.sch';

test('a document that the schema spells out is read with the schema', () => {
  const content = `<let name="file" value="'codes.xml'"/>${ruleOf('a', say("document($file), doc('codes.xml') is document($file), doc-available('none')"))}`;
  expect(messagesOf(compile(content, { url, resolver }), '<a/>')).toEqual(['EUR true false']);
  expect(messagesOf(compile(content, { url }), '<a/>', { resolver })).toEqual(['EUR true false']);
  expect(messagesOf(compile(content, { url }), '<a/>')[0]).toContain(
    'Could not read "rules/codes.xml"',
  );
});

test("a document that the input names is read by the input's resolver alone", async () => {
  const schema = compile(ruleOf('a', say('document(@href)')), { url, resolver });
  const text = '<a href="other.xml"/>';
  const options = { url: 'in/a.xml', resolver };
  expect(messagesOf(schema, text, { url: 'in/a.xml' })[0]).toContain('pass the option resolver');
  expect(messagesOf(schema, text, options)).toEqual(['USD']);
  expect(parse(text, options).validate(schema).diagnostics).toMatchObject([{ message: 'USD' }]);
  const report = await validateAsync(text, {
    ...options,
    schema,
    resolver: async (request) => resolver(request),
  });
  expect(report.diagnostics).toMatchObject([{ message: 'USD' }]);
});

test('a pattern may judge other documents', () => {
  const schema = compile(
    `<pattern documents="/a/@href"><rule context="*"><let name="top" value="/*"/>${say('$top')}</rule></pattern>`,
  );
  const check = (href) =>
    validate(`<a href="${href}"/>`, { schema, resolver, url: 'in/a.xml' }).diagnostics;
  expect(check('other.xml')).toMatchObject([{ url: 'in/other.xml', line: 2, message: 'USD' }]);
  expect(check('none.xml')).toMatchObject([
    { severity: 'error', message: expect.stringContaining('in/none.xml') },
  ]);
});
