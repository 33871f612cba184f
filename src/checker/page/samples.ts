export interface Sample {
  readonly title: string;
  readonly summary: string;
  /** The first is the document. */
  readonly files: Readonly<Record<string, string>>;
}

const BOOK = {
  'guide.xml': `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE guide SYSTEM "dtd/guide.dtd">
<guide xmlns:xi="http://www.w3.org/2001/XInclude">
  <title>Birds of the &place;</title>
  <xi:include href="chapters/waders.xml"/>
  <xi:include href="chapters/gulls.xml"/>
</guide>
`,
  'chapters/waders.xml': `<?xml version="1.0" encoding="UTF-8"?>
<chapter id="waders">
  <title>Waders</title>
  <bird id="curlew" season="winter">
    <name>Curlew</name>
    <note>Probes the mud with a long, curved bill.</note>
  </bird>
  <bird id="dunlin" season="autumn">
    <name>Dunlin</name>
    <note>Feeds in flocks, often beside the <see bird="knot"/>.</note>
  </bird>
</chapter>
`,
  'chapters/gulls.xml': `<?xml version="1.0" encoding="UTF-8"?>
<chapter id="gulls">
  <title>Gulls</title>
  <bird id="kittiwake" season="summer">
    <name>Kittiwake</name>
    <note>Nests on cliffs, far from the <see bird="curlew"/>.</note>
  </bird>
</chapter>
`,
  'dtd/guide.dtd': `<!ENTITY place "Estuary">
<!ENTITY % birds SYSTEM "birds.mod">
%birds;

<!ELEMENT guide (title, chapter+)>
<!ATTLIST guide xmlns:xi CDATA #IMPLIED>
<!ELEMENT chapter (title, bird+)>
<!ATTLIST chapter id ID #REQUIRED xml:base CDATA #IMPLIED>
<!ELEMENT title (#PCDATA)>
`,
  'dtd/birds.mod': `<!ELEMENT bird (name, note*)>
<!ATTLIST bird
  id     ID                           #REQUIRED
  season (summer | winter | resident) "resident">
<!ELEMENT name (#PCDATA)>
<!ELEMENT note (#PCDATA | see)*>
<!ELEMENT see EMPTY>
<!ATTLIST see bird IDREF #REQUIRED>
`,
};

const ORDER = {
  'order.xml': `<?xml version="1.0" encoding="UTF-8"?>
<order xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:noNamespaceSchemaLocation="order.xsd">
  <placed>2025-02-30</placed>
  <item code="AB-104">
    <quantity>2</quantity>
    <price>18.50</price>
  </item>
  <item code="CD-220">
    <quantity>0</quantity>
    <price>4.25</price>
  </item>
</order>
`,
  'order.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:include schemaLocation="item.xsd"/>
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="placed" type="xs:date"/>
        <xs:element name="item" type="Item" maxOccurs="unbounded"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
</xs:schema>
`,
  'item.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:complexType name="Item">
    <xs:sequence>
      <xs:element name="quantity" type="xs:positiveInteger"/>
      <xs:element name="price" type="xs:decimal"/>
    </xs:sequence>
    <xs:attribute name="code" type="xs:token" use="required"/>
  </xs:complexType>
</xs:schema>
`,
};

const RECIPE = {
  'recipe.xml': `<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="recipe.rng" schematypens="http://relaxng.org/ns/structure/1.0"?>
<recipe serves="4">
  <title>Flatbread</title>
  <ingredient grams="300">Flour</ingredient>
  <ingredient grams="190">Water</ingredient>
  <step>Knead, and leave for half an hour.</step>
  <step>Roll thin, and cook in a hot, dry pan.</step>
</recipe>
`,
  'recipe.rng': `<element name="recipe" xmlns="http://relaxng.org/ns/structure/1.0"
         datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
  <attribute name="serves"><data type="positiveInteger"/></attribute>
  <element name="title"><text/></element>
  <oneOrMore>
    <element name="ingredient">
      <attribute name="grams"><data type="decimal"/></attribute>
      <text/>
    </element>
  </oneOrMore>
  <oneOrMore>
    <element name="step"><text/></element>
  </oneOrMore>
</element>
`,
};

const NOTE = {
  'note.xml': `<?xml version="1.0" encoding="UTF-8"?>
<note>
  <to>Ada</to>
  <body>Fish & chips at <em>seven</body>
</note>
`,
};

export const SAMPLES: readonly Sample[] = [
  { title: 'Field guide', summary: 'A DTD and XInclude. One chapter has two errors.', files: BOOK },
  { title: 'Order', summary: 'An XSD in two files. Two values are wrong.', files: ORDER },
  { title: 'Recipe', summary: 'Valid by its RELAX NG schema. Try to break it.', files: RECIPE },
  { title: 'Note', summary: 'No grammar, and not yet well-formed.', files: NOTE },
];
