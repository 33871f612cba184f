// Usage: tree-scaling.bench.ts [CHILDREN]. How the tree's operations grow from a tenth of that size.
import { parse, XmlDocument, type XmlElement } from '../../src/index.js';

const large = Number(process.argv[2] ?? 1_000_000);
if (!(large >= 100) || large % 20 !== 0) throw new Error('The size must be a multiple of 20');
const ROUNDS = 3;

/** Children named `a` and `b` by turns, with keys in no order. */
function wide(size: number): XmlDocument {
  const children = Array.from(
    { length: size },
    (_, i) => `<${i % 2 ? 'a' : 'b'} k="${Math.imul(i, 0x9e3779b1) >>> 0}"/>`,
  );
  return parse(`<r>${children.join('')}</r>`);
}

function nest(root: XmlElement, depth: number): number {
  let leaf = root;
  for (let i = 0; i < depth; i++) leaf = leaf.appendElement('a', 'text');
  return leaf.depth - 1;
}

const empty = (): XmlDocument => XmlDocument.create('r', 'urn:r');

function deep(size: number): XmlDocument {
  const doc = empty();
  nest(doc.root, size);
  return doc;
}

function count(nodes: Iterable<unknown>, visit?: (node: XmlElement) => void): number {
  let seen = 0;
  for (const node of nodes) {
    visit?.(node as XmlElement);
    seen++;
  }
  return seen;
}

/** Each returns its size, worked out from what it did. A depth is a tenth of the width. */
type Work = (doc: XmlDocument, size: number) => number;
const CASES: [name: string, prepare: (size: number) => XmlDocument, work: Work, share?: number][] =
  [
    ['Iterate the children', wide, ({ root }) => count(root.children)],
    [
      'Index the children',
      wide,
      ({ root }) => {
        let i = 0;
        while (root.children.at(i)) i++;
        return i;
      },
    ],
    ['Erase half by name', wide, ({ root }) => 2 * root.erase('a')],
    [
      'Erase half while iterating',
      wide,
      ({ root }) => 2 * count(root.elements('a'), (node) => root.erase(node)),
    ],
    [
      'Create and append',
      empty,
      (doc, size) => {
        const { root } = doc;
        for (let i = 0; i < size; i++) root.append(doc.createElement('a'));
        return root.children.length;
      },
    ],
    [
      'Sort half by an attribute',
      wide,
      ({ root }) => {
        root.sort('a', 'k');
        return root.children.length;
      },
    ],
    [
      'Sort by a comparator',
      wide,
      ({ root }) => {
        root.sort((a, b) => Number(a.attributes.get('k')) - Number(b.attributes.get('k')));
        return root.children.length;
      },
    ],
    ['XPath `//b | //a`', wide, (doc) => doc.select('//b | //a').length],
    [
      'Find each by id(), and edit it',
      (size) =>
        parse(`<r>${Array.from({ length: size }, (_, i) => `<a xml:id="k${i}"/>`).join('')}</r>`),
      (doc, size) => {
        for (let i = 0; i < size; i++) {
          const found = doc.selectOne('id($id)', { variables: { id: `k${i}` } }) as XmlElement;
          found.attributes.set('seen', '1').set('xml:id', `new${i}`);
        }
        return doc.select('/r/a[@seen]').length;
      },
      0.1,
    ],
    ['Build a deep tree', empty, ({ root }, size) => nest(root, size), 0.1],
    [
      'Clone, save and dispose a deep tree',
      deep,
      (doc) => {
        const copy = doc.clone();
        const text = copy.toString();
        copy.dispose();
        return text.split('<a>').length - 1;
      },
      0.1,
    ],
  ];

function milliseconds(prepare: (size: number) => XmlDocument, work: Work, size: number): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const doc = prepare(size);
    const start = performance.now();
    const done = work(doc, size);
    const time = performance.now() - start;
    doc.dispose();
    if (done !== size) throw new Error(`Expected work on ${size} nodes, not ${done}`);
    return time;
  });
  return times.sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN;
}

console.log(`## Growth of the tree's operations

The median of ${ROUNDS} runs. Linear work grows 10 times, a sort about 12 times, and quadratic work 100 times.

| Work | Nodes | A tenth of them | All | Growth |
| --- | --: | --: | --: | --: |`);
for (const [name, prepare, work, share = 1] of CASES) {
  const size = Math.round(large * share);
  const small = milliseconds(prepare, work, Math.round(size / 10));
  const full = milliseconds(prepare, work, size);
  const cells = [small, full].map((time) => `${time.toFixed(1)} ms`).join(' | ');
  const label = name.replace('|', '\\|');
  console.log(
    `| ${label} | ${size.toLocaleString('en')} | ${cells} | ${(full / small).toFixed(1)} |`,
  );
}
