import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { Dtd, parse, XmlDisposedError, XmlError } from '../../src/index.js';

const MIXED = '<r>\n <a k="v">t<![CDATA[c]]><b>u</b></a><!--n--><?p d?><a/></r>';

describe('reading', () => {
  test('each kind has its type, name and text', () => {
    using doc = parse(MIXED);
    const nodes = [doc, ...doc.root.children, doc.root.find('a').children.at(1)];
    expect(nodes.map(({ type, name, text }) => [type, name, text])).toEqual([
      ['document', '#document', '\n tcu'],
      ['text', '#text', '\n '],
      ['element', 'a', 'tcu'],
      ['comment', '#comment', 'n'],
      ['processing-instruction', 'p', 'd'],
      ['element', 'a', ''],
      ['cdata', '#cdata', 'c'],
    ]);
    expect(nodes.map(({ isText }) => Number(isText)).join('')).toBe('0100001');
    expect(nodes.map(({ isWhitespace }) => Number(isWhitespace)).join('')).toBe('0100000');
    expect(doc.createText('\u00a0').isWhitespace).toBe(false);
    expect(doc.root.elements().map(({ firstText }) => firstText)).toEqual(['t', undefined]);
  });

  test('links, depth, paths and positions', () => {
    using doc = parse(MIXED, { url: 'in.xml' });
    const [a, empty] = doc.root.elements();
    const b = a.lastChild;
    expect(b.parent.parent.parent).toBe(doc);
    expect(a.next.previous).toBe(a);
    expect([doc.parent, b.next, doc.root.previous]).toEqual([undefined, undefined, undefined]);
    expect([a.isEmpty, empty.isEmpty, empty.firstChild]).toEqual([false, true, undefined]);
    expect([doc.depth, b.depth, b.depthFrom(a), b.depthFrom(b)]).toEqual([0, 3, 1, 0]);
    expect(b.depthFrom(empty)).toBeUndefined();
    const nodes = [doc, empty, a.attributes.node('k'), b.previous, a.next];
    const paths = ['/', '/r/a[2]', '/r/a/@k', '/r/a/text()[2]', '/r/comment()'];
    expect(nodes.map(({ path }) => path)).toEqual(paths);
    expect([a.url, a.line, a.attributes.node('k').line]).toEqual(['in.xml', 2, 2]);
    expect([doc.line, doc.createElement('x').line]).toEqual([undefined, undefined]);
  });

  test('toStream gives the bytes of a node', async () => {
    using doc = parse(MIXED);
    expect(await new Response(doc.root.find('a').toStream()).text()).toBe(
      '<a k="v">t<![CDATA[c]]><b>u</b></a>',
    );
  });

  test('console.log is readable, safe for a terminal, and works after disposal', () => {
    const doc = parse('<r k="v"><a>x\u009b\n</a><!--n--></r>');
    const { root } = doc;
    const values = [doc, root.children, root.attributes, root.attributes.node('k'), root];
    expect(values.map((value) => inspect(value))).toEqual([
      '[document <r k="v"> 2 children]',
      'NodesView [ [element <a> "x\\u009b\\n"], [comment "n"] ]',
      "XmlAttributes { k: 'v' }",
      '[attribute k="v"]',
      '[element <r k="v"> 2 children]',
    ]);
    doc.dispose();
    for (const value of values) expect(inspect(value)).toContain('(disposed)');
  });
});

describe('editing', () => {
  test('append, prepend, insert and replace return the node in the tree', () => {
    using doc = parse('<r><a/><b/></r>');
    using other = parse('<o>t</o>');
    const { root } = doc;
    const [a, b] = root.children;
    expect(root.append(a)).toBe(a);
    root.prepend('<');
    const copy = root.insert(other.root, a);
    root.insertAfter(doc.createCData('c'), a);
    expect(root.replace(b, doc.createElement('n', '&')).name).toBe('n');
    expect(root.toString()).toBe('<r>&lt;<n>&amp;</n><o>t</o><a/><![CDATA[c]]></r>');
    expect([b.isDisposed, copy.document === doc, other.root.text]).toEqual([true, true, 't']);
  });

  test('erase takes a node, a half-open range or a name', () => {
    using doc = parse('<r><a/><b/><c/><d/><a/><e/><a/><f/><g/></r>');
    const { root } = doc;
    const [a, b, , d] = root.children;
    expect(root.erase(a)).toBe(b);
    expect(root.erase(b, b)).toBe(b);
    expect(root.erase(b, d)).toBe(d);
    expect([root.erase('a'), root.erase('z')]).toEqual([2, 0]);
    expect(root.erase(root.find('f'), root.lastChild.next)).toBeUndefined();
    expect(root.toString()).toBe('<r><d/><e/></r>');
  });

  test('a clone has no parent or siblings, and a detached node stays usable', () => {
    using doc = parse(MIXED);
    const a = doc.root.find('a');
    const copy = a.clone();
    a.detach().text = 'new';
    expect([copy.parent, copy.next, a.parent, a.next]).toEqual(Array(4).fill(undefined));
    expect([copy.text, copy.line, a.toString()]).toEqual(['tcu', 2, '<a k="v">new</a>']);
  });

  test('swap trades places', () => {
    using doc = parse('<r><a/><b/><c><d/></c></r>');
    const [a, b, c] = doc.root.children;
    expect(a.swap(b)).toBe(b);
    b.swap(c.firstChild);
    expect(doc.root.toString()).toBe('<r><d/><a/><c><b/></c></r>');
    using other = parse('<o/>');
    doc.root.swap(other.root);
    expect([doc.root.name, other.root.name]).toEqual(['o', 'r']);
  });

  test('names and content can be set', () => {
    using doc = parse('<r><!--n--><?p d?><![CDATA[c]]></r>');
    const [comment, instruction, cdata] = doc.root.children;
    doc.root.name = 'é';
    [comment.text, instruction.name, instruction.text, cdata.text] = ['<&', 'q', '', '<&'];
    expect(doc.root.toString()).toBe('<é><!--<&--><?q?><![CDATA[<&]]></é>');
  });

  const SOURCE = '<r><a k="v"><b/>t</a><!--n--><?p d?><![CDATA[c]]></r>';
  test.each([
    ['a cycle', ({ a, b }) => b.append(a), /inside itself/],
    ['an element in itself', ({ b }) => b.append(b), /inside itself/],
    ['replacing with an ancestor', ({ a, b, root }) => a.replace(b, root), /inside itself/],
    ['swapping with an ancestor', ({ a, b }) => a.swap(b), /inside itself/],
    ['a stranger as a place', ({ root, b }) => root.insert('x', b), /not a child/],
    ['erasing a stranger', ({ root, b }) => root.erase(b), /not a child/],
    ['a backward range', ({ root, a }) => root.erase(a.next, a), /before its start/],
    ['an attribute as a child', ({ a }) => a.append(a.attributes.node('k')), /attributes.set/],
    ['a bad name', ({ a }) => (a.name = 'a b'), /not a valid XML name/],
    ['an empty name', ({ doc }) => doc.createElement(''), /not a valid XML name/],
    ['a name with markup', ({ a }) => a.attributes.set('x="1" y', ''), /not a valid XML name/],
    ['NUL', ({ a }) => (a.text = 'a\0b'), /U\+0000/],
    ['a control', ({ a }) => a.attributes.set('k', '\x1b'), /U\+001B/],
    ['a lone surrogate', ({ a }) => a.append('\ud800'), /U\+D800/],
    ['U+FFFF', ({ doc }) => doc.createElement('a', '\uffff'), /U\+FFFF/],
    ['-- in a comment', ({ a }) => (a.next.text = 'a--b'), /"--"/],
    ['?> in an instruction', ({ a }) => (a.next.next.text = '?>'), /"\?>"/],
    ['the target xml', ({ a }) => (a.next.next.name = 'XML'), /target/],
    [']]> in CDATA', ({ root }) => (root.lastChild.text = ']]>'), /"]]>"/],
    ['naming a comment', ({ a }) => (a.next.name = 'x'), /cannot be set/],
  ])('refuses %s, and leaves the tree as it was', (_, change, message) => {
    using doc = parse(SOURCE);
    const a = doc.root.firstChild;
    const attempt = () => change({ doc, root: doc.root, a, b: a.firstChild });
    expect(attempt).toThrow(message);
    expect(attempt).toThrow(XmlError);
    expect(doc.root.toString()).toBe(SOURCE);
  });

  test('an argument of the wrong type is a TypeError', () => {
    using doc = parse(SOURCE);
    const { root } = doc;
    for (const wrong of [undefined, null, 7, {}, [], () => {}]) {
      const calls = ['append', 'erase', 'swap', 'depthFrom', 'select'].map(
        (method) => () => root[method](wrong),
      );
      calls.push(
        () => (root.text = wrong),
        () => (root.name = wrong),
        () => root.attributes.set('k', wrong),
        () => root.attributes.get(wrong),
        () => root.sort('a', wrong),
      );
      for (const call of calls) expect(call).toThrow(TypeError);
    }
    expect(root.toString()).toBe(SOURCE);
  });
});

describe('sort', () => {
  test('by attribute is stable, in code point order, and leaves other nodes in place', () => {
    const items = ['k="😀"', 'k="\uffee"', 'k="b" n="1"', 'k=""', '', 'k="b" n="2"', 'k="B"'];
    const markup = (order) => order.map((i, at) => `<i ${items[i]}/>${at}<o k="${9 - at}"/>`);
    using doc = parse(`<r>${markup([0, 1, 2, 3, 4, 5, 6]).join('')}</r>`);
    doc.root.sort('i', 'k');
    expect(doc.toString()).toBe(
      parse(`<r>${markup([4, 3, 6, 2, 5, 1, 0]).join('')}</r>`).toString(),
    );
  });

  test('a comparator that throws, edits or disposes does no harm', () => {
    const doc = parse('<r><c/>1<b/>2<a/></r>');
    const { root } = doc;
    let calls = 0;
    const failing = () => (++calls > 1 ? JSON.parse('!') : -1);
    expect(() => root.sort(failing)).toThrow(SyntaxError);
    expect(() => root.sort((a, b) => a.name < b.name)).toThrow(/must return a number/);
    expect(root.toString()).toBe('<r><c/>1<b/>2<a/></r>');
    root.sort((a, b) => a.name.localeCompare(b.name));
    expect(root.toString()).toBe('<r><a/>1<b/>2<c/></r>');
    expect(() => root.sort(() => -root.erase('a'))).toThrow(/comparator changed/);
    expect(root.toString()).toBe('<r>1<b/>2<c/></r>');
    expect(() => root.sort(() => (doc.dispose(), -1))).toThrow(XmlDisposedError);
  });
});

describe('stale handles', () => {
  const ALWAYS = ['constructor', 'type', 'isDisposed', 'dispose'];
  const DEFERRED = ['filter', 'ofType', 'processXIncludeAsync'];

  function membersOf(value) {
    const members = new Map();
    for (
      let at = Object.getPrototypeOf(value);
      at !== Object.prototype;
      at = Object.getPrototypeOf(at)
    )
      for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(at)))
        if (!members.has(name) && ![...ALWAYS, ...DEFERRED].includes(name))
          members.set(name, member);
    return members;
  }

  test.each(['erased', 'disposed'])('every member throws once the node is %s', (how) => {
    using live = parse('<l/>');
    using doc = parse('<!DOCTYPE r SYSTEM "r"><r><a k="v">t<![CDATA[c]]><!--n--><?p?>&e;</a></r>');
    const a = doc.root.firstChild;
    const values = [a, ...a.children, a.attributes, a.attributes.node('k'), a.children];
    if (how === 'erased') doc.root.erase(a);
    else values.push(doc.doctype, doc.select('//*'), doc);
    if (how === 'disposed') doc.dispose();
    const special = {
      __proto__: null,
      validate: [],
      attachDtd: [Dtd.compile('')],
      depthFrom: [live],
      at: [1],
      replaceAll: [{}],
      createEntityReference: ['lt'],
    };
    for (const name of ['forEach', 'map', 'some', 'every']) special[name] = [() => true];
    const quiet = [];
    for (const value of values) {
      for (const [name, member] of membersOf(value)) {
        const isView = 'toArray' in value;
        special.swap = [value === doc ? live : live.root];
        special.find = [isView ? () => true : 'a'];
        const given = special[name] ?? ['a', 'b', 'c'];
        const uses = member.get ? [() => value[name]] : [() => value[name](...given)];
        if (member.set)
          uses.push(
            () =>
              (value[name] =
                name === 'standalone' ? true : value.type === 'document' ? undefined : 'a'),
          );
        for (const use of uses) {
          try {
            use();
            quiet.push(name);
          } catch (error) {
            if (!(error instanceof XmlDisposedError)) quiet.push(`${name}: ${error}`);
          }
        }
      }
    }
    expect(quiet).toEqual([]);
  });

  test('dispose erases a node, and a second call does nothing', () => {
    const doc = parse('<r><a/></r>');
    const a = doc.root.firstChild;
    {
      using temporary = doc.root.appendElement('t');
      expect(temporary.previous).toBe(a);
    }
    expect(doc.root.toString()).toBe('<r><a/></r>');
    for (const each of [a, a, doc, doc, a]) each.dispose();
    expect([a.isDisposed, doc.isDisposed]).toEqual([true, true]);
  });
});

test('text nodes with the same indent do not change together', () => {
  const indent = `\n${' '.repeat(10)}`;
  const texts = [indent, `${indent}&#65;`, indent, `${indent}&#66;`, `\n${' '.repeat(9)}x`, indent];
  using doc = parse(`<r>${texts.join('<a/>')}</r>`);
  doc.root.firstChild.text = 'first';
  expect(doc.root.children.ofType('text').map(({ text }) => text)).toEqual([
    'first',
    `${indent}A`,
    indent,
    `${indent}B`,
    texts[4],
    indent,
  ]);
});
