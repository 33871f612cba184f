// The worker threads. All batches share them, so that many calls at once start no more than one a core.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { currentModule } from '../binary/module.js';
import type { Outcome, Task } from './worker.js';

/** An idle worker never keeps the process alive. */
const IDLE_MILLISECONDS = 10_000;

export type Pool = (task: Task) => Promise<Outcome>;

/** `home` is the folder of the workers' code. */
export async function createPool(home: string): Promise<Pool> {
  const { Tinypool } = await import('tinypool');
  const workers = new Tinypool({
    filename: pathToFileURL(join(home, 'worker.cjs')).href,
    minThreads: 0,
    maxThreads: availableParallelism(),
    idleTimeout: IDLE_MILLISECONDS,
    // The threads share the compiled code, and so what each one's work has optimised.
    workerData: currentModule(),
    // A worker refuses to start under some of its parent's flags, such as --input-type.
    execArgv: [],
    // On Deno, a worker that sleeps in Atomics.wait can miss its next task for good.
    useAtomics: false,
  });
  return (task) => workers.run(task, { name: 'judgeAll' }) as Promise<Outcome>;
}
