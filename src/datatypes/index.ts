// XSD 1.0's simple types, their values and their patterns, for XSD, RELAX NG and XPath 2.0 alike.

// Types: `builtIn('date')`, then `restrict`, `listOf` and `unionOf`.
export { builtIn, builtInTypes, holdsList, listOf, unionOf } from './built-ins.js';
export { NO_CONTEXT, type ValueContext } from './context.js';
export { isFacetName, type Facet } from './facets.js';
export type { Failure } from './failure.js';
export { restrict, type FacetFault } from './restrict.js';
export { SimpleType } from './simple-type.js';
export { collapse, normalize, tokensOf } from './whitespace.js';

// Values.
export { countBase64Digits } from './values/binary.js';
export { DateTime, type DateTimeKind } from './values/date-time.js';
export { Decimal, type Rounding } from './values/decimal.js';
export { Duration } from './values/duration.js';
export { isFloating, parseDouble, parseSingle } from './values/float.js';
export { isUriReference } from './values/uri.js';
export { compareData, keyOf } from './values/value.js';
export type { Value } from './values/value.js';

// Patterns.
export { classOf, contains, type CharacterSet } from './pattern/character-sets.js';
export { parsePattern, PatternParser } from './pattern/parser.js';
export type { PatternNode } from './pattern/parser.js';
export { Pattern } from './pattern/pattern.js';
