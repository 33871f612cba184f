/** The codes of Schematron's diagnostics, other than those of assertions. */
export const FAULTS = {
  /** The schema breaks a rule of Schematron. */
  schema: 10700,
  /** An expression has a static error. */
  expression: 10701,
  /** The schema uses what is not implemented. */
  unsupported: 10702,
  /** An expression has failed on a document. */
  evaluation: 10703,
  /** libxml2's code for an entity whose text is not known. */
  unreadEntity: 535,
} as const;
