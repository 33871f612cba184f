// Lends C an Output (native/output/output.h), and turns its faults into errors.
import { XmlError, XmlLimitError } from '../../base/errors.js';
import { describeCharacter } from '../../encoding/encode.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { Job } from '../job.js';
import { decodeLong } from '../strings.js';

export interface OutputSettings {
  readonly eol: string;
  /** The name of the final encoding, and its characters as `repertoireOf` gives them. */
  readonly label: string;
  readonly repertoire?: Uint8Array | undefined;
}

export const PLAIN: OutputSettings = { eol: '\n', label: 'UTF-8' };

const PLACES: Partial<Record<number, string>> = {
  [C.IN_NAME]: 'a name',
  [C.IN_COMMENT]: 'a comment',
  [C.IN_INSTRUCTION]: 'a processing instruction',
  [C.IN_DOCTYPE]: 'the DOCTYPE',
  [C.IN_RAW_TEXT]: 'a script, a style or other raw text',
};

function describeFault(heap: Heap, out: number, label: string): string {
  const fault = heap.word(out + C.OUTPUT_FAULT);
  const subject = heap.string(heap.word(out + C.OUTPUT_SUBJECT)) ?? '';
  switch (fault) {
    case C.FAULT_HTML_CONTENT:
      return `HTML cannot hold the children that this <${subject}> has`;
    case C.FAULT_HTML_END:
      return `HTML cannot hold the text of this ${subject}: it would change where the ${subject} ends`;
    case C.FAULT_ENTITY_REFERENCE:
      return `Canonical XML cannot hold the reference &${subject};: parse the document with a resolver that finds the entity, and without keepEntityReferences`;
    case C.FAULT_RELATIVE_NAMESPACE:
      return `Canonical XML is not defined for the relative namespace URI ${JSON.stringify(subject)}`;
    default:
      return `${label} has no ${describeCharacter(heap.word(out + C.OUTPUT_CHARACTER))}, and ${PLACES[fault] ?? 'this place'} cannot hold a character reference: save in UTF-8 instead`;
  }
}

/** The UTF-8 lies in the heap, and is freed afterwards. */
export type Reader<T> = (utf8: Uint8Array, heap: Heap) => T;

/** Calls `write` with an Output, and then `read` with what it holds. */
export function withOutput<T>(
  heap: Heap,
  { eol, label, repertoire }: OutputSettings,
  write: (out: number) => void,
  read: Reader<T>,
): T {
  const job = new Job();
  return job.run(heap, () =>
    heap.withStrings([eol], (eolAddress) => {
      const bits = repertoire ? heap.copyIn(repertoire).address : 0;
      const out = heap.c.output_new(eolAddress, bits);
      try {
        write(heap.check(out));
        job.rethrow();
        if (heap.word(out + C.OUTPUT_FAULT) !== 0)
          throw new XmlError(describeFault(heap, out, label));
        return read(
          heap.u8.subarray(heap.word(out + C.OUTPUT_START), heap.word(out + C.OUTPUT_AT)),
          heap,
        );
      } finally {
        if (out !== 0) heap.c.output_free(out);
        if (bits !== 0) heap.c.memory_free(bits);
      }
    }),
  );
}

/** `before`, and then the text of what a {@link Reader} is given. */
export function textOf(utf8: Uint8Array, heap: Heap, before = ''): string {
  try {
    return before + decodeLong(heap, utf8.byteOffset, utf8.length);
  } catch (cause) {
    if (cause instanceof XmlError) throw cause;
    throw new XmlLimitError('The output is longer than a string can be: save it as bytes', {
      cause,
    });
  }
}
