export const CATALOG = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- stock -->
<?sort by="id"?>
<catalog xmlns="urn:c" xmlns:p="urn:p" xml:lang="fr">
  <item id="1" p:id="one" note="a &amp; &quot;b&quot;&#10;é">Thé &lt;vert&gt;<![CDATA[<raw>]]><![CDATA[more]]></item>
  <item id="2"><p:price>3</p:price><p:price>4</p:price><empty/><?tick?><!--c--></item>
  <plain xmlns="" xml:id="last">text<b>bold</b>tail</plain>
</catalog>
`;

export const WITH_DTD = `<!DOCTYPE memo [
<!ELEMENT memo (#PCDATA | b)*>
<!ELEMENT b (#PCDATA)>
<!ATTLIST memo key ID #IMPLIED to CDATA #IMPLIED>
<!ATTLIST b weight CDATA "heavy">
<!ENTITY who "the world">
<!ENTITY loud "<b>hey</b>">
<!-- note -->
]>
<memo key="k" to="all of &who;">Hello &who; &loud;<b/></memo>`;

export const PAGE = `<!DOCTYPE html>
<html lang="en"><head><title>Café &amp; bar</title><script>if (a < b) go("x");</script></head>
<body><div id="a" class='x "y"'><p>One<br>two &eacute;</p><ul><li>A</li><li></li></ul>
<a name="top" href=" /a b?c=é&amp;d">link</a><input type="checkbox" checked><pre><b>x</b><i>y</i></pre></div><!-- end --></body></html>`;

export const XHTML = `<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">
<html xmlns="http://www.w3.org/1999/xhtml" xml:lang="en"><head><title>T</title></head><body><p name="n"/><br/><input checked=""/><!--c--></body></html>`;

export const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence><xs:element name="qty" type="xs:positiveInteger" maxOccurs="unbounded"/></xs:sequence>
      <xs:attribute name="id" type="xs:int" use="required"/>
    </xs:complexType>
  </xs:element>
</xs:schema>`;

export const RNG = `<element name="order" xmlns="http://relaxng.org/ns/structure/1.0">
  <attribute name="id"/><oneOrMore><element name="qty"><text/></element></oneOrMore>
</element>`;

export const SCHEMATRON = `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <pattern id="p"><rule context="order"><assert test="@id">An order has an id</assert></rule></pattern>
</schema>`;

export const ORDERS = [
  '<order id="1"><qty>2</qty></order>',
  '<order>\n<qty>0</qty>\n<qty>x</qty></order>',
  '<order id="1">\n<other/></order>',
  '<other/>',
];

export const MALFORMED = [
  '',
  ' ',
  'x',
  '<a',
  '<a>',
  '<a><b>',
  '<a><b></a>',
  '<a></b>',
  '<a>\n<b>\n</c>\n</a>',
  '<a b></a>',
  '<a b=1/>',
  '<a b="<"/>',
  '<a b="1/>',
  '<a/><b/>',
  '<a>&x;</a>',
  '<a>&</a>',
  '<a>&amp</a>',
  '<a b="1" b="2"/>',
  '<a><!-- </a>',
  '<a>\x01</a>',
  '<a>]]></a>',
  '<a/>x',
  ' <?xml version="1.0"?><a/>',
  '<a>&#0;</a>',
  '<a><![CDATA[x</a>',
  '{"json":1}',
  '<a><b></b>',
  '<a></a></a>',
];

export const SAVE_OPTIONS = [
  true,
  false,
  {},
  { format: true },
  { format: false },
  { declaration: false },
  { selfCloseEmpty: false },
  { whitespace: true },
  { whitespace: true, format: false, selfCloseEmpty: false },
  { format: true, selfCloseEmpty: false },
  ...['xml', 'html', 'xhtml', 'XML', 'HTML', 'XHTML'].flatMap((type) => [
    { type, format: false },
    { type, format: true },
  ]),
  ...['ASCII', 'HTML', 'utf-8'].map((encoding) => ({ encoding })),
];
