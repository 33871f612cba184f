import { dropInModule } from '../../binary/drop-in.js';
import type { Heap } from '../heap.js';
import { HeapPool } from '../heap-pool.js';

class DropInPool extends HeapPool {
  override acquire(): Heap {
    const heap = super.acquire();
    heap.c.compat_use_old_digits();
    return heap;
  }
}

/** Where the documents of the libxmljs APIs live. */
export const dropInPool = new DropInPool(dropInModule);
