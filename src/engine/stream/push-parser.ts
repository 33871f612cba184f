import type { ResourceRequest, Source } from '../../base/source.js';
import { StreamDecoder, type Detection } from '../../encoding/decoder.js';
import { CODES } from '../../base/codes.js';
import * as C from '../generated/layout.js';
import type { Heap } from '../heap.js';
import { acquireHeap, settle } from '../heap-pool.js';
import type { Job } from '../job.js';
import { newParser, type ParserSettings } from '../parser.js';
import type { Check } from '../validator.js';

export interface PushSettings extends ParserSettings {
  encoding?: string | undefined;
  /** Makes `run` say `entity` before a reference that may read a file. */
  pausesAtEntities?: boolean | undefined;
}

/** Why `run` returned. After `paused` and `entity` there may be more to parse without more input. */
export type PushStatus = 'hungry' | 'paused' | 'entity' | 'done';

const STATUSES: Record<number, PushStatus> = {
  [C.PUSH_HUNGRY]: 'hungry',
  [C.PUSH_PAUSED]: 'paused',
  [C.PUSH_ENTITY]: 'entity',
  [C.PUSH_DONE]: 'done',
};

export interface Point {
  readonly line: number;
  readonly column: number;
}

/** C counts in 32 bits, which a stream can outrun. This is the true point that lies near `near`. */
export function widen(line: number, column: number, near: Point): Point {
  const lift = (low: number, to: number): number =>
    to < 2 ** 31 ? low >>> 0 : to + ((low - to) | 0);
  const wide = lift(line, near.line);
  return { line: wide, column: lift(column, wide === near.line ? near.column : 0) };
}

/** What has to be freed. It must not reach the PushParser, or that would never be collected. */
class Holdings {
  check: Check | undefined;
  parser = 0;
  push = 0;

  constructor(readonly heap: Heap) {
    heap.tenants++;
  }

  readonly free = (): void => {
    const { heap } = this;
    heap.tenants--;
    if (!heap.failure) {
      heap.c.parser_free(this.parser);
      heap.c.push_free(this.push);
      this.check?.close();
    }
    settle(heap);
  };
}

/** Parses one document as its pieces arrive (native/stream/push.c), into the sink of a Check. */
export class PushParser {
  /** Where in the document the latest run began. */
  runStart: Point = { line: 1, column: 1 };
  readonly heap: Heap = acquireHeap();
  readonly sink: number;
  readonly #holdings = new Holdings(this.heap);
  readonly #decoder: StreamDecoder;
  #point = this.runStart;
  #isReadable: boolean | undefined;
  #isDisposed = false;

  /** The Check that `open` makes must not reach this parser. */
  constructor(
    readonly job: Job,
    open: (heap: Heap) => Check,
    settings: PushSettings,
  ) {
    const { heap } = this;
    const held = this.#holdings;
    this.#decoder = new StreamDecoder(settings.encoding);
    heap.finalizers.register(this, held.free, held);
    try {
      this.sink = job.run(heap, () => {
        const { sink, replacement } = (held.check = open(heap));
        held.parser = newParser(heap, job, settings, sink, replacement);
        held.push = heap.withStrings([job.url], (url) =>
          heap.check(heap.c.push_new(held.parser, url, settings.pausesAtEntities ? 1 : 0)),
        );
        return sink;
      });
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get detection(): Detection | undefined {
    return this.#decoder.detection;
  }

  /** True until the DOCTYPE or the root's start tag has been parsed. */
  get mayReadDtd(): boolean {
    return this.heap.word(this.#holdings.push + C.PUSH_PHASE) <= C.BEFORE_DOCTYPE;
  }

  /** The name of the entity for which `run` said `entity`. */
  get entity(): string {
    return this.heap.string(this.heap.word(this.#holdings.push + C.PUSH_ENTITY_NAME)) ?? '';
  }

  /** The text of an internal entity, or the request that the parser makes for an external one. */
  findEntity(name: string): string | ResourceRequest | undefined {
    const { heap } = this;
    const entity = this.job.run(heap, () =>
      heap.withStrings([name], (text) => heap.c.push_find_entity(this.#holdings.push, text)),
    );
    if (entity === 0) return undefined;
    const read = (field: number): string | undefined => heap.string(heap.word(entity + field));
    const [url, publicId] = [read(C.PUSH_ENTITY_URL), read(C.PUSH_ENTITY_PUBLIC_ID)];
    const file = url === undefined ? undefined : ({ url, kind: 'entity' } as const);
    return (
      read(C.PUSH_ENTITY_CONTENT) ?? (file && publicId !== undefined ? { ...file, publicId } : file)
    );
  }

  /** Copies a piece in, and parses nothing. */
  push(piece: Source, isLast: boolean): void {
    const { heap, job } = this;
    const bytes = this.#decoder.push(piece, isLast);
    if (this.detection) this.#isReadable ??= job.noteEncoding(this.detection, job.url);
    job.run(heap, () => {
      const room = heap.check(heap.c.push_room(this.#holdings.push, bytes.length));
      heap.u8.set(bytes, room);
      heap.c.push_commit(this.#holdings.push, bytes.length, isLast ? 1 : 0);
    });
  }

  /** Parses what has been pushed. After `done`, or an exception, only `dispose` is left to call. */
  run(): PushStatus {
    if (this.#isReadable === false) return 'done';
    const { heap, job } = this;
    const point = (this.runStart = this.#point);
    const { push } = this.#holdings;
    const known = job.findings.all.length;
    const status = job.run(heap, () => heap.c.push_run(push));
    const input = heap.word(push + C.PUSH_INPUT);
    const line = heap.word(input + C.PUSH_INPUT_LINE);
    this.#point = widen(line, heap.word(input + C.PUSH_INPUT_COLUMN), point);
    for (const { diagnostic } of job.findings.all.slice(known)) {
      if (diagnostic.url === job.url && diagnostic.line && diagnostic.column)
        Object.assign(diagnostic, widen(diagnostic.line, diagnostic.column, point));
    }
    if (status === C.PUSH_DONE && !heap.c.push_has_ended(push) && job.findings.isWellFormed) {
      const at = { url: job.url, ...this.#point };
      job.findings.add('limit', 'fatal', CODES.limit, 'The parser stopped before the end', at);
    }
    return STATUSES[status] as PushStatus;
  }

  /** Must not be called from within `run`. A second call does nothing. */
  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.heap.finalizers.unregister(this.#holdings);
    this.#holdings.free();
  }
}
