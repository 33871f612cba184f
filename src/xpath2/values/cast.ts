// Casting between atomic types.
import {
  builtIn,
  collapse,
  DateTime,
  Decimal,
  Duration,
  isFloating,
  NO_CONTEXT,
  normalize,
  parseDouble,
  parseSingle,
  type DateTimeKind,
} from '../../datatypes/index.js';
import { fail, quoted, XPathError } from '../error.js';
import {
  asNumeric,
  asText,
  Float,
  Octets,
  QName,
  TypedDuration,
  TypedInteger,
  TypedText,
  typeOf,
  type Atomic,
  type Numeric,
} from './items.js';
import { formatFloating, isExact, toDecimal, toDouble } from './numbers.js';
import {
  familyOf,
  type BinaryType,
  type DurationType,
  type Family,
  type TypeName,
} from './types.js';

const LATEST_YEAR = 999_999_999n;

export function withinCalendar(value: DateTime): DateTime {
  if (value.year > LATEST_YEAR || -value.year > LATEST_YEAR)
    fail('FODT0001', 'The year is too large');
  return value;
}

function formatOctets({ type, value }: Octets): string {
  if (type === 'base64Binary') return btoa(value);
  return value
    .replace(/[^]/g, (each) => each.charCodeAt(0).toString(16).padStart(2, '0'))
    .toUpperCase();
}

/** The cast to xs:string. */
export function formatAtomic(value: Atomic): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || value instanceof Float) return formatFloating(value);
  if (value instanceof TypedText || value instanceof TypedInteger) return String(value.value);
  if (value instanceof Octets) return formatOctets(value);
  return value instanceof QName ? value.qualified : value.toString();
}

/** For a message, such as `the xs:string "a"`. */
export function describeAtomic(value: Atomic): string {
  return `the xs:${typeOf(value)} ${quoted(formatAtomic(value))}`;
}

const isLexical = (type: TypeName, text: string): boolean =>
  builtIn(type).check(text, NO_CONTEXT) === undefined;

function readDuration(type: DurationType, text: string): TypedDuration | undefined {
  if (type === 'yearMonthDuration' && /[DT]/.test(text)) return undefined;
  if (type === 'dayTimeDuration' && /^[^T]*[YM]/.test(text)) return undefined;
  // XSD's own tests allow seconds such as ".5", but XPath's do not.
  const read = /\D\./.test(text) ? undefined : Duration.parse(text);
  return read && new TypedDuration(type, read.months, read.seconds);
}

function readOctets(type: BinaryType, text: string): Octets | undefined {
  if (!isLexical(type, text)) return undefined;
  if (type === 'base64Binary') return new Octets(type, atob(text));
  return new Octets(
    type,
    text.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16))),
  );
}

const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

/** `undefined` for what is not in the lexical space. */
function read(given: string, family: Family): Atomic | undefined {
  const text = collapse(given);
  switch (family) {
    case 'decimal':
      return Decimal.parse(text);
    case 'integer':
      return /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
    case 'double':
      return isFloating(text) ? parseDouble(text) : undefined;
    case 'float':
      return isFloating(text) ? new Float(parseSingle(text)) : undefined;
    case 'boolean':
      return BOOLEANS.get(text);
    case 'anyURI':
      return isLexical(family, text) ? new TypedText(family, text) : undefined;
    case 'duration':
    case 'yearMonthDuration':
    case 'dayTimeDuration':
      return readDuration(family, text);
    case 'hexBinary':
    case 'base64Binary':
      return readOctets(family, text);
    case 'QName':
    case 'NOTATION':
      return fail('XPTY0004', `Only a string literal can be cast to xs:${family}`);
    default: {
      const value = DateTime.parse(family as DateTimeKind, text);
      return value && withinCalendar(value);
    }
  }
}

function fromNumber(value: Numeric, family: Family): Atomic | undefined {
  if (family === 'double') return toDouble(value);
  if (family === 'decimal') return toDecimal(value);
  if (family === 'integer') return typeof value === 'bigint' ? value : toDecimal(value).toBigInt();
  if (family === 'boolean')
    return isExact(value) ? toDecimal(value).sign !== 0 : Boolean(toDouble(value));
  if (family !== 'float') return undefined;
  return new Float(isExact(value) ? parseSingle(value.toString()) : toDouble(value));
}

function fromDateTime(value: DateTime, family: Family): DateTime | undefined {
  const isPart = /^(date|g[A-Z])/.test(family) || (family === 'time' && value.kind === 'dateTime');
  return isPart && value.kind.startsWith('date')
    ? new DateTime(family as DateTimeKind, value)
    : undefined;
}

/** `undefined` where no value of the one type can be cast to the other. */
function convert(value: Atomic, family: Family): Atomic | undefined {
  if (typeOf(value) === family) return value;
  const number = typeof value === 'boolean' ? BigInt(value) : asNumeric(value);
  if (number !== undefined) return fromNumber(number, family);
  if (value instanceof DateTime) return fromDateTime(value, family);
  if (value instanceof TypedDuration && /uration$/.test(family))
    return new TypedDuration(family as DurationType, value.months, value.seconds);
  if (value instanceof Octets && family.endsWith('Binary'))
    return new Octets(family as BinaryType, value.value);
  return undefined;
}

function invalid(text: string, type: TypeName): never {
  return fail('FORG0001', `${quoted(text)} is not an xs:${type}`);
}

export function cast(value: Atomic, type: TypeName): Atomic {
  if (type === 'string') return formatAtomic(value);
  if (type === 'untypedAtomic') return new TypedText(type, formatAtomic(value));
  const family = familyOf(type);
  if (family === 'string') {
    const text = normalize(
      formatAtomic(value),
      type === 'normalizedString' ? 'replace' : 'collapse',
    );
    return isLexical(type, text) ? new TypedText(type, text) : invalid(text, type);
  }
  const text = typeOf(value) === 'anyURI' ? undefined : asText(value);
  const result =
    text === undefined
      ? (convert(value, family) ??
        fail('XPTY0004', `Cannot cast ${describeAtomic(value)} to xs:${type}`))
      : (read(text, family) ?? invalid(text, type));
  if (type === family || typeof result !== 'bigint') return result;
  return isLexical(type, String(result))
    ? new TypedInteger(type, result)
    : invalid(String(result), type);
}

export function isCastable(value: Atomic, type: TypeName): boolean {
  try {
    cast(value, type);
    return true;
  } catch (error) {
    if (error instanceof XPathError) return false;
    throw error;
  }
}
