import * as heaps from '../engine/heap-pool.js';

/**
 * The WebAssembly memory in use. `liveBytes` is what documents, schemas and streams hold, and
 * `heapBytes` the size of the memories that they lie in.
 */
export function memoryUsage(): { liveBytes: number; heapBytes: number } {
  return heaps.memoryUsage();
}
