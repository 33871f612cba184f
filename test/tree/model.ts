// A tree in plain JavaScript, with none of the library's code. Each model node holds the handle of
// the real node that it stands for.
import assert from 'node:assert/strict';
import { parse, XmlDisposedError } from '../../src/index.js';

export const node = (type, fields = {}) => ({
  type,
  name: undefined,
  uri: undefined,
  text: '',
  attributes: [],
  children: [],
  parent: undefined,
  isGone: false,
  ...fields,
});

export const subtree = (top) => [top, ...top.children.flatMap(subtree)];
export const contains = (top, other) => subtree(top).includes(other);
export const prefixOf = ({ name }) => (name.includes(':') ? name.split(':')[0] : '');
export const localOf = ({ name }) => name.split(':').at(-1);
export const nextOf = (child) => child.parent?.children[child.parent.children.indexOf(child) + 1];

export function unlink(child) {
  child.parent?.children.splice(child.parent.children.indexOf(child), 1);
  child.parent = undefined;
}

export function link(parent, child, before?) {
  if (child === before) return;
  unlink(child);
  parent.children.splice(before ? parent.children.indexOf(before) : Infinity, 0, child);
  child.parent = parent;
}

export function erase(top) {
  unlink(top);
  for (const each of subtree(top))
    for (const gone of [each, ...each.attributes]) gone.isGone = true;
}

export function copy(top) {
  const attributes = top.attributes.map(copy);
  const made = { ...top, attributes, children: [], parent: undefined };
  for (const child of top.children) link(made, copy(child));
  return made;
}

/** The model of a real tree, for what the parser made. */
export function modelOf(real) {
  const made = node(real.type, { name: real.name, uri: real.namespaceUri });
  if (real.type === 'element') made.attributes = real.attributes.nodes().map(modelOf);
  if (real.children) for (const child of real.children) link(made, modelOf(child));
  else made.text = real.text;
  return made;
}

function textOf(top) {
  if (top.type !== 'element' && top.type !== 'document') return top.text;
  const texts = subtree(top).filter(({ type }) => type === 'text' || type === 'cdata');
  return texts.map(({ text }) => text).join('');
}

/** What survives saving and parsing: adjacent text is one, and markers are not saved. */
function savedForm({ type, name, uri, text, attributes, children }) {
  const merged = [];
  for (const child of children.filter((each) => !each.type.startsWith('xinclude')).map(savedForm)) {
    if (child.type === 'text' && merged.at(-1)?.type === 'text') merged.at(-1).text += child.text;
    else if (child.type !== 'text' || child.text !== '') merged.push(child);
  }
  return { type, name, uri, text, attributes: attributes.map(savedForm), children: merged };
}

export function checkSaving(top) {
  const again = parse(top.handle.toString());
  const parsed = modelOf(top.type === 'document' ? again : again.root);
  again.dispose();
  assert.deepEqual(savedForm(parsed), savedForm(top));
}

const sameNodes = (real, models) =>
  assert.ok(real.length === models.length && models.every(({ handle }, i) => handle === real[i]));

export function checkNode(model) {
  const { handle, children, attributes } = model;
  assert.equal(handle.isDisposed, model.isGone);
  if (model.isGone) {
    for (const use of ['name', 'text', 'parent', 'document', 'line'])
      assert.throws(() => handle[use], XmlDisposedError);
    assert.throws(() => handle.toString(), XmlDisposedError);
    assert.throws(() => handle.select('.'), XmlDisposedError);
    return;
  }
  assert.deepEqual([handle.type, handle.text], [model.type, textOf(model)]);
  assert.ok(handle.document === model.document.handle);
  if (model.type === 'attribute' || model.type === 'element')
    assert.deepEqual([handle.name, handle.namespaceUri], [model.name, model.uri]);
  if (model.type === 'attribute') return;
  assert.ok(handle.parent === model.parent?.handle && handle.next === nextOf(model)?.handle);
  if (handle.next) assert.ok(handle.next.previous === handle);
  if (!handle.children) return;
  sameNodes([...handle.children], children);
  assert.ok(handle.lastChild === children.at(-1)?.handle);
  if (model.type !== 'element') return;
  sameNodes(handle.attributes.nodes(), attributes);
  const inScope = handle.namespacesInScope;
  for (const named of [model, ...attributes.filter(prefixOf)])
    if (prefixOf(named) !== 'xml') assert.equal(inScope.get(prefixOf(named)), named.uri);
}

export function checkQueries(top) {
  const elements = subtree(top).filter(({ type }) => type === 'element');
  sameNodes([...top.handle.descendants()], elements.slice(top.type === 'element' ? 1 : 0));
  const inOrder = elements.flatMap((element) => [element, ...element.attributes]);
  sameNodes([...top.handle.select('//@* | //*')], inOrder);
}
