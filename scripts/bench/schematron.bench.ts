// EN 16931's rules: against fontoxpath, and on invoices of two sizes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validate } from '../../src/index.js';
import { loadSchema } from '../../src/node-entry.js';
import { unpackSuite } from '../conformance/archives.js';
import { measure, OURS, timed } from './peers/contest.js';
import { fontoxpathJudge } from './schematron/fontoxpath.js';
import { invoiceOf } from './schematron/invoice.js';

const ROUNDS = 5;
const LEAST_SPEEDUP = 5;
const MOST_GROWTH = 15;

const folder = join(await unpackSuite('real'), 'en16931/ubl');
const rules = join(folder, 'schematron/EN16931-UBL-validation.sch');
const start = performance.now();
const schema = await loadSchema(rules);
const compiling = performance.now() - start;

const ours = (text: string): (string | undefined)[] =>
  validate(text, { schema })
    .diagnostics.map(({ id }) => id)
    .sort();
const theirs = await fontoxpathJudge(rules);
const example = readFileSync(join(folder, 'examples/ubl-tc434-example1.xml'), 'utf8');
const { [OURS]: own = NaN, fontoxpath = NaN } = measure(
  'EN 16931',
  { [OURS]: timed(() => ours(example)), fontoxpath: timed(() => theirs(example)) },
  ROUNDS,
);

const [short, long] = [500, 5000].map((length) => {
  const text = invoiceOf(
    Array.from({ length }, (_, i) => ({
      quantity: BigInt(1 + (i % 9)),
      price: BigInt(199 + 37 * i),
      rate: i % 3 ? 19n : 7n,
    })),
  );
  if (ours(text).length > 0) throw new Error(`The invoice of ${length} lines is rejected`);
  return timed(() => ours(text));
});
if (!short || !long) throw new Error('An invoice is missing');
const { [OURS]: few = NaN, long: many = NaN } = measure('Lines', { [OURS]: short, long }, ROUNDS);

const verdict = (isMet: boolean): string => (isMet ? 'met' : '**missed**');
console.log(`## Schematron

EN 16931's rules for UBL, from text to verdict, as the median of ${ROUNDS} samples. Compiling them for the first time took ${compiling.toFixed(0)} ms.

| Work | Time | Compared with | Ratio | Target |
| --- | --: | --: | --: | --- |
| ubl-tc434-example1.xml | ${own.toFixed(2)} ms | fontoxpath, ${fontoxpath.toFixed(0)} ms | ${(fontoxpath / own).toFixed(0)}× as fast | At least ${LEAST_SPEEDUP}×: ${verdict(fontoxpath / own >= LEAST_SPEEDUP)} |
| An invoice of 5,000 lines | ${many.toFixed(0)} ms | 500 lines, ${few.toFixed(1)} ms | ${(many / few).toFixed(1)}× as long | Below ${MOST_GROWTH}×: ${verdict(many / few < MOST_GROWTH)} |`);
