import { XmlError, XmlLimitError } from '../base/errors.js';
import type { Source } from '../base/source.js';
import { bindExports, type Exports } from './generated/bindings.js';
import type { HeapPool } from './heap-pool.js';
import { SCRATCH_SIZE } from './generated/layout.js';
import { importsFor, type Caller } from './host.js';
import { readUtf8, writeShortText, writeUtf8 } from './strings.js';

/** What `memoryUsage` knows of a heap. It does not keep the heap alive. */
export interface Usage {
  liveBytes: number;
  heapBytes: number;
}

const PAGE_BYTES = 2 ** 16;
const MOST_SPARE_PAGES = 2 ** 12;

export function outOfMemory(): XmlLimitError {
  return new XmlLimitError(
    'Out of memory: a document and its tree must fit in 4 GB; a stream has no such limit',
  );
}

/** One instance of the WebAssembly module, with its own memory. Pointers mean nothing outside it. */
export class Heap {
  /** The C functions. Once one has trapped, all of them throw {@link failure}. */
  c: Exports;
  /** Views of the memory. Any call into C may replace them, so they are never kept across one. */
  u8: Uint8Array;
  u32: Uint32Array;
  /** Set by a trap, after which nothing in the heap can be trusted. */
  failure: XmlError | undefined;
  /** Whoever is calling into C, and so hears its callbacks. */
  caller: Caller | undefined;
  /** The documents and streams that live here. */
  tenants = 0;
  /** The address of each compiled schema that lives here, and the bytes that they take. */
  readonly residents = new Map<{ readonly isDisposed: boolean; evict(heap: Heap): void }, number>();
  residentBytes = 0;
  /** What compiled XPath takes. It is bounded and no user holds it, so it is not counted as live. */
  cachedBytes = 0;
  /** Frees what was never disposed. It lives here so that it dies with the heap. */
  readonly finalizers = new FinalizationRegistry<() => void>((free) => {
    if (!this.failure) free();
  });
  readonly usage: Usage = { liveBytes: 0, heapBytes: 0 };
  readonly #memory: WebAssembly.Memory;
  /** The free part of the room for strings that are lent to C. */
  #scratch: number;
  readonly #scratchEnd: number;
  readonly #longLoans: { readonly mark: number; readonly address: number }[] = [];

  /** `module` is a WebAssembly.Module, a type that programs without the DOM's types lack. */
  constructor(
    readonly module: object,
    readonly pool: HeapPool,
  ) {
    const { exports } = new WebAssembly.Instance(module, importsFor(this));
    this.#memory = exports.memory as WebAssembly.Memory;
    this.u8 = new Uint8Array(this.#memory.buffer);
    this.u32 = new Uint32Array(this.#memory.buffer);
    this.c = bindExports(exports as unknown as Exports, (error) => this.#trapped(error));
    (exports._initialize as () => void)();
    this.c.heap_start();
    this.#scratch = this.c.memory_scratch();
    this.#scratchEnd = this.#scratch + SCRATCH_SIZE;
  }

  /**
   * Called when the memory has grown. The C library asks for no more than it needs, and each growth
   * may set off a full collection, so this takes half as much again. Untouched pages cost nothing.
   */
  onGrowth(): void {
    const pages = this.#memory.buffer.byteLength / PAGE_BYTES;
    try {
      this.#memory.grow(Math.min(pages >> 1, MOST_SPARE_PAGES));
    } catch {
      // Near the end of memory, the C library's own steps have to do.
    }
    this.u8 = new Uint8Array(this.#memory.buffer);
    this.u32 = new Uint32Array(this.#memory.buffer);
  }

  #trapped(cause: unknown): XmlError {
    if (this.failure) return this.failure;
    const lost = 'the documents that shared its memory are lost, and new calls work as before';
    // Our stack lies first in memory, so its overflow is an access out of bounds.
    const isOverflow =
      cause instanceof Error && /call stack|recursion|out of bounds/i.test(cause.message);
    const failure = (this.failure = isOverflow
      ? new XmlLimitError(`WebAssembly ran out of stack, or left its memory: ${lost}`, { cause })
      : new XmlError(`WebAssembly stopped (${String(cause)}): ${lost}`, { cause }));
    const refuse = (): never => {
      throw failure;
    };
    this.c = new Proxy(this.c, { get: () => refuse });
    return failure;
  }

  /** The unsigned word at an aligned address. */
  word(address: number): number {
    return this.u32[address >>> 2] as number;
  }

  setWord(address: number, value: number): void {
    this.u32[address >>> 2] = value;
  }

  /** Passes a pointer from C through, unless it is the NULL of a failed allocation. */
  check(address: number): number {
    if (address === 0) throw outOfMemory();
    return address;
  }

  allocate(size: number): number {
    return this.check(size < 2 ** 32 ? this.c.memory_allocate(size) : 0);
  }

  /** The C string at `address`, or `undefined` for NULL. */
  string(address: number): string | undefined {
    return address === 0 ? undefined : readUtf8(this.u8, address);
  }

  /** Reads a C string that we own, and frees it. */
  takeString(address: number): string {
    try {
      return readUtf8(this.u8, this.check(address));
    } finally {
      this.c.memory_free(address);
    }
  }

  /** Copies text or UTF-8 into a new block, with a NUL after it. The caller owns the block. */
  copyIn(content: Source): { address: number; size: number } {
    return writeUtf8(this, content);
  }

  /** Lends `use` each string as a C string, and NULL for `undefined`. */
  withStrings<T>(strings: readonly (string | undefined)[], use: (...addresses: number[]) => T): T {
    const mark = this.loanMark;
    try {
      const addresses: number[] = [];
      for (const text of strings) addresses.push(this.lend(text));
      return use(...addresses);
    } finally {
      this.endLoans(mark);
    }
  }

  /** With {@link lend} and {@link endLoans}, the parts of `withStrings`, for the hottest calls. */
  get loanMark(): number {
    return this.#scratch;
  }

  /** A short string goes to the scratch space, and needs no allocation. */
  lend(text: string | undefined): number {
    if (text === undefined) return 0;
    const mark = this.#scratch;
    if (3 * text.length < this.#scratchEnd - mark) {
      this.#scratch = writeShortText(this.u8, mark, text);
      return mark;
    }
    const { address } = this.copyIn(text);
    this.#longLoans.push({ mark: this.#scratch++, address });
    return address;
  }

  /** Takes back what has been lent since `loanMark` was `mark`. */
  endLoans(mark: number): void {
    this.#scratch = mark;
    const long = this.#longLoans;
    while (long.length > 0 && (long.at(-1)?.mark ?? 0) >= mark)
      this.c.memory_free(long.pop()?.address ?? 0);
  }

  /** Brings {@link usage} up to date. */
  measure(): Usage {
    this.usage.liveBytes = this.failure ? 0 : this.c.memory_live_bytes() - this.cachedBytes;
    this.usage.heapBytes = this.u8.length;
    return this.usage;
  }
}
