import { XmlError, XmlResourceError } from '../base/errors.js';

const WASM_TYPE = 'application/wasm';

/** Cloudflare Workers compile no WebAssembly but what a module imports. */
function refuseInWorkerd(): void {
  if ((globalThis as Partial<typeof globalThis>).navigator?.userAgent !== 'Cloudflare-Workers')
    return;
  throw new XmlError(
    "In Cloudflare Workers, write `import binary from 'xmlwrap/xmlwrap.wasm'`, and call `await init(binary)` before any other call",
  );
}

export function compileNow(): WebAssembly.Module {
  refuseInWorkerd();
  throw new XmlError(
    'xmlwrap is not loaded yet: call `await init()` once before any synchronous call',
  );
}

/** Known only while a classic script first runs. */
const script = (globalThis as Partial<typeof globalThis>).document?.currentScript;

function defaultLocation(): string {
  try {
    // Bundlers know this very expression, and copy the file. Before version 8, Vite's development
    // server moves a package's script to its cache and leaves the binary behind.
    return new URL('./xmlwrap.wasm', import.meta.url).href.replace(
      /\/\.vite\/deps\/(?=xmlwrap\.wasm)/,
      '/xmlwrap/dist/',
    );
  } catch {
    // In a bundle that is no module, import.meta is empty.
    return `${script?.getAttribute('src')?.replace(/[^/?]*(?:\?.*)?$/, '') ?? ''}xmlwrap.wasm`;
  }
}

export async function compileFrom(
  location: string | URL = defaultLocation(),
): Promise<WebAssembly.Module> {
  refuseInWorkerd();
  try {
    const response = await fetch(location);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    // Compiling while it downloads needs the right content type, which not every server sends. Only
    // an untouched response lets the browser cache the compiled code.
    return await WebAssembly.compileStreaming(
      response.headers.get('content-type') === WASM_TYPE
        ? response
        : new Response(response.body, { headers: { 'content-type': WASM_TYPE } }),
    );
  } catch (cause) {
    throw new XmlResourceError(
      `Could not load "${String(location)}" (${(cause as Error).message}): serve the package's xmlwrap.wasm there, or pass its URL to init()`,
      { cause },
    );
  }
}
