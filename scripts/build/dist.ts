// Builds dist/, which is what the package ships.
//
// Node gets CommonJS, and ES modules that only re-export it. So `import` and `require` share one
// copy of every class, and a schema from one works with a document from the other.
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import { LIBRARIES, PROGRAMS } from './entries.js';
import { notices } from './notices.js';
import { root, run, say } from './shell.js';

const dist = join(root, 'dist');

const sourceOf = (module: string): string => join(root, 'src', `${module}.ts`);

async function bundle(): Promise<void> {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
    dependencies: object;
  };
  const common = { cwd: root, transform: { target: 'es2022' } };
  await build({
    ...common,
    input: Object.fromEntries(
      Object.entries({ ...LIBRARIES, ...PROGRAMS }).map(([name, module]) => [
        name,
        sourceOf(module),
      ]),
    ),
    platform: 'node',
    // Jest's jsdom environment has neither global.
    transform: {
      ...common.transform,
      inject: {
        TextDecoder: ['node:util', 'TextDecoder'],
        TextEncoder: ['node:util', 'TextEncoder'],
      },
    },
    external: Object.keys(manifest.dependencies),
    output: {
      dir: dist,
      format: 'cjs',
      exports: 'named',
      entryFileNames: '[name].cjs',
      chunkFileNames: 'shared-[name].cjs',
      comments: false,
      strict: true,
    },
  });
  await build({
    ...common,
    input: sourceOf('index'),
    platform: 'browser',
    output: { file: join(dist, 'browser.js'), format: 'esm', minify: true },
  });
}

function writeFacades(name: string, module: string): void {
  const exported = Object.keys(createRequire(import.meta.url)(join(dist, `${name}.cjs`)) as object);
  const types = `./types/src/${module}.js`;
  // Importing CommonJS makes Node parse it a second time, so it is required.
  writeFileSync(
    join(dist, `${name}.mjs`),
    `import { createRequire } from 'node:module';
const all = createRequire(import.meta.url)('./${name}.cjs');
export const { ${exported.filter((key) => key !== 'default').join(', ')} } = all;
${module.startsWith('compat/') ? 'export default all;\n' : ''}`,
  );
  const named = `export * from '${types}';\n`;
  const whole = module.startsWith('compat/')
    ? `import * as all from '${types}';\nexport default all;\n`
    : '';
  writeFileSync(join(dist, `${name}.d.mts`), named + whole);
  writeFileSync(join(dist, `${name}.d.cts`), named);
}

async function declarations(): Promise<void> {
  await run(process.execPath, [
    join(root, 'node_modules/typescript/bin/tsc'),
    '-p',
    join(root, 'tsconfig.dist.json'),
  ]);
  writeFileSync(join(dist, 'types/package.json'), '{ "type": "commonjs" }\n');
}

say('bundling dist/');
rmSync(dist, { recursive: true, force: true });
await Promise.all([bundle(), declarations()]);
for (const name of ['xmlwrap.wasm', 'drop-in.wasm'])
  copyFileSync(join(root, 'src/binary', name), join(dist, name));
for (const [name, module] of Object.entries(LIBRARIES)) writeFacades(name, module);
chmodSync(join(dist, 'cli.cjs'), 0o755);
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), await notices());
