import { compileFrom, compileNow } from '#loader';

/** Where the WebAssembly binary comes from: its URL, its bytes, or the compiled module. */
export type WasmSource = string | URL | ArrayBuffer | Uint8Array | WebAssembly.Module;

let module: WebAssembly.Module | undefined;
let loading: Promise<void> | undefined;

export function currentModule(): WebAssembly.Module {
  return (module ??= compileNow());
}

async function load(source: WasmSource | undefined): Promise<void> {
  if (source instanceof WebAssembly.Module) module = source;
  else if (source === undefined || typeof source === 'string' || source instanceof URL)
    module = await compileFrom(source);
  else module = await WebAssembly.compile(source as BufferSource);
}

/**
 * Loads the WebAssembly binary. A browser needs this once before any synchronous call. The
 * asynchronous calls do it themselves, and in Node every call does.
 */
export async function init(source?: WasmSource): Promise<void> {
  if (source === undefined && (loading ?? module)) return loading;
  const attempt = (loading = load(source));
  try {
    await attempt;
  } finally {
    if (loading === attempt) loading = undefined;
  }
}
