import { DateTime } from './date-time.js';
import { Decimal, type Order } from './decimal.js';

const DURATION =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?|\.\d+)S)?)?$/;

/** The months from which runs of months are as short and as long as they can be. */
const STARTS = [
  [1696n, 9],
  [1697n, 2],
  [1903n, 3],
  [1903n, 7],
] as const;

export const isDuration = (text: string): boolean => DURATION.test(text);

/** Months and seconds, which never have opposite signs. */
export class Duration {
  constructor(
    readonly months: bigint,
    readonly seconds: Decimal,
  ) {}

  /** From the lexical form, with no whitespace. */
  static parse(text: string): Duration | undefined {
    const found = DURATION.exec(text);
    if (!found) return undefined;
    const count = (group: number): bigint => BigInt(found[group] ?? 0);
    const whole = ((count(4) * 24n + count(5)) * 60n + count(6)) * 60n;
    const seconds = Decimal.fromNumeral(found[7] ?? '0').plus(Decimal.of(whole));
    const duration = new Duration(count(2) * 12n + count(3), seconds);
    return found[1] ? duration.negated() : duration;
  }

  negated(): Duration {
    return new Duration(-this.months, this.seconds.negated());
  }

  /** `undefined` when the order depends on the lengths of the months, as for P1M and P30D. */
  compare(other: Duration): Order | undefined {
    if (this.months === other.months) return this.seconds.compare(other.seconds);
    const midnight = { day: 1, hour: 0, minute: 0, second: Decimal.of(0), zone: 0 };
    const [first, ...others] = STARTS.map(([year, month]) => {
      const start = new DateTime('dateTime', { ...midnight, year, month });
      return start.plus(this).compare(start.plus(other));
    });
    return others.every((order) => order === first) ? first : undefined;
  }

  /** The canonical form, which is PT0S for no time at all. */
  toString(): string {
    if (this.months < 0n || this.seconds.sign < 0) return `-${this.negated().toString()}`;
    const part = (count: bigint | Decimal, unit: string): string =>
      count.toString() === '0' ? '' : count.toString() + unit;
    const minutes = this.seconds.toBigInt() / 60n;
    const date =
      part(this.months / 12n, 'Y') + part(this.months % 12n, 'M') + part(minutes / 1440n, 'D');
    const time =
      part((minutes / 60n) % 24n, 'H') +
      part(minutes % 60n, 'M') +
      part(this.seconds.remainder(Decimal.of(60)), 'S');
    return time === '' && date !== '' ? `P${date}` : `P${date}T${time || '0S'}`;
  }
}
