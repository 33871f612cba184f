import { compileFrom, compileNow } from '#loader';
import { XmlError } from '../base/errors.js';
import { isBytes } from '../base/source.js';

/**
 * Where the WebAssembly binary comes from: its URL, its bytes, or a `WebAssembly.Module`. The last
 * is typed as `object`, because a program without the DOM's types has no name for it.
 */
export type WasmSource = string | URL | ArrayBuffer | Uint8Array | object;

let module: WebAssembly.Module | undefined;
/** The latest load, while it lasts. */
let loading: Promise<void> | undefined;

/** @internal */
export function currentModule(): WebAssembly.Module {
  return (module ??= compileNow());
}

/** Also true for those of another realm, as under Jest. */
const isArrayBuffer = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object ArrayBuffer]';

function compile(source: unknown): WebAssembly.Module | Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  if (source === undefined || typeof source === 'string' || source instanceof URL)
    return compileFrom(source);
  if (isBytes(source) || isArrayBuffer(source)) {
    return WebAssembly.compile(source as BufferSource).catch((cause: unknown) => {
      throw new XmlError(`init() could not compile these bytes: ${String(cause)}`, { cause });
    });
  }
  throw new TypeError('init() takes the URL of xmlwrap.wasm, its bytes or a WebAssembly.Module');
}

async function load(source: WasmSource | undefined): Promise<void> {
  const compiled = await compile(source);
  if (!WebAssembly.Module.exports(compiled).some(({ name }) => name === 'heap_tidy'))
    throw new XmlError('init() was given a WebAssembly binary that is not xmlwrap.wasm');
  // Of two loads that overlap, a default never replaces what the caller chose.
  if (source !== undefined || !module) module = compiled;
}

/**
 * Loads the WebAssembly binary. A browser needs this once before any synchronous call. The
 * asynchronous calls do it themselves, and in Node every call does. A failed load can be tried again.
 */
export async function init(source?: WasmSource): Promise<void> {
  if (source === undefined && module) return;
  if (source === undefined && loading) return loading;
  const attempt = (loading = load(source));
  try {
    await attempt;
  } finally {
    if (loading === attempt) loading = undefined;
  }
}
