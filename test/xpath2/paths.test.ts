// Indexes, early exits and remembered values must not change a result. libxml2 has none of ours.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';
import { compileXPath } from '../../src/xpath2/compile/compile.js';
import { compilePattern, PatternIndex } from '../../src/xpath2/compile/patterns.js';
import { NODE } from '../../src/xpath2/nodes/node.js';
import { AXES } from '../../src/xpath2/syntax/expression.js';
import { contextOf, scopeOf } from './support.js';

/** Each element has its number in `i`. */
function documentOf(count, seed) {
  let next = 0;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const element = (room) => {
    const name = 'abc'[random(3)];
    const start = `<${name} i="${next++}"${random(3) ? ` k="${random(5)}"` : ''}>`;
    let content = '';
    for (let left = room - 1, size; left > 0; left -= size)
      content += element((size = 1 + random(Math.min(left, 7)))) + (random(2) ? random(5) : '');
    return `${start}${content}</${name}>`;
  };
  return element(count);
}

const one = fc.constantFrom;
const template = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => String.raw(parts, ...values));
const NAME = one('a', 'b', 'c', '*', 'z');

const PREDICATE = one(
  '',
  '',
  '',
  '[1]',
  '[2]',
  '[last()]',
  '[@k]',
  '[@k = 1]',
  '[@k = "2"][1]',
  '[position() < 3][@k]',
  '[@k = current()/@k]',
  '[@k = current()/../@k and a]',
  '[@k][@i = current()/@k]',
  '[@k = ../*/@i]',
);

function paths(axes, starts, predicate: any = PREDICATE) {
  const step = fc.oneof(template`${axes}${NAME}${predicate}`, template`${NAME}${predicate}`);
  return fc.oneof(
    template`${starts}${step}`,
    template`${starts}${step}${one('/', '/', '//')}${step}`,
  );
}

function nestedPaths(axes, starts) {
  const inner = paths(axes, starts);
  return paths(axes, starts, fc.oneof(PREDICATE, template`[${inner}]`, template`[not(${inner})]`));
}

const numbersOf = (nodes) => Array.from(nodes, (node: any) => node.attributes[0].value);
const seed = fc.integer({ min: 1, max: 1e6 });

test('a path finds from each element what libxml2 finds', () => {
  const axes = one(
    ...AXES.filter((each) => !/attribute|namespace/.test(each)).map((each) => `${each}::`),
  );
  const starts = one('', '', '/', '//', './/', '../', '../../', '(a|../b)/', '//@k/../');
  const path = paths(axes, starts);
  const flat = fc.oneof(
    path,
    template`(${path})[@k = current()/@k]`,
    template`(${path} | ${path})[2]`,
    template`(${path})[@i = //c/@k]`,
  );
  // Only a large document gets indexes.
  const sample = fc.oneof(fc.tuple(flat, one(110)), fc.tuple(nestedPaths(axes, starts), one(12)));
  fc.assert(
    fc.property(sample, seed, ([source, count], seed) => {
      const text = documentOf(count, seed);
      const scope = scopeOf(true);
      const { run, test } = compileXPath(source, scope);
      const context = contextOf(scope, text);
      const elements = context.root.tree.nodes.filter(({ kind }) => kind === NODE.element);
      using doc = parse(text);
      for (const [i, current] of [...doc.select('//*')].slice(0, 6).entries()) {
        const plain = source.replace(
          /current\(\)\/([./]*@k)/g,
          (_, path) => `"${current.evaluate(`string(${path})`)}"`,
        );
        const found = current.select(`(${plain})/@i`);
        const expected = Array.from(found, ({ value }: any) => value);
        context.enter(elements[i], new Map());
        expect(numbersOf(run(elements[i], context))).toEqual(expected);
        expect(test(elements[i], context)).toBe(expected.length > 0);
      }
    }),
    { seed: 17, numRuns: 300, endOnFailure: true },
  );
});

test('a pattern matches the elements that it selects from anywhere', () => {
  const path = nestedPaths(
    one('', '', 'child::', 'descendant::'),
    one('', '', '/', '//', '/*/', '(a|b)/'),
  );
  const pattern = fc
    .oneof(path, template`${path} | ${path}`)
    .filter((each) => !each.includes('current'));
  fc.assert(
    fc.property(pattern, seed, (source, seed) => {
      const text = documentOf(30, seed);
      const scope = scopeOf(true);
      const index = new PatternIndex(compilePattern(source, scope));
      const anywhere = compileXPath(`//(${source})`, scope);
      const context = contextOf(scope, text);
      const { nodes } = context.root.tree;
      const matched = nodes.filter((node) =>
        index.candidates(node).some(({ matches }) => matches(node, context)),
      );
      expect(numbersOf(matched)).toEqual(numbersOf(anywhere.run(context.root, context)));
    }),
    { seed: 17, numRuns: 200, endOnFailure: true },
  );
});
