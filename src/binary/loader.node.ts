// node:fs loads `promises` on first use, and importing node:fs/promises would do so at the start.
import { promises, readFileSync } from 'node:fs';

const BINARY = new URL('./xmlwrap.wasm', import.meta.url);

export function compileNow(): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(BINARY));
}

export async function compileFrom(location: string | URL = BINARY): Promise<WebAssembly.Module> {
  const isFileUrl = typeof location === 'string' && location.startsWith('file:');
  return WebAssembly.compile(await promises.readFile(isFileUrl ? new URL(location) : location));
}
