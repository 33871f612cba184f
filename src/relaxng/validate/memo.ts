// What has been worked out about a pattern. All of it can be dropped at any tag, and found again.
import type { Pattern } from './patterns.js';
import type { TextStep } from './text.js';
import type { WideChoice } from './wide-choice.js';

/** What one name can do in one state. */
export interface Step {
  /** The element or attribute patterns that take the name there, as a choice. */
  readonly leaves: Pattern;
  /** For elements, the state in which their attributes begin. */
  readonly inside: Pattern;
  /** The state that follows if all the leaves match. */
  readonly next: Pattern;
}

export class Memo {
  /** By the choice of leaves that have matched. */
  derivatives: Map<Pattern, Pattern> | undefined = undefined;
  /** By the number of the name. */
  children: Map<number, Step> | undefined = undefined;
  attributes: Map<number, Step> | undefined = undefined;
  index: WideChoice | undefined = undefined;
  text: TextStep | undefined = undefined;
  /** After the start tag, and the same if missing attributes are let pass. */
  closed: Pattern | undefined = undefined;
  closedLeniently: Pattern | undefined = undefined;
  /** The element patterns that have matched if the end tag comes now. */
  matched: Pattern | undefined = undefined;
}
