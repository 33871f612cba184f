/*
 * The values of expressions. The common types are JavaScript's own: a string is an xs:string, a
 * number an xs:double, and a bigint an xs:integer.
 */
import { DateTime, Decimal, Duration } from '../../datatypes/index.js';
import { fail } from '../error.js';
import type { XNode } from '../nodes/node.js';
import type { BinaryType, DurationType, TypeName } from './types.js';

/** An xs:untypedAtomic, an xs:anyURI, or of a type that restricts xs:string. */
export class TypedText {
  constructor(
    readonly type: TypeName,
    readonly value: string,
  ) {}
}

/** Of a type that restricts xs:integer. */
export class TypedInteger {
  constructor(
    readonly type: TypeName,
    readonly value: bigint,
  ) {}
}

export class Float {
  readonly type = 'float';
  readonly value: number;

  constructor(value: number) {
    this.value = Math.fround(value);
  }
}

const LONGEST_DURATION = 2n ** 63n - 1n;

/** It keeps the part that its type has. */
export class TypedDuration extends Duration {
  constructor(
    readonly type: DurationType,
    months: bigint,
    seconds: Decimal,
  ) {
    super(
      type === 'dayTimeDuration' ? 0n : months,
      type === 'yearMonthDuration' ? Decimal.of(0) : seconds,
    );
    for (const count of [this.months, this.seconds.toBigInt()])
      if (count > LONGEST_DURATION || -count > LONGEST_DURATION)
        fail('FODT0002', 'The duration is too long');
  }

  override toString(): string {
    return this.type === 'yearMonthDuration' && this.months === 0n ? 'P0M' : super.toString();
  }
}

export class Octets {
  constructor(
    readonly type: BinaryType,
    /** One character for each octet. */
    readonly value: string,
  ) {}
}

export class QName {
  readonly type = 'QName';

  constructor(
    readonly namespace: string,
    readonly prefix: string,
    readonly localName: string,
  ) {}

  get qualified(): string {
    return this.prefix ? `${this.prefix}:${this.localName}` : this.localName;
  }

  /** The same for equal names. */
  get key(): string {
    return `{${this.namespace}}${this.localName}`;
  }
}

export type Numeric = number | bigint | Decimal | Float;
export type Atomic =
  string | boolean | Numeric | TypedText | TypedInteger | DateTime | TypedDuration | Octets | QName;
export type Item = Atomic | XNode;
export type Sequence = readonly Item[];

export const EMPTY: readonly never[] = [];
export const TRUE: Sequence = [true];
export const FALSE: Sequence = [false];

export function typeOf(value: Atomic): TypeName {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'number') return 'double';
  if (typeof value === 'bigint') return 'integer';
  if (value instanceof Decimal) return 'decimal';
  return value instanceof DateTime ? value.kind : value.type;
}

export const untyped = (text: string): TypedText => new TypedText('untypedAtomic', text);
export const anyUri = (text: string): TypedText => new TypedText('anyURI', text);

export function isUntyped(value: Item | undefined): value is TypedText & { type: 'untypedAtomic' } {
  return value instanceof TypedText && value.type === 'untypedAtomic';
}

/** The text of whatever compares as a string. */
export function asText(value: Atomic): string | undefined {
  return typeof value === 'string' ? value : value instanceof TypedText ? value.value : undefined;
}

export function asNumeric(value: Item): Numeric | undefined {
  if (typeof value !== 'object')
    return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
  if (value instanceof Decimal || value instanceof Float) return value;
  return value instanceof TypedInteger ? value.value : undefined;
}
