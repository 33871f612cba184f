export type Order = -1 | 0 | 1;

/** `half-up` takes a half towards positive infinity, as XPath's `round` does. */
export type Rounding = 'floor' | 'ceiling' | 'truncate' | 'half-up' | 'half-even';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const ZERO_DIGIT = 0x30;

export const isDecimal = (text: string): boolean => DECIMAL.test(text);

const POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));
const power = (exponent: number): bigint => POWERS[exponent] ?? 10n ** BigInt(exponent);
const signOf = (value: bigint): Order => (value < 0n ? -1 : value > 0n ? 1 : 0);

/** The digits after the point of a decimal numeral, less the zeros at the end. */
export function fractionDigitsOf(numeral: string): number {
  const point = numeral.indexOf('.');
  if (point < 0) return 0;
  let end = numeral.length;
  while (numeral.charCodeAt(end - 1) === ZERO_DIGIT) end--;
  return end - point - 1;
}

/** The digits of a decimal numeral, less the zeros that open its whole part or end its fraction. */
export function totalDigitsOf(numeral: string): number {
  const point = numeral.indexOf('.');
  const end = point < 0 ? numeral.length : point;
  let start = 0;
  // Both signs come before the digits in ASCII.
  while (start < end && numeral.charCodeAt(start) <= ZERO_DIGIT) start++;
  return end - start + fractionDigitsOf(numeral);
}

/** The quotient of two integers, as an integer. */
export function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return divide(-dividend, -divisor, rounding);
  const truncated = dividend / divisor;
  if (rounding === 'truncate' || truncated * divisor === dividend) return truncated;
  const floor = dividend < 0n ? truncated - 1n : truncated;
  if (rounding === 'floor') return floor;
  if (rounding === 'ceiling') return floor + 1n;
  const pastHalf = 2n * (dividend - floor * divisor) - divisor;
  const isUp = pastHalf === 0n ? rounding === 'half-up' || floor % 2n !== 0n : pastHalf > 0n;
  return isUp ? floor + 1n : floor;
}

/** An exact number of any length: `units` × 10^-`scale`, with the least scale that is not negative. */
export class Decimal {
  private constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  /** `units` × 10^-`scale`. A number must be an integer. */
  static of(units: bigint | number, scale = 0): Decimal {
    let whole = BigInt(units);
    if (scale <= 0 || whole === 0n)
      return new Decimal(scale < 0 ? whole * power(-scale) : whole, 0);
    // Zeros go in growing runs, so that a long tail of them is not quadratic.
    for (let run = 1; scale > 0 && run > 0;) {
      if (run <= scale && whole % power(run) === 0n) {
        whole /= power(run);
        scale -= run;
        run *= 2;
      } else run >>= 1;
    }
    return new Decimal(whole, scale);
  }

  /** From the lexical form of xs:decimal, with no whitespace. */
  static parse(text: string): Decimal | undefined {
    return isDecimal(text) ? Decimal.fromNumeral(text) : undefined;
  }

  /** As `parse`, for text that is known to be in that form. */
  static fromNumeral(text: string): Decimal {
    const point = text.indexOf('.');
    if (point < 0) return new Decimal(BigInt(text), 0);
    const scale = fractionDigitsOf(text);
    const digits = text.slice(0, point) + text.slice(point + 1, point + 1 + scale);
    return new Decimal(digits === '-' || digits === '+' ? 0n : BigInt(digits), scale);
  }

  /** The shortest decimal that reads back as that finite number. */
  static fromNumber(value: number): Decimal {
    const [mantissa = '', exponent = 0] = String(value).split('e');
    const { units, scale } = Decimal.fromNumeral(mantissa);
    return Decimal.of(units, scale - Number(exponent));
  }

  /** The exact value of a finite number. */
  static fromNumberExactly(value: number): Decimal {
    let doublings = 0;
    for (; !Number.isInteger(value); doublings++) value *= 2;
    return Decimal.of(BigInt(value) * 5n ** BigInt(doublings), doublings);
  }

  get sign(): Order {
    return signOf(this.units);
  }

  get isInteger(): boolean {
    return this.scale === 0;
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.units < 0n ? this.negated() : this;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(this.#unitsAt(scale) + other.#unitsAt(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return Decimal.of(this.units * other.units, this.scale + other.scale);
  }

  /** To `places` digits after the point, which is not negative. `other` must not be zero. */
  dividedBy(other: Decimal, places: number, rounding: Rounding = 'half-even'): Decimal {
    const scale = Math.max(this.scale, other.scale);
    const units = divide(this.#unitsAt(scale + places), other.#unitsAt(scale), rounding);
    return Decimal.of(units, places);
  }

  /** What a truncating division leaves, with the sign of this. `other` must not be zero. */
  remainder(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(this.#unitsAt(scale) % other.#unitsAt(scale), scale);
  }

  /** To `places` digits after the point. Negative places round to tens, hundreds and so on. */
  round(rounding: Rounding, places = 0): Decimal {
    if (places >= this.scale) return this;
    return Decimal.of(divide(this.units, power(this.scale - places), rounding), places);
  }

  compare(other: Decimal): Order {
    const scale = Math.max(this.scale, other.scale);
    return signOf(this.#unitsAt(scale) - other.#unitsAt(scale));
  }

  /** Without its fraction. */
  toBigInt(): bigint {
    return this.units / power(this.scale);
  }

  toNumber(): number {
    return Number(this.scale === 0 ? this.units : this.toString());
  }

  /** The shortest form, which has no point if it is an integer. */
  toString(): string {
    if (this.scale === 0) return String(this.units);
    const digits = String(this.abs().units).padStart(this.scale + 1, '0');
    const point = digits.length - this.scale;
    return `${this.units < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`;
  }

  #unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * power(scale - this.scale);
  }
}
