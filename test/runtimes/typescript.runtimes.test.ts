// The oldest TypeScript that the declarations are for, and the project's own, with no skipLibCheck.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FOR_BROWSERS, LIBRARIES } from '../../scripts/build/entries.js';
import { API_VERSIONS } from '../../src/compat/shared/api-versions.js';
import { projectPath } from '../support/fixtures.js';
import { project, run, tools } from './support.js';

const MAIN = `
  import { parse, type Report } from 'xmlwrap';
  const doc = parse('<a/>');
  export const report: Report = doc.validate();
  doc[Symbol.dispose]();
  // @ts-expect-error A number is no source.
  parse(5);`;

const importing = (entries) =>
  Object.keys(entries)
    .map((name, i) => `export * as entry${i} from 'xmlwrap${name === 'index' ? '' : `/${name}`}';`)
    .join('\n');

const COMPILERS = {
  '5.0': join(tools, 'typescript-5.0/bin/tsc'),
  latest: projectPath('node_modules/typescript/bin/tsc'),
};

describe.each(Object.entries(COMPILERS))('TypeScript %s', (_, tsc) => {
  async function errorsOf(files, options) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: 'es2020',
      lib: ['es2020', 'dom'],
      ...options,
    };
    const folder = project({
      ...files,
      'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }),
    });
    return (await run(folder, [process.execPath, tsc])).stdout;
  }

  test('for a page', async () => {
    const files = { 'main.ts': MAIN + importing(FOR_BROWSERS) };
    const options = { module: 'esnext', moduleResolution: 'bundler', types: [] };
    expect(await errorsOf(files, options)).toBe('');
  });

  test('for Node', async () => {
    const all = `${MAIN}${importing(LIBRARIES)}
      ${Object.keys(API_VERSIONS)
        .map((name, i) => `export * as standIn${i} from '${name}';`)
        .join('\n')}`;
    const options = {
      module: 'node16',
      types: ['node'],
      typeRoots: [projectPath('node_modules/@types')],
    };
    expect(await errorsOf({ 'main.mts': all, 'main.cts': all }, options)).toBe('');
  });
});
