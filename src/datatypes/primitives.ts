// The primitive types of XSD 1.0: how each is written, what that means, and which facets it takes.
import { isQName, splitName } from '../base/names.js';
import type { ValueContext } from './context.js';
import type { FacetName } from './facets.js';
import { base64Length, isHexBinary } from './values/binary.js';
import { DateTime, dateTimeTest, type DateTimeKind } from './values/date-time.js';
import { Decimal, isDecimal } from './values/decimal.js';
import { Duration, isDuration } from './values/duration.js';
import { isFloating, parseDouble, parseSingle } from './values/float.js';
import { isUriReference } from './values/uri.js';
import type { Data, QName } from './values/value.js';

export type PrimitiveName =
  | 'anySimpleType'
  | 'string'
  | 'boolean'
  | 'decimal'
  | 'float'
  | 'double'
  | 'duration'
  | DateTimeKind
  | 'hexBinary'
  | 'base64Binary'
  | 'anyURI'
  | 'QName'
  | 'NOTATION';

/** Tells a lexical space. */
export type Syntax = (text: string) => boolean;

export interface Primitive {
  readonly name: PrimitiveName;
  /** One character, which begins the keys of its values. */
  readonly tag: string;
  readonly facets: readonly FacetName[];
  /** Absent where any text will do. */
  readonly syntax?: Syntax;
  /** `text` is normalised, and has passed `syntax`. */
  readonly parse: (text: string, context: ValueContext) => Data;
  /** What the facets of length count. Absent where any length satisfies them. */
  readonly measure?: (text: string) => number;
}

export const LENGTH_FACETS: readonly FacetName[] = [
  'pattern',
  'whiteSpace',
  'enumeration',
  'length',
  'minLength',
  'maxLength',
];
const ORDER_FACETS: readonly FacetName[] = [
  'pattern',
  'whiteSpace',
  'enumeration',
  'minInclusive',
  'minExclusive',
  'maxInclusive',
  'maxExclusive',
];

const SURROGATE = /[\uD800-\uDBFF]/;

function countCharacters(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >> 10 !== 0x37) count++;
  return count;
}

export function parseQName(text: string, { namespaces }: ValueContext): QName {
  const [prefix = '', localName] = splitName(text);
  return { namespace: namespaces.get(prefix) ?? '', localName, prefix };
}

type Definition = Omit<Primitive, 'name' | 'tag'>;

const asText: Definition = {
  facets: LENGTH_FACETS,
  parse: (text) => text,
  measure: countCharacters,
};
const qualified: Definition = { facets: LENGTH_FACETS, syntax: isQName, parse: parseQName };
const ordered = (syntax: Syntax, parse: (text: string) => Data | undefined): Definition => ({
  facets: ORDER_FACETS,
  syntax,
  parse: (text) => parse(text) as Data,
});
const dated = (kind: DateTimeKind): Definition =>
  ordered(dateTimeTest(kind), (text) => DateTime.parse(kind, text));

export function definePrimitives(): Primitive[] {
  const definitions: Record<PrimitiveName, Definition> = {
    anySimpleType: { ...asText, facets: [] },
    string: asText,
    boolean: {
      facets: ['pattern', 'whiteSpace'],
      syntax: (text) => text === 'true' || text === 'false' || text === '1' || text === '0',
      parse: (text) => text === 'true' || text === '1',
    },
    decimal: {
      facets: [...ORDER_FACETS, 'totalDigits', 'fractionDigits'],
      syntax: isDecimal,
      parse: (text) => Decimal.fromNumeral(text),
    },
    float: ordered(isFloating, parseSingle),
    double: ordered(isFloating, parseDouble),
    duration: ordered(isDuration, (text) => Duration.parse(text)),
    dateTime: dated('dateTime'),
    time: dated('time'),
    date: dated('date'),
    gYearMonth: dated('gYearMonth'),
    gYear: dated('gYear'),
    gMonthDay: dated('gMonthDay'),
    gDay: dated('gDay'),
    gMonth: dated('gMonth'),
    hexBinary: {
      facets: LENGTH_FACETS,
      syntax: isHexBinary,
      parse: (text) => text.toUpperCase(),
      measure: (text) => text.length / 2,
    },
    base64Binary: {
      facets: LENGTH_FACETS,
      syntax: (text) => base64Length(text) >= 0,
      parse: (text) => text.replaceAll(' ', ''),
      measure: base64Length,
    },
    anyURI: { ...asText, syntax: isUriReference },
    QName: qualified,
    NOTATION: qualified,
  };
  return Object.entries(definitions).map(([name, definition], index) => ({
    ...definition,
    name: name as PrimitiveName,
    // Untyped text equals the string that reads the same.
    tag: String.fromCharCode(0x40 + Math.max(index, 1)),
  }));
}
