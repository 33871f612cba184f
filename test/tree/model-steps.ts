// Every mutation, done to the real trees and to their model (model.ts). A step takes what it needs
// from `pick`, and works out from the model alone whether the call must be refused.
import assert from 'node:assert/strict';
import { parse, XmlDisposedError, XmlDocument, XmlError } from '../../src/index.js';
import * as model from './model.js';

const { node, subtree, contains, prefixOf, localOf, nextOf, link, unlink, erase, copy } = model;

const SOURCES = [
  '<a k="2"><b k="1">short</b>text that is too long to lie inline<b/><!--c--><c k="0"><b/></c></a>',
  '<?p d?><a xmlns="urn:1" xmlns:p="urn:2"><p:b p:k="v" xml:lang="en"><c xmlns=""><b/></c></p:b>' +
    '<b xmlns:p="urn:3" xmlns:q="urn:2"><p:c q:k="w"><![CDATA[<>]]></p:c></b></a><!--end-->',
];
const PART = '<p:part xmlns:p="urn:3" k="9"><b>included</b></p:part>';
const XINCLUDE = 'http://www.w3.org/2001/XInclude';
const TEXTS = [
  '',
  'x',
  '1',
  'a & <b> &amp; "c"',
  'é😀\uffee',
  ' \r\n\t',
  'longer than a node holds',
];
const PLAIN = ['x', 'é & <', 'longer than a node holds'];
const URIS = ['urn:1', 'urn:2', 'urn:3'];
const NAMES = ['a', 'b', 'c'];
const QUALIFIED = [...NAMES, 'p:b', 'q:b', 'p:c'];
const ATTRIBUTES = ['k', 'm', 'p:k', 'q:k'];

const isElement = ({ type }) => type === 'element';
const isChild = ({ type }) => type !== 'document' && type !== 'attribute';

export class World {
  nodes = [];
  pick;

  /** Enters a model subtree, with the handles of the real one. */
  enter(top, handle, document = top) {
    Object.assign(top, { handle, document });
    this.nodes.push(top);
    const attributes = isElement(top) ? handle.attributes.nodes() : [];
    const children = [...(handle.children ?? [])];
    assert.deepEqual(
      [attributes.length, children.length],
      [top.attributes.length, top.children.length],
    );
    top.attributes.forEach((attribute, i) => this.enter(attribute, attributes[i], document));
    top.children.forEach((child, i) => this.enter(child, children[i], document));
    return top;
  }

  /** A live node. With none to be had, the step is dropped. */
  some(keep) {
    return this.pick(this.nodes.filter((each) => !each.isGone && keep(each)));
  }

  element = () => this.some(isElement);
  document = () => this.some(({ type }) => type === 'document');

  /** The model of what inserting `child` into a document returned. */
  placed(child, handle, document) {
    if (child.document !== document) return this.enter(copy(child), handle, document);
    assert.ok(handle === child.handle);
    return child;
  }
}

/** Runs `work` and returns true, or sees it refused. */
function unless(isRefused, work) {
  if (!isRefused) work();
  else assert.throws(work, (error) => error.constructor === XmlError);
  return !isRefused;
}

const clashes = (users, prefix, uri) =>
  users.some((user) => prefixOf(user) === prefix && (user.uri ?? '') !== uri);
const prefixed = (element) => element.attributes.filter(prefixOf);
const uriFor = (name, pick) => pick(name.includes(':') ? URIS : [...URIS, undefined]);

function setAttribute(world, element, name, uri, text, work) {
  const given = node('attribute', { name, uri, text });
  const old = element.attributes.find((one) => one.uri === uri && localOf(one) === localOf(given));
  const isClash = !old && uri && clashes([element, ...prefixed(element)], prefixOf(given), uri);
  if (!unless(isClash, work)) return;
  if (old) old.text = text;
  else
    element.attributes.push(
      world.enter(given, element.handle.attributes.node(name), element.document),
    );
}

function sorted(parent, keep, compare) {
  const order = parent.children.filter(keep).sort(compare);
  parent.children = parent.children.map((child) => (keep(child) ? order.shift() : child));
}

export const STEPS = {
  parse(world, pick) {
    const real = parse(pick(SOURCES));
    world.enter(model.modelOf(real), real);
  },
  createDocument(world) {
    const [source, made] = [world.element(), node('document', { name: '#document' })];
    link(made, copy(source));
    world.enter(made, XmlDocument.create(source.handle));
  },
  cloneDocument(world) {
    const source = world.document();
    world.enter(copy(source), source.handle.clone());
  },
  disposeDocument(world) {
    const document = world.document();
    document.handle.dispose();
    for (const each of world.nodes) if (each.document === document) each.isGone = true;
  },
  swapDocuments(world) {
    const [a, b] = [world.document(), world.document()];
    a.handle.swap(b.handle);
    [a.handle, b.handle] = [b.handle, a.handle];
  },
  setRoot(world) {
    const [document, element] = [world.document(), world.element()];
    const old = document.children.find(isElement);
    document.handle.root = element.handle;
    const root = world.placed(element, document.handle.root, document);
    link(document, root, old);
    if (old && old !== root) erase(old);
  },
  createElement(world, pick) {
    const [document, name, text] = [world.document(), pick(QUALIFIED), pick(TEXTS)];
    const made = node('element', { name, uri: uriFor(name, pick) });
    if (text) link(made, node('text', { name: '#text', text }));
    world.enter(made, document.handle.createElementNS(made.uri, name, text), document);
  },
  createLeaf(world, pick) {
    const [document, text] = [world.document(), pick(PLAIN)];
    const [type, name, make] = pick([
      ['text', '#text', (real) => real.createText(text)],
      ['cdata', '#cdata', (real) => real.createCData(text)],
      ['comment', '#comment', (real) => real.createComment(text)],
      ['processing-instruction', 'p', (real) => real.createProcessingInstruction('p', text)],
    ]);
    world.enter(node(type, { name, text }), make(document.handle), document);
  },
  clone(world) {
    const source = world.some(isChild);
    world.enter(copy(source), source.handle.clone(), source.document);
  },
  insert(world, pick) {
    const [parent, child] = [world.element(), world.some(isChild)];
    const before = pick([...parent.children, undefined]);
    let real;
    const work = () => (real = parent.handle.insert(child.handle, before?.handle));
    if (unless(contains(child, parent), work))
      link(parent, world.placed(child, real, parent.document), before);
  },
  insertAtTop(world, pick) {
    const [document, child] = [world.document(), world.some(isChild)];
    const before = pick([...document.children, undefined]);
    let real;
    const work = () => (real = document.handle.insert(child.handle, before?.handle));
    if (unless(child.type !== 'comment' && child.type !== 'processing-instruction', work))
      link(document, world.placed(child, real, document), before);
  },
  replace(world, pick) {
    const [parent, child] = [world.element(), world.some(isChild)];
    const old = pick(parent.children);
    let real;
    const work = () => (real = parent.handle.replace(old.handle, child.handle));
    if (!unless(contains(child, parent), work) || child === old) return;
    link(parent, world.placed(child, real, parent.document), old);
    erase(old);
  },
  swap(world) {
    const [a, b] = [1, 2].map(() => world.some((n) => isChild(n) && n.parent?.type !== 'document'));
    let real;
    const work = () => (real = a.handle.swap(b.handle));
    if (!unless(a !== b && (contains(a, b) || contains(b, a)), work) || a === b) return;
    const places = [a, b].map(({ parent }, i) => {
      const mark = node('mark');
      if (parent) link(parent, mark, [a, b][i]);
      return mark;
    });
    [a, b].forEach(unlink);
    places.forEach((mark, i) => {
      const { parent } = mark;
      if (!parent) return;
      const at = parent.children.indexOf(mark);
      const isSame = a.document === b.document;
      const handle = isSame ? [b, a][i].handle : parent.handle.children.at(at);
      link(parent, world.placed([b, a][i], handle, parent.document), mark);
      unlink(mark);
      if (i === 0) assert.ok(real === handle);
    });
  },
  detach(world) {
    const child = world.some(isChild);
    child.handle.detach();
    unlink(child);
  },
  disposeNode(world) {
    const child = world.some(isChild);
    child.handle.dispose();
    erase(child);
  },
  eraseChild(world) {
    const parent = world.element();
    const child = world.some((each) => isChild(each) && each.document === parent.document);
    const work = () => assert.ok(parent.handle.erase(child.handle) === nextOf(child)?.handle);
    if (unless(child.parent !== parent, work)) erase(child);
  },
  eraseRange(world, pick) {
    const { children, handle } = world.element();
    const [first, end] = [pick(children), pick([...children, undefined])];
    const [from, to] = [children.indexOf(first), end ? children.indexOf(end) : children.length];
    if (unless(to < from, () => handle.erase(first.handle, end?.handle)))
      children.slice(from, to).forEach(erase);
  },
  eraseByName(world, pick) {
    const [parent, name] = [world.element(), pick(QUALIFIED)];
    const doomed = parent.children.filter((child) => isElement(child) && child.name === name);
    assert.equal(parent.handle.erase(name), doomed.length);
    doomed.forEach(erase);
  },
  eraseWhileIterating(world, pick) {
    const [top, name] = [world.element(), pick(NAMES)];
    const expected = subtree(top).slice(1).filter(isElement);
    for (const real of top.handle.descendants()) {
      while (expected[0].isGone) expected.shift();
      const current = expected.shift();
      assert.ok(real === current.handle);
      if (localOf(current) !== name) continue;
      real.parent.erase(real);
      erase(current);
    }
    assert.ok(expected.every(({ isGone }) => isGone));
  },
  setText(world, pick) {
    const target = world.some(({ type }) => type !== 'document' && !type.startsWith('xinclude'));
    const text = pick(['element', 'text', 'attribute'].includes(target.type) ? TEXTS : PLAIN);
    target.handle.text = text;
    if (!isElement(target)) return void (target.text = text);
    [...target.children].forEach(erase);
    const child = node('text', { name: '#text', text });
    if (text) link(target, world.enter(child, target.handle.firstChild, target.document));
  },
  rename(world, pick) {
    const [element, name] = [world.element(), pick(QUALIFIED)];
    const uri = uriFor(name, pick);
    const isClash = clashes(prefixed(element), prefixOf({ name }), uri);
    if (unless(isClash, () => element.handle.rename(name, uri)))
      Object.assign(element, { name, uri });
  },
  setName(world, pick) {
    const [element, name] = [world.element(), pick(QUALIFIED)];
    const uri = element.handle.namespacesInScope.get(prefixOf({ name }));
    if (unless(name.includes(':') && !uri, () => (element.handle.name = name)))
      Object.assign(element, { name, uri });
  },
  declareNamespace(world, pick) {
    const [element, prefix] = [world.element(), pick(['', 'p', 'q'])];
    const uri = pick(prefix ? URIS : [...URIS, '']);
    const work = () => element.handle.declareNamespace(prefix, uri);
    if (unless(clashes([element, ...prefixed(element)], prefix, uri), work))
      assert.equal(element.handle.namespaceDeclarations.get(prefix), uri);
  },
  removeNamespace(world, pick) {
    world.element().handle.removeNamespace(pick(['', 'p', 'q']));
  },
  setAttribute(world, pick) {
    const [element, name, text] = [world.element(), pick(ATTRIBUTES), pick(TEXTS)];
    const uri = name.includes(':') ? pick(URIS) : undefined;
    setAttribute(world, element, name, uri, text, () =>
      element.handle.attributes.setNS(uri, name, text),
    );
  },
  deleteAttribute(world, pick) {
    const element = world.element();
    const attribute = pick(element.attributes);
    assert.ok(element.handle.attributes.delete(attribute.name));
    element.attributes.splice(element.attributes.indexOf(attribute), 1);
    attribute.isGone = true;
  },
  replaceAttributes(world, pick) {
    const [element, text] = [world.element(), pick(TEXTS)];
    element.handle.attributes.replaceAll({ m: text, k: text });
    for (const old of element.attributes.splice(0)) old.isGone = true;
    for (const name of ['m', 'k']) setAttribute(world, element, name, undefined, text, () => {});
  },
  sortByAttribute(world, pick) {
    const [parent, name] = [world.element(), pick(NAMES)];
    const key = ({ attributes }) => {
      const found = attributes.find((attribute) => attribute.name === 'k');
      return Buffer.from(found ? `1${found.text}` : '0');
    };
    parent.handle.sort(name, 'k');
    sorted(
      parent,
      (child) => isElement(child) && child.name === name,
      (a, b) => Buffer.compare(key(a), key(b)),
    );
  },
  sortWith(world) {
    const parent = world.element();
    const compare = (a, b) => b.name.localeCompare(a.name);
    parent.handle.sort(compare);
    sorted(parent, isElement, compare);
  },
  include(world, pick) {
    const document = world.document();
    const parent = world.some((each) => isElement(each) && contains(document, each));
    const markers = pick([false, true]);
    const include = parent.handle.append(document.handle.createElementNS(XINCLUDE, 'xi:include'));
    include.attributes.set('href', 'part.xml');
    assert.equal(document.handle.processXInclude({ resolver: () => PART, markers }), 1);
    const source = parse(PART);
    const part = model.modelOf(source.root);
    source.dispose();
    const added = markers ? [node('xinclude-start'), part, node('xinclude-end')] : [part];
    const handles = [...parent.handle.children].slice(parent.children.length);
    added.forEach((each, i) => link(parent, world.enter(each, handles[i], document)));
    assert.ok(include.isDisposed);
  },
  useStaleHandle(world, pick) {
    const [stale, live] = [pick(world.nodes.filter(({ isGone }) => isGone)), world.element()];
    const use = pick([
      () => live.handle.append(stale.handle),
      () => live.handle.insert('x', stale.handle),
      () => live.handle.erase(stale.handle),
      () => live.handle.swap(stale.handle),
      () => stale.handle.detach(),
    ]);
    assert.throws(use, XmlDisposedError);
  },
};
