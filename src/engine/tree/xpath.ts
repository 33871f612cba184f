// Runs XPath.
import type { Limits } from '../../base/limits.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { Job } from '../job.js';
import { failureOf } from '../xpath/errors.js';
import { forget, programFor, type Bindings, type Program } from '../xpath/programs.js';
import { declarationAt } from './namespaces.js';
import { stringAt, topAt } from './read.js';

export type XPathScalar = string | number | boolean;

/** An expression, and what its names stand for. */
export interface Query {
  readonly expression: string;
  readonly namespaces: Bindings;
  readonly variables?: readonly (readonly [string, XPathScalar])[] | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** Of a node set, all but the first node may be left out. */
  readonly wantsFirst?: boolean | undefined;
  /** `/` is the document even from an unattached node, as in libxml2. */
  readonly startsAtDocument?: boolean | undefined;
}

/** Makes what stands for each member of a node set, from the address of the node or its element. */
export interface Members<T> {
  node(address: number): T;
  /** libxml2 makes a namespace node for one result and frees it with that, so it is copied out. */
  namespace(prefix: string, uri: string, element: number): T;
}

/** @throws XmlXPathError if the expression is faulty. */
export function checkSyntax(heap: Heap, expression: string, namespaces: Bindings): void {
  const job = new Job();
  job.run(heap, () => programFor(heap, job, expression, namespaces));
}

function bind(heap: Heap, context: number, variables: NonNullable<Query['variables']>): void {
  for (const [name, value] of variables) {
    const isString = typeof value === 'string';
    const otherwise = typeof value === 'number' ? C.XPATH_NUMBER : C.XPATH_BOOLEAN;
    const kind = isString ? C.XPATH_STRING : otherwise;
    heap.withStrings([name, isString ? value : undefined], (nameAt, textAt) =>
      heap.c.xpath_set_variable(context, nameAt, kind, textAt, isString ? 0 : Number(value)),
    );
  }
}

function nodesAt<T>(heap: Heap, set: number, hidden: number, members: Members<T>): T[] {
  if (set === 0) return [];
  const first = heap.word(set + C.XPATH_NODES_ITEMS) >>> 2;
  const end = first + heap.word(set + C.XPATH_NODES_COUNT);
  const nodes = new Array<T>(end - first);
  let count = 0;
  for (let at = first; at < end; at++) {
    const node = heap.u32[at] as number;
    if (heap.word(node + C.NODE_KIND) === C.KIND_NAMESPACE) {
      const [prefix, uri] = declarationAt(heap, node);
      // xmlns="" takes a namespace away, and so is no node.
      if (uri !== '')
        nodes[count++] = members.namespace(prefix, uri, heap.word(node + C.NAMESPACE_NEXT));
    } else if (node !== hidden) {
      nodes[count++] = members.node(node);
    }
  }
  return count < nodes.length ? nodes.slice(0, count) : nodes;
}

function valueAt<T>(
  heap: Heap,
  result: number,
  hidden: number,
  members: Members<T>,
): XPathScalar | T[] {
  const kind = heap.word(result + C.XPATH_RESULT_KIND);
  if (kind === C.XPATH_STRING) return stringAt(heap, result + C.XPATH_RESULT_STRING) ?? '';
  if (kind === C.XPATH_NUMBER) return heap.c.xpath_result_number(result);
  if (kind === C.XPATH_BOOLEAN) return heap.c.xpath_result_number(result) !== 0;
  return nodesAt(heap, heap.word(result + C.XPATH_RESULT_NODES), hidden, members);
}

function run<T>(
  { owner, address }: NodeHandle,
  query: Query,
  job: Job,
  program: Program,
  members: Members<T>,
): XPathScalar | T[] {
  const { heap, address: document } = owner;
  const { context, compiled } = program;
  const top = query.startsAtDocument ? document : topAt(heap, address);
  const isAttached = top === document;
  const steps = job.limits.xpathSteps;
  // Above an unattached node, the document would come first, and is then left out.
  heap.c.xpath_prepare(
    context,
    steps < 2 ** 32 ? steps : 0,
    Number(isAttached && query.wantsFirst),
  );
  if (query.variables) bind(heap, context, query.variables);
  const result = heap.c.xpath_run(context, compiled, address, top);
  if (result === 0) throw failureOf(job, query.expression);
  try {
    job.rethrow();
    return valueAt(heap, result, isAttached ? 0 : document, members);
  } finally {
    heap.c.xpath_result_free(result);
  }
}

/** Evaluates with `node` as the context. A node set is in document order. */
export function evaluateFrom<T>(
  node: NodeHandle,
  query: Query,
  members: Members<T>,
): XPathScalar | T[] {
  addressOf(node);
  const { owner } = node;
  const { heap } = owner;
  const job = new Job({ limits: query.limits });
  owner.loosenReferences();
  return job.run(heap, () => {
    const program = programFor(heap, job, query.expression, query.namespaces);
    try {
      return run(node, query, job, program, members);
    } catch (error) {
      if (!heap.failure) forget(heap, program);
      throw error;
    }
  });
}

/** The members as handles. `namespace` makes the value that stands for a namespace node. */
export function handlesOf<N>(
  owner: DocumentOwner,
  namespace: (prefix: string, uri: string, element: unknown) => N,
): Members<NodeHandle | N> {
  return {
    node: (address) => owner.nodeAt(address) as NodeHandle,
    namespace: (prefix, uri, element) => namespace(prefix, uri, owner.nodeAt(element)),
  };
}
