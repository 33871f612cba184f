// Random sequences of mutations over several documents and heaps, against a plain model.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { init } from '../../src/index.js';
import { projectPath, useReleaseBuild } from '../support/fixtures.js';
import { STEPS, World } from './model-steps.js';
import { checkNode, checkQueries, checkSaving } from './model.js';

const BUILDS = { release: 'src/binary/xmlwrap.wasm', debug: 'build/xmlwrap.debug.wasm' };
const RUNS = Number(process.env.MODEL_RUNS ?? 60);
const NOTHING_TO_PICK = Symbol('nothing to pick');

const frequent = ['insert', 'insert', 'insert', 'replace', 'createElement', 'parse', 'swap'];
const step = fc.record({
  name: fc.constantFrom(...Object.keys(STEPS), ...frequent, 'newHeap'),
  choices: fc.noBias(fc.array(fc.nat(999), { minLength: 5, maxLength: 5 })),
});

function take(world, { name, choices }) {
  const left = [...choices];
  world.pick = (options) => {
    if (options.length === 0) throw NOTHING_TO_PICK;
    return options[left.pop() % options.length];
  };
  try {
    STEPS[name](world, world.pick);
  } catch (error) {
    if (error === NOTHING_TO_PICK) return false;
    throw error;
  }
  world.nodes.forEach(checkNode);
  // A stale handle is checked at once, and stays for a while as a target.
  const stale = new Set(world.nodes.filter(({ isGone }) => isGone).slice(4));
  world.nodes = world.nodes.filter((each) => !stale.has(each));
  for (const top of world.nodes.filter(({ isGone, parent }) => !isGone && !parent)) {
    if (top.type !== 'element' && !top.children.some(({ type }) => type === 'element')) continue;
    checkSaving(top);
    checkQueries(top);
  }
  return true;
}

afterAll(useReleaseBuild);

test.each(Object.keys(BUILDS))('the %s build agrees with the model', async (build) => {
  // Changing the module retires the heap, so two copies of one binary give any number of heaps.
  const bytes = readFileSync(projectPath(BUILDS[build]));
  const modules = await Promise.all([WebAssembly.compile(bytes), WebAssembly.compile(bytes)]);
  const taken = new Set();

  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 50, size: 'max' }),
    async (steps) => {
      const world = new World();
      const startingBytes = new Map();
      const newHeap = async () => {
        await init(modules.reverse()[0]);
        const heap = acquireHeap();
        startingBytes.set(heap, heap.measure().liveBytes);
      };
      await newHeap();
      for (const i of [0, 1]) take(world, { name: 'parse', choices: [i] });
      for (const each of steps) {
        if (each.name === 'newHeap') await newHeap();
        else if (take(world, each)) taken.add(each.name);
      }
      for (const { type, handle } of world.nodes) if (type === 'document') handle.dispose();
      for (const each of world.nodes) checkNode({ ...each, isGone: true });
      for (const [heap, bytes] of startingBytes) {
        expect(heap.failure).toBeUndefined();
        expect(heap.measure().liveBytes).toBe(bytes);
      }
    },
  );
  await fc.assert(property, { seed: 20_260_101, numRuns: RUNS });
  expect([...taken].sort()).toEqual(Object.keys(STEPS).sort());
});
