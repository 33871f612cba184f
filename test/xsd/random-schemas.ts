// Seeded schemas, each family for one part of XSD, with documents that come near to being valid.
import { XSI, xsd } from '../support/schemas.js';

const NAMESPACES = `xmlns="urn:t" xmlns:t="urn:t" xmlns:o="urn:o" xmlns:xs="http://www.w3.org/2001/XMLSchema" ${XSI}`;
const schemaOf = (body) => xsd(body, 'urn:t').replace('>', ' xmlns:t="urn:t">');
const root = (content, attributes = '') => `<r ${NAMESPACES}${attributes}>${content}</r>`;
const rootOf = (content, more = '') =>
  `<xs:element name="r"><xs:complexType>${content}</xs:complexType>${more}</xs:element>`;
const anyNumberOf = (content) =>
  `<xs:choice minOccurs="0" maxOccurs="unbounded">${content}</xs:choice>`;
const derived = (name, method, base, body, more = '', kind = 'complex') =>
  `<xs:complexType name="${name}"${more}><xs:${kind}Content><xs:${method} base="${base}">${body}</xs:${method}></xs:${kind}Content></xs:complexType>`;

export function families({ below, pick, some }) {
  const maybe = (text, odds = 2) => (below(odds) === 0 ? text : '');
  const option = (name, values, odds = 2) => maybe(` ${name}="${pick(values)}"`, odds);
  const several = (least, most, make) => some(least, most, make).join('');
  const documents = (make) => some(12, 12, make);
  const occurs = (bounds) => ` minOccurs="${pick(bounds).replace(' ', '" maxOccurs="')}"`;
  const PLAIN = ['1 1', '1 1', '1 1', '0 1', '0 unbounded', '1 unbounded'];
  const NAMESPACE_LISTS = [
    '##any',
    '##other',
    '##local',
    '##targetNamespace',
    'urn:o ##local',
    'urn:o urn:t',
  ];
  const wildcard = (tag, more = '') =>
    `<xs:${tag} namespace="${pick(NAMESPACE_LISTS)}" processContents="${pick(['skip', 'lax', 'strict'])}"${more}/>`;
  const METHODS = ['extension', 'restriction', '#all'];

  /** A model as data, so that a restriction can be made of it. */
  function model(depth, bounds, leaf) {
    if (depth === 0 || (depth < 2 && below(2))) return { leaf: leaf(), occurs: occurs(bounds) };
    const parts = some(1, 3, () => model(depth - 1, bounds, leaf));
    return { kind: pick(['sequence', 'choice']), parts, occurs: occurs(bounds) };
  }
  const write = ({ leaf, kind, parts, occurs }) =>
    leaf
      ? leaf.replace('/>', `${occurs}/>`)
      : `<xs:${kind}${occurs}>${parts.map(write).join('')}</xs:${kind}>`;
  const child = () => pick(['<a/>', '<b/>', '<c/>', '<d/>', '<a/><a/>', '<o:a/>', '<a xmlns=""/>']);
  const leaf = () => (below(8) ? `<xs:element name="${pick([...'abcdefg'])}"/>` : wildcard('any'));
  /** Children that the model would allow, if its counts and wildcards were no object. */
  const sample = ({ leaf, kind, parts }) =>
    several(below(4) ? 1 : 0, below(3) ? 1 : 3, () => {
      if (leaf) return /name="(.)"/.exec(leaf)?.[0].replace(/name="(.)"/, '<$1/>') ?? child();
      return kind === 'choice' ? sample(pick(parts)) : parts.map(sample).join('');
    });

  function altered(node) {
    const bounds = below(5) ? node.occurs : occurs(PLAIN);
    if (node.leaf) return { leaf: below(8) ? node.leaf : leaf(), occurs: bounds };
    const parts = node.parts.filter((_, i) => i === 0 || below(5)).map(altered);
    return {
      kind: below(8) ? node.kind : 'sequence',
      parts: below(8) ? parts : parts.reverse(),
      occurs: bounds,
    };
  }

  const TYPES = ['xs:int', 'xs:decimal', 'xs:string', 'xs:token', 'xs:boolean', 'xs:anySimpleType'];
  const VALUES = ['1', '01', '1.0', '2', ' 1 ', 'true', 'x'];
  const constraint = (odds) =>
    maybe(` ${pick(['default', 'fixed'])}="${pick(['1', '1', '01', '2', '1.0'])}"`, odds);
  const attribute = (name) =>
    `<xs:attribute name="${name}" type="${pick(TYPES)}"${below(2) ? constraint(2) : option('use', ['required', 'prohibited'])}/>`;
  const attributes = () =>
    maybe(attribute('p')) + maybe(attribute('q')) + maybe(wildcard('anyAttribute'));

  return {
    'content models'() {
      const content = model(2, [...PLAIN, '2 2', '0 2', '1 2', '2 unbounded'], leaf);
      return [
        schemaOf(rootOf(write(content))),
        ...documents(() => root(sample(content) + maybe(child(), 8))),
      ];
    },

    'xs:all'() {
      const members = several(
        1,
        4,
        () => `<xs:element name="${pick([...'abcd'])}"${occurs(['1 1', '0 1', '0 1'])}/>`,
      );
      const body = rootOf(`<xs:all${occurs(['1 1', '0 1'])}>${members}</xs:all>`);
      return [
        schemaOf(body),
        ...documents(() => root(several(0, 3, () => `<${pick([...'abcd'])}/>`))),
      ];
    },

    'derived content'() {
      const base = model(2, PLAIN, leaf);
      const method = pick(['restriction', 'restriction', 'extension']);
      const own = method === 'extension' ? model(2, PLAIN, leaf) : altered(base);
      const mixed = () => maybe(' mixed="true"', 8);
      const body = `<xs:element name="r" type="D"/><xs:complexType name="B"${mixed()}>${write(base)}</xs:complexType>${derived('D', method, 'B', write(own), mixed())}`;
      const content = () =>
        (method === 'extension' ? sample(base) : '') + sample(own) + maybe('text', 9);
      return [schemaOf(body), ...documents(() => root(content()))];
    },

    'attributes and their wildcards'() {
      const group = `<xs:attributeGroup name="g">${maybe(attribute('s').replace(' use="prohibited"', '')) + maybe(wildcard('anyAttribute'))}</xs:attributeGroup>`;
      const uses = () => maybe('<xs:attributeGroup ref="g"/>', 3) + attributes();
      const body = `<xs:element name="r" type="D"/><xs:attribute name="u" type="xs:int"${constraint(3)}/>${group}<xs:complexType name="B">${uses()}</xs:complexType>${derived('D', pick(['extension', 'restriction']), 'B', uses())}`;
      const given = () =>
        ['p', 'q', 's', 't:u', 't:v', 'o:u'].map((name) => option(name, VALUES, 5)).join('');
      return [schemaOf(body), ...documents(() => root('', given()))];
    },

    'substitution groups and xsi:type'() {
      const marks = () =>
        option('block', METHODS, 5) + option('final', METHODS, 12) + maybe(' abstract="true"', 8);
      const type = (name, bases) =>
        derived(name, pick(['extension', 'restriction']), pick(bases), '', marks());
      const element = (name, types, head) =>
        `<xs:element name="${name}"${option('type', types, head ? 2 : 1)}${head ? ` substitutionGroup="${head}"` : ''}${marks().replace('block="restriction', `block="${pick(['restriction', 'substitution'])}`)}/>`;
      const body =
        `<xs:complexType name="A"${marks()}/>${type('B', ['A'])}${type('C', ['A', 'B', 'B'])}${type('D', ['B', 'C'])}` +
        element('a', ['A', 'A', 'B', 'xs:anyType'], '') +
        element('b', ['A', 'B', 'B', 'C'], 'a') +
        element('c', ['C', 'D', 'D'], pick(['a', 'b'])) +
        rootOf(
          anyNumberOf(
            `<xs:element ref="${pick([...'aab'])}"/>${maybe('<xs:element ref="c"/>', 6)}`,
          ),
        );
      return [
        schemaOf(body),
        ...documents(() => root(`<${pick([...'abc'])}${option('xsi:type', [...'ABCDE'])}/>`)),
      ];
    },

    'nil, defaults and simple content'() {
      const types =
        `<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:boolean"/></xs:simpleType>` +
        `<xs:simpleType name="L"><xs:list itemType="xs:int"/></xs:simpleType>` +
        derived(
          'S',
          'extension',
          pick(TYPES.slice(0, 5)),
          '<xs:attribute name="p"/>',
          '',
          'simple',
        ) +
        derived('R', 'restriction', 'S', '<xs:pattern value="[01].*"/>', '', 'simple') +
        `<xs:complexType name="M" mixed="true"><xs:sequence><xs:element name="a"${occurs(['0 1', '0 1', '1 1'])}/></xs:sequence></xs:complexType>`;
      const names = [...TYPES, 'xs:short', ...'ULSRM'];
      const type = pick([...names, 'xs:anyType']);
      // Xerces compares an untyped fixed value with the typed one of an xsi:type, so that "1" is not
      // "1". It also lets xs:anySimpleType through where the restriction of xs:anyType is blocked.
      const value = type.startsWith('xs:any')
        ? constraint(2).replace('fixed', 'default')
        : constraint(2);
      const body = `${types}<xs:element name="r" type="${type}"${maybe(' nillable="true"')}${value}${type === 'xs:anyType' ? '' : option('block', METHODS, 6)}/>`;
      const given = () =>
        option('xsi:nil', ['true', 'true', 'false'], 4) +
        option('xsi:type', names, 3) +
        option('p', ['1'], 9);
      return [
        schemaOf(body),
        ...documents(() => root(pick([...VALUES, '', '', '', '<a/>']), given())),
      ];
    },

    'element wildcards'() {
      const body = `<xs:element name="a" type="xs:int"/><xs:attribute name="u" type="xs:int"/>${rootOf(anyNumberOf(wildcard('any')))}`;
      const element = (depth) => {
        const name = pick(['a', 'a', 'b', 'o:a']);
        const content = depth > 0 && below(3) === 0 ? element(depth - 1) : pick(['1', '1', 'x']);
        return `<${name}${option('xsi:type', ['xs:short', 'xs:string'], 5)}${option('t:u', ['1', 'x'], 6)}>${content}</${name}>`;
      };
      return [schemaOf(body), ...documents(() => root(several(1, 2, () => element(2))))];
    },

    'identity constraints'() {
      const fields = pick([['@p'], ['@p'], ['t:v'], ['@p', '@q'], ['t:v|@q'], ['.//t:v']]);
      const rule = (kind, name, paths, more = '') =>
        `<xs:${kind} name="${name}"${more}><xs:selector xpath="${pick(paths)}"/>${fields.map((each) => `<xs:field xpath="${each}"/>`).join('')}</xs:${kind}>`;
      const item = (name) =>
        `<xs:element name="${name}"><xs:complexType><xs:sequence><xs:element name="v" type="${pick(TYPES.slice(0, 4))}" minOccurs="0"${maybe(' default="1"', 4)}/></xs:sequence>` +
        `<xs:attribute name="p" type="${pick(TYPES.slice(0, 4))}"${maybe(' default="2"', 4)}/><xs:attribute name="q" type="xs:int"/></xs:complexType></xs:element>`;
      const rules =
        rule(pick(['key', 'unique']), 'k', ['t:a', './/t:a', 't:g/t:a', 't:a|t:g/t:a', '*/t:a']) +
        maybe(rule('keyref', 'f', ['t:b', './/t:b', 't:*/t:b'], ' refer="k"'));
      const items = '<xs:element ref="a"/><xs:element ref="b"/>';
      const group = `<xs:element name="g"><xs:complexType>${anyNumberOf(items)}</xs:complexType>${maybe(rule('unique', 'u', ['t:a', '*']), 3)}</xs:element>`;
      const value = () => pick(['1', '01', '2', '3']);
      const one = () => {
        const name = pick([...'aab']);
        return `<${name}${below(5) ? ` p="${value()}"` : ''}${maybe(` q="${value()}"`)}>${below(4) ? `<v>${value()}</v>` : maybe('<v/>')}</${name}>`;
      };
      const content = () =>
        several(1, 4, () => (below(3) ? one() : `<g>${several(0, 2, one)}</g>`));
      return [
        schemaOf(item('a') + item('b') + rootOf(anyNumberOf(items + group), rules)),
        ...documents(() => root(content())),
      ];
    },

    IDs() {
      const type = () => pick(['xs:ID', 'xs:ID', 'xs:IDREF', 'xs:IDREFS', 'U']);
      // There are no defaults here, since Xerces does not look those up, as cvc-id would have it.
      const element = `<xs:element name="a"><xs:complexType><xs:attribute name="p" type="${type()}"/><xs:attribute name="q" type="${type()}"/></xs:complexType></xs:element>`;
      const body = `<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:IDREF"/></xs:simpleType>${rootOf(anyNumberOf(`${element}<xs:element name="b" type="${type()}"/>`))}`;
      const ids = ['x', 'x', 'y', ' y ', 'x y', '1'];
      const one = () =>
        below(3) ? `<a${option('p', ids)}${option('q', ids)}/>` : `<b>${pick(ids)}</b>`;
      return [schemaOf(body), ...documents(() => root(several(1, 3, one)))];
    },
  };
}
