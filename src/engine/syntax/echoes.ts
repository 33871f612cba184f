import type { RawError } from '../findings.js';
import * as C from '../generated/layout.js';

/** After these the parser is still in step with the input. */
const LOCAL: readonly number[] = [
  C.XML_ERR_UNDECLARED_ENTITY,
  C.XML_ERR_ENTITYREF_SEMICOL_MISSING,
  C.XML_ERR_INVALID_CHAR,
  C.XML_ERR_ATTRIBUTE_REDEFINED,
];

/** These are what a parser that is out of step comes to. */
const AT_THE_END: readonly number[] = [
  C.XML_ERR_TAG_NOT_FINISHED,
  C.XML_ERR_DOCUMENT_END,
  C.XML_ERR_INT_SUBSET_NOT_FINISHED,
  C.XML_ERR_EXT_SUBSET_NOT_FINISHED,
];

/** Tells the errors that only follow from an earlier one, as the parser stumbles on past a mistake. */
export class Echoes {
  #last: RawError | undefined;
  /** The parser may have the wrong elements open. */
  #isAstray = false;
  /** The names in the latest error about an element's tags. */
  #tags: { start: string | undefined; end?: string | undefined } | undefined;

  /** Takes each fatal error of the parser in turn. */
  isEcho(error: RawError): boolean {
    const { code, str1, str2 } = error;
    const last = this.#last;
    const tags = this.#tags;
    const wasAstray = this.#isAstray;
    this.#last = error;
    this.#isAstray ||= !LOCAL.includes(code);
    if (code === C.XML_ERR_GT_REQUIRED && str1 !== undefined) this.#tags = { start: str1 };
    if (code === C.XML_ERR_TAG_NAME_MISMATCH) {
      this.#tags = { start: str1, end: str2 };
      // One tag too few or too many puts every end tag that follows out by one.
      const end = str2?.slice(str2.indexOf(':') + 1);
      if (tags && (tags.start === end || tags.end?.replace(/.*:/, '') === str1)) return true;
    }
    if (AT_THE_END.includes(code) && wasAstray) return true;
    // A value that lacks its closing quote ends at the opening quote of another.
    if (code === C.XML_ERR_SPACE_REQUIRED && last?.code === C.XML_ERR_LT_IN_ATTRIBUTE) return true;
    const isAtLast =
      last !== undefined &&
      last.url === error.url &&
      last.line === error.line &&
      last.column === error.column;
    return isAtLast && code !== C.XML_ERR_ATTRIBUTE_REDEFINED;
  }
}
