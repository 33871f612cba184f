// The worker threads. All batches share them, so that many calls at once start no more than one a core.
import { availableParallelism } from 'node:os';
import type { Tinypool } from 'tinypool';
import { currentModule } from '../binary/module.js';
import type { Outcome, Task } from './worker.js';

/** An idle worker never keeps the process alive. */
const IDLE_MILLISECONDS = 10_000;

let pool: Promise<Tinypool> | undefined;

async function createPool(): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool');
  return new Tinypool({
    filename: new URL('./worker.cjs', import.meta.url).href,
    minThreads: 0,
    maxThreads: availableParallelism(),
    idleTimeout: IDLE_MILLISECONDS,
    // The threads share the compiled code, and so what each one's work has optimised.
    workerData: currentModule(),
    // A worker refuses to start under some of its parent's flags, such as --input-type.
    execArgv: [],
  });
}

export async function runInWorker(task: Task): Promise<Outcome> {
  const workers = await (pool ??= createPool());
  return workers.run(task, { name: 'judgeAll' }) as Promise<Outcome>;
}
