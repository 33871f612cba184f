// What DTD, XSD and RELAX NG say of a mistake, and how checking goes on. Start at mistakes.ts.
export type { Progress } from './children.js';
export { anyOf, demandOf } from './failures.js';
export { IdTable } from './ids.js';
export { Mistakes } from './mistakes.js';
export type { Allowed, ExpandedName } from './names.js';
export { nearest } from './near-miss.js';
export { either, quote, quoteValue, series } from './prose.js';
export type { ContentModel } from './search.js';
export type { Demand } from './value-words.js';
export { danglingKey, didYouMean, missingKeyField, repeatedKey, type Twin } from './words.js';
