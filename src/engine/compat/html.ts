import type { Source } from '../../base/source.js';
import { DocumentOwner } from '../document-owner.js';
import type { Heap } from '../heap.js';
import type { ListingJob } from './job.js';

/**
 * Reads a page as libxml2 2.9 does under these HTML_PARSE_ `options`. The bindings hand over a string
 * as UTF-8, so its `meta` counts as that of bytes does. The document may have no root, and is
 * `undefined` when the job's errors say why there is none.
 */
export function parsePage(
  heap: Heap,
  job: ListingJob,
  source: Source,
  encoding: string | undefined,
  options: number,
): DocumentOwner | undefined {
  const depth = Math.min(job.limits.depth, 2 ** 29);
  const bytes = Math.min(job.limits.treeBytes, 2 ** 32 - 1);
  return job.run(heap, () => {
    const document = heap.withStrings([job.url, encoding], (url, label) => {
      const { address, size } = heap.copyIn(source);
      return heap.c.compat_parse_html(url, address, size, label, options, depth, bytes);
    });
    let owner: DocumentOwner | undefined;
    try {
      job.rethrow();
      if (document !== 0 && !job.limit) owner = new DocumentOwner(heap, document);
      return owner;
    } finally {
      if (!owner) heap.c.document_free(document);
    }
  });
}
