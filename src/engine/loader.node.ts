import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';

const BINARY = new URL('./xmlwrap.wasm', import.meta.url);

export function compileNow(): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(BINARY));
}

export async function compileFrom(location: string | URL = BINARY): Promise<WebAssembly.Module> {
  const isFileUrl = typeof location === 'string' && location.startsWith('file:');
  return WebAssembly.compile(await readFile(isFileUrl ? new URL(location) : location));
}
