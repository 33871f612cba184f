// Each bundler for browsers, with its default settings, on a project whose script is src/index.js.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect } from 'vitest';
import webpack from 'webpack';
import { filesIn } from '../support/browser.js';
import { folderWith, projectPath } from '../support/fixtures.js';
import { serve } from '../support/server.js';

/** A project with these files, the tarball installed, and a page that loads `script`. */
export function project(files, { script = './src/index.js', type = 'module' } = {}) {
  const folder = folderWith({
    'package.json': '{ "private": true }',
    'index.html': `<!doctype html><body><script type="${type}" src="${script}"></script>`,
    ...files,
  });
  cpSync(projectPath('build/installed/node_modules'), join(folder, 'node_modules'), {
    recursive: true,
  });
  return folder;
}

// Each of these gives the folder to serve.

export async function byVite(files) {
  const root = project(files);
  await build({ root, logLevel: 'error' });
  return join(root, 'dist');
}

export async function byWebpack(files) {
  const context = project(files, { script: 'dist/main.js', type: 'text/javascript' });
  const { compilation }: any = await new Promise((done, fail) => {
    const output = { path: join(context, 'dist') };
    webpack({ context, mode: 'production', output }, (error, stats) =>
      error ? fail(error) : done(stats),
    );
  });
  expect(compilation.errors).toEqual([]);
  // Its only complaint is advice on the size of any file above 244 KiB.
  expect(compilation.warnings.filter(({ name }) => !/SizeLimit|NoAsync/.test(name))).toEqual([]);
  return context;
}

export function byEsbuild(files, { format = 'esm', copiesBinary = true } = {}) {
  const type = format === 'esm' ? 'module' : 'text/javascript';
  const cwd = project(files, { script: 'out/index.js', type });
  execFileSync(
    projectPath('node_modules/.bin/esbuild'),
    [...Object.keys(files), '--bundle', '--minify', '--outdir=out', `--format=${format}`],
    { cwd, stdio: 'pipe' },
  );
  // The line that the manual gives.
  if (copiesBinary)
    cpSync(join(cwd, 'node_modules/xmlwrap/dist/xmlwrap.wasm'), join(cwd, 'out/xmlwrap.wasm'));
  return cwd;
}

/** The scripts name the package's files by their paths. */
export function byNoBundler(files) {
  const unbundled = Object.entries<string>(files).map(([name, code]) => [
    name,
    code.replace(
      /'xmlwrap(?:\/(\w+))?'/g,
      (_, entry) => `'/node_modules/xmlwrap/dist/browser${entry ? `-${entry}` : ''}.js'`,
    ),
  ]);
  return project(Object.fromEntries(unbundled));
}

export async function textOf(page) {
  await page.getByText(/\S/).waitFor();
  return page.innerText('body');
}

/** What the page comes to say, and the gzipped size of all the code that it asked for. */
export async function visit(open, folder) {
  const { origin, requests } = await serve({}, filesIn(folder));
  const text = await textOf(await open(origin));
  const code = requests.filter((url) => /\.(?:js|wasm)$/.test(url));
  expect(code.filter((url) => url.endsWith('.wasm'))).toHaveLength(1);
  const sizes = code.map((url) => gzipSync(readFileSync(join(folder, url))).length);
  return { text, size: sizes.reduce((sum, size) => sum + size) };
}
