// Answers the calls that C makes (native/host.h). No exception may unwind through C, so each one is
// parked with the caller, C is told to stop, and the caller rethrows it.
import type { ResourceKind, ResourceRequest, Source } from '../base/source.js';
import { resolveLocation } from '../base/url.js';
import type { Place } from '../base/diagnostic.js';
import { singleByteTable, UNMAPPED } from '../encoding/tables.js';
import type { RawError } from './findings.js';
import { bindImports, type Imports } from './generated/bindings.js';
import * as C from './generated/layout.js';
import type { Heap } from './heap.js';
import { Scene } from './syntax/scene.js';

/** Supplies the files of the schema that is being compiled. */
export interface SchemaReader {
  locate(
    url: string | undefined,
    namespace: string | undefined,
    isImport: boolean,
    at: Place,
  ): string | undefined;
  /** The address of a document that C then owns, or 0. */
  read(location: string): number;
}

/** Whoever is calling into C. See `Job`. */
export interface Caller {
  readonly schemaReader: SchemaReader | undefined;
  /** A file is on its way, so this attempt will be made again. */
  readonly awaitsFile: boolean;
  park(error: unknown): void;
  onOutOfMemory(): void;
  wantsError(level: number, domain: number, code: number): boolean;
  onError(error: RawError, scene?: Scene): void;
  /** Decoded content, or `undefined` once the caller has reported that there is none. */
  onLoad(request: ResourceRequest, at: Place): { url: string; content: Source } | undefined;
  /** The address of a compiled Grammar, or 0. */
  onCachedDtd(heap: Heap, request: ResourceRequest): number;
  onDtdDeclined(): void;
  /** By the address of each DTD validator at work, what hears its mistakes. `false` wants no more. */
  readonly dtdListeners: ReadonlyMap<number, (mistake: number) => boolean> | undefined;
  /** Takes the events that wait in the relay, if there is one. `false` stops the parse. */
  onEvents(): boolean;
  onNodeFreed(handle: number): void;
}

const KINDS: Partial<Record<number, ResourceKind>> = {
  [C.XML_RESOURCE_DTD]: 'dtd',
  [C.XML_RESOURCE_PARAMETER_ENTITY]: 'dtd',
  [C.XML_RESOURCE_GENERAL_ENTITY]: 'entity',
};

function readPlace(heap: Heap, error: number): Place {
  return {
    url: heap.string(heap.word(error + C.ERROR_FILE)),
    line: heap.word(error + C.ERROR_LINE),
    column: heap.word(error + C.ERROR_COLUMN),
  };
}

function readError(heap: Heap, error: number, path: number): RawError {
  const text = (field: number): string | undefined => heap.string(heap.word(error + field));
  return {
    ...readPlace(heap, error),
    level: heap.word(error + C.ERROR_LEVEL),
    domain: heap.word(error + C.ERROR_DOMAIN),
    code: heap.word(error + C.ERROR_CODE),
    message: text(C.ERROR_MESSAGE) ?? '',
    str1: text(C.ERROR_STR1),
    str2: text(C.ERROR_STR2),
    str3: text(C.ERROR_STR3),
    int1: heap.word(error + C.ERROR_INT1) | 0,
    path: heap.string(path),
  };
}

function readRequest(
  heap: Heap,
  kind: ResourceKind,
  url: number,
  publicId: number,
): ResourceRequest {
  const request: ResourceRequest = { url: heap.string(url) ?? '', kind };
  if (publicId !== 0) request.publicId = heap.string(publicId) ?? '';
  return request;
}

function callbacks(heap: Heap): Imports {
  const guarded = (onFailure: number, answer: (caller: Caller) => number): number => {
    const { caller } = heap;
    try {
      return caller ? answer(caller) : onFailure;
    } catch (error) {
      // After a trap in a nested call, C must not go on.
      if (heap.failure) throw heap.failure;
      caller?.park(error);
      return onFailure;
    }
  };
  return {
    host_wants_diagnostic: (level, domain, code) =>
      guarded(0, (caller) => Number(caller.onEvents() && caller.wantsError(level, domain, code))),
    host_take_events: () => guarded(0, (caller) => Number(caller.onEvents())),
    host_dtd_declined: () => heap.caller?.onDtdDeclined(),
    host_dtd_mistake: (validator, mistake) =>
      guarded(0, (caller) =>
        Number(caller.onEvents() && caller.dtdListeners?.get(validator)?.(mistake)),
      ),
    host_report: (error, path) =>
      void guarded(0, (caller) => {
        caller.onError(readError(heap, error, path), Scene.of(heap, error));
        return 0;
      }),
    host_load: (url, publicId, type, at, out) =>
      guarded(C.LOAD_STOP, (caller) => {
        if (!caller.onEvents()) return C.LOAD_STOP;
        const found = caller.onLoad(
          readRequest(heap, KINDS[type] ?? 'schema', url, publicId),
          readPlace(heap, at),
        );
        if (heap.failure) throw heap.failure;
        if (!found) return caller.awaitsFile ? C.LOAD_PENDING : C.LOAD_MISSING;
        heap.setWord(out + C.RESOURCE_URL, heap.copyIn(found.url).address);
        const { address, size } = heap.copyIn(found.content);
        heap.setWord(out + C.RESOURCE_DATA, address);
        heap.setWord(out + C.RESOURCE_SIZE, size);
        return C.LOAD_OK;
      }),
    host_resolve_url: (reference, base) =>
      guarded(
        0,
        () => heap.copyIn(resolveLocation(heap.string(reference) ?? '', heap.string(base))).address,
      ),
    host_cached_dtd: (url, publicId) =>
      guarded(0, (caller) => caller.onCachedDtd(heap, readRequest(heap, 'dtd', url, publicId))),
    host_locate_schema: (url, target, isImport, at) =>
      guarded(0, ({ schemaReader }) => {
        const place = readPlace(heap, at);
        const found = schemaReader?.locate(
          heap.string(url),
          heap.string(target),
          !!isImport,
          place,
        );
        return found === undefined ? 0 : heap.copyIn(found).address;
      }),
    host_read_schema: (location) =>
      guarded(0, ({ schemaReader }) => schemaReader?.read(heap.string(location) ?? '') ?? 0),
    host_iso_8859: (part, characters) =>
      void guarded(0, () => {
        const high = singleByteTable(`iso-8859-${part}`).subarray(0x80);
        const known = high.map((code) => (code === UNMAPPED ? 0 : code));
        heap.u8.set(new Uint8Array(known.buffer), characters);
        return 0;
      }),
    host_node_freed: (handle) => heap.caller?.onNodeFreed(handle),
    host_out_of_memory: () => heap.caller?.onOutOfMemory(),
    host_random: (buffer, size) => {
      // Math.random is seeded by the system, and unlike `crypto` costs Node no time to load.
      for (let i = 0; i < size; i++) heap.u8[buffer + i] = Math.random() * 256;
    },
  };
}

const WASI_UNSUPPORTED = 52;

/** The C library links a few system calls. There is no system: they all fail, and exit traps. */
const system = new Proxy(
  {},
  {
    get: (_, name) => (): number => {
      if (name === 'proc_exit') throw new WebAssembly.RuntimeError('libxml2 aborted');
      return WASI_UNSUPPORTED;
    },
  },
);

/** @internal */
export function importsFor(heap: Heap): WebAssembly.Imports {
  const env = {
    ...bindImports(callbacks(heap)),
    emscripten_notify_memory_growth: (): void => {
      heap.onGrowth();
    },
  };
  return { env, wasi_snapshot_preview1: system };
}
