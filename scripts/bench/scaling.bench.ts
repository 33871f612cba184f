// Usage: scaling.bench.ts [COUNT] [PATTERN]. How time and memory grow from a tenth of that count.
import { readFileSync } from 'node:fs';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { Dtd, EventParser, init, parse, validate, Xsd } from '../../src/index.js';
import { times } from './safety/bombs.js';

const large = Number(process.argv[2] ?? 100_000);
if (!(large >= 100) || large % 10 !== 0) throw new Error('The count must be a multiple of 10');
const only = new RegExp(process.argv[3] ?? '');
const ROUNDS = 3;

interface Sample {
  readonly text: string;
  readonly dtd: string;
  /** The content of the root's complex type. */
  readonly xsd: string;
  readonly isValid?: false;
}

const children = (inside: string, attributes = ''): string =>
  `<xs:sequence><xs:element name="b" maxOccurs="unbounded" ${attributes}>${inside}</xs:element></xs:sequence>`;
const LIST = '<!ELEMENT a (b*)><!ELEMENT b (#PCDATA)>';
const ANYTHING =
  '<xs:sequence><xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></xs:sequence><xs:anyAttribute processContents="lax"/>';

const SHAPES: Record<string, (count: number) => Sample> = {
  Siblings: (count) => ({
    text: `<a>${'<b>1</b>'.repeat(count)}</a>`,
    dtd: LIST,
    xsd: children('', 'type="xs:int"'),
  }),
  'Attributes of one element': (count) => ({
    text: `<a${times(count, (i) => ` c${i}="1"`)}/>`,
    dtd: `<!ELEMENT a EMPTY><!ATTLIST a d CDATA "1"${times(count, (i) => ` c${i} CDATA #REQUIRED`)}>`,
    xsd: ANYTHING,
  }),
  'Namespaces of one element': (count) => ({
    text: `<a${times(count, (i) => ` xmlns:p${i}="urn:${i}"`)}>${times(count, (i) => `<b p${i}:c="1"/>`)}</a>`,
    dtd: `${LIST}${times(count, (i) => `<!ATTLIST a xmlns:p${i} CDATA #IMPLIED><!ATTLIST b p${i}:c CDATA #IMPLIED>`)}`,
    xsd: ANYTHING,
  }),
  'IDs and references': (count) => ({
    text: `<a>${times(count, (i) => `<b id="i${i}" to="i${count - 1 - i}"/>`)}</a>`,
    dtd: `${LIST}<!ATTLIST b id ID #REQUIRED to IDREF #REQUIRED>`,
    xsd: children(
      '<xs:complexType><xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/></xs:complexType>',
    ),
  }),
  'Distinct names': (count) => ({
    text: `<a>${times(count, (i) => `<b${i}/>`)}</a>`,
    dtd: `<!ELEMENT a (b${times(count, (i) => `|b${i}`)})*>${times(count, (i) => `<!ELEMENT b${i} EMPTY>`)}`,
    xsd: ANYTHING,
  }),
  Errors: (count) => ({
    text: `<a>${'<b c="1">x</b>'.repeat(count)}</a>`,
    dtd: LIST,
    xsd: children('', 'type="xs:int"'),
    isValid: false,
  }),
};

const limits = { diagnostics: Infinity };

function judged({ valid }: { valid: boolean }, { isValid }: Sample): void {
  if (valid !== (isValid ?? true)) throw new Error('The verdict is wrong');
}

const xsdOf = ({ xsd }: Sample): Xsd =>
  Xsd.compile(
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="a"><xs:complexType>${xsd}</xs:complexType></xs:element></xs:schema>`,
  );

/** Each prepares, and returns what is timed. */
const WORK: Record<string, (sample: Sample) => () => unknown> = {
  parse: (sample) => () => parse(sample.text),
  DTD: (sample) => () => {
    judged(validate(sample.text, { schema: Dtd.compile(sample.dtd), limits }), sample);
  },
  XSD: (sample) => () => {
    judged(validate(sample.text, { schema: xsdOf(sample), limits }), sample);
  },
  'XSD on a tree': (sample) => {
    const doc = parse(sample.text);
    return () => {
      judged(doc.validate(xsdOf(sample), { limits }), sample);
    };
  },
  events: (sample) => () => {
    const parser = new EventParser({ startElement: () => undefined });
    for (let at = 0; at < sample.text.length; at += 65_536)
      parser.write(sample.text.slice(at, at + 65_536));
    parser.end();
  },
  save: (sample) => {
    const doc = parse(sample.text);
    return () => doc.toBytes();
  },
};

const binary = readFileSync(new URL('../../src/binary/xmlwrap.wasm', import.meta.url));

/** The least CPU time of a few runs, and the size that a new heap grows to in the first. */
async function cost(prepare: () => () => unknown): Promise<{ time: number; bytes: number }> {
  await init(binary);
  const heap = acquireHeap();
  let [time, bytes] = [Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const work = prepare();
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    time = Math.min(time, (user + system) / 1000);
    bytes ||= heap.u8.length;
  }
  return { time, bytes };
}

console.log(`## Growth with the size of a document

The least CPU time of ${ROUNDS} runs, for ${(large / 10).toLocaleString('en')} and for ${large.toLocaleString('en')} of each, and the size of a heap that starts at 4 MiB.
Linear work grows 10 times, and quadratic work 100 times. Validation includes compiling the schema.

| Many | Work | A tenth | All | Growth | Heap for a tenth | Heap for all |
| --- | --- | --: | --: | --: | --: | --: |`);
for (const [shape, make] of Object.entries(SHAPES)) {
  const [few, many] = [make(large / 10), make(large)];
  for (const [name, prepare] of Object.entries(WORK)) {
    if (!only.test(`${shape} ${name}`)) continue;
    const both = [await cost(() => prepare(few)), await cost(() => prepare(many))] as const;
    const cells = [
      ...both.map(({ time }) => `${time.toFixed(1)} ms`),
      (both[1].time / both[0].time).toFixed(1),
      ...both.map(({ bytes }) => `${(bytes / 2 ** 20).toFixed(0)} MiB`),
    ];
    console.log(`| ${shape} | ${name} | ${cells.join(' | ')} |`);
  }
}
