// Usage: peers.bench.ts [ROW…]. dist/ beside the other libraries. ROUNDS sets the number of samples,
// and ROUNDS=0 only checks that the contenders agree. With ALONE=1 each contender runs in a plain
// loop in a process of its own, which shows whether taking turns has favoured anyone.
import { execFileSync } from 'node:child_process';
import { say } from '../build/shell.js';
import { measure, OURS, type Medians, type Row } from './peers/contest.js';
import { DROP_INS } from './peers/drop-ins.js';
import { PARSING } from './peers/parsing.js';
import { PROCESSES } from './peers/processes.js';
import { QUERIES } from './peers/queries.js';
import { SHAPES } from './peers/shapes.js';
import { STREAMS } from './peers/streams.js';
import { TREES } from './peers/trees.js';

const ROWS: Record<string, Row> = {
  ...PARSING,
  ...SHAPES,
  ...QUERIES,
  ...TREES,
  ...DROP_INS,
  ...STREAMS,
  ...PROCESSES,
};
const rounds = Number(process.env.ROUNDS ?? 11);
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);
const rows = names.map((name) => {
  const row = ROWS[name];
  if (row) return { ...row, name };
  say(`no benchmark ${name}: the rows are ${Object.keys(ROWS).join(', ')}`);
  process.exit(2);
});

const line = (...cells: string[]): string => `| ${cells.join(' | ')} |`;
const table = (heads: string[], lines: string[]): string =>
  [line(...heads), line(...heads.map(() => '---')), ...lines].join('\n');
const figure = (value: number): string => String(Number(value.toPrecision(3)));
const ratio = (medians: Medians, peer: string): number =>
  (medians[peer] ?? NaN) / (medians[OURS] ?? NaN);

/** The geometric mean against one peer, and whether it meets the target. */
function verdict(results: readonly Medians[], peer: string, target: number): string[] {
  const ratios = results.map((medians) => ratio(medians, peer));
  const mean = ratios.reduce((product, each) => product * each) ** (1 / ratios.length);
  // To be ahead is to be ahead on every input.
  const isMet = (target === 1 ? Math.min(...ratios) : mean) >= target;
  return [peer, `${mean.toFixed(2)}×`, `${target}×`, isMet ? 'yes' : '**no**'];
}

/** By case. With `only`, that contender alone runs. */
async function measureRow(
  { title, cases }: Row,
  samples: number,
  only?: string,
): Promise<[string, Medians][]> {
  return (await cases()).map(({ name, contenders }) => {
    const chosen = Object.entries(contenders).filter(
      ([each]) => only === undefined || each === only,
    );
    return [name, measure(`${title}, ${name}`, Object.fromEntries(chosen), samples)];
  });
}

async function measureAlone(name: string, row: Row): Promise<[string, Medians][]> {
  // This checks that they agree.
  await measureRow(row, 0);
  const merged = new Map<string, Medians>();
  for (const contender of [OURS, ...Object.keys(row.targets)]) {
    const output = execFileSync(
      process.execPath,
      [...process.execArgv, process.argv[1] ?? '', name],
      {
        env: { ...process.env, CONTENDER: contender },
        encoding: 'utf8',
      },
    );
    for (const [input, medians] of JSON.parse(output) as [string, Medians][])
      merged.set(input, { ...merged.get(input), ...medians });
  }
  return [...merged];
}

if (process.env.CONTENDER !== undefined && rows[0]) {
  console.log(JSON.stringify(await measureRow(rows[0], rounds, process.env.CONTENDER)));
  process.exit();
}

const summary: string[] = [];
const details: string[] = [];
for (const row of rows) {
  const { title, targets, unit = 'ms' } = row;
  say(title);
  const results: Medians[] = [];
  const isAlone = rounds > 0 && (process.env.ALONE !== undefined || row.needsOwnProcesses);
  for (const [name, medians] of await (isAlone
    ? measureAlone(row.name, row)
    : measureRow(row, rounds))) {
    const inUnits = (contender: string): string =>
      `${figure((medians[contender] ?? NaN) * (unit === 'µs' ? 1000 : 1))} ${unit}`;
    const peers = Object.keys(targets).map(
      (peer) => `${peer} ${inUnits(peer)} (${ratio(medians, peer).toFixed(2)}×)`,
    );
    details.push(
      line(
        results.length > 0 ? '' : title,
        name.replaceAll('|', '\\|'),
        inUnits(OURS),
        peers.join(', '),
      ),
    );
    results.push(medians);
  }
  for (const [index, [peer, target]] of Object.entries(targets).entries())
    summary.push(line(index > 0 ? '' : title, ...verdict(results, peer, target)));
}

console.log(
  rounds === 0
    ? 'The contenders agree.'
    : `## Beside other libraries

A ratio is the peer's figure over ours, as a geometric mean over the inputs, so more is better.

${table(['Work', 'Peer', 'Ratio', 'Target', 'Met'], summary)}

The medians of ${rounds} samples:

${table(['Work', 'Input', OURS, 'Peers'], details)}`,
);
