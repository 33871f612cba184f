// node:fs loads `promises` on first use, and importing node:fs/promises would do so at the start.
import { promises } from 'node:fs';
import { shippedBinary } from './shipped.js';

const binary = shippedBinary('xmlwrap.wasm');

export function compileNow(): WebAssembly.Module {
  return new WebAssembly.Module(binary());
}

export async function compileFrom(location?: string | URL): Promise<WebAssembly.Module> {
  if (location === undefined) return WebAssembly.compile(binary());
  const isFileUrl = typeof location === 'string' && location.startsWith('file:');
  return WebAssembly.compile(await promises.readFile(isFileUrl ? new URL(location) : location));
}
