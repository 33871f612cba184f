// Patterns are walked by recursion, so how deep they nest is bounded, through references too.
import { XmlLimitError } from '../base/errors.js';
import { limitError, type AllLimits } from '../base/limits.js';
import { remedies } from '../base/remedies.js';

export function checkNesting(depth: number, limits: AllLimits): void {
  if (depth > limits.depth) throw limitError("The schema's patterns nest deeper", 'depth', limits);
}

/** What to throw for `error`. A raised limit, or a small stack, lets the stack run out first. */
export function explainOverflow(error: unknown): unknown {
  // Engines give it no class or code of its own, and a resolver may throw a RangeError too.
  if (!(error instanceof Error && /call stack size|too much recursion/.test(error.message)))
    return error;
  const message = `The schema's patterns nest deeper than the stack can hold${remedies().cannotRaise('depth')}`;
  return new XmlLimitError(message, { cause: error });
}
