// Compiles and runs XPath.
import { XmlLimitError, XmlSyntaxError } from '../../base/errors.js';
import { limitError, type Limits } from '../../base/limits.js';
import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import type { RawError } from '../findings.js';
import * as C from '../generated/layout.js';
import { outOfMemory, type Heap } from '../heap.js';
import { Job } from '../job.js';
import { Resident } from '../resident.js';
import { declarationAt } from './namespaces.js';
import { stringAt, topAt } from './read.js';

/** An XPath expression is faulty, or uses a prefix, variable or function that is not defined. */
export class XmlXPathError extends XmlSyntaxError {
  override readonly name: string = 'XmlXPathError';
  override readonly code: string = 'ERR_XML_XPATH';
  /** @internal libxml2's own account, which console.log need not show. */
  declare readonly raw: RawError | undefined;

  /** `offset` is the index in `expression` of the fault, when that is known. */
  constructor(
    reason: string,
    readonly expression: string,
    readonly offset: number | undefined,
  ) {
    const lines = expression.slice(0, offset).split('\n');
    const at = { line: lines.length, column: Array.from(lines.at(-1) ?? '').length + 1 };
    const where = `${at.line > 1 ? `line ${at.line}, ` : ''}column ${at.column} of`;
    const shown = JSON.stringify(expression.slice(0, 200)) + (expression.length > 200 ? '…' : '');
    super(
      `${reason} ${offset === undefined ? 'in' : `at ${where}`} the XPath ${shown}`,
      offset === undefined ? {} : { at },
    );
  }
}

export type XPathScalar = string | number | boolean;

/** An expression, and what its names stand for. The prefix '' is for unprefixed element names. */
export interface Query {
  readonly expression: string;
  readonly compiled?: Resident | undefined;
  readonly namespaces: Iterable<readonly [string, string]>;
  readonly variables?: Iterable<readonly [string, XPathScalar]> | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** `/` is the document even from an unattached node, as in libxml2. */
  readonly startsAtDocument?: boolean | undefined;
}

/** libxml2 makes these for one result and frees them with it, so they are copied out. */
export interface FoundNamespace {
  readonly prefix: string;
  readonly uri: string;
  /** The address of the element. */
  readonly element: number;
}

/** A compiled expression has no positions, but the message of an undefined name gives the name. */
function offsetOfName(expression: string, message: string): number | undefined {
  const [, what, name] = /(prefix|variable|function): (\S+)$/.exec(message) ?? [];
  if (name === undefined) return undefined;
  const sought = what === 'prefix' ? `${name}:` : what === 'variable' ? `$${name}` : name;
  const blanked = expression.replace(/"[^"]*"|'[^']*'/g, (text) => ' '.repeat(text.length));
  const offset = blanked.indexOf(sought);
  return offset < 0 ? undefined : offset;
}

function failureOf(job: Job, expression: string): Error {
  job.rethrow();
  const raw = job.findings.all[0]?.raw;
  if (!raw || raw.code === C.XML_ERR_NO_MEMORY) return outOfMemory();
  if (raw.code === C.XPATH_CODE_STEPS)
    return limitError('The XPath takes more steps', 'xpathSteps', job.limits);
  if (raw.code === C.XPATH_CODE_NESTING) return new XmlLimitError('The XPath nests too deep');
  const message = raw.message.trim();
  // The parser's position counts bytes.
  const offset =
    raw.str1 === undefined
      ? offsetOfName(expression, message)
      : new TextDecoder().decode(new TextEncoder().encode(expression).subarray(0, raw.int1)).length;
  const error = new XmlXPathError(message, expression, offset);
  return Object.defineProperty(error, 'raw', { value: raw });
}

function withContext<T>(heap: Heap, job: Job, use: (context: number) => T): T {
  const steps = job.limits.xpathSteps;
  return job.run(heap, () => {
    const context = heap.check(heap.c.xpath_context_new(steps < 2 ** 32 ? steps : 0));
    try {
      return use(context);
    } finally {
      heap.c.xpath_context_free(context);
    }
  });
}

function compile(heap: Heap, job: Job, context: number, expression: string): number {
  const compiled = heap.withStrings([expression], (at) => heap.c.xpath_compile(context, at));
  if (compiled === 0) throw failureOf(job, expression);
  return compiled;
}

export function residentXPath(expression: string): Resident {
  const free = (heap: Heap, compiled: number): void => heap.c.xpath_free(compiled);
  const build = (heap: Heap): number => {
    const job = new Job();
    let compiled = 0;
    try {
      withContext(heap, job, (context) => (compiled = compile(heap, job, context, expression)));
    } catch (error) {
      free(heap, compiled);
      throw error;
    }
    return compiled;
  };
  return new Resident('XPath', build, free);
}

function bind(heap: Heap, context: number, { namespaces, variables = [] }: Query): void {
  for (const [prefix, uri] of namespaces) {
    if (uri === '') continue;
    heap.withStrings([prefix || undefined, uri], (prefixAt, uriAt) =>
      heap.c.xpath_set_namespace(context, prefixAt, uriAt),
    );
  }
  for (const [name, value] of variables) {
    const isString = typeof value === 'string';
    const otherwise = typeof value === 'number' ? C.XPATH_NUMBER : C.XPATH_BOOLEAN;
    const kind = isString ? C.XPATH_STRING : otherwise;
    heap.withStrings([name, isString ? value : undefined], (nameAt, textAt) =>
      heap.c.xpath_set_variable(context, nameAt, kind, textAt, isString ? 0 : Number(value)),
    );
  }
}

function nodesAt(heap: Heap, set: number, hidden: number): (number | FoundNamespace)[] {
  const nodes: (number | FoundNamespace)[] = [];
  if (set === 0) return nodes;
  const first = heap.word(set + C.XPATH_NODES_ITEMS) >>> 2;
  const end = first + heap.word(set + C.XPATH_NODES_COUNT);
  for (let at = first; at < end; at++) {
    const node = heap.u32[at] as number;
    if (heap.word(node + C.NODE_KIND) === C.KIND_NAMESPACE) {
      const [prefix, uri] = declarationAt(heap, node);
      // xmlns="" takes a namespace away, and so is no node.
      if (uri !== '') nodes.push({ prefix, uri, element: heap.word(node + C.NAMESPACE_NEXT) });
    } else if (node !== hidden) {
      nodes.push(node);
    }
  }
  return nodes;
}

/** Evaluates with the node at `address` as the context. A node set is of addresses, in order. */
export function evaluateAt(
  owner: DocumentOwner,
  address: number,
  query: Query,
): XPathScalar | (number | FoundNamespace)[] {
  const { heap, address: document } = owner;
  const { expression, compiled } = query;
  const job = new Job({ limits: query.limits });
  owner.loosenReferences();
  const top = query.startsAtDocument ? document : topAt(heap, address);
  const isAttached = top === document;

  const run = (context: number, program: number): ReturnType<typeof evaluateAt> => {
    const result = heap.c.xpath_run(context, program, address, top);
    if (result === 0) throw failureOf(job, expression);
    try {
      job.rethrow();
      const kind = heap.word(result + C.XPATH_RESULT_KIND);
      if (kind === C.XPATH_STRING) return stringAt(heap, result + C.XPATH_RESULT_STRING) ?? '';
      if (kind === C.XPATH_NUMBER) return heap.c.xpath_result_number(result);
      if (kind === C.XPATH_BOOLEAN) return heap.c.xpath_result_number(result) !== 0;
      return nodesAt(heap, heap.word(result + C.XPATH_RESULT_NODES), isAttached ? 0 : document);
    } finally {
      heap.c.xpath_result_free(result);
    }
  };
  return withContext(heap, job, (context) => {
    bind(heap, context, query);
    if (compiled) return compiled.use(heap, (program) => run(context, program));
    const program = compile(heap, job, context, expression);
    try {
      return run(context, program);
    } finally {
      heap.c.xpath_free(program);
    }
  });
}

/** {@link evaluateAt} in handles. `namespace` makes the value that stands for a namespace node. */
export function evaluateFrom<N>(
  node: NodeHandle,
  query: Query,
  namespace: (prefix: string, uri: string, element: NodeHandle) => N,
): XPathScalar | (NodeHandle | N)[] {
  const { owner } = node;
  const result = evaluateAt(owner, addressOf(node), query);
  if (typeof result !== 'object') return result;
  return result.map((found) =>
    typeof found === 'number'
      ? (owner.nodeAt(found) as NodeHandle)
      : namespace(found.prefix, found.uri, owner.nodeAt(found.element) as NodeHandle),
  );
}
