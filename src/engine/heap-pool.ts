// Chooses the heap for new work. WebAssembly memory never shrinks, and finalizers never run inside a
// synchronous loop. So a heap that holds too much is retired: its documents keep working, and the
// collector takes it whole once no handle reaches it.
import { Heap, type Usage } from './heap.js';
import { currentModule } from '../binary/module.js';

/** New work goes elsewhere once the documents in a heap take this much. */
const FULL_BYTES = 64 * 2 ** 20;
/** An empty heap that has grown to this size is given back. */
const LARGE_BYTES = 128 * 2 ** 20;

let current: Heap | undefined;
const retired = new Set<Usage>();
const collected = new FinalizationRegistry<Usage>((usage) => retired.delete(usage));

function retire(heap: Heap): void {
  current = undefined;
  if (heap.tenants === 0 || heap.failure) return;
  retired.add(heap.measure());
  collected.register(heap, heap.usage);
}

/** The heap that new work should use. */
export function acquireHeap(): Heap {
  const module = currentModule();
  const heap = current;
  if (
    heap &&
    (heap.failure ||
      heap.module !== module ||
      heap.c.memory_live_bytes() - heap.residentBytes > FULL_BYTES)
  ) {
    retire(heap);
  }
  return (current ??= new Heap(module));
}

/** The heap that new work went to last, without making one. */
export function currentHeap(): Heap | undefined {
  return current;
}

/** To be called when work in a heap has ended, or a tenant has left it. */
export function settle(heap: Heap): void {
  if (heap === current) {
    if (heap.tenants === 0 && heap.u8.length >= LARGE_BYTES) retire(heap);
  } else if (heap.tenants === 0 || heap.failure) {
    retired.delete(heap.usage);
  } else {
    for (const resident of heap.residents.keys()) if (resident.isDisposed) resident.evict(heap);
    heap.measure();
  }
}

/**
 * The WebAssembly memory in use. `liveBytes` is what documents, schemas and streams hold, and
 * `heapBytes` the size of the memories that they lie in.
 */
export function memoryUsage(): { liveBytes: number; heapBytes: number } {
  const total = { liveBytes: 0, heapBytes: 0 };
  for (const usage of current ? [current.measure(), ...retired] : retired) {
    total.liveBytes += usage.liveBytes;
    total.heapBytes += usage.heapBytes;
  }
  return total;
}
