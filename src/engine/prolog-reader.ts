import type { ReadOptions, Source } from '../base/source.js';
import { acquireHeap } from './heap-pool.js';
import { Job } from './job.js';
import { decodeInput } from './parser.js';
import { validateInput, type Validator } from './validator.js';

/** One thing that a document says at its start. What it lacks is the empty string. */
export interface PrologItem {
  /** The line on which its markup ends. */
  readonly line: number;
  /** For a DOCTYPE, the public identifier. */
  readonly namespace: string;
  readonly name: string;
  /** For a DOCTYPE, the system identifier. */
  readonly value: string;
}

export interface Prolog {
  readonly instructions: PrologItem[];
  readonly doctype: PrologItem | undefined;
  /** `undefined` when the input ends, or is not well-formed, before its first tag does. */
  readonly root: PrologItem | undefined;
  /** The root's. A prefix that is not declared stands in the place of its namespace. */
  readonly attributes: PrologItem[];
}

/** Most documents reach their root within this, so the rest is neither decoded nor copied. */
const HEAD = 4096;

/** In the format of native/parse/prolog.c. */
function itemsOf(source: Source, { encoding, limits }: ReadOptions): string {
  let items = '';
  const lister: Validator = {
    usesOwnDtd: false,
    canStream: true,
    open(heap) {
      const sink = heap.check(heap.c.prolog_new());
      return {
        sink,
        replacement: 0,
        close(): void {
          items = heap.string(heap.c.prolog_items(sink)) ?? '';
          heap.c.sink_free(sink);
        },
      };
    },
  };
  const job = new Job({ limits });
  const input = decodeInput(job, source, undefined, encoding);
  if (input) validateInput(acquireHeap(), job, lister, input, { externalDtd: false });
  return items;
}

/** Reads up to the end of the first start tag. It reads no other file, and reports no fault. */
export function readProlog(source: Source, options: ReadOptions = {}): Prolog {
  const head = typeof source === 'string' ? source.slice(0, HEAD) : source.subarray(0, HEAD);
  let items = itemsOf(head, options);
  if (!items.includes('\x01E') && source.length > HEAD) items = itemsOf(source, options);
  const rows = items.split('\x01').map((item) => item.split('\x02'));
  const ofKind = (wanted: string): PrologItem[] =>
    rows
      .filter(([kind]) => kind === wanted)
      .map(([, line, namespace = '', name = '', value = '']) => ({
        line: Number(line),
        namespace,
        name,
        value,
      }));
  return {
    instructions: ofKind('P'),
    doctype: ofKind('D')[0],
    root: ofKind('E')[0],
    attributes: ofKind('A'),
  };
}

/** The value of an attribute of the root. */
export function rootAttribute(prolog: Prolog, name: string, namespace = ''): string | undefined {
  return prolog.attributes.find((each) => each.name === name && each.namespace === namespace)
    ?.value;
}
