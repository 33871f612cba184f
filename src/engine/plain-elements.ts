import type { Source } from '../base/source.js';
import { acquireHeap } from './heaps.js';
import { Job } from './job.js';
import { decodeInput } from './parser.js';
import { validateInput, type Validator } from './validator.js';

/** A start tag as plain values. */
export interface PlainElement {
  readonly namespace: string;
  readonly name: string;
  /** By qualified name. */
  readonly attributes: ReadonlyMap<string, string>;
  /** 0 for the root. */
  readonly depth: number;
}

/** In the format of native/parse/outline.c. */
function outlineOf(source: Source, url: string): string {
  let text = '';
  const outliner: Validator = {
    usesOwnDtd: false,
    canStream: true,
    open(heap) {
      const sink = heap.check(heap.c.outline_new());
      const close = (): void => {
        text = heap.string(heap.c.outline_text(sink)) ?? '';
        heap.c.sink_free(sink);
      };
      return { sink, replacement: 0, close };
    },
  };
  const job = new Job({ url });
  const input = decodeInput(job, source, url);
  if (input) validateInput(acquireHeap(), job, outliner, input, { externalDtd: false });
  job.findings.throwIfStopped();
  return text;
}

/** The elements of a small file in document order, for the layers below the tree. It reads no DTD. */
export function* visitElements(source: Source, url: string): Generator<PlainElement> {
  let depth = 0;
  for (const tag of outlineOf(source, url).split('\x01').slice(1)) {
    if (tag === '') {
      depth--;
      continue;
    }
    const [namespace = '', name = '', ...pairs] = tag.split('\x02');
    const attributes = new Map<string, string>();
    for (let i = 0; i < pairs.length; i += 2) attributes.set(pairs[i] ?? '', pairs[i + 1] ?? '');
    yield { namespace, name, attributes, depth: depth++ };
  }
}
