// A source whose start is looked at before it is read, and which may have to be read a second time.
import { concatBytes, isSource, type AsyncSource, type Source } from '../base/source.js';
import { chunksOf, progressOf, STORED, type StoredSource } from './chunks.js';
import { snapshot } from './recording.js';

/** How much is kept of a stream that cannot be opened again. */
export const MOST_KEPT_BYTES = 32 * 2 ** 20;

export class Rereadable {
  readonly #chunks: AsyncGenerator<Source, void>;
  readonly #canReopen: boolean;
  /** `undefined` once there has been too much. */
  #kept: Source[] | undefined = [];
  #size = 0;

  constructor(
    private readonly source: AsyncSource,
    signal: AbortSignal | undefined,
  ) {
    this.#chunks = chunksOf(source, signal);
    const object = Object(source) as object;
    this.#canReopen =
      isSource(source) || STORED in object || ('stream' in object && 'size' in object);
  }

  /** Gives `look` more and more of the start, until it has seen enough, and returns what it found. */
  async readStart<T>(look: (start: Source) => [found: T, isEnough: boolean]): Promise<T> {
    if (isSource(this.source)) return look(this.source)[0];
    const kept = this.#kept ?? [];
    for (let wanted = 1; ; wanted = 2 * this.#size) {
      let isAll = false;
      while (!isAll && this.#size < wanted) {
        const { done, value } = await this.#chunks.next();
        if (done) isAll = true;
        else if (value.length > 0) this.#size += (kept[kept.length] = snapshot(value)).length;
      }
      const bytes = kept.filter((piece) => typeof piece !== 'string');
      const texts = kept.filter((piece) => typeof piece === 'string');
      const [found, isEnough] = look(bytes.length > 0 ? concatBytes(bytes) : texts.join(''));
      if (isEnough || isAll || this.#size > MOST_KEPT_BYTES) return found;
    }
  }

  /** The whole input. With `mayReadAgain`, what a second reading needs is kept on the way. */
  first(mayReadAgain: boolean): AsyncSource {
    return isSource(this.source)
      ? this.source
      : this.#likeSource(this.#all(mayReadAgain && !this.#canReopen));
  }

  /** The whole input once more, or `undefined` for a stream that was too long to keep. */
  again(): AsyncSource | undefined {
    if (this.#canReopen) return this.source;
    return this.#kept && this.#likeSource(this.#all(false));
  }

  async close(): Promise<void> {
    await this.#chunks.return();
  }

  async *#all(keeps: boolean): AsyncGenerator<Source, void> {
    const start = this.#kept ?? [];
    this.#kept = keeps ? [...start] : undefined;
    yield* start;
    for await (const chunk of this.#chunks) {
      if ((this.#size += chunk.length) > MOST_KEPT_BYTES) this.#kept = undefined;
      this.#kept?.push(snapshot(chunk));
      yield chunk;
    }
  }

  /** It tells of its progress as the source itself would. */
  #likeSource(chunks: AsyncIterable<Source>): AsyncIterable<Source> {
    const { source } = this;
    const measure =
      STORED in Object(source)
        ? { [STORED]: (source as StoredSource)[STORED] }
        : { size: progressOf(source, 0).total };
    return Object.assign(chunks, measure);
  }
}
