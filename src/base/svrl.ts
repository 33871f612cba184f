/** An element of Schematron's report language, as plain data that can cross between threads. */
export interface SvrlElement {
  /** In the namespace of SVRL. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content?: string | readonly SvrlElement[];
}

/** Hears the report of each validation. A document that is read twice gives two of one `schema`. */
export type SvrlListener = (output: SvrlElement, schema: object) => void;

/** The codes of the diagnostics that SVRL has elements for. They are libxml2's. */
export const ASSERTION_CODES = { assert: 4000, report: 4001 } as const;
