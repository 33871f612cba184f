// James Clark's cases for RELAX NG, its datatypes and its compact syntax, and then EPUB and TEI.
import { runSchemaCases } from './schema-cases.js';
import type { Suite } from './tally.js';

export const run: Suite = async (shared) => [
  ...(await runSchemaCases(shared, 'relaxng')),
  ...(await runSchemaCases(shared, 'real', { only: ['epub-package', 'epub-xhtml', 'tei'] })),
];
