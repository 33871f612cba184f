// The engine's part in XInclude. See native/xinclude/xinclude.c.
import { limitError, type AllLimits } from '../base/limits.js';
import { addressOf, type DocumentOwner, type NodeHandle } from './document-owner.js';
import * as C from './generated/layout.js';
import { Job } from './job.js';

export const XINCLUDE_CODES = {
  loop: C.XML_XINCLUDE_RECURSION,
  parseValue: C.XML_XINCLUDE_PARSE_VALUE,
  noHref: C.XML_XINCLUDE_NO_HREF,
  noFallback: C.XML_XINCLUDE_NO_FALLBACK,
  text: C.XML_XINCLUDE_INVALID_CHAR,
  children: C.XML_XINCLUDE_INCLUDE_IN_INCLUDE,
  strayFallback: C.XML_XINCLUDE_FALLBACK_NOT_IN_INCLUDE,
  selection: C.XML_XINCLUDE_XPTR_RESULT,
  root: C.XML_XINCLUDE_MULTIPLE_ROOT,
  fragment: C.XML_XINCLUDE_FRAGMENT_ID,
} as const;

/** The XInclude elements under `top` that are not inside another one, in document order. */
export function outermostIn(top: NodeHandle): NodeHandle[] {
  const { owner } = top;
  const found: NodeHandle[] = [];
  for (let at = 0; (at = owner.heap.c.xinclude_next(addressOf(top), at)) !== 0;)
    found.push(owner.nodeAt(at) as NodeHandle);
  return found;
}

/** The nodes that an XPointer selects, with `undefined` for a namespace node, or else why it failed. */
type Selection = (NodeHandle | undefined)[] | string;

/** The XPointers of one run. They share one limit on steps, and each is evaluated once. */
export class Pointers {
  #steps = 0;
  readonly #known = new Map<DocumentOwner, Map<string, Selection>>();

  constructor(private readonly limits: AllLimits) {}

  /** To be called when the tree changes. Unattached copies make no difference. */
  forget(owner: DocumentOwner): void {
    this.#known.delete(owner);
  }

  select(owner: DocumentOwner, pointer: string): Selection {
    const known = this.#known.get(owner) ?? new Map<string, Selection>();
    const found = known.get(pointer) ?? this.#evaluate(owner, pointer);
    this.#known.set(owner, known.set(pointer, found));
    return found;
  }

  #evaluate(owner: DocumentOwner, pointer: string): Selection {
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
        heap.setWord(context + C.XPATH_CONTEXT_STEPS, this.#steps);
        result = heap.withStrings([pointer], (text) =>
          heap.c.xinclude_point(context, address, text),
        );
        this.#steps = heap.word(context + C.XPATH_CONTEXT_STEPS);
        const fault = job.findings.all[0]?.diagnostic;
        if (fault?.code === C.XPATH_CODE_STEPS)
          throw limitError('The XPointers take more steps', 'xpathSteps', limits);
        if (result === 0) return fault?.message ?? [];
        const set = heap.word(result + C.XPATH_RESULT_NODES);
        return Array.from({ length: set && heap.word(set + C.XPATH_NODES_COUNT) }, (_, i) => {
          const node = heap.word(heap.word(set + C.XPATH_NODES_ITEMS) + 4 * i);
          return heap.word(node + C.NODE_KIND) === C.KIND_NAMESPACE
            ? undefined
            : owner.nodeAt(node);
        });
      } finally {
        heap.c.xpath_result_free(result);
        heap.c.xpath_context_free(context);
      }
    });
  }
}

/** About how many bytes a copy of the node takes. */
export function weightOf(node: NodeHandle): number {
  return node.owner.heap.c.xinclude_weight(addressOf(node));
}

/** Puts a marker before an include element. */
export function mark(include: NodeHandle, which: 'start' | 'end'): void {
  const address = addressOf(include);
  include.owner.edit((heap) => heap.c.xinclude_mark(address, Number(which === 'start')));
}

/** Both documents must lie in one heap. */
export function mergeUnparsedEntities(into: DocumentOwner, from: DocumentOwner): void {
  const { address } = from;
  into.editInPlace((heap) => heap.c.xinclude_merge_entities(into.address, address));
}
