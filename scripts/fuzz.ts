// Usage: fuzz.ts [TARGET… | TARGET INPUT…]. Fuzzes each target for FUZZ_SECONDS, or repeats inputs.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { root, say, writeIfChanged } from './build/shell.js';
import { buildTarget } from './fuzz/build.js';
import { findClang } from './fuzz/clang.js';
import { dictionaryOf, SEEDS } from './fuzz/seeds.js';

/** Writes the seeds and the dictionary. The corpus stays, so that each run goes on from the last. */
function prepare(target: string, seconds: number): string[] {
  const folder = join(root, 'build/fuzz', target);
  const [corpus, seeds, dictionary] = ['corpus', 'seeds', 'words.dict'].map((name) =>
    join(folder, name),
  ) as [string, string, string];
  mkdirSync(corpus, { recursive: true });
  SEEDS[target]?.forEach((seed, i) => {
    writeIfChanged(join(seeds, String(i)), seed);
  });
  writeIfChanged(dictionary, dictionaryOf(target));
  return [
    `-max_total_time=${String(seconds)}`,
    `-dict=${dictionary}`,
    `-artifact_prefix=${folder}/`,
    // Its bookkeeping would take most of the time.
    '-entropic=0',
    // native/fuzz/main.c looks for them after each run.
    '-detect_leaks=0',
    '-max_len=6000',
    '-len_control=20',
    '-timeout=60',
    '-print_final_stats=1',
    corpus,
    seeds,
  ];
}

async function fuzz(args: readonly string[]): Promise<void> {
  const known = Object.keys(SEEDS);
  const seconds = Number(process.env.FUZZ_SECONDS ?? 600);
  if (!Number.isInteger(seconds) || seconds < 1)
    throw new Error('FUZZ_SECONDS must be a whole number above 0');
  if (args[0] !== undefined && !known.includes(args[0]))
    throw new Error(`no target ${args[0]}: choose from ${known.join(', ')}`);
  const inputs = args.filter((arg) => !known.includes(arg));
  const clang = await findClang();
  const failed: string[] = [];
  for (const target of known.filter((name) => args.length === 0 || args.includes(name))) {
    const program = await buildTarget(clang, target);
    const { status } = spawnSync(program, inputs.length > 0 ? inputs : prepare(target, seconds), {
      stdio: 'inherit',
      env: {
        ...process.env,
        ...clang.env,
        ...(inputs.length > 0 && { FUZZ_SHOW_FAILED_ALLOCATION: '1' }),
      },
    });
    if (status !== 0) failed.push(target);
  }
  if (failed.length > 0)
    throw new Error(
      `${failed.join(', ')} failed. To repeat an input: make fuzz ONLY="TARGET FILE"`,
    );
}

try {
  await fuzz(process.argv.slice(2));
} catch (error) {
  say(error instanceof Error ? error.message : String(error));
  process.exitCode = 1;
}
