import { limitError, type AllLimits } from './limits.js';

const WHAT = {
  schemaSteps: 'Compiling the schema takes more steps',
  validationSteps: "The schema's content models and patterns take more steps",
  xpathSteps: 'The XPath takes more steps',
} as const;

/** Counts steps against a limit. A step is about as much as visiting one node, or keeping one word. */
export class Work {
  #left: number;

  constructor(
    private readonly limit: keyof typeof WHAT,
    private readonly limits: AllLimits,
  ) {
    this.#left = limits[limit];
  }

  /** @throws XmlLimitError, which names the option, when they are more than is left. */
  spend(steps: number): void {
    if ((this.#left -= steps) < 0) throw limitError(WHAT[this.limit], this.limit, this.limits);
  }

  /** Allows steps in proportion to the input, so that no size alone meets the limit. */
  earn(steps: number): void {
    this.#left += steps;
  }
}
