import type { AllLimits } from '../../base/limits.js';
import { Work } from '../../base/work.js';

/** Enough for a few new states, so that a document of any size passes unless its states explode. */
const STEPS_PER_PART = 4096;

/** The work of one document. What its size earns only repays, so no saving can fund a huge state. */
export class Meter {
  readonly work: Work;
  #owed = 0;

  constructor(limits: AllLimits) {
    this.work = new Work('validationSteps', limits);
  }

  spend(steps: number): void {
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
