// Chooses the heap for new work. WebAssembly memory never shrinks, and finalizers never run inside a
// synchronous loop. So a heap that holds too much is retired: its documents keep working, and the
// collector takes it whole once no handle reaches it.
import { Heap, type Usage } from './heap.js';
import { currentModule } from '../binary/module.js';

/** New work goes elsewhere once the documents in a heap take this much. */
const FULL_BYTES = 64 * 2 ** 20;
/** An empty heap that has grown to this size is given back. */
const LARGE_BYTES = 128 * 2 ** 20;

const pools: HeapPool[] = [];
const retired = new Set<Usage>();
const collected = new FinalizationRegistry<Usage>((usage) => retired.delete(usage));

/** The heaps of one binary. */
export class HeapPool {
  /** The heap that new work went to last. */
  current: Heap | undefined;

  constructor(private readonly moduleOf: () => object) {
    pools.push(this);
  }

  /** The heap that new work should use. */
  acquire(): Heap {
    const module = this.moduleOf();
    const heap = this.current;
    if (
      heap &&
      (heap.failure ||
        heap.module !== module ||
        heap.c.memory_live_bytes() - heap.residentBytes > FULL_BYTES)
    ) {
      retire(heap);
    }
    return (this.current ??= new Heap(module, this));
  }
}

function retire(heap: Heap): void {
  heap.pool.current = undefined;
  if (heap.tenants === 0 || heap.failure) return;
  retired.add(heap.measure());
  collected.register(heap, heap.usage);
}

const mainPool = new HeapPool(currentModule);

/** The heap of the main binary that new work should use. */
export function acquireHeap(): Heap {
  return mainPool.acquire();
}

/** The heaps that new work went to last, one for each binary that is in use. */
export function currentHeaps(): Heap[] {
  return pools.flatMap(({ current }) => current ?? []);
}

/** To be called when work in a heap has ended, or a tenant has left it. */
export function settle(heap: Heap): void {
  if (heap === heap.pool.current) {
    if (heap.tenants === 0 && heap.u8.length >= LARGE_BYTES) retire(heap);
  } else if (heap.tenants === 0 || heap.failure) {
    retired.delete(heap.usage);
  } else {
    for (const resident of heap.residents.keys()) if (resident.isDisposed) resident.evict(heap);
    heap.measure();
  }
}

/** The sums over all heaps, retired ones included. */
export function memoryUsage(): { liveBytes: number; heapBytes: number } {
  const total = { liveBytes: 0, heapBytes: 0 };
  const add = ({ liveBytes, heapBytes }: Usage): void => {
    total.liveBytes += liveBytes;
    total.heapBytes += heapBytes;
  };
  for (const { current } of pools) if (current) add(current.measure());
  retired.forEach(add);
  return total;
}
