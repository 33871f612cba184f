// The binary with the 3* patches against one without them. ROUNDS=100000 makes it a long run.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { Job } from '../../src/engine/job.js';
import { decodeInput, parseTree } from '../../src/engine/parser.js';
import { EventParser, init, parse, validate, XmlDocument, XmlError } from '../../src/index.js';
import { projectPath } from '../support/fixtures.js';
import { mutated, randomDocument, seeded } from '../support/random-documents.js';

const ROUNDS = Number(process.env.ROUNDS ?? 400);
const BATCH = 200;

const compile = (path) => new WebAssembly.Module(readFileSync(projectPath(path)));
// The main binary has the same fast paths, but cannot validate a stock tree.
const patched = compile('src/binary/drop-in.wasm');
const plain = compile('build/xmlwrap.plain.wasm');

function describeNode(node) {
  const own = `${node.type} ${node.name} ${node.line}:${node.column} ${node.namespaceUri}`;
  if (node.type !== 'element') return `${own} ${node.text}`;
  const attributes = node.attributes.nodes().map(describeNode);
  return [own, ...attributes, ...Array.from(node.children, describeNode), 'end'].join('\n');
}

function outline(doc) {
  try {
    return [Array.from(doc.children, describeNode), doc.toString(), doc.diagnostics];
  } finally {
    doc.dispose();
  }
}

/** libxml2's own builder, as the libxmljs APIs use it. */
function stockTree(bytes, options, libxml2Options) {
  const job = new Job(options);
  const input = decodeInput(job, bytes, undefined);
  const owner =
    input && parseTree(acquireHeap(), job, input, { libxml2Options, keepMalformed: true });
  const diagnostics = job.findings.diagnostics();
  return owner ? outline(new XmlDocument(owner, diagnostics)) : diagnostics;
}

function events(bytes, options, random) {
  const log: any[] = [];
  const names = 'startElement endElement startNamespace text cdata comment warning'.split(' ');
  const handlers = names.map((name) => [
    name,
    (...given) => void log.push(name, JSON.stringify(given), parser.line, parser.column),
  ]);
  const parser = new EventParser(Object.fromEntries(handlers), { ...options, textInPieces: true });
  const largest = random.pick([7, 100, 1000, 100_000]);
  try {
    for (let at = 0; at < bytes.length;)
      parser.write(bytes.subarray(at, (at += 1 + random.below(largest))));
    parser.end();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    log.push(error.message);
  }
  return [log, parser.diagnostics];
}

const [RECOVER, NOENT, DTDLOAD, DTDATTR, DTDVALID, NOBLANKS, NOCDATA] = [
  1, 2, 4, 8, 16, 256, 16384,
];
const STOCK_OPTIONS = [
  0,
  RECOVER,
  RECOVER | NOBLANKS | NOCDATA,
  NOENT | DTDLOAD | DTDATTR | DTDVALID,
];

const STEPS = `* * a node() text() @* . .. descendant::* descendant-or-self::node() *[1] *[@a]
  /* /a /@* /. /*[last()] following-sibling::* ancestor::* namespace::*`.split(/\s+/);

function selections(bytes, options, { pick, times }) {
  const doc = parse(bytes, options);
  try {
    return Array.from({ length: 10 }, () => {
      const xpath = pick(['', '.', '/*', '//b']) + times(3, () => `/${pick(STEPS)}`) || '/';
      const found = doc.root.select(xpath);
      return [xpath, ...Array.from(found, (it: any) => `${it.name} ${it.line}:${it.column}`)];
    });
  } finally {
    doc.dispose();
  }
}

const WAYS = {
  tree: (bytes, options) => outline(parse(bytes, options)),
  'tree without defaults, and with references': (bytes, options, { below }) =>
    outline(
      parse(bytes, { ...options, defaultAttributes: false, keepEntityReferences: !below(2) }),
    ),
  'stock tree': (bytes, options, { pick }) => stockTree(bytes, options, pick(STOCK_OPTIONS)),
  verdict: (bytes, options) => validate(bytes, options),
  'events from chunks': events,
  'order of XPath results': selections,
};

const LIMITS = [{}, {}, {}, {}, { depth: 3 }, { entityBytes: 100, entityAmplification: 1 }];

function outcome(way, seed, changes) {
  const random = seeded(seed);
  const { subset, ...made } = randomDocument(random);
  let { bytes } = made;
  for (let i = 0; i < changes; i++) bytes = mutated(bytes, random);
  const options = { resolver: () => subset, limits: random.pick(LIMITS) };
  try {
    return { seed, result: way(bytes, options, random) };
  } catch (error: any) {
    if (!(error instanceof XmlError)) throw error;
    return { seed, error: [error.name, error.message, error.diagnostics] };
  }
}

describe.each(Object.entries(WAYS))('the fast paths give the same %s', (_, way) => {
  it.each([0, 1, 3])('with %i mutations', { timeout: 60_000 + ROUNDS * 50 }, async (changes) => {
    let results = 0;
    for (let first = 0; first < ROUNDS; first += BATCH) {
      const seeds = Array.from({ length: BATCH }, (_, index) => (first + index) * 4 + changes);
      await init(plain);
      const expected = seeds.map((seed) => outcome(way, seed, changes));
      await init(patched);
      for (const wanted of expected) expect(outcome(way, wanted.seed, changes)).toEqual(wanted);
      results += expected.filter(({ result }) => result).length;
    }
    // Agreeing on errors alone would show little.
    if (changes === 0) expect(results).toBeGreaterThan(ROUNDS / 3);
  });
});
