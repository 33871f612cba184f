// Each way of getting the packed library into a page, with the tools' default settings.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, createServer } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import webpack from 'webpack';
import { filesIn, useBrowser } from '../support/browser.js';
import { folderWith, projectPath } from '../support/fixtures.js';
import { serve } from '../support/server.js';

const open = useBrowser();

const CHECK = `validateAsync('<!DOCTYPE a [<!ELEMENT a EMPTY>]>\\n<a>text</a>').then(
  ({ valid, diagnostics }) => 'valid: ' + valid + ', line ' + diagnostics[0].line, String)`;
const OUTCOME = 'valid: false, line 2';

/** A project with the tarball installed. Its script validates in the page, or in a worker. */
function project(place, { script = './src/index.js', type = 'module', from = 'xmlwrap' } = {}) {
  const head = `import { validateAsync } from '${from}';\n`;
  const show = '(text) => { document.body.textContent = text; }';
  const folder = folderWith({
    'package.json': '{ "private": true }',
    'index.html': `<!doctype html><body><script type="${type}" src="${script}"></script>`,
    'src/worker.js': `${head}${CHECK}.then((text) => postMessage(text));`,
    'src/index.js':
      place === 'page'
        ? `${head}${CHECK}.then(${show});`
        : `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })
            .onmessage = ({ data }) => (${show})(data);`,
  });
  cpSync(projectPath('build/installed/node_modules'), join(folder, 'node_modules'), {
    recursive: true,
  });
  return folder;
}

async function outcomeAt(url) {
  const page = await open(url);
  await page.getByText(/\S/).waitFor();
  return page.innerText('body');
}

/** The outcome, and the gzipped size of all the code that the page asked for. */
async function visit(folder, path = '/') {
  const { origin, requests } = await serve({}, filesIn(folder));
  const outcome = await outcomeAt(origin + path);
  const code = requests.filter((url) => /\.(?:js|wasm)$/.test(url));
  expect(code.filter((url) => url.endsWith('.wasm'))).toHaveLength(1);
  const sizes = code.map((url) => gzipSync(readFileSync(join(folder, url)), { level: 9 }).length);
  return { outcome, size: sizes.reduce((sum, size) => sum + size) };
}

async function expectToWork(folder, path?) {
  const { outcome, size } = await visit(folder, path);
  expect(outcome).toBe(OUTCOME);
  expect(size).toBeLessThanOrEqual(330_000);
}

describe.each(['page', 'worker'])('in a %s', (place) => {
  it("works under Vite's development server", async () => {
    const server = await createServer({
      root: project(place),
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await server.listen();
    expect(await outcomeAt(server.resolvedUrls!.local[0])).toBe(OUTCOME);
  });

  it('works in a build by Vite, within 330 KB', async () => {
    const root = project(place);
    await build({ root, logLevel: 'error' });
    await expectToWork(join(root, 'dist'));
  });

  it('works in a build by webpack, within 330 KB', async () => {
    const context = project(place, { script: 'dist/main.js', type: 'text/javascript' });
    const stats: any = await new Promise((done, fail) => {
      const output = { path: join(context, 'dist') };
      webpack({ context, mode: 'production', output }, (error, result) =>
        error ? fail(error) : done(result),
      );
    });
    expect(stats.compilation.errors).toEqual([]);
    // Its only complaint is advice on the size of any file above 244 KiB.
    expect(
      stats.compilation.warnings.filter(({ name }) => !/SizeLimit|NoAsync/.test(name)),
    ).toEqual([]);
    await expectToWork(context);
  });

  it('works with no bundler, within 330 KB', async () => {
    await expectToWork(project(place, { from: '../node_modules/xmlwrap/dist/browser.js' }));
  });
});

describe('esbuild', () => {
  /** The line that the manual gives. */
  const copyBinary = (cwd) =>
    cpSync(join(cwd, 'node_modules/xmlwrap/dist/xmlwrap.wasm'), join(cwd, 'out/xmlwrap.wasm'));
  const bundle = (cwd, ...options) =>
    execFileSync(
      projectPath('node_modules/.bin/esbuild'),
      ['src/index.js', 'src/worker.js', '--bundle', '--minify', '--outdir=out', ...options],
      { cwd, stdio: 'pipe' },
    );

  it.each(['page', 'worker'])('works as a module in a %s', async (place) => {
    const folder = project(place, { script: 'out/index.js' });
    bundle(folder, '--format=esm');
    copyBinary(folder);
    await expectToWork(folder);
  });

  it('works as a classic script, which has no top-level await or import.meta', async () => {
    const folder = project('page', { script: 'out/index.js', type: 'text/javascript' });
    bundle(folder, '--format=iife');
    copyBinary(folder);
    await expectToWork(folder);
  });

  it('says what to do when the line is forgotten', async () => {
    const folder = project('page', { script: 'out/index.js' });
    bundle(folder, '--format=esm');
    const { origin } = await serve({}, filesIn(folder));
    expect(await outcomeAt(origin)).toMatch(/out\/xmlwrap\.wasm" \(HTTP 404\): serve .* init\(\)/);
  });
});
