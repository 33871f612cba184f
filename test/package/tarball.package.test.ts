import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, projectPath } from '../support/fixtures.js';

const installed = projectPath('build/installed');
const tarball = join(
  projectPath('build/pack'),
  readdirSync(projectPath('build/pack')).find((name) => /^xmlwrap-\d/.test(name))!,
);

function run(program, args, cwd = installed) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}
const tool = (name, args, cwd?) => run(projectPath(`node_modules/.bin/${name}`), args, cwd);

test('import and require give the same classes, and nothing is printed', () => {
  const program = `
    import { createRequire } from 'node:module';
    import { Dtd, validate } from 'xmlwrap';
    import { fileResolver } from 'xmlwrap/node';
    const require = createRequire(import.meta.url);
    const schema = require('xmlwrap').Dtd.compile('<!ELEMENT a EMPTY>');
    const verdicts = ['<a/>', '<b/>', '<a'].map((text) => validate(text, { schema }).valid);
    console.log(schema instanceof Dtd, require('xmlwrap/node').fileResolver === fileResolver, ...verdicts);`;
  expect(run(process.execPath, ['--input-type=module', '-e', program])).toBe(
    'true true true false false\n',
  );
});

test('it has no scripts, and carries the notices of what is compiled in', () => {
  const read = (file) => readFileSync(join(installed, 'node_modules/xmlwrap', file), 'utf8');
  expect(JSON.parse(read('package.json')).scripts).toBeUndefined();
  expect(read('dist/THIRD-PARTY-NOTICES.txt')).toMatch(/Daniel Veillard[^]*musl/);
});

test('publint and arethetypeswrong pass', () => {
  expect(tool('publint', ['run', '--strict', tarball])).toContain('All good');
  expect(tool('attw', [tarball, '--exclude-entrypoints', 'xmlwrap.wasm'])).toContain(
    'No problems found',
  );
});

test.each([
  [
    'Node without the DOM',
    {
      module: 'nodenext',
      lib: ['es2022'],
      types: ['node'],
      typeRoots: [projectPath('node_modules/@types')],
    },
    ['main.mts', 'main.cts', 'node.mts'],
  ],
  [
    'a browser without Node',
    { module: 'esnext', moduleResolution: 'bundler', lib: ['es2022', 'dom'], types: [] },
    ['main.mts'],
  ],
])('the types check for %s', (_, options, files) => {
  const main = `
    import { parse, type Report } from 'xmlwrap';
    using doc = parse('<a/>');
    export const report: Report = doc.validate();
    for (const node of doc.children) if (node.type === 'element') node.attributes.get('x');
    // @ts-expect-error A number is no source.
    parse(5);`;
  const folder = folderWith({
    'main.mts': main,
    'main.cts': main,
    'node.mts':
      "export * as node from 'xmlwrap/node'; export * as two from 'xmlwrap/libxmljs2'; export * as one from 'xmlwrap/libxmljs';",
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, target: 'es2022', ...options },
      files,
    }),
  });
  symlinkSync(join(installed, 'node_modules'), join(folder, 'node_modules'));
  expect(tool('tsc', [], folder)).toBe('');
});

test('the declarations hold nothing of the engine', () => {
  const types = join(installed, 'node_modules/xmlwrap/dist/types/src');
  const files = readdirSync(types, { recursive: true, encoding: 'utf8' });
  expect(files).toContain('index.d.ts');
  expect(files.filter((file) => file.startsWith('engine'))).toEqual([]);
});
