// What the library does differently in a browser. Functions given to `evaluate` run in the page.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { filesIn, useBrowser } from '../support/browser.js';
import { projectPath } from '../support/fixtures.js';
import { redirect, serve, status, together } from '../support/server.js';

declare const xml: any;

const open = useBrowser();
const dist = projectPath('build/installed/node_modules/xmlwrap/dist');
const binary = readFileSync(`${dist}/xmlwrap.wasm`);

const typed = (type, body) => (response) =>
  response.writeHead(200, { 'content-type': type, 'access-control-allow-origin': '*' }).end(body);

/** A page with the library as the global `xml`. */
async function pageWith(routes = {}) {
  const server = await serve(
    {
      '/': typed('text/html', '<script type="module" src="main.js"></script>'),
      '/main.js': typed('text/javascript', 'import * as xml from "./browser.js"; self.xml = xml;'),
      ...routes,
    },
    filesIn(dist),
  );
  return { ...server, page: await open(server.origin) };
}

describe('init', () => {
  it('is named by a synchronous call that comes too early, and downloads once', async () => {
    const { page, requests } = await pageWith();
    await expect(page.evaluate(() => xml.parse('<a/>'))).rejects.toThrow('call `await init()`');
    expect(requests).not.toContain('/xmlwrap.wasm');
    const isWellFormed = await page.evaluate(async () => {
      await Promise.all([xml.init(), xml.init(), xml.validateAsync('<a/>')]);
      await xml.init();
      return xml.validate('<a/>').wellFormed;
    });
    expect(isWellFormed).toBe(true);
    expect(requests.filter((url) => url === '/xmlwrap.wasm')).toHaveLength(1);
  });

  it.each(['application/wasm', 'text/plain', 'application/wasm; charset=utf-8'])(
    'compiles while it downloads as %s',
    async (type) => {
      let finish;
      const { page } = await pageWith({
        '/xmlwrap.wasm': (response) => {
          response.writeHead(200, { 'content-type': type }).write(binary.subarray(0, 50_000));
          finish = () => response.end(binary.subarray(50_000));
        },
      });
      await page.exposeFunction('finishDownload', () => void finish());
      const isWellFormed = await page.evaluate(async () => {
        const { compileStreaming } = WebAssembly;
        WebAssembly.compileStreaming = (response) => {
          (self as any).finishDownload();
          return compileStreaming(response);
        };
        await xml.init();
        return xml.validate('<a/>').wellFormed;
      });
      expect(isWellFormed).toBe(true);
    },
  );

  it.each(['string', 'URL', 'ArrayBuffer', 'Uint8Array', 'Module'])('takes a %s', async (kind) => {
    const { page, requests } = await pageWith({ '/elsewhere': binary });
    const isWellFormed = await page.evaluate(async (chosen) => {
      const buffer = await (await fetch('/elsewhere')).arrayBuffer();
      const sources = {
        string: 'elsewhere',
        URL: new URL('/elsewhere', location.href),
        ArrayBuffer: buffer,
        Uint8Array: new Uint8Array(buffer),
        Module: await WebAssembly.compile(buffer),
      };
      await xml.init(sources[chosen]);
      return (await xml.validateAsync('<a/>')).wellFormed;
    }, kind);
    expect(isWellFormed).toBe(true);
    expect(requests).not.toContain('/xmlwrap.wasm');
  });

  it('explains a fallback page in place of the binary, and can be tried again', async () => {
    const answers = [typed('text/html', '<!doctype html>'), typed('application/wasm', binary)];
    const { page } = await pageWith({ '/xmlwrap.wasm': (response) => answers.shift()!(response) });
    await expect(page.evaluate(() => xml.init())).rejects.toThrow(/xmlwrap\.wasm.*pass its URL/);
    expect(await page.evaluate(async () => (await xml.validateAsync('<a/>')).wellFormed)).toBe(
      true,
    );
  });
});

it('reads a File, a Blob and a Response, in their own encoding', async () => {
  const latin1 = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><é/>', 'latin1');
  const { page, origin } = await pageWith({ '/a.xml': latin1 });
  const outcomes = await page.evaluate(async () => {
    const blob = await (await fetch('a.xml')).blob();
    const sources = [() => new File([blob], 'mine.xml'), () => blob, () => fetch('a.xml')];
    return Promise.all(
      sources.map(async (source) => [
        (await xml.parseAsync(await source())).root.name,
        (await xml.validateAsync(await source())).diagnostics[0].url,
      ]),
    );
  });
  expect(outcomes).toEqual([
    ['é', 'mine.xml'],
    ['é', undefined],
    ['é', `${origin}/a.xml`],
  ]);
});

describe('fetchResolver', () => {
  /** The messages for a document whose DTD is at `url`. */
  const messages = (page, url, options) =>
    page.evaluate(
      async ([location, given]) => {
        const resolver = xml.fetchResolver(given);
        const source = `<!DOCTYPE a SYSTEM "${location}"><a/>`;
        const { diagnostics } = await xml.validateAsync(source, { resolver });
        return diagnostics.map(({ message }) => message).join('\n');
      },
      [url, options],
    );
  const DTD = typed('text/plain', '<!ELEMENT a EMPTY>');

  it('loads modules together, from prefixes relative to the page', async () => {
    const { page, requests } = await pageWith({
      '/dtd/a.dtd': '<!ENTITY % a SYSTEM "a.mod">%a;<!ENTITY % b SYSTEM "b.mod">%b;',
      ...together({ '/dtd/a.mod': '<!ELEMENT a EMPTY>', '/dtd/b.mod': '<!ELEMENT b EMPTY>' }),
    });
    expect(await messages(page, 'dtd/a.dtd', { allow: 'dtd/' })).toBe('');
    expect(await messages(page, 'private.dtd', { allow: 'dtd/' })).toContain('option allow');
    expect(requests).not.toContain('/private.dtd');
  });

  it('includes parts together, and falls back for those that fail', async () => {
    const { page } = await pageWith({
      ...together({ '/one.xml': '<p>1</p>', '/two.xml': '<p>2</p>' }),
      '/broken.xml': status(500),
    });
    const include = (...names) =>
      page.evaluate(async (hrefs) => {
        const parts = hrefs.map(
          (href) => `<include href="${href}"><fallback>-</fallback></include>`,
        );
        const source = `<x:a xmlns:x="x:" xmlns="http://www.w3.org/2001/XInclude">${parts.join('')}</x:a>`;
        const resolver = xml.fetchResolver({ allow: '/' });
        return (await xml.parseAsync(source, { resolver, xinclude: true })).root.text;
      }, names);
    expect(await include('one.xml', 'absent.xml', 'two.xml')).toBe('1-2');
    expect(await include('broken.xml')).toBe('-');
  });

  it('follows a hidden redirect only where it cannot reach a forbidden place', async () => {
    const other = await serve({ '/a.dtd': DTD });
    const { page, requests } = await pageWith({
      '/dtd/near': redirect('/private/a.dtd'),
      '/dtd/far': redirect(`${other.origin}/a.dtd`),
      '/private/a.dtd': DTD,
    });
    expect(await messages(page, 'dtd/near', { allow: '/dtd/' })).toContain('followHiddenRedirects');
    expect(requests).not.toContain('/private/a.dtd');
    expect(await messages(page, 'dtd/near', { allow: '/' })).toBe('');
    expect(await messages(page, 'dtd/far', { allow: '/' })).toContain('the request failed');
    expect(other.requests).toEqual([]);
  });

  it('checks where a redirect ended, when told to follow', async () => {
    const other = await serve({ '/a.dtd': DTD });
    const { page } = await pageWith({ '/far': redirect(`${other.origin}/a.dtd`) });
    const follow = (allow) => messages(page, 'far', { allow, followHiddenRedirects: true });
    expect(await follow(['/', other.origin])).toBe('');
    expect(await follow(['/'])).toContain('which is outside the option allow');
  });

  it('stops at the size cap, and on an abort', async () => {
    const { page } = await pageWith({ '/a.dtd': DTD, '/stuck.dtd': () => undefined });
    expect(await messages(page, 'a.dtd', { allow: '/', maxBytes: 5 })).toContain('maxBytes');
    const name = await page.evaluate(() => {
      const resolver = xml.fetchResolver({ allow: '/', signal: AbortSignal.timeout(50) });
      const call = xml.validateAsync('<!DOCTYPE a SYSTEM "stuck.dtd"><a/>', { resolver });
      return call.catch((error) => error.name);
    });
    expect(name).toBe('TimeoutError');
  });
});
