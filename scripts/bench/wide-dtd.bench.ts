// Usage: wide-dtd.bench.ts [ROUNDS]. A verdict by a large DTD, against a parse of the same bytes.
import { join } from 'node:path';
import { parse, validate } from '../../src/index.js';
import { loadSchema } from '../../src/node-entry.js';
import { debianPackage } from '../build/apt.js';
import { docBookArticle } from './docbook-article.js';
import { median } from './peers/contest.js';

const rounds = Number(process.argv[2] ?? 15);
const folder = await debianPackage('docbook5-xml');
const schema = await loadSchema(join(folder, 'usr/share/xml/docbook/schema/dtd/5.0/docbook.dtd'));

function millisecondsOf(work: () => void): number {
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < 40; runs++) work();
  return (performance.now() - start) / runs;
}

console.log(`## DocBook 5's DTD

Its content models are wide, and it gives every element a default namespace. The median of ${rounds} samples. The target is twice the time of a parse.

| Article | \`parse\` | \`validate\` | Ratio |
| --- | --: | --: | --: |`);
for (const sections of [10, 50, 500, 5000]) {
  const bytes = Buffer.from(docBookArticle(sections));
  const contenders = [
    (): void => parse(bytes).dispose(),
    (): void => {
      if (!validate(bytes, { schema }).valid) throw new Error('The article is not valid');
    },
  ];
  const times = Array.from({ length: rounds + 3 }, () => contenders.map(millisecondsOf)).slice(3);
  const [parsing = NaN, verdict = NaN] = contenders.map((_, i) =>
    median(times.map((round) => round[i] ?? NaN)),
  );
  console.log(
    `| ${Math.round(bytes.length / 1000)} KB | ${parsing.toFixed(3)} ms | ${verdict.toFixed(3)} ms | ${(verdict / parsing).toFixed(2)} |`,
  );
}
