// The inputs that fuzzing starts from. native/fuzz/fuzz.h and each target describe their form.
import { createHash } from 'node:crypto';

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

const DTD = `<!ELEMENT r (a|p:b|c)*><!ELEMENT a (#PCDATA|c)*><!ELEMENT p:b ((a,c?)+|c)><!ELEMENT c EMPTY>
<!ATTLIST r xmlns:p CDATA #FIXED "u:p" xml:space (default|preserve) #IMPLIED>
<!ATTLIST a id ID #IMPLIED b NMTOKENS " x  y " to IDREFS #IMPLIED n NOTATION (n) #IMPLIED e ENTITY "u">
<!ATTLIST c k (x|y) #REQUIRED p:d CDATA "d"><!NOTATION n PUBLIC "n" "n"><!ENTITY u SYSTEM "u" NDATA n>
<!ENTITY t "t&#38;amp;"><!ENTITY e "<a>&t;</a>"><!ENTITY f SYSTEM "9"><!--c--><?p d?>`;
const BODY = `<r xmlns:p="u:p">\r\n <a id="i" to="i j">text that fills a block &t; &#233;é😀<![CDATA[<]]></a>&e;
<p:b><a b='&t;&lt;'/><c k="x"/></p:b><!-- c --><?p d?>&f;</r>`;
const NAMESPACES = `<r xmlns="u:q" xmlns:p="u:p" xml:base="a/" xml:lang="en"
${range(9)
  .map((i) => `xmlns:n${String(i)}="u:${String(i)}"`)
  .join(' ')}><p:b ${range(9)
  .map((i) => `n${String(i)}:a=""`)
  .join(' ')} p:a="1" xml:id="i"> <a xmlns=""
 xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="p:t" xml:space="preserve"> </a></p:b><a>1</a><a>2<c/></a></r>`;
/** Long enough for text nodes to share it. */
const INDENT = '\n'.padEnd(18);
const INDENTED = `<r xmlns:p="u:p">${['<a><c/>', '<a id="i"/>', '&#32;</a>', '<p:b><a/></p:b>', '</r>'].map((line) => INDENT + line).join('')}`;
const HTML = `<!DOCTYPE html><html><head><meta charset=latin1><meta http-equiv=content-type content="text/html; charset=x"><title>t</title><script>a<b</script></head>
<body><p id=i hidden>é&nbsp;<br><a href="a b">x</a><!--c--><pre>\n</pre><textarea>&lt;</textarea></html>x`;

const DOCUMENTS = [
  [`<?xml version="1.0" encoding="UTF-8" standalone="no"?><?p d?><!DOCTYPE r [${DTD}]>${BODY}`, ''],
  [`<!DOCTYPE r SYSTEM "1">${BODY}`, `<!ENTITY % i "INCLUDE"><![%i;[${DTD}]]><![IGNORE[x]]>`],
  [`<!DOCTYPE r [<!ENTITY % x SYSTEM "1">%x;]>${BODY}`, DTD],
  [NAMESPACES, DTD],
  [INDENTED, DTD],
] as const;
const ENTITY = '<?xml encoding="UTF-8"?><c k="y"/>';
const EXPRESSIONS = [
  '//a[@id or position()=last()]/ancestor-or-self::*|//@*|//namespace::*',
  'id("i")/following::node()[$n]/preceding::*/..',
  'concat(name(//p:b),sum(//a),translate(.,$s,"é"),lang("en"),//text()=//@*)',
  'id("i")/*[1]|/*[1]/*[2]',
  '//a//c|//*[local-name()="b"]/a[1]|//c/..',
  'count(.//node()[2]/descendant-or-self::a/text())',
  '//*[a]/*[last()]//*',
];

const XS = 'xmlns="http://www.w3.org/2001/XMLSchema" xmlns:p="u:p"';
const RNG =
  'xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"';
const INSTANCE = `<!DOCTYPE r [<!ENTITY f SYSTEM "f"><!ENTITY e "<a k='2' to='1'>y</a>"><!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n>]>
<r xmlns="u:p" xmlns:p="u:p" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><a k="1" id="i" e="u">x</a>&e;
<b i:type="p:t" i:nil="false"> x<!--c--><?p?><![CDATA[ y]]></b><c>&f;</c></r>`;
const TYPES = `<schema ${XS}><simpleType name="t"><restriction><simpleType><list><simpleType><union memberTypes="date QName decimal"/>
</simpleType></list></simpleType><maxLength value="3"/></restriction></simpleType><simpleType name="v"><restriction base="token">
<enumeration value="x"/><enumeration value="y"/><pattern value="[a-z]{1,2}|\\d+\\p{L}"/></restriction></simpleType></schema>`;
const xsd = (content: string): string =>
  `<schema ${XS} targetNamespace="u:p" elementFormDefault="qualified"><include schemaLocation="2"/><import namespace="u:q"/>${content}</schema>`;
const SCHEMAS = [
  [
    0,
    xsd(`<element name="r"><complexType><sequence><element name="a" maxOccurs="9"><complexType><simpleContent><extension base="p:v">
<attribute name="k" type="int"/><attribute name="to" type="int"/><attribute name="id" type="ID"/><attribute name="e" type="ENTITY"/>
<attribute name="d" form="qualified" default="d"/></extension></simpleContent></complexType></element><element name="b" nillable="true"/>
<element name="c" type="string" default="c"/></sequence></complexType><key name="k"><selector xpath=".//p:a"/><field xpath="@k"/></key>
<keyref name="f" refer="p:k"><selector xpath="p:a"/><field xpath="@to"/></keyref></element>`),
    TYPES,
  ],
  [
    0,
    xsd(`<element name="r"><complexType mixed="true"><choice maxOccurs="unbounded"><any processContents="lax"/></choice></complexType>
<unique name="u"><selector xpath="*"/><field xpath="."/></unique></element><element name="b" type="p:t"/>
<element name="c"><complexType><all><element ref="p:b"/></all><anyAttribute/></complexType></element>`),
    TYPES,
  ],
  [
    1,
    `<grammar ${RNG} ns="u:p"><include href="2"/><start><element name="r"><interleave><oneOrMore><ref name="a"/></oneOrMore>
<element name="b"><zeroOrMore><attribute><anyName/></attribute></zeroOrMore><list><value>x</value><data type="NCName"/></list></element>
<optional><element name="c"><empty/></element></optional></interleave></element></start></grammar>`,
    `<grammar ${RNG}><define name="a"><element name="a"><attribute name="k"><data type="int"><param name="minInclusive">1</param></data></attribute>
<choice><attribute name="to"><data type="IDREF"/></attribute><group><attribute name="id"><data type="ID"/></attribute>
<attribute name="e"><data type="ENTITY"/></attribute></group></choice><text/></element></define></grammar>`,
  ],
  [
    1,
    `<element name="r" ns="u:p" ${RNG}><zeroOrMore><externalRef href="2"/></zeroOrMore></element>`,
    `<element ${RNG}><nsName><except><name>c</name></except></nsName><mixed><empty/></mixed></element>`,
  ],
  [
    3,
    `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><ns prefix="p" uri="u:p"/><pattern id="p"><rule context="p:a">
<let name="k" value="@k"/><assert test="$k=1">no <name/></assert><report test="@id"><value-of select="@id"/></report></rule></pattern></schema>`,
    '',
  ],
] as const;

/** Bytes that are the same on every run, and hold no form feed. */
const noise = (seed: string, size: number): Buffer =>
  Buffer.from(
    createHash('shake256', { outputLength: size })
      .update(seed)
      .digest()
      .filter((byte) => byte !== 0x0c),
  );

function input(settings: readonly number[], parts: readonly (string | Buffer)[]): Buffer {
  const pieces = parts.flatMap((part, i) => [Buffer.from(i > 0 ? '\f' : ''), Buffer.from(part)]);
  return Buffer.concat([Buffer.from(settings), ...pieces]);
}

/** Mostly the default flags of the parser, and then those of kept references and of libxml2's own builder. */
const flagsFor = (i: number): number => [7, 7, 7, 23, 39][i % 5] ?? 0;

export const SEEDS: Record<string, Buffer[]> = {
  parse: DOCUMENTS.flatMap(([document, dtd]) =>
    range(24).map((i) =>
      input(
        [i + (i % 4) * 64, flagsFor(i), i * 7, i % 4],
        [document.replaceAll('"9"', '"2"'), dtd.replaceAll('"9"', '"2"'), ENTITY],
      ),
    ),
  ),
  tree: [...DOCUMENTS, [HTML, DTD]].flatMap(([document, dtd]) =>
    range(20).map((i) =>
      input(
        [document === HTML ? i % 3 : 3, flagsFor(i), i, i % 4],
        [document, dtd, noise(`${document}${String(i)}`, 160), ...EXPRESSIONS],
      ),
    ),
  ),
  schema: SCHEMAS.flatMap(([language, main, included]) =>
    range(8).map((i) =>
      input([language + i * 4, flagsFor(i), i * 5, i % 4], [INSTANCE, main, included]),
    ),
  ),
};

const MARKUP = `<a> </a> <a/> <p:b> </p:b> <!-- --> <? ?> <![CDATA[ ]]> &e; &t; &f; &amp; &#10; &#x10000; é € 😀 \r\n \f
xmlns="" xmlns="u:p" xmlns:p="u:q" xmlns:xml="http://www.w3.org/XML/1998/namespace" xml:id="i" xml:space="preserve"`;
const DECLARATIONS = `<!DOCTYPE <!ELEMENT <!ATTLIST <!ENTITY <!NOTATION SYSTEM PUBLIC NDATA ANY EMPTY (#PCDATA) CDATA ID IDREF
IDREFS ENTITY ENTITIES NMTOKEN NOTATION #REQUIRED #IMPLIED #FIXED %x; standalone="yes" version="1.1"`;
const XPATH = `ancestor:: descendant:: following-sibling:: preceding-sibling:: preceding:: namespace:: self:: node() comment()
processing-instruction() count( string( substring( normalize-space( local-name( namespace-uri( not( [1] [last()] // .. @*`;
const TAGS = `<html> </html> <html/> <head> <body> </body> <table> <td> <li> <style> <plaintext> <frameset> <noscript> </script>
<meta http-equiv=content-type content="text/html;charset=x">`;
const SCHEMA_WORDS = `sequence choice all group attributeGroup complexContent redefine notation annotation substitutionGroup="p:b"
abstract="true" fixed="x" use="required" minOccurs="0" maxOccurs="2" i:nil="true" whiteSpace length totalDigits minExclusive
boolean double duration dateTime gYear hexBinary base64Binary anyURI language Name NMTOKENS IDREFS NOTATION anyType skip strict
notAllowed parentRef combine="choice" combine="interleave" <text/> <empty/> <anyName/>`;

/** The words that the fuzzer splices in, as a file in libFuzzer's format. */
export function dictionaryOf(target: string): string {
  const own = { parse: [DECLARATIONS], tree: [DECLARATIONS, XPATH, TAGS] }[target] ?? [
    SCHEMA_WORDS,
  ];
  return [MARKUP, ...own]
    .flatMap((words) => words.split(/ |(?<!\r)\n/))
    .map((word) => `"${Buffer.from(word).toString('hex').replace(/../g, '\\x$&')}"\n`)
    .filter((line) => line !== '""\n')
    .join('');
}
