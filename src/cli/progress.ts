import type { BatchProgress } from '../batch/run.js';

/** Work that ends sooner shows no bar. */
const QUIET_MILLISECONDS = 500;
const FRAME_MILLISECONDS = 80;
const CELLS = 24;
const ERASE_LINE = '\r\x1b[K';

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(0);

export function describeProgress({ files, totalFiles, bytes, totalBytes }: BatchProgress): string {
  // The size of a pipe is unknown.
  if (bytes > totalBytes) return `${megabytes(bytes)} MB`;
  const share = totalBytes === 0 ? files / totalFiles : bytes / totalBytes;
  const bar = '#'.repeat(Math.floor(share * CELLS)).padEnd(CELLS, '-');
  const count = totalFiles > 1 ? `${files}/${totalFiles} files, ` : '';
  return `[${bar}] ${Math.floor(share * 100)}% ${count}${megabytes(bytes)}/${megabytes(totalBytes)} MB`;
}

/** One line on standard error, for a terminal. */
export class ProgressBar {
  #due = Date.now() + QUIET_MILLISECONDS;
  #isShown = false;

  show(progress: BatchProgress): void {
    if (Date.now() < this.#due) return;
    this.#due = Date.now() + FRAME_MILLISECONDS;
    this.#isShown = true;
    // A line that wrapped could not be erased.
    const width = (process.stderr.columns || 80) - 1;
    process.stderr.write(ERASE_LINE + describeProgress(progress).slice(0, width));
  }

  /** To be called before anything else is printed. */
  clear(): void {
    if (this.#isShown) process.stderr.write(ERASE_LINE);
    this.#isShown = false;
  }
}
