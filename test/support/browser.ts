import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, extname, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { modulesOf } from '../../scripts/build/packages.js';

/** The project `firefox` of vitest.config.js runs the files of test/browser once more. */
const isFirefox = process.env.XMLWRAP_BROWSER === 'firefox';

function find(title, names) {
  const variable = title.toUpperCase();
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found =
    process.env[variable] ??
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`Install ${title}, or set ${variable} to the path of its program`);
  return found;
}

async function launch() {
  if (!isFirefox)
    return chromium.launch({
      executablePath: find('Chromium', ['chromium', 'chromium-browser', 'google-chrome']),
      args: ['--disable-gpu', '--disable-quic'],
    });
  const { firefox } = createRequire(import.meta.url)(
    join(await modulesOf('firefox'), 'playwright-core'),
  );
  return firefox.launch({
    // An ordinary Firefox, over WebDriver BiDi, and not Playwright's patched one.
    channel: 'moz-firefox',
    executablePath: find('Firefox', ['firefox', 'firefox-esr']),
    // The tests name their servers by address, so this stops only Firefox's own calls home.
    firefoxUserPrefs: { 'network.dns.disabled': true },
  });
}

/** Starts one browser for the test file. Gives a function that opens a page, which must not throw. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  return async (url, options: BrowserContextOptions = {}) => {
    const page = await browser.newPage(options);
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => {
      // Firefox reports a request that it has blocked, though the page has caught the failure.
      if (!message.includes('may not load data from')) errors.push(message);
    });
    page.on('console', (message) => {
      if (/Content.Security.Policy/.test(message.text())) errors.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** A route for `serve` that answers from a folder, under the policy that the manual promises. */
export const filesIn = (folder) => (response, request) => {
  const path = join(folder, new URL(request.url, 'http://localhost').pathname);
  const file = path.endsWith('/') ? `${path}index.html` : path;
  if (!existsSync(file) || !statSync(file).isFile()) return response.writeHead(404).end();
  response.writeHead(200, {
    'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
    'content-security-policy': "script-src 'self' 'wasm-unsafe-eval'",
  });
  return response.end(readFileSync(file));
};
