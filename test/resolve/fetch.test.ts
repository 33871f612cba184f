import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fetchResolver, validateAsync, XmlResourceError } from '../../src/index.js';
import { redirect, serve, status, together } from '../support/server.js';

const get = (options, url) => fetchResolver(options)({ url, kind: 'dtd' }) as Promise<any>;
const text = ({ content }) => Buffer.from(content).toString();
const usingDtd = (url) => `<!DOCTYPE a SYSTEM "${url}"><a/>`;

it("a reference that starts from the page's address keeps its escapes and its query", async () => {
  vi.stubGlobal('location', { href: 'https://a.test/page/' });
  onTestFinished(() => void vi.unstubAllGlobals());
  const fetch = vi.fn(async () => new Response('<!ELEMENT a EMPTY>'));
  const reference = 'c%23/100%25%20a.dtd?to=%26/../b';
  await validateAsync(usingDtd(reference), { resolver: fetchResolver({ allow: './', fetch }) });
  expect(fetch.mock.calls).toMatchObject([[`https://a.test/page/${reference}`, {}]]);
});

describe('allow', () => {
  /** Whether a request would be sent. None is. */
  async function sends(allow, url) {
    let isSent = false;
    const fetch = async () => ((isSent = true), new Response(''));
    await get({ allow, fetch }, url).catch((error) => {
      expect(error).toBeInstanceOf(XmlResourceError);
    });
    return isSent;
  }

  it.each([
    ['https://a.test', 'https://a.test/x/y.dtd', true],
    ['https://a.test', 'HTTPS://A.TEST:443/y.dtd', true],
    ['https://a.test', 'https://a.test.b.test/y.dtd', false],
    ['https://a.test', 'https://a.test@b.test/y.dtd', false],
    ['https://a.test', 'https://a.test:8443/y.dtd', false],
    ['https://a.test', 'http://a.test/y.dtd', false],
    ['https://a.test', 'blob:https://a.test/1', false],
    ['https://a.test', 'file:///y.dtd', false],
    ['https://a.test/dtd', 'https://a.test/dtd/y.dtd?v=2', true],
    ['https://a.test/dtd', 'https://a.test/dtd-private/y.dtd', false],
    ['https://a.test/y.dtd', 'https://a.test/y.dtd', true],
    ['https://a.test/y.dtd', 'https://a.test/y.dtd.bak', false],
    ['https://a.test/dtd/', 'https://a.test/dtd/a%2Fb..dtd', true],
    ['https://a.test/dtd/', 'https://a.test/dtd/../y', false],
    ['https://a.test/dtd/', 'https://a.test/dtd/%2e%2e/y', false],
    ['https://a.test/dtd/', 'https://a.test/dtd/..%2Fy', false],
    ['https://a.test/dtd/', 'https://a.test/dtd/%2E.%5cy', false],
    ['https://a.test/dtd/', 'https://a.test/dtd/..;/y', false],
    ['app://one/', 'app://one/y.dtd', true],
    ['app://one/', 'app://two/y.dtd', false],
  ])('%s and %s: %s', async (prefix, url, isAllowed) => {
    expect(await sends([prefix], url)).toBe(isAllowed);
    expect(await sends(new URL(prefix), url)).toBe(isAllowed);
  });

  it('takes a function, which has to return true', async () => {
    const url = 'https://a.test/y.dtd';
    expect(await sends(({ pathname }) => pathname.endsWith('.dtd'), url)).toBe(true);
    expect(await sends(() => false, url)).toBe(false);
    expect(await sends(async () => false, url)).toBe(false);
    expect(await sends([], url)).toBe(false);
  });

  it.each([undefined, '', 'a.test', 'a.test:80', 'https://*.test', 'https://a.test/?x', [7], true])(
    'refuses %j',
    (allow: any) => {
      expect(() => fetchResolver({ allow })).toThrow(TypeError);
      expect(() => fetchResolver({ allow })).toThrow('option allow');
    },
  );

  it('names the file and the option in the report', async () => {
    const { origin, requests } = await serve({});
    const resolver = fetchResolver({ allow: `${origin}/dtd/` });
    const { valid, diagnostics } = await validateAsync(usingDtd(`${origin}/a.dtd`), { resolver });
    expect(valid).toBe(false);
    expect(diagnostics[0].message).toMatch(/a\.dtd.*option allow/);
    expect(requests).toEqual([]);
  });

  it('says that a relative reference needs a url', async () => {
    await expect(get({ allow: [] }, 'a.dtd')).rejects.toThrow('option url');
  });
});

describe('redirects', () => {
  it('resolves references against where a file came from', async () => {
    const { origin } = await serve({
      '/a.xml': usingDtd('latest.dtd'),
      '/latest.dtd': redirect('v2/a.dtd'),
      '/v2/a.dtd': '<!ENTITY % m SYSTEM "a.mod">%m;',
      '/v2/a.mod': '<!ELEMENT a EMPTY>',
    });
    const resolver = fetchResolver({ allow: origin });
    const report = await validateAsync(await fetch(`${origin}/a.xml`), { resolver });
    expect(report).toMatchObject({ valid: true, diagnostics: [] });
  });

  it('sends nothing to a forbidden target, even one that leads back', async () => {
    const routes = { '/a.dtd': '' };
    const home = await serve(routes);
    const other = await serve({ '/hop': redirect(`${home.origin}/a.dtd`) });
    routes['/out'] = redirect(`${other.origin}/hop`);
    await expect(get({ allow: home.origin }, `${home.origin}/out`)).rejects.toThrow(
      `redirects to "${other.origin}/hop", which is outside`,
    );
    expect(other.requests).toEqual([]);
  });

  it('checks the last URL when a fetch of the caller follows them itself', async () => {
    const { origin } = await serve({ '/dtd/a': redirect('/private'), '/private': 'secret' });
    const options = { allow: `${origin}/dtd/`, fetch: (url) => fetch(url) };
    await expect(get(options, `${origin}/dtd/a`)).rejects.toThrow('option allow');
  });

  it('ends a loop', async () => {
    const { origin } = await serve({ '/a': redirect('/a') });
    await expect(get({ allow: origin }, `${origin}/a`)).rejects.toThrow('more than 20 times');
  });
});

describe('answers', () => {
  it.each([404, 410])('takes %i for a missing file', async (code) => {
    const { origin } = await serve({ '/a': status(code) });
    expect(await get({ allow: origin }, `${origin}/a`)).toBeUndefined();
  });

  it.each([
    ['HTTP 403', status(403)],
    ['HTTP 500', status(500)],
    ['HTTP 302', status(302)],
    ['the request failed', (response) => response.destroy()],
    ['the request failed', (response) => response.write('<!EL', () => response.destroy())],
  ])('fails with "%s"', async (message, route) => {
    const { origin } = await serve({ '/a': route });
    const error = await get({ allow: origin }, `${origin}/a`).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(XmlResourceError);
    expect(error.message).toContain(message);
  });

  it('caps the size after decompression, and of a body that never ends', async () => {
    const { origin } = await serve({
      '/fits': 'x'.repeat(100),
      '/endless': (response) => response.write('x'.repeat(101)),
      '/packed': (response) =>
        response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('x'.repeat(101))),
    });
    const options = { allow: origin, maxBytes: 100 };
    expect(text(await get(options, `${origin}/fits`))).toHaveLength(100);
    await expect(get(options, `${origin}/endless`)).rejects.toThrow('option maxBytes');
    await expect(get(options, `${origin}/packed`)).rejects.toThrow('option maxBytes');
    expect(() => fetchResolver({ allow: origin, maxBytes: NaN })).toThrow(TypeError);
  });

  it('rejects the call with the reason of an abort, and closes the connection', async () => {
    const controller = new AbortController();
    const reason = new Error('enough');
    let closed;
    const { origin } = await serve({
      '/a.dtd': (response) => {
        closed = new Promise((done) => response.on('close', done));
        response.write('<!EL', () => controller.abort(reason));
      },
    });
    const resolver = fetchResolver({ allow: origin, signal: controller.signal });
    await expect(validateAsync(usingDtd(`${origin}/a.dtd`), { resolver })).rejects.toBe(reason);
    await closed;
  });
});

describe('in parallel', () => {
  it("loads a DTD's modules together, and each once", async () => {
    const { origin, requests } = await serve({
      '/a.dtd': ['one', 'two', 'three']
        .map((name) => `<!ENTITY % ${name} SYSTEM "${name}.mod">%${name};`)
        .join('\n<!ATTLIST a %common;>'),
      ...together({
        '/one.mod': '<!ENTITY % common "id ID #IMPLIED">',
        '/two.mod': '<!ELEMENT a EMPTY>',
        '/three.mod': '<!ELEMENT b EMPTY>',
      }),
    });
    const resolver = fetchResolver({ allow: origin, signal: AbortSignal.timeout(20_000) });
    expect((await validateAsync(usingDtd(`${origin}/a.dtd`), { resolver })).valid).toBe(true);
    expect(requests).toHaveLength(4);
  });

  it('keeps at most 64 downloads open', async () => {
    let open = 0;
    let most = 0;
    const fetch = async (url) => {
      most = Math.max(most, ++open);
      await new Promise((done) => setImmediate(done));
      open--;
      return new Response(url);
    };
    const resolver = fetchResolver({ allow: 'https://a.test', fetch });
    const urls = Array.from({ length: 300 }, (_, i) => `https://a.test/${i}`);
    const answers = await Promise.all(urls.map((url) => resolver({ url, kind: 'xinclude' })));
    expect(answers.map(text as any)).toEqual(urls);
    expect(most).toBe(64);
  });
});
