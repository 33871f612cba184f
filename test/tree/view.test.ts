import { expect, test } from 'vitest';
import { parse, XmlDisposedError } from '../../src/index.js';

const ids = (nodes) => [...nodes].map((node) => node.attributes.get('n')).join('');
const SOURCE = '<r><a n="1"><b n="2"/><a n="3"/></a>t<b n="4"><a n="5"/></b><!--c--><a n="6"/></r>';

test('views iterate, count, index and filter', () => {
  using doc = parse(SOURCE);
  const { root } = doc;
  const views = [root.elements(), root.elements('a'), root.descendants(), root.descendants('a')];
  expect(views.map(ids)).toEqual(['146', '16', '123456', '1356']);
  const all = root.descendants();
  expect([all.length, all.size, root.children.length, all.isEmpty]).toEqual([6, 6, 5, false]);
  expect(ids([all.first, all.at(2), all.at(-2), all.last, root.elements('b').last])).toBe('13564');
  expect(ids(all.filter((node, i) => node.isEmpty && i > 1))).toBe('356');
  expect([all.at(6), all.some(({ name }) => name === 'z')]).toEqual([undefined, false]);
  expect(all.every(({ type }) => type === 'element')).toBe(true);
  expect(root.children.ofType('comment').map(({ text }) => text)).toEqual(['c']);
  expect(root.elements('z')).toMatchObject({ length: 0, isEmpty: true, first: undefined });
});

test('a view is lazy', () => {
  using doc = parse(SOURCE);
  const view = doc.root.elements('a');
  expect(view.length).toBe(2);
  doc.root.appendElement('a');
  expect(view.length).toBe(3);
  view.first.name = 'z';
  expect(view.length).toBe(2);
});

test('find looks one level down, from a given child on', () => {
  using doc = parse(SOURCE);
  const { root } = doc;
  const first = root.find('a');
  expect(ids([first, root.find('a', first), root.find('a', first.next), root.find('b')])).toBe(
    '1164',
  );
  expect(root.find('b', root.lastChild)).toBeUndefined();
  expect(() => root.find('a', first.firstChild)).toThrow(/not a child/);
});

test('names match as written, or by namespace', () => {
  using doc = parse(
    '<r xmlns="urn:1" xmlns:p="urn:1" xmlns:q="urn:2"><a n="1"/><p:a n="2"/><q:a n="3"/><a xmlns="" n="4"/><q:b n="5"/></r>',
  );
  const tests = ['a', 'p:a', '{urn:1}a', '{}a', '{*}a', '{urn:2}*', '*'];
  tests.push({ namespaceUri: 'urn:2', localName: 'a' }, { namespaceUri: '' });
  const found = tests.map((name) => ids(doc.root.elements(name)));
  expect(found).toEqual(['14', '2', '12', '4', '1234', '35', '12345', '3', '4']);
  expect(doc.root.erase({ localName: 'a' })).toBe(4);
});

test('erase takes nested nodes too', () => {
  using doc = parse(SOURCE);
  expect(doc.root.descendants('a').erase()).toBe(4);
  expect(doc.root.toString()).toBe('<r>t<b n="4"/><!--c--></r>');
});

const CHANGES = {
  erased: (node) => node.parent.erase(node),
  detached: (node) => node.detach(),
  replaced: (node) => node.parent.replace(node, node.document.createElement('a')),
  'moved away': (node) => node.document.createElement('z').append(node),
  wrapped: (node) => node.parent.insert(node.document.createElement('w'), node).append(node),
};

test.each(Object.keys(CHANGES))('iteration goes on when the current node is %s', (how) => {
  const visits = ['elements', 'descendants'].map((method) => {
    using doc = parse(SOURCE);
    let visited = '';
    for (const node of doc.root[method]('a')) {
      visited += ids([node]);
      CHANGES[how](node);
    }
    return visited;
  });
  expect(visits).toEqual(['16', '156']);
});

test('iteration goes on when its neighbours are erased', () => {
  const visit = (change) => {
    using doc = parse(`<r>${[1, 2, 3, 4, 5].map((n) => `<a n="${n}"/>`).join('')}</r>`);
    return doc.root.children.map((node) => [ids([node]), change(node, doc.root)][0]).join('');
  };
  expect(visit((node) => node.next?.dispose())).toBe('135');
  expect(visit((node, root) => root.erase(node, node.next?.next))).toBe('135');
  expect(visit((node, root) => ids([node]) === '2' && root.erase(node, node.next.next))).toBe(
    '1245',
  );
  expect(visit((node, root) => ids([node]) === '2' && (root.text = ''))).toBe('12');
  expect(visit((node, root) => root.insertAfter(node.clone(), node))).toBe('12345');
  const lost = (node, root) => ids([node]) === '3' && root.erase(node.previous, node.next.next);
  expect(() => visit(lost)).toThrow(/lost its place/);
});

test('iteration throws once its document is disposed', () => {
  const doc = parse(SOURCE);
  expect(() => doc.root.children.forEach(() => doc.dispose())).toThrow(XmlDisposedError);
});

test('find goes on from the node after a match, and ends after the last child', () => {
  using doc = parse(SOURCE);
  const found = [];
  for (let a = doc.root.find('a'); a && found.length < 9; a = doc.root.find('a', a.next))
    found.push(a);
  expect(ids(found)).toBe('16');
});

test('views keep their listings while only text and attributes change', () => {
  using doc = parse(`<r>${'<a>1</a><b/>'.repeat(20)}</r>`);
  const views = [doc.root.elements('a'), doc.root.elements('b'), doc.select('//a')];
  const before = views.map((view) => view['list']());
  for (const view of views) {
    view.at(1).text = 'new';
    view.at(2).attributes.set('k', 'v');
  }
  views.forEach((view, i) => expect(view['list']()).toBe(before[i]));
});

test('setting text shows in the views of what it erases', () => {
  using doc = parse(`<r>${'<a><b/></a>'.repeat(20)}<c>t</c></r>`);
  const views = [doc.root.children, doc.descendants(), doc.select('//b | //text()')];
  const lengths = () => views.map(({ length }) => length);
  expect(lengths()).toEqual([21, 42, 21]);
  doc.root.firstChild.text = doc.root.lastChild.text = 'x';
  expect(lengths()).toEqual([21, 41, 19]);
  doc.root.text = 'x';
  expect(lengths()).toEqual([1, 1, 0]);
});
