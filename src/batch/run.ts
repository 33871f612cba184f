// Spreads a batch over threads, and gives the reports in the order of the inputs.
import { setImmediate } from 'node:timers';
import type { Diagnostic } from '../base/diagnostic.js';
import {
  XmlError,
  XmlLimitError,
  XmlResourceError,
  XmlSchemaError,
  XmlSyntaxError,
} from '../base/errors.js';
import { currentAudience } from '../base/remedies.js';
import { untilAborted } from '../resolve/retry.js';
import { findPool } from './find-pool.js';
import type { Input } from './input.js';
import { Judge, type FileReport, type Settings } from './judge.js';
import { Meter } from './meter.js';
import type { Pool } from './pool.js';
import type { Failure } from './worker.js';

/** How far a batch is. Bytes are counted as they lie on disk. */
export interface BatchProgress {
  files: number;
  totalFiles: number;
  bytes: number;
  totalBytes: number;
}

export interface Plan {
  /** Where there can be none, the calling thread does their work. */
  readonly workers: number;
  /** The calling thread works too, and so has begun while the workers start. */
  readonly worksHere: boolean;
  /** Called in the order of the inputs. The next call waits for its promise. */
  readonly onReport: (report: FileReport, input: Input) => void | Promise<void>;
  /** Hears the warnings of compiling the schema, if the calling thread works. */
  readonly onSchemaWarning?: (warning: Diagnostic) => void;
  readonly onProgress?: ((progress: BatchProgress) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Opening and closing a file takes about as long as validating this many bytes. */
const FILE_COST = 8 * 2 ** 10;
/** Starting a worker takes about as long as validating this many bytes. */
const WORKER_COST = 12 * 2 ** 20;
/** A worker gets this much at a time, at most, which keeps the reports flowing. */
const MOST_SHARE = 4 * 2 ** 20;
const PROGRESS_MILLISECONDS = 100;

const costOf = ({ size }: Input): number => size + FILE_COST;
const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** How many threads, from 1 to `most`, earn their start on these inputs. */
export function threadsFor(inputs: readonly Input[], most: number): number {
  const worthwhile = Math.floor(sum(inputs.map(costOf)) / WORKER_COST);
  return Math.max(1, Math.min(worthwhile, inputs.length, most));
}

function revive({ name, message, diagnostics, ...at }: Failure): XmlError {
  const classes = { XmlLimitError, XmlResourceError, XmlSchemaError, XmlSyntaxError };
  const Class = Object.hasOwn(classes, name) ? classes[name as keyof typeof classes] : XmlError;
  return new Class(message, { diagnostics, at });
}

let batches = 0;

class Batch {
  readonly meter = new Meter();
  readonly #id = ++batches;
  readonly #finished = new Map<number, FileReport>();
  #wake: (() => void) | undefined;
  #next = 0;
  #costLeft: number;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly settings: Settings,
    private readonly plan: Plan,
  ) {
    this.#costLeft = sum(inputs.map(costOf));
  }

  /** The next inputs, up to `cost` but at least one, and the index of the first. */
  #take(cost: number): [Input[], number] {
    const first = this.#next;
    const goal = this.#costLeft - cost;
    do {
      const input = this.inputs[this.#next];
      if (!input) break;
      this.#costLeft -= costOf(input);
      this.#next++;
    } while (this.#costLeft > goal);
    return [this.inputs.slice(first, this.#next), first];
  }

  #finish(first: number, reports: readonly FileReport[]): void {
    reports.forEach((report, i) => this.#finished.set(first + i, report));
    this.#wake?.();
  }

  async workHere(judge: Judge): Promise<void> {
    for (;;) {
      const [[input], index] = this.#take(0);
      if (!input) return;
      this.#finish(index, [await this.meter.judge(judge, input)]);
      // Lets the event loop hand the workers their next share.
      await new Promise(setImmediate);
    }
  }

  async feedWorker(pool: Pool): Promise<void> {
    const { settings, meter, plan } = this;
    for (;;) {
      // Shares shrink towards the end, so that all threads finish together.
      const [inputs, first] = this.#take(Math.min(this.#costLeft / (4 * plan.workers), MOST_SHARE));
      if (inputs.length === 0) return;
      const outcome = await pool({
        batch: this.#id,
        settings,
        audience: currentAudience(),
        inputs,
        meter: meter.memory,
      });
      if (!Array.isArray(outcome)) throw revive(outcome);
      this.#finish(first, outcome);
    }
  }

  async deliver(): Promise<void> {
    for (const [index, input] of this.inputs.entries()) {
      let report;
      while (!(report = this.#finished.get(index)))
        await new Promise<void>((wake) => (this.#wake = wake));
      if (this.meter.isStopped) return;
      this.plan.signal?.throwIfAborted();
      this.#finished.delete(index);
      await this.plan.onReport(report, input);
    }
  }
}

/** An input with a `stream` needs a plan without workers. */
export async function runBatch(
  inputs: readonly Input[],
  settings: Settings,
  plan: Plan,
): Promise<void> {
  plan.signal?.throwIfAborted();
  const batch = new Batch(inputs, settings, plan);
  const { meter } = batch;
  const totals = { totalFiles: inputs.length, totalBytes: sum(inputs.map(({ size }) => size)) };
  const tell = (): void => plan.onProgress?.({ files: meter.files, bytes: meter.bytes, ...totals });
  let timer: NodeJS.Timeout | undefined;
  const failedToTell = new Promise<never>((_, fail: (error: unknown) => void) => {
    if (!plan.onProgress) return;
    timer = setInterval(() => void Promise.resolve().then(tell).catch(fail), PROGRESS_MILLISECONDS);
  });
  const workHere = async (): Promise<void> => {
    const judge = await Judge.create(settings);
    try {
      for (const warning of judge.warnings) plan.onSchemaWarning?.(warning);
      await batch.workHere(judge);
    } finally {
      judge.dispose();
    }
  };
  const workElsewhere = async (): Promise<void> => {
    const pool = await findPool();
    if (pool) await Promise.all(Array.from({ length: plan.workers }, () => batch.feedWorker(pool)));
    else if (!plan.worksHere) await workHere();
  };
  try {
    const work = plan.workers > 0 ? [workElsewhere()] : [];
    if (plan.worksHere) work.push(workHere());
    await untilAborted(
      Promise.race([Promise.all([...work, batch.deliver()]), failedToTell]),
      plan.signal,
    );
    tell();
  } finally {
    clearInterval(timer);
    meter.stop();
  }
}
