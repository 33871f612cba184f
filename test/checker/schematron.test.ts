import { expect, test, vi } from 'vitest';
import { check } from '../../src/checker/worker/check.js';
import { ruleOf, schemaOf } from '../schematron/support.js';

const FILES = {
  'r.sch': schemaOf(ruleOf('b', '<assert test="@n">No n</assert>')),
  'b.rng': '<element name="b" xmlns="http://relaxng.org/ns/structure/1.0"><text/></element>',
  'plain.xml': '<b/>',
  'named.xml': '<?xml-model href="b.rng"?><?xml-model href="r.sch"?><b/>',
};

test.each([
  [['plain.xml', 'r.sch'], 'automatic', 'r.sch', 'invalid'],
  [['plain.xml', 'r.sch', 'b.rng'], 'automatic', 'b.rng', 'valid'],
  [['plain.xml', 'r.sch', 'b.rng'], { path: 'r.sch' }, 'r.sch', 'invalid'],
  [['named.xml', 'r.sch', 'b.rng'], 'automatic', 'b.rng and r.sch', 'invalid'],
])('of %j, the choice %j is %s', async (paths, choice, grammar, verdict) => {
  const stateOf = (path) => ({ content: FILES[path], version: Object.keys(FILES).indexOf(path) });
  const files = new Map(paths.map((path) => [path, stateOf(path)]));
  const task: any = { files, document: paths[0], grammar: choice };
  const surroundings = { read: vi.fn(), signal: new AbortController().signal, onProgress: vi.fn() };
  expect(await check(task, surroundings)).toMatchObject({ grammar, verdict });
});
