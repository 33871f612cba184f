// Builds the declarations. tsc writes one for every export of every module, so those that no entry
// point leads to are taken out again: users then compile nothing but the public API.
import { rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { LIBRARIES } from '../entries.js';
import { root, run, writeIfChanged } from '../shell.js';
import { dist } from './paths.js';
import { reachableDeclarations } from './reachable.js';

const types = join(dist, 'types');

const isDropIn = (path: string): boolean =>
  !relative(join(types, 'src/compat'), path).startsWith('..');

/** The originals' classes can be mocked with plain objects, which a private member would forbid. */
const structural = (text: string): string => text.replace(/^ *#private;\n/gm, '');

function writeFacades(name: string, module: string): void {
  const path = `./types/src/${module}.js`;
  const named = `export * from '${path}';\n`;
  const whole = module.startsWith('compat/')
    ? `import * as all from '${path}';\nexport default all;\n`
    : '';
  writeFileSync(join(dist, `${name}.d.mts`), named + whole);
  writeFileSync(join(dist, `${name}.d.cts`), named);
}

export async function buildTypes(): Promise<void> {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await run(process.execPath, [tsc, '-p', join(root, 'tsconfig.dist.json')]);
  const entries = Object.values(LIBRARIES).map((module) => join(types, 'src', `${module}.d.ts`));
  const files = reachableDeclarations(entries);
  rmSync(types, { recursive: true });
  for (const [path, text] of files) writeIfChanged(path, isDropIn(path) ? structural(text) : text);
  writeFileSync(join(types, 'package.json'), '{ "type": "commonjs" }\n');
  for (const [name, module] of Object.entries(LIBRARIES)) writeFacades(name, module);
}
