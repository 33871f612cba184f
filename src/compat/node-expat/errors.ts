/** What `getError` returns. Programs compare these texts, so they are Expat's. */
export const ERRORS = {
  syntax: 'syntax error',
  noElement: 'no element found',
  invalid: 'not well-formed (invalid token)',
  unclosedToken: 'unclosed token',
  unclosedSection: 'unclosed CDATA section',
  partialCharacter: 'partial character',
  junk: 'junk after document element',
  badDeclaration: 'XML declaration not well-formed',
  badPublicId: 'illegal character(s) in public id',
  unknownEncoding: 'unknown encoding',
  wrongEncoding: 'encoding specified in XML declaration is incorrect',
  suspended: 'parser suspended',
  notSuspended: 'parser not suspended',
  finished: 'parsing finished',
  memory: 'out of memory',
  // The rest have the names of the parser's causes.
  misplaced: 'XML or text declaration not at start of entity',
  mismatch: 'mismatched tag',
  unbalanced: 'asynchronous entity',
  duplicate: 'duplicate attribute',
  undeclared: 'undefined entity',
  loop: 'recursive entity reference',
  unparsed: 'reference to binary entity',
  external: 'reference to external entity in attribute',
  parameter: 'illegal parameter entity reference',
  character: 'reference to invalid character number',
  limit: 'limit on input amplification factor (from DTD and entities) breached',
} as const;

/** An error, and its index in the text that was examined. */
export interface Failure {
  readonly error: string;
  readonly at: number;
}
