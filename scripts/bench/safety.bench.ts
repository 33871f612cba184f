// Usage: safety.bench.ts [SHARE]. What hostile and huge input costs. A share below 1 shortens it.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ENTITY_BOMBS, XINCLUDE_BOMBS } from './safety/bombs.js';
import type { Figures } from './safety/stages.js';

const share = Number(process.argv[2] ?? 1);
if (!(share > 0 && share <= 1)) throw new Error('The share must be above 0, and at most 1');
const script = fileURLToPath(new URL('safety/stages.ts', import.meta.url));

function measure(stage: string, argument: string | number = ''): Figures {
  const command = ['--expose-gc', '--import', 'tsx', script, stage, String(argument)];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })) as Figures;
}

const mb = (bytes = NaN): string => `${Math.round(bytes / 1e6).toLocaleString('en')} MB`;
const ms = (time = NaN): string => `${Math.round(time).toLocaleString('en')} ms`;
const scaled = (count: number): number => Math.ceil(count * share);

console.log(`## Bombs

Each is the first call of a new process, and is refused under the default limits.

| Bomb | Time | CPU time | Growth of resident memory |
| --- | --: | --: | --: |`);
for (const [kind, bombs] of Object.entries({ Entities: ENTITY_BOMBS, XInclude: XINCLUDE_BOMBS })) {
  for (const name of Object.keys(bombs)) {
    const { wall, cpu, growth } = measure('bomb', name);
    console.log(`| ${kind}: ${name} | ${ms(wall)} | ${ms(cpu)} | ${mb(growth)} |`);
  }
}

console.log('\n## Memory\n');
const large = measure('large', scaled(500));
console.log(
  `- A document of ${scaled(500)} MB is made, parsed and disposed in ${ms(large.wall)}. Resident memory is ${mb(large.before)} before, ${mb(large.peak)} at its peak, and ${mb(large.after)} after a collection.`,
);
const soak = measure('soak', scaled(200_000));
console.log(
  `- Over ${scaled(200_000).toLocaleString('en')} mixed operations, from the first fifth to the end, live bytes go from ${soak.liveBefore} to ${soak.liveAfter} and resident memory from ${mb(soak.before)} to ${mb(soak.after)}.`,
);
console.log(
  `- A synchronous loop that parses 1 MB ${scaled(2000).toLocaleString('en')} times and disposes nothing peaks at ${mb(measure('undisposed', scaled(2000)).peak)}.`,
);
const high = measure('high');
console.log(
  `- ${high.done?.toLocaleString('en')} of the mixed operations give the right results at addresses above 2 GiB, such as 0x${high.lowest?.toString(16)}.`,
);
