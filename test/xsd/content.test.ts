// Content models with counts, against a reference that unrolls them.
import { expect, test } from 'vitest';
import { validate, Xsd } from '../../src/index.js';
import { dice } from '../support/oracles.js';
import { xsd } from '../support/schemas.js';

const { below, pick, some } = dice(3);
const BOUNDS = [
  [1, 1],
  [1, 1],
  [0, 1],
  [0, Infinity],
  [1, Infinity],
  [2, Infinity],
  [1, 2],
  [2, 2],
  [2, 2],
  [2, 3],
  [3, 3],
];

function model(depth) {
  const [min, max] = pick(BOUNDS);
  if (depth === 0 || (depth < 3 && below(3) === 0)) return { name: pick([...'abc']), min, max };
  return {
    kind: pick(['sequence', 'choice']),
    parts: some(1, 2, () => model(depth - 1)),
    min,
    max,
  };
}

function write({ name, kind, parts, min, max }) {
  const occurs = `minOccurs="${min}" maxOccurs="${max === Infinity ? 'unbounded' : max}"`;
  return name
    ? `<xs:element name="${name}" ${occurs}/>`
    : `<xs:${kind} ${occurs}>${parts.map(write).join('')}</xs:${kind}>`;
}

const END = { free: [] };

/** The state from which `node` leads to `next`. A state has free moves, or takes a `leaf`. */
function unroll(node, next) {
  const round = (then) => {
    if (node.name) return { leaf: node, then, free: [] };
    if (node.kind === 'choice') return { free: node.parts.map((each) => unroll(each, then)) };
    return node.parts.reduceRight((after, each) => unroll(each, after), then);
  };
  let state: any = { free: [next] };
  if (node.max === Infinity) state.free.push(round(state));
  else for (let i = node.min; i < node.max; i++) state = { free: [next, round(state)] };
  for (let i = 0; i < node.min; i++) state = round(state);
  return state;
}

function closure(states) {
  const all = new Set<any>(states);
  for (const { free } of all) for (const each of free) all.add(each);
  return [...all].filter((each) => each.leaf || each === END);
}

const takers = (states, name) => states.filter(({ leaf }) => leaf?.name === name);
const after = (states, name) => closure(takers(states, name).map(({ then }) => then));

function isAmbiguous(start) {
  const numbers = new Map();
  const numberOf = (state) => numbers.get(state) ?? numbers.set(state, numbers.size).get(state);
  const reached = new Map([['', start]]);
  for (const states of reached.values())
    for (const name of 'abc') {
      if (new Set(takers(states, name).map(({ leaf }) => leaf)).size > 1) return true;
      const next = after(states, name);
      reached.set(`:${next.map(numberOf).sort().join()}`, next);
    }
  return false;
}

test('random models get the verdicts and the determinism of their unrolled forms', () => {
  const seen = { valid: 0, invalid: 0, ambiguous: 0, deterministic: 0 };
  for (let round = 0; round < 300; round++) {
    const content = model(3);
    const text = xsd(
      `<xs:element name="r"><xs:complexType>${write(content)}</xs:complexType></xs:element>`,
    );
    const schema = Xsd.compile(text);
    const start = closure([unroll(content, END)]);
    const ambiguous = isAmbiguous(start);
    expect(
      schema.diagnostics.map(({ code }) => code),
      text,
    ).toEqual(ambiguous ? [3070] : []);
    seen[ambiguous ? 'ambiguous' : 'deterministic']++;
    for (let states = start, children = '', left = 8; left > 0; left--) {
      const { valid } = validate(`<r>${children}</r>`, { schema });
      expect(valid, `${text}\n${children}`).toBe(states.includes(END));
      seen[valid ? 'valid' : 'invalid']++;
      const name = (below(12) ? pick(states)?.leaf?.name : undefined) ?? pick([...'abc']);
      [states, children] = [after(states, name), `${children}<${name}/>`];
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});

test.each([
  ['1', true],
  ['2', false],
])(
  'a fixed count is ambiguous only if its rounds can be told in two ways: from %s',
  (least, isFaulty) => {
    const content = `<xs:sequence><xs:choice minOccurs="2" maxOccurs="2"><xs:element name="a" minOccurs="${least}" maxOccurs="3"/><xs:element name="b"/></xs:choice><xs:element name="b"/></xs:sequence>`;
    const { diagnostics } = Xsd.compile(
      xsd(`<xs:complexType name="t">${content}</xs:complexType>`),
    );
    expect(diagnostics.length > 0).toBe(isFaulty);
  },
);
