// The job as it is installed, and as each bundler leaves it with no configuration, in each runtime.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build as viteBuild } from 'vite';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import { projectPath } from '../support/fixtures.js';
import { BUN, OUTCOME, project, run, RUNTIMES, shipped, tools } from './support.js';

async function expectToRun(folder, script, runtimes = RUNTIMES) {
  for (const [name, command] of Object.entries(runtimes)) {
    const { stdout, stderr } = await run(folder, [...command, script]);
    expect([name, JSON.parse(stdout), stderr]).toEqual([name, OUTCOME, '']);
  }
}

test('installed', () => expectToRun(project(), 'main.mjs'));

const esbuild = (format, file) => async (folder) => {
  const options = ['--bundle', '--platform=node', `--format=${format}`, `--outfile=out/${file}`];
  const program = projectPath('node_modules/.bin/esbuild');
  const { stderr } = await run(folder, [program, 'main.mjs', '--log-level=warning', ...options]);
  expect(stderr).toBe('');
};

async function ncc(folder) {
  const program = join(tools, '@vercel/ncc/dist/ncc/cli.js');
  await run(folder, [process.execPath, program, 'build', 'main.mjs', '--no-cache', '-o', 'out']);
}

async function webpackForNode(context) {
  const output = { path: join(context, 'out'), filename: 'main.cjs' };
  const { compilation }: any = await new Promise((done, fail) => {
    webpack(
      { context, mode: 'production', target: 'node', entry: './main.mjs', output },
      (error, stats) => (error ? fail(error) : done(stats)),
    );
  });
  expect([...compilation.errors, ...compilation.warnings]).toEqual([]);
}

const vite = (root) =>
  viteBuild({
    root,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: 'main.mjs', outDir: 'out' },
  });

const bun = (target) => (folder) =>
  run(folder, [BUN, 'build', 'main.mjs', `--target=${target}`, '--outfile=out/main.mjs']);

test.for([
  ['esbuild, as an ES module', esbuild('esm', 'main.mjs')],
  ['esbuild, as CommonJS', esbuild('cjs', 'main.cjs')],
  ['ncc', ncc],
  ['webpack', webpackForNode],
  ['Vite', vite],
  ['bun build, for Node', bun('node')],
  ['bun build, for Bun', bun('bun'), { Bun: RUNTIMES.Bun }],
])('bundled by %s', async ([, bundle, runtimes]: any) => {
  const folder = project();
  await bundle(folder);
  const target = shipped(folder, 'out');
  const script = readdirSync(target).find((name) => /^(?:main|index)\.[cm]?js$/.test(name));
  await expectToRun(target, script, runtimes);
});
