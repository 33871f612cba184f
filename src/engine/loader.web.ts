import { XmlError, XmlResourceError } from '../base/errors.js';

export function compileNow(): WebAssembly.Module {
  throw new XmlError(
    'xmlwrap is not loaded yet: call `await init()` once before any synchronous call',
  );
}

export async function compileFrom(
  location: string | URL = new URL('./xmlwrap.wasm', import.meta.url),
): Promise<WebAssembly.Module> {
  const response = await fetch(location);
  if (!response.ok)
    throw new XmlResourceError(
      `Could not load ${String(location)}: HTTP ${String(response.status)}`,
    );
  // Compiling while it downloads needs this content type, which not every server sends.
  return WebAssembly.compileStreaming(
    new Response(response.body, { headers: { 'content-type': 'application/wasm' } }),
  );
}
