// Usage: drop-in-memory.bench.ts [ROUNDS]. The peak memory of a loop that disposes nothing and never
// yields, so that no finalizer can run.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Libxmljs2 from '../../src/compat/libxmljs2/index.js';
import { root } from '../build/shell.js';

const TARGET_MB = 400;
const rounds = Number(process.argv[2] ?? 5000);
const { parseXml } = createRequire(import.meta.url)(
  join(root, 'dist/libxmljs2.cjs'),
) as typeof Libxmljs2;

const schema = parseXml(`<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="stock"><complexType><sequence>
    <element name="item" maxOccurs="unbounded"><complexType>
      <sequence><element name="name" type="string"/><element name="price" type="decimal"/></sequence>
      <attribute name="id" type="int"/>
    </complexType></element>
  </sequence></complexType></element>
</schema>`);

let items = '';
for (let i = 0; items.length < 1e6; i++)
  items += `  <item id="${i}"><name>Item number ${i}</name><price>${i % 100}.50</price></item>\n`;
const text = `<stock>\n${items}</stock>`;

const start = performance.now();
for (let i = 0; i < rounds; i++)
  if (!parseXml(text).validate(schema)) throw new Error('The document was not found valid');
const milliseconds = (performance.now() - start) / rounds;
const peak = (process.resourceUsage().maxRSS * 1024) / 1e6;

console.log(`## The libxmljs2 API without dispose

One synchronous loop parses a 1 MB document and validates it against one XSD. The target is under ${TARGET_MB} MB.

| Rounds | A round | Peak resident memory |
| --: | --: | --: |
| ${rounds} | ${milliseconds.toFixed(1)} ms | ${peak.toFixed(0)} MB |`);
