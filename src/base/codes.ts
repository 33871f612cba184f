/**
 * The values of `Diagnostic.code` that say why a document was not judged in full, rather than what
 * is wrong with it.
 */
export const diagnosticCodes = Object.freeze({
  /** A file that the document or its schema names could not be read. */
  notRead: 1549,
  /** A limit stopped the work. */
  limit: 114,
  /** The document names no grammar, and none was given. */
  noGrammar: 522,
  /** The last entry of a list that `limits.diagnostics` has cut. */
  tooManyDiagnostics: 10100,
} as const);

/** The codes that TypeScript gives. Below 10001 they are libxml2's, and C's own end below 10100. */
export const CODES = {
  ...diagnosticCodes,
  encodingContradiction: 113,
  unsupportedEncoding: 32,
  invalidEncoding: 81,
} as const;
