import { dropInModule } from '../../binary/drop-in.js';
import { HeapPool } from '../heap-pool.js';

/** Where the documents of the libxmljs APIs live. */
export const dropInPool = new HeapPool(dropInModule);
