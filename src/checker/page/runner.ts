import { compileFrom } from '../../binary/loader.web.js';
import type { Reply, Task, TaskMessage } from '../protocol.js';

/** How long a new task waits for a worker that is deep in an old one, before it gets a new worker. */
const PATIENCE_MS = 2000;

/** Runs tasks in a worker. A new task supersedes the last, of which nothing more is heard. */
export class Runner {
  /** Compiled here, so that a new worker needs no download. */
  readonly #module = compileFrom();
  #worker: Worker | undefined = this.#spawn();
  #isAwake = false;
  #id = 0;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onReply: (reply: Reply) => void) {
    this.#module.catch((error: unknown) => this.#fail(String(error)));
  }

  /** Disregards the task that is running. */
  forget(): void {
    this.#id++;
    clearTimeout(this.#watchdog);
  }

  run(task: Task): void {
    this.forget();
    const id = this.#id;
    this.#module.then(
      (module) => {
        if (id === this.#id) this.#send({ id, task, module });
      },
      (error: unknown) => this.#fail(String(error)),
    );
  }

  #send(message: TaskMessage): void {
    (this.#worker ??= this.#spawn()).postMessage(message);
    // A worker that has never answered may still be downloading.
    if (!this.#isAwake) return;
    this.#watchdog = setTimeout(() => {
      this.#retire();
      this.#send(message);
    }, PATIENCE_MS);
  }

  #fail(message: string): void {
    this.forget();
    this.onReply({ type: 'failed', message });
  }

  #retire(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isAwake = false;
  }

  #spawn(): Worker {
    const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Reply & { id: number }>) => {
      this.#isAwake = true;
      if (data.id !== this.#id) return;
      clearTimeout(this.#watchdog);
      this.onReply(data);
    };
    worker.onerror = (event) => {
      this.#retire();
      this.#fail(event.message || 'The worker did not start.');
    };
    return worker;
  }
}
