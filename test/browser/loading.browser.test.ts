// Each way of getting the packed library into a page, with the tools' default settings.
import { createServer } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { filesIn, useBrowser } from '../support/browser.js';
import { serve } from '../support/server.js';
import { byEsbuild, byNoBundler, byVite, byWebpack, project, textOf, visit } from './bundlers.js';

const open = useBrowser();

const HEAD = "import { validateAsync } from 'xmlwrap';\n";
const CHECK = `validateAsync('<!DOCTYPE a [<!ELEMENT a EMPTY>]>\\n<a>text</a>').then(
  ({ valid, diagnostics }) => 'valid: ' + valid + ', line ' + diagnostics[0].line, String)`;
const SHOW = '(text) => { document.body.textContent = text; }';
const OUTCOME = 'valid: false, line 2';

const SCRIPTS = {
  page: { 'src/index.js': `${HEAD}${CHECK}.then(${SHOW});` },
  worker: {
    'src/index.js': `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })
      .onmessage = ({ data }) => (${SHOW})(data);`,
    'src/worker.js': `${HEAD}${CHECK}.then((text) => postMessage(text));`,
  },
};

describe.each(Object.entries(SCRIPTS))('in a %s', (_, files) => {
  it("works under Vite's development server", async () => {
    const server = await createServer({
      root: project(files),
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await server.listen();
    expect(await textOf(await open(server.resolvedUrls!.local[0]))).toBe(OUTCOME);
  });

  it.each([
    ['Vite', byVite],
    ['webpack', byWebpack],
    ['esbuild', byEsbuild],
  ])('checks DTDs in a build by %s, within 240 KB', async (_, bundle) => {
    const { text, size } = await visit(open, await bundle(files));
    expect(text).toBe(OUTCOME);
    expect(size).toBeLessThanOrEqual(240_000);
  });

  it('works with no bundler, within 330 KB', async () => {
    const { text, size } = await visit(open, byNoBundler(files));
    expect(text).toBe(OUTCOME);
    expect(size).toBeLessThanOrEqual(330_000);
  });
});

describe('esbuild', () => {
  it('works as a classic script, which has no top-level await or import.meta', async () => {
    expect((await visit(open, byEsbuild(SCRIPTS.page, { format: 'iife' }))).text).toBe(OUTCOME);
  });

  it('gives a require the build for browsers', async () => {
    const code = `const { validateAsync } = require('xmlwrap'); ${CHECK}.then(${SHOW});`;
    expect((await visit(open, byEsbuild({ 'src/index.js': code }))).text).toBe(OUTCOME);
  });

  it('says what to do when the binary was not copied', async () => {
    const { origin } = await serve({}, filesIn(byEsbuild(SCRIPTS.page, { copiesBinary: false })));
    expect(await textOf(await open(origin))).toMatch(
      /out\/xmlwrap\.wasm" \(HTTP 404\): serve .* init\(\)/,
    );
  });
});
