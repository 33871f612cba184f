// Usage: relaxng.bench.ts [ROUNDS]. RELAX NG against Jing, in a warm JVM and as a command. Jing is
// spared the checking of IDs, which we do.
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import type * as Main from '../../src/index.js';
import { root } from '../build/shell.js';
import { unpackSuite } from '../conformance/archives.js';
import { javaProgram } from '../peers/java.js';
import { median } from './peers/contest.js';
import { docBookArticle, docBookSchema } from './peers/docbook.js';
import { xmlwrap } from './peers/libraries.js';

const { RelaxNg, validate } = xmlwrap;

const SAMPLE_MILLISECONDS = 200;
const WARM_UP_MILLISECONDS = 3000;
const rounds = Number(process.argv[2] ?? 7);

const article = join(root, 'build/docbook-article.xml');
mkdirSync(join(root, 'build'), { recursive: true });
writeFileSync(article, docBookArticle(400).bytes);
const tei = join(await unpackSuite('real'), 'tei');
const teiSchema = join(tei, 'tei_all.rng');
const teiSamples = readdirSync(join(tei, 'tests')).map((name) => join(tei, 'tests', name));
const DOCUMENTS = new Map([
  [await docBookSchema('rng'), [article]],
  [teiSchema, teiSamples],
]);

const program = await javaProgram('Jing', 'jing');
const jvm = spawn('java', program, { stdio: ['pipe', 'pipe', 'inherit'] });
const answers = createInterface(jvm.stdout)[Symbol.asyncIterator]();

async function timeJing(schema: string, path: string, duration: number): Promise<number> {
  jvm.stdin.write(`time\t${schema}\t${path}\t${duration}\n`);
  const answer = await answers.next();
  if (answer.done) throw new Error(`Jing failed on ${path}`);
  return Number(answer.value);
}

function timeOurs(schema: Main.RelaxNg, bytes: Uint8Array, duration: number): number {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    if (!validate(bytes, { schema }).valid) throw new Error('A document is not valid');
    const elapsed = performance.now() - start;
    if (elapsed >= duration) return elapsed / runs;
  }
}

/** The two take turns. Returns how many times as fast we are. */
async function printRow(name: string, sample: () => Promise<number[]> | number[]): Promise<number> {
  const samples: number[][] = [];
  for (let round = 0; round < rounds; round++) samples.push(await sample());
  const [jing = NaN, ours = NaN] = [0, 1].map((side) =>
    median(samples.map((each) => each[side] ?? NaN)),
  );
  const cells = [`${jing.toFixed(2)} ms`, `${ours.toFixed(2)} ms`, `${(jing / ours).toFixed(2)}×`];
  console.log(`| ${name} | ${cells.join(' | ')} |`);
  return jing / ours;
}

console.log(`## RELAX NG

Bytes to verdict, against Jing in a warm JVM: the median of ${rounds} samples. The target is 1×, as a geometric mean and for the command.

| Input | Jing | xmlwrap | Speed |
| --- | --: | --: | --: |`);
const ratios: number[] = [];
for (const [schemaPath, paths] of DOCUMENTS) {
  const schema = RelaxNg.compile(readFileSync(schemaPath));
  for (const path of paths) {
    const bytes = readFileSync(path);
    const sample = async (duration = SAMPLE_MILLISECONDS): Promise<number[]> => [
      await timeJing(schemaPath, path, duration),
      timeOurs(schema, bytes, duration),
    ];
    await sample(WARM_UP_MILLISECONDS);
    const name = `${basename(schemaPath)}: ${basename(path)}, ${Math.round(bytes.length / 1000)} KB`;
    ratios.push(await printRow(name, sample));
  }
}
jvm.stdin.end();
const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
console.log(`| Geometric mean | | | ${mean.toFixed(2)}× |`);

function millisecondsOf(command: string, args: string[]): number {
  const start = performance.now();
  execFileSync(command, args, { stdio: 'pipe' });
  return performance.now() - start;
}

const [sample = ''] = teiSamples;
const jingCommand = program.with(-1, 'com.thaiopensource.relaxng.util.Driver');
const ourCommand = [join(root, 'dist/cli.cjs'), 'validate', '--schema'];
await printRow(`The command on ${basename(teiSchema)} and ${basename(sample)}`, () => [
  millisecondsOf('java', [...jingCommand, '-i', teiSchema, sample]),
  millisecondsOf(process.execPath, [...ourCommand, teiSchema, sample]),
]);
