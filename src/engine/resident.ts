import { XmlDisposedError } from '../base/errors.js';
import type { Heap } from './heap.js';
import { currentHeaps } from './heap-pool.js';

/** The part of a Resident that heaps hold on to. It must not reach the Resident itself. */
class Lodging {
  isDisposed = false;
  /** A callback may dispose a schema that is in use. It is freed when the use ends. */
  uses = 0;
  readonly #bytes = new WeakMap<Heap, number>();

  constructor(
    readonly build: (heap: Heap) => number,
    readonly free: (heap: Heap, address: number) => void,
  ) {}

  enter(heap: Heap): number {
    const before = heap.c.memory_live_bytes();
    const address = this.build(heap);
    const bytes = heap.c.memory_live_bytes() - before;
    this.#bytes.set(heap, bytes);
    heap.residentBytes += bytes;
    heap.residents.set(this, address);
    return address;
  }

  evict(heap: Heap): void {
    const address = heap.residents.get(this);
    if (address === undefined || this.uses > 0 || heap.failure) return;
    heap.residents.delete(this);
    heap.residentBytes -= this.#bytes.get(heap) ?? 0;
    this.free(heap, address);
  }
}

/** Made out here, so that the finalizer does not capture the Resident that it waits for. */
function evictor(lodging: Lodging, heap: Heap): () => void {
  return () => {
    lodging.evict(heap);
  };
}

/**
 * Something compiled, such as a schema, that serves documents in any heap: it builds itself again
 * in each heap that needs it. It holds no heap, so it keeps none from being collected.
 */
export class Resident {
  readonly #lodging: Lodging;
  readonly #what: string;

  /** `build` and `free` must not capture the Resident or its owner, or neither is ever collected. */
  constructor(
    what: string,
    build: (heap: Heap) => number,
    free: (heap: Heap, address: number) => void,
  ) {
    this.#what = what;
    this.#lodging = new Lodging(build, free);
  }

  get isDisposed(): boolean {
    return this.#lodging.isDisposed;
  }

  /** Its address in `heap`, which stays good until the matching {@link release}. */
  acquire(heap: Heap): number {
    const lodging = this.#lodging;
    if (lodging.isDisposed) throw new XmlDisposedError(`This ${this.#what} was disposed`);
    let address = heap.residents.get(lodging);
    if (address === undefined) {
      address = lodging.enter(heap);
      heap.finalizers.register(this, evictor(lodging, heap));
    }
    lodging.uses++;
    return address;
  }

  release(heap: Heap): void {
    this.#lodging.uses--;
    if (!this.isDisposed) return;
    this.#lodging.evict(heap);
    this.dispose();
  }

  use<T>(heap: Heap, work: (address: number) => T): T {
    const address = this.acquire(heap);
    try {
      return work(address);
    } finally {
      this.release(heap);
    }
  }

  /** A retired heap frees its copy when its next document goes. */
  dispose(): void {
    this.#lodging.isDisposed = true;
    for (const heap of currentHeaps()) this.#lodging.evict(heap);
  }
}
