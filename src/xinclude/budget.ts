// The limit on how much one XInclude run may make of its files.
import { limitError } from '../base/limits.js';
import type { Job } from '../engine/job.js';
import { weightOf } from '../engine/xinclude/nodes.js';
import type { Document } from './tree.js';

/** What each of these counts for, however little it holds, since it takes time. */
export const OVERHEAD = { file: 2048, repeatedInclusion: 16_384, repeatedNode: 4096 } as const;
/** No tree is this many times the size of its text, unless entities have made it so. */
const TREE_TO_TEXT = 40;
/** What an included element may take over from its old ancestors for nothing. */
const FREE_FIXUP = 4096;

/** Each source may be copied once for nothing. Whatever is taken beyond that counts against the limit. */
export class Budget {
  readonly #credit = new Map<Document | string, number>();
  #spent = 0;
  /** The part of what was spent that lies in trees. */
  #repeated = 0;

  constructor(private readonly job: Job) {}

  /**
   * Runs `expand` on a new file, and returns the source that it gives. What is repeated in that
   * counts again when it is copied.
   */
  open(parsed: Document, length: number, expand: () => Document): Document {
    const before = this.#repeated;
    this.#repeat(Math.max(0, weightOf(parsed) - TREE_TO_TEXT * length));
    const source = expand();
    this.#credit.set(source, Math.max(0, weightOf(source) - (this.#repeated - before)));
    return source;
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

  noteFixup(bytes: number): void {
    this.#repeat(Math.max(0, bytes - FREE_FIXUP));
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
