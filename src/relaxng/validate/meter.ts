import type { AllLimits } from '../../base/limits.js';
import { Work } from '../../base/work.js';

/** Enough for a few new states, so that a document of any size passes unless its states explode. */
const STEPS_PER_PART = 4096;
const SEARCH_STEPS = { forDocument: 40_000_000, forMistake: 1_000_000 };

/** The work of one document. What its size earns only repays, so no saving can fund a huge state. */
export class Meter {
  readonly work: Work;
  #owed = 0;
  #leftToSearch = SEARCH_STEPS.forDocument;
  /** What the search at hand may still take. `undefined` outside one. */
  #leftInSearch: number | undefined;

  constructor(limits: AllLimits) {
    this.work = new Work('validationSteps', limits);
  }

  /** Whether a search has taken its share, and should make do with what it has found. */
  get isSearchOver(): boolean {
    return (this.#leftInSearch ?? 1) <= 0;
  }

  /** Runs a search for the words of a mistake, which must not bring the document to its limit. */
  search<Result>(run: () => Result): Result {
    const share = Math.min(this.#leftToSearch, SEARCH_STEPS.forMistake);
    this.#leftInSearch = share;
    const result = run();
    this.#leftToSearch -= share - this.#leftInSearch;
    this.#leftInSearch = undefined;
    return result;
  }

  spend(steps: number): void {
    // A search overruns its share by the step that it is in. Only a huge one is charged.
    if (
      this.#leftInSearch !== undefined &&
      (this.#leftInSearch -= steps) > -SEARCH_STEPS.forMistake
    )
      return;
    this.#owed += steps;
    this.work.spend(steps);
  }

  /** For that many elements, attributes or words. */
  earn(parts: number): void {
    if (this.#owed === 0) return;
    const steps = Math.min(this.#owed, parts * STEPS_PER_PART);
    this.#owed -= steps;
    this.work.earn(steps);
  }
}
