// What the comparisons with Jing and Xerces share.
import { execFileSync } from 'node:child_process';
import { javaProgram } from '../../scripts/peers/java.js';

/** Seeded choices. */
export function dice(seed) {
  const below = (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
  const pick = (choices) => choices[below(choices.length)];
  const some = (least, most, make) =>
    Array.from({ length: least + below(most - least + 1) }, () => make());
  return { below, pick, some };
}

/** Gives a program in scripts/peers/java lines of fields, and returns its line for each. */
export async function ask(name, library, lines) {
  const input = lines.map((fields) => `${fields.join('\t')}\n`).join('');
  const args = [
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    ...(await javaProgram(name, library)),
  ];
  return execFileSync('java', args, { input, encoding: 'utf8' }).split('\n').slice(0, -1);
}
