// What a worker thread of pool.ts runs.
import type { Diagnostic } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import { Recent } from '../base/recent.js';
import { speakTo, type Audience } from '../base/remedies.js';
import { init } from '../binary/module.js';
import type { Input } from './input.js';
import { Judge, type FileReport, type Settings } from './judge.js';
import { Meter } from './meter.js';

export interface Task {
  /** The same for all tasks of one batch. */
  readonly batch: number;
  readonly settings: Settings;
  readonly audience: Audience;
  readonly inputs: readonly Input[];
  readonly meter: SharedArrayBuffer;
}

/** An XmlError as plain data: between threads, an error loses its class and its fields. */
export interface Failure extends Pick<Diagnostic, 'url' | 'line' | 'column'> {
  readonly name: string;
  readonly message: string;
  readonly diagnostics: readonly Diagnostic[];
}

export type Outcome = FileReport[] | Failure;

/** A worker cannot tell when a batch has ended, so it keeps the grammars of the latest few. */
const MOST_BATCHES = 8;
const judges = new Recent<number, Judge>(MOST_BATCHES, (judge) => judge.dispose());
let ready: Promise<void> | undefined;

async function judgeFor({ batch, settings }: Task): Promise<Judge> {
  await (ready ??= init(process.__tinypool_state__.workerData as WebAssembly.Module));
  return judges.get(batch) ?? judges.add(batch, await Judge.create(settings));
}

export async function judgeAll(task: Task): Promise<Outcome> {
  speakTo(task.audience);
  try {
    const judge = await judgeFor(task);
    const meter = new Meter(task.meter);
    const reports: FileReport[] = [];
    for (const input of task.inputs) reports.push(await meter.judge(judge, input));
    return reports;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { name, message, diagnostics, url, line, column } = error;
    return { name, message, diagnostics, url, line, column } as Failure;
  }
}
