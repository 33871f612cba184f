import { describe, expect, test } from 'vitest';
import { nearest } from '../../../src/grammar/mistakes/near-miss.js';
import { Dtd, parse, RelaxNg, validate, Xsd } from '../../../src/index.js';
import { xsd } from '../../support/schemas.js';

const lines = ({ diagnostics }) => diagnostics.map(({ line, message }) => `${line}: ${message}`);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const ORDERS = [
  Dtd.compile(`<!ELEMENT order (buyer, seller, note?, item+, (cash | card))>
    <!ELEMENT buyer (#PCDATA)> <!ELEMENT seller (#PCDATA)> <!ELEMENT note (#PCDATA)>
    <!ELEMENT item EMPTY> <!ELEMENT cash EMPTY> <!ELEMENT card EMPTY>
    <!ATTLIST item size (small | large) #REQUIRED id ID #IMPLIED like IDREF #IMPLIED>`),
  Xsd.compile(
    xsd(`<xs:complexType name="empty"/>
    <xs:element name="order"><xs:complexType><xs:sequence>
      <xs:element name="buyer" type="xs:string"/> <xs:element name="seller" type="xs:string"/>
      <xs:element name="note" type="xs:string" minOccurs="0"/>
      <xs:element name="item" maxOccurs="unbounded"><xs:complexType>
        <xs:attribute name="size" use="required"><xs:simpleType><xs:restriction base="xs:token">
          <xs:enumeration value="small"/><xs:enumeration value="large"/>
        </xs:restriction></xs:simpleType></xs:attribute>
        <xs:attribute name="id" type="xs:ID"/><xs:attribute name="like" type="xs:IDREF"/>
      </xs:complexType></xs:element>
      <xs:choice><xs:element name="cash" type="empty"/><xs:element name="card" type="empty"/></xs:choice>
    </xs:sequence></xs:complexType></xs:element>`),
  ),
  RelaxNg.compile(`element order {
    element buyer { text }, element seller { text }, element note { text }?,
    element item {
      attribute size { "small" | "large" }, attribute id { xsd:ID }?, attribute like { xsd:IDREF }?
    }+,
    (element cash { empty } | element card { empty }) }`),
];

/** A child to a line, from line 2. A word stands for an element of that name that is right in itself. */
function order(...children) {
  const written = children.flatMap((each) =>
    /^[a-z ]+$/.test(each)
      ? each.split(' ').map((name) => `<${name}${name === 'item' ? ' size="small"' : ''}/>`)
      : each,
  );
  return `<order>\n${written.join('\n')}\n</order>`;
}

const withItem = (...items) => order('buyer seller', ...items, 'cash');

test.each([
  [
    'a misspelt element, which is then checked',
    withItem('<iten/>'),
    [
      '4: Element "iten" is not allowed in "order". Expected "item" or "note". Did you mean "item"?',
      '4: "iten" needs the attribute "size"',
    ],
  ],
  ['a missing element', order('buyer item cash'), ['3: "order" needs "seller" before "item"']],
  ['two', order('item cash'), ['2: "order" needs "buyer" and "seller" before "item"']],
  [
    'a missing end',
    order('buyer seller'),
    ['1: "order" needs "item", then "card" or "cash" after "seller"'],
  ],
  [
    'a surplus element',
    order('buyer buyer seller item cash'),
    ['3: Only one "buyer" is allowed in "order"'],
  ],
  [
    'an unknown one, whose content passes',
    withItem('<gift a="1"><wrap/></gift>', 'item'),
    ['4: Element "gift" is not allowed in "order". Expected "item" or "note"'],
  ],
  [
    'one in place of another',
    order('buyer vendor item cash'),
    ['3: Element "vendor" is not allowed in "order". Expected "seller"'],
  ],
  [
    'two that are swapped',
    order('seller buyer item cash'),
    ['2: "order" needs "buyer" before "seller"'],
  ],
  [
    'one that is far too early',
    order('cash buyer seller item'),
    ['2: "order" needs "buyer", "seller" and "item" before "cash"'],
  ],
  [
    'one that is late',
    order('buyer seller item note item cash'),
    ['5: Element "note" must come before "item" in "order", and only once'],
  ],
  [
    'both of a choice',
    order('buyer seller item cash card'),
    ['6: Element "card" is not allowed after "cash" in "order"'],
  ],
  [
    'a child in text',
    order('<buyer><b/></buyer>', 'seller item cash'),
    ['2: Element "b" is not allowed in "buyer", which holds only text'],
  ],
  [
    'a child of an empty element',
    order('buyer seller item', '<cash><b/></cash>'),
    ['5: Element "b" is not allowed in "cash", which must be empty'],
  ],
  [
    'stray text',
    withItem('item', '\nONE &amp;\nTWO'),
    ['6: Text is not allowed in "order". Expected "card", "cash" or "item"'],
  ],
  ['a missing attribute', withItem('<item/>'), ['4: "item" needs the attribute "size"']],
  [
    'a misspelt one',
    withItem('<item szie="small"/>'),
    ['4: Attribute "szie" is not allowed on "item". Did you mean "size"?'],
  ],
  [
    'a surplus one',
    withItem('<item size="small" colour="red"/>'),
    ['4: Attribute "colour" is not allowed on "item". It can have "id" or "like"'],
  ],
  [
    'a near miss of a value',
    withItem('<item size="Large"/>'),
    ['4: Attribute "size" must be "small" or "large", not "Large". Did you mean "large"?'],
  ],
  [
    'a repeated ID',
    withItem('<item size="small" id="a"/>', '<item size="small" id="a"/>'),
    ['5: The ID "a" is used already, on line 4'],
  ],
  [
    'a dangling one',
    withItem('<item size="small" like="tae"/>', '<item size="small" id="tea"/>'),
    ['4: Attribute "like" refers to the ID "tae", which no element has. Did you mean "tea"?'],
  ],
])('all three grammars say the same of %s, in bytes and in a tree', (_, text, errors) => {
  using tree = parse(text);
  for (const schema of ORDERS) {
    const report = validate(text, { schema });
    expect(lines(report), schema.constructor.name).toEqual(errors);
    expect(tree.validate(schema)).toEqual(report);
  }
});

test('an error lists what could stand there, and says which part is at fault', () => {
  for (const schema of ORDERS)
    expect(validate(withItem('gift', '<item size="huge"/>'), { schema }).diagnostics).toMatchObject(
      [
        { path: '/order/gift', expected: ['item', 'note'] },
        {
          path: '/order/item',
          expected: ['small', 'large'],
          subject: { part: 'value', attribute: 'size' },
        },
      ],
    );
});

test('errors end at the limit, and the verdict stays', () => {
  const text = withItem(...times(2000, (i) => `<x${i} y="1"/>TEXT<item/>`));
  for (const schema of ORDERS)
    expect(validate(text, { schema, limits: { diagnostics: 7 } })).toMatchObject({
      valid: false,
      wellFormed: true,
      diagnostics: { length: 8 },
    });
});

describe('namespaces', () => {
  const schema = RelaxNg.compile(`default namespace = "urn:a" namespace b = "urn:b"
    element doc { element p { element b:em { attribute b:role { text }? }* }+ }`);
  test.each([
    [
      '<doc><p/><p/></doc>',
      ['1: Element "doc" must be in the namespace "urn:a": add xmlns="urn:a" to it'],
    ],
    [
      '<doc xmlns="urn:A"><p/>\n<pp/><q/></doc>',
      [
        '1: Element "doc" must be in the namespace "urn:a", not in "urn:A": correct the xmlns that applies to it',
        '2: Element "pp" is not allowed in "doc". Expected "p"',
        '2: Element "q" is not allowed in "doc". Expected "p"',
      ],
    ],
    [
      '<doc xmlns="urn:a" xmlns:x="urn:b"><p><em/>\n<em/></p></doc>',
      times(
        2,
        (i) => `${i + 1}: Element "em" must be in the namespace "urn:b". Did you mean "x:em"?`,
      ),
    ],
    [
      '<doc xmlns="urn:a" xmlns:x="urn:c"><p><x:em/></p><p><x:em/></p></doc>',
      [
        '1: Element "x:em" must be in the namespace "urn:b", not in "urn:c": correct the xmlns:x that applies to it',
      ],
    ],
    [
      '<doc xmlns="urn:a" xmlns:x="urn:b"><p><x:em role=""/></p></doc>',
      ['1: Attribute "role" must be in the namespace "urn:b". Did you mean "x:role"?'],
    ],
    [
      '<doc xmlns="urn:a"><p><i/></p></doc>',
      ['1: Element "i" is not allowed in "p". Expected "em" (in the namespace "urn:b")'],
    ],
  ])('%s', (text, errors) => {
    expect(lines(validate(text, { schema }))).toEqual(errors);
  });
});

test.each([
  ['integer { minInclusive = "1" }', '0', 'at least 1, not "0"'],
  [
    'date { maxExclusive = "2020-01-01" }',
    '2024-01-01',
    'earlier than 2020-01-01, not "2024-01-01"',
  ],
  ['date', '2023-02-29', 'a date, such as 2024-12-31, not "2023-02-29": there is no such day'],
  ['string { maxLength = "2" }', 'abc', 'at most 2 characters long, not "abc": it has 3'],
  ['string { pattern = "\\d+" }', 'a\nb', 'text that matches the pattern "\\d+", not "a\\nb"'],
  [
    'decimal { fractionDigits = "1" }',
    '0.25',
    'a number with at most 1 digit after the point, not "0.25"',
  ],
  ['int | "none"', '', 'an integer or "none", not empty'],
  ['int', '9'.repeat(70), `at most 2147483647, not "${'9'.repeat(60)}…"`],
])('a value that is no xsd:%s', (type, value, words) => {
  const schema = RelaxNg.compile(`element v { xsd:${type} }`);
  expect(lines(validate(`<v>${value}</v>`, { schema }))).toEqual([
    `1: Element "v" must be ${words}`,
  ]);
});

test('a near miss with the written prefix comes before one without', () => {
  const schema = RelaxNg.compile(
    'element r { attribute xml:id { text }?, attribute dir { text }? }',
  );
  expect(lines(validate('<r xml:di="a"/>', { schema }))).toEqual([
    '1: Attribute "xml:di" is not allowed on "r". Did you mean "xml:id"?',
  ]);
});

test('what is required is found among children that come in any order', () => {
  const all = times(40, (i) => `element e${i} { empty }${i % 10 === 3 ? '' : '?'}`);
  const schema = RelaxNg.compile(`element r { ${all.join(' & ')} }`);
  expect(lines(validate('<r/>', { schema }))).toEqual([
    '1: "r" needs "e13", "e23", "e3" and "e33"',
  ]);
});

test('a required element is named even after an unknown one whose list was cut', () => {
  const optional = times(11, (i) => `element a${i} { empty }?`).join();
  const schema = RelaxNg.compile(`element r { ${optional}, element seller { empty } }`);
  expect(lines(validate('<r><gift/></r>', { schema }))[1]).toBe(
    '1: "r" needs "seller" after "gift"',
  );
});

test('a long list begins with the names that the document uses, and is whole in `expected`', () => {
  const names = times(30, (i) => `name${i}`);
  const schemas = [
    Dtd.compile(
      `<!ELEMENT r (${names.join('|')})*>${names.map((name) => `<!ELEMENT ${name} EMPTY>`).join('')}`,
    ),
    RelaxNg.compile(`element r { element ${names.join('|')} { empty }* }`),
  ];
  for (const schema of schemas)
    expect(validate('<r><name9/><x/></r>', { schema }).diagnostics).toMatchObject([
      {
        message: expect.stringMatching(/Expected "name9", "name0", .* or 22 others$/),
        expected: names.toSorted(),
      },
    ]);
});

test('a schema with endless choices cannot make every error list them', () => {
  const schema = Dtd.compile(
    `<!ELEMENT r EMPTY><!ELEMENT a (r*)><!ATTLIST r v (${times(20_000, (i) => `v${i}`).join('|')}) #IMPLIED>`,
  );
  const { diagnostics } = validate(`<a>${'<r v="-"/>'.repeat(100)}</a>`, { schema });
  expect(diagnostics[0].expected).toHaveLength(20_000);
  expect(diagnostics[99].message).toBe('Attribute "v" cannot be "-"');
});

test.each([
  ['titel', ['title']],
  ['TITLE', ['title']],
  ['x:title', ['title']],
  ['sect', ['sect1', 'sect2']],
  ['em', ['me']],
  ['table', []],
  ['q', []],
])('the near misses of %s are %j', (word, meant) => {
  expect(nearest(word, ['title', 'sect1', 'sect2', 'p', 'me'], String)).toEqual(meant);
});
