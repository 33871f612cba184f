// The files that one XInclude run reads, and the limit on how much it may make of them.
import { limitError } from '../base/limits.js';
import { findForbiddenCharacter } from '../base/names.js';
import type { Source } from '../base/source.js';
import { decode } from '../encoding/decoder.js';
import type { DocumentOwner } from '../engine/document-owner.js';
import type { Heap } from '../engine/heap.js';
import type { Job } from '../engine/job.js';
import { decodeInput, parseTree } from '../engine/parser.js';
import { weightOf, XINCLUDE_CODES as CODES } from '../engine/xinclude.js';
import { Fault } from './markup.js';
import type { Document } from './tree.js';

/** What each of these counts for, however little it holds, since it takes time. */
export const OVERHEAD = { file: 2048, repeatedInclusion: 16_384, repeatedNode: 4096 } as const;
/** No tree is this many times the size of its text, unless entities have made it so. */
const TREE_TO_TEXT = 40;

/** Each source may be copied once for nothing. Whatever is taken beyond that counts against the limit. */
export class Budget {
  readonly #credit = new Map<Document | string, number>();
  #spent = 0;
  /** The part of what was spent that lies in trees. */
  #repeated = 0;

  constructor(private readonly job: Job) {}

  /** Runs `expand` on a new source. What is repeated in it counts again when it is copied. */
  open(source: Document, length: number, expand: () => void): void {
    const before = this.#repeated;
    this.#repeat(Math.max(0, weightOf(source) - TREE_TO_TEXT * length));
    expand();
    this.#credit.set(source, Math.max(0, weightOf(source) - (this.#repeated - before)));
  }

  /**
   * `source` is a document, or the location of a text, whose own size is `bytes`. Returns whether
   * it came free.
   */
  take(source: Document | string, bytes: number): boolean {
    const credit =
      this.#credit.get(source) ?? (typeof source === 'string' ? bytes : weightOf(source));
    this.#credit.set(source, Math.max(0, credit - bytes));
    this.#repeat(Math.max(0, bytes - credit));
    return bytes <= credit;
  }

  #repeat(bytes: number): void {
    this.#repeated += bytes;
    this.spend(bytes);
  }

  spend(bytes: number): void {
    const { limits } = this.job;
    this.#spent += bytes;
    if (this.#spent > limits.xincludeBytes)
      throw limitError('Repeated inclusions take more bytes', 'xincludeBytes', limits);
  }
}

/** `undefined` when the job's findings say why it is not well-formed. */
export function readDocument(
  heap: Heap,
  job: Job,
  content: Source,
  url: string,
): DocumentOwner | undefined {
  const input = decodeInput(job, content, url);
  return input && parseTree(heap, job, input, { skipDtdChecks: true });
}

export function readText(source: Source, url: string, encoding = 'UTF-8'): string {
  const { content, detection } = decode(source, encoding);
  if (detection.failure !== undefined)
    throw new Fault(CODES.text, `Unsupported encoding "${encoding}"`);
  let text: string;
  try {
    text =
      typeof content === 'string'
        ? content
        : new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(content);
  } catch {
    throw new Fault(
      CODES.text,
      `"${url}" is not valid ${encoding}: name its encoding in the attribute encoding`,
    );
  }
  const at = findForbiddenCharacter(text);
  if (at < 0) return text;
  throw new Fault(
    CODES.text,
    `"${url}" holds a character that XML does not allow, on line ${text.slice(0, at).split('\n').length}`,
  );
}
