import type { Input } from './input.js';
import type { FileReport, Judge } from './judge.js';

const [BYTES, FILES, STOPPED] = [0, 1, 2];

/** What the threads of one batch share: how far they are, and whether to go on. */
export class Meter {
  readonly #cells: BigInt64Array;

  constructor(readonly memory = new SharedArrayBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT)) {
    this.#cells = new BigInt64Array(memory);
  }

  get bytes(): number {
    return Number(Atomics.load(this.#cells, BYTES));
  }

  get files(): number {
    return Number(Atomics.load(this.#cells, FILES));
  }

  get isStopped(): boolean {
    return Atomics.load(this.#cells, STOPPED) !== 0n;
  }

  stop(): void {
    Atomics.store(this.#cells, STOPPED, 1n);
  }

  #advance(bytes: number): void {
    if (this.isStopped) throw new Error('The batch was stopped');
    Atomics.add(this.#cells, BYTES, BigInt(bytes));
  }

  /** Judges one input and counts it. Once the batch is stopped, it throws at the next piece. */
  async judge(judge: Judge, input: Input): Promise<FileReport> {
    let left = input.size;
    this.#advance(0);
    const report = await judge.judge(input, (bytes) => {
      left -= bytes;
      this.#advance(bytes);
    });
    this.#advance(Math.max(left, 0));
    Atomics.add(this.#cells, FILES, 1n);
    return report;
  }
}
