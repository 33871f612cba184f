// The shortcuts of native/fast/xpath/ against libxml2's own evaluator, in the `plain` variant.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { init, parse, XmlLimitError } from '../../src/index.js';
import { projectPath, useReleaseBuild } from '../support/fixtures.js';
import { seeded } from '../support/random-documents.js';

const ROUNDS = Number(process.env.ROUNDS ?? 150);
const compile = (path) => new WebAssembly.Module(readFileSync(projectPath(path)));
const [plain, patched] = ['build/xmlwrap.plain.wasm', 'src/binary/xmlwrap.wasm'].map(compile);
afterAll(useReleaseBuild);

const VALUES = [
  '',
  '1',
  '2',
  '2.50',
  ' 3 ',
  '-1',
  '0.1',
  '1.',
  '.5',
  '12345678901234567',
  'x',
  'xy',
  'é',
];

function randomTree({ below, pick }) {
  const element = (depth) => {
    const name = pick(['a', 'a', 'b', 'c', 'p:a', 'q:a']);
    const attributes = ['k', 'm', 'p:k']
      .filter(() => below(2))
      .map((each) => ` ${each}="${pick([...VALUES, '&e;'])}"`);
    if (below(9) === 0) attributes.push(` xmlns="${pick(['urn:p', ''])}"`);
    const children = Array.from({ length: depth > 0 ? below(5) : below(2) }, () =>
      depth > 0 && below(3)
        ? element(depth - 1)
        : pick([...VALUES, '<!--c-->', '<?t d?>', '<![CDATA[2]]>', '&e;']),
    );
    return `<${name}${attributes.join('')}\n>${children.join('')}</${name}>`;
  };
  const top = [element(4), element(3), element(2)].join('');
  return `<!DOCTYPE a [<!ENTITY e "2">]><!--c--><a xmlns:p="urn:p" xmlns:q="urn:p">${top}</a>`;
}

const STEPS =
  `a a b c * * p:a p:* node() text() comment() processing-instruction() processing-instruction('t')
  @k @m @* @p:k @p:* attribute::node() . .. self::a self::node() descendant::a descendant::node() descendant-or-self::*
  descendant-or-self::node() parent::a ancestor::* following-sibling::* preceding-sibling::a namespace::*`.split(
    /\s+/,
  );
const OPERATORS = ['=', '=', '!=', '<', '<=', '>', '>=', 'and', 'or', '+', '-', '*', 'div', 'mod'];
const LEAVES = [
  '1',
  '2',
  '0',
  '2.5',
  '"x"',
  '"2"',
  '""',
  '$n',
  '$s',
  '$t',
  'position()',
  'last()',
  'true()',
  'name()',
  'string()',
  'number()',
  'string-length()',
  'local-name()',
  '.',
];

function randomXPath({ below, pick }) {
  const step = (depth) => {
    const text = pick(STEPS);
    if (depth <= 0 || text.startsWith('.')) return text;
    return text + Array.from({ length: pick([0, 0, 1, 1, 2]) }, () => predicate(depth)).join('');
  };
  const predicate = (depth) => {
    if (below(5)) return `[${value(depth - 1)}]`;
    const named = `${pick(['name', 'local-name'])}() ${pick(['=', '=', '!='])} ${pick(['"a"', '"k"', '"p:a"', '$s'])}`;
    return below(2) ? `[${named}]` : `[${named} ${pick(['and', 'or'])} (${value(depth - 1)})]`;
  };
  const path = (depth) =>
    pick(['', '', '', '/', '//', '//', './/', '../']) +
    Array.from(
      { length: pick([1, 1, 2, 3]) },
      (_, i) => (i ? pick(['/', '/', '//']) : '') + step(depth),
    ).join('');
  const nodes = (depth) =>
    pick([
      path,
      path,
      path,
      path,
      (d) => `(${path(d)} | ${path(d)})`,
      (d) => `(${path(d)})[${value(d - 1)}]`,
      (d) => `(${path(d)})/${step(d)}`,
    ])(depth);
  const value = (depth) => {
    const inner = () => value(depth - 1);
    if (depth < 0) return below(2) ? pick(LEAVES) : pick(['@k', '@m', 'a', 'b', '*', 'text()']);
    return pick([
      () => pick(LEAVES),
      () => nodes(depth),
      () => `(${inner()}) ${pick(OPERATORS)} (${inner()})`,
      () => `(${nodes(depth - 1)}) ${pick(OPERATORS)} ${pick(LEAVES)}`,
      () => `-(${inner()})`,
      () =>
        `${pick(['not', 'boolean', 'string', 'number', 'string-length', 'normalize-space', 'round'])}(${inner()})`,
      () => `${pick(['contains', 'starts-with', 'concat'])}(${inner()}, ${inner()})`,
      () => `${pick(['count', 'sum', 'name', 'local-name', 'namespace-uri'])}(${nodes(depth)})`,
    ])();
  };
  return below(3) ? nodes(below(3)) : value(below(2) + 1);
}

const brief = (node) =>
  node ? `${node.type} ${node.name} ${node.parent?.path} ${node.line}:${node.column}` : undefined;

/** `undefined` if it takes too many steps. */
function ask(from, xpath, namespaces): any {
  const variables = { n: 2, s: 'x', t: true };
  const options = { namespaces, variables, limits: { xpathSteps: 300_000 } };
  try {
    const value = from.evaluate(xpath, options);
    if (typeof value !== 'object') return { xpath, value };
    return { xpath, value: Array.from(value, brief), first: brief(from.selectOne(xpath, options)) };
  } catch (error) {
    if (error instanceof XmlLimitError) return undefined;
    throw error;
  }
}

function results(seed) {
  const isEdited = seed % 3 === 0;
  const random = seeded(seed);
  using doc = parse(randomTree(random), { keepEntityReferences: random.below(3) === 0 });
  const everything = [...doc.root.descendants()];
  const contexts = [
    doc,
    doc.root,
    // Cloning is an edit, after which the tree has no outline.
    ...(isEdited ? [doc.root.clone()] : []),
    ...everything,
    ...everything.flatMap((each) =>
      [...each.attributes.nodes(), ...each.children]
        .filter(({ type }) => type === 'attribute' || type === 'text')
        .slice(0, 1),
    ),
  ];
  return Array.from({ length: 25 }, () => {
    const xpath = randomXPath(random);
    const from: any = random.below(2) ? doc.root : random.pick(contexts);
    const namespaces = { p: 'urn:p', ...(random.below(8) === 0 && { '': 'urn:p' }) };
    const found = ask(from, xpath, namespaces);
    return found && { seed, ...found };
  });
}

test(
  'seeded expressions have the same values with and without the shortcuts',
  { timeout: 60_000 + ROUNDS * 200 },
  async () => {
    const seeds = Array.from({ length: ROUNDS }, (_, seed) => seed + 1);
    await init(plain);
    const expected = seeds.flatMap(results);
    await init(patched);
    const found = seeds.flatMap(results);
    for (const [i, wanted] of expected.entries())
      if (wanted && found[i]) expect(found[i]).toEqual(wanted);
    // Agreeing on empty sets would show little.
    expect(found.filter((each) => each?.first).length).toBeGreaterThan(ROUNDS * 3);
  },
);

test('a tree gives the same values with its outline and without', () => {
  for (let seed = 1; seed <= ROUNDS / 3; seed++) {
    const random = seeded(seed);
    const text = randomTree(random);
    const options = { dropWhitespace: seed % 2 === 0 };
    using parsed = parse(text, options);
    using edited = parse(text, options);
    edited.createComment('');
    for (let i = 0; i < 25; i++) {
      const xpath = randomXPath(random);
      const [found, wanted] = [parsed, edited].map((doc) => ask(doc.root, xpath, { p: 'urn:p' }));
      if (found && wanted) expect(found).toEqual(wanted);
    }
  }
});

test('an edit is seen by the next query', () => {
  using doc = parse('<r><a/><b><a/></b><a/></r>');
  expect(doc.evaluate('count(//a)')).toBe(3);
  doc.root.find('b').name = 'a';
  expect(doc.evaluate('count(//a)')).toBe(4);
  doc.root.lastChild.dispose();
  expect(doc.evaluate('count(//a)')).toBe(3);
});

test('a path walks a tree of any depth', () => {
  using doc = parse(`${'<a>'.repeat(50_000)}<b/>${'</a>'.repeat(50_000)}`, {
    limits: { depth: Infinity },
  });
  expect(doc.evaluate('count(//a[1]/a[last()] | //a[b])')).toBe(49_999);
});

test.each([
  '//a[count(//a) > 0]',
  '//a[contains(/r/big, "y")]',
  '//a[string(/r/big) = string(/r/big)]',
])('%s counts its steps', (xpath) => {
  using doc = parse(`<r><big>${'x'.repeat(100_000)}</big>${'<a/>'.repeat(1000)}</r>`);
  expect(() => doc.select(xpath, { limits: { xpathSteps: 500_000 } })).toThrow(XmlLimitError);
});
