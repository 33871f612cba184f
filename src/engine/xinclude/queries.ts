// Evaluates the XPaths that XPointers come to. See native/xinclude/xinclude.c.
import { limitError, type AllLimits } from '../../base/limits.js';
import type { DocumentOwner, NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { Job } from '../job.js';

/** The nodes that were selected, with `undefined` for a namespace node, or else why it failed. */
export type Selection = (NodeHandle | undefined)[] | string;

export interface PointerQuery {
  readonly expression: string;
  readonly namespaces: ReadonlyMap<string, string>;
}

function nodesOf(owner: DocumentOwner, heap: Heap, result: number): Selection {
  if (heap.word(result + C.XPATH_RESULT_KIND) !== C.XPATH_NODESET)
    return 'its value is not a set of nodes';
  const set = heap.word(result + C.XPATH_RESULT_NODES);
  return Array.from({ length: set && heap.word(set + C.XPATH_NODES_COUNT) }, (_, i) => {
    const node = heap.word(heap.word(set + C.XPATH_NODES_ITEMS) + 4 * i);
    return heap.word(node + C.NODE_KIND) === C.KIND_NAMESPACE ? undefined : owner.nodeAt(node);
  });
}

/** The queries of one run, which share one limit on steps. */
export class PointerQueries {
  #steps = 0;

  constructor(private readonly limits: AllLimits) {}

  evaluate(owner: DocumentOwner, { expression, namespaces }: PointerQuery): Selection {
    const { heap, address } = owner;
    const { limits } = this;
    const job = new Job();
    owner.loosenReferences();
    return job.run(heap, () => {
      const context = heap.check(
        heap.c.xpath_context_new(limits.xpathSteps < 2 ** 32 ? limits.xpathSteps : 0),
      );
      let result = 0;
      try {
        for (const binding of namespaces)
          heap.withStrings(binding, (prefix, uri) =>
            heap.c.xpath_set_namespace(context, prefix, uri),
          );
        heap.setWord(context + C.XPATH_CONTEXT_STEPS, this.#steps);
        result = heap.withStrings([expression], (text) =>
          heap.c.xinclude_point(context, address, text),
        );
        this.#steps = heap.word(context + C.XPATH_CONTEXT_STEPS);
        const fault = job.findings.all[0]?.diagnostic;
        if (fault?.code === C.XPATH_CODE_STEPS)
          throw limitError('The XPointers take more steps', 'xpathSteps', limits);
        return result === 0 ? (fault?.message ?? []) : nodesOf(owner, heap, result);
      } finally {
        heap.c.xpath_result_free(result);
        heap.c.xpath_context_free(context);
      }
    });
  }
}
