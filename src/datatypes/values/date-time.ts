import { dateOfDay, dayNumber, daysInMonth, fromCount, monthLength, toCount } from './calendar.js';
import { Decimal, divide, type Order } from './decimal.js';

/** How each type is written, before its zone. */
const LAYOUTS = {
  dateTime: 'Y-M-DTt',
  date: 'Y-M-D',
  time: 't',
  gYearMonth: 'Y-M',
  gYear: 'Y',
  gMonthDay: '--M-D',
  gDay: '---D',
  gMonth: '--M',
} as const;

export type DateTimeKind = keyof typeof LAYOUTS;

const FIELD = /[YMDt]/g;
const SYNTAX: Readonly<Record<string, string>> = {
  Y: '-?(?:[1-9]\\d{3,}|0(?!000)\\d{3})',
  M: '0[1-9]|1[0-2]',
  D: '0[1-9]|[12]\\d|3[01]',
  t: '(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?',
};
const ZONE = 'Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00)';
const LEAP_YEAR = '1972';
const DAY = 86_400n;
const FARTHEST_ZONE = 14 * 60;

const syntaxes: Partial<Record<DateTimeKind, RegExp>> = {};

function syntaxOf(kind: DateTimeKind): RegExp {
  return (syntaxes[kind] ??= new RegExp(
    `^${LAYOUTS[kind].replace(FIELD, (field) => `(?<${field}>${SYNTAX[field] ?? ''})`)}(?<zone>${ZONE})?$`,
  ));
}

const twoDigitsAt = (text: string, at: number): number =>
  (text.charCodeAt(at) - 0x30) * 10 + text.charCodeAt(at + 1) - 0x30;

/** A test for the lexical space of one type, which builds no value. */
export function dateTimeTest(kind: DateTimeKind): (text: string) => boolean {
  const syntax = syntaxOf(kind);
  if (!LAYOUTS[kind].includes('M-D')) return (text) => syntax.test(text);
  return (text) => {
    if (!syntax.test(text)) return false;
    const yearEnd = text.indexOf('-', 1);
    const day = twoDigitsAt(text, yearEnd + 4);
    if (day <= 28) return true;
    const year = kind === 'gMonthDay' ? LEAP_YEAR : text.slice(yearEnd - 4, yearEnd);
    return day <= daysInMonth(Number(year), twoDigitsAt(text, yearEnd + 1));
  };
}

function parseZone(zone: string): number {
  if (zone === 'Z') return 0;
  const minutes = twoDigitsAt(zone, 1) * 60 + twoDigitsAt(zone, 4);
  return zone.startsWith('-') ? 0 - minutes : minutes;
}

const pad = (value: number | bigint, width = 2): string => String(value).padStart(width, '0');

/** `Z`, or such as `-05:00`. */
function formatZone(minutes: number): string {
  if (minutes === 0) return 'Z';
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`;
}

export interface DateTimeFields {
  /** Never 0. */
  readonly year: bigint;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  /** In minutes east of UTC. */
  readonly zone: number | undefined;
}

/** A value of any of the eight types of dates and times, in its own zone. */
export class DateTime implements DateTimeFields {
  readonly year: bigint;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  readonly zone: number | undefined;

  /**
   * It takes the fields that `kind` has, so `new DateTime('date', dateTime)` is a cast. The others
   * are those that XPath compares by: a leap year, and for a day a month of 31.
   */
  constructor(
    readonly kind: DateTimeKind,
    fields: DateTimeFields,
  ) {
    const layout = LAYOUTS[kind];
    const hasTime = layout.includes('t');
    this.year = layout.includes('Y') ? fields.year : BigInt(LEAP_YEAR);
    this.month = layout.includes('M') ? fields.month : kind === 'gYear' ? 1 : 12;
    this.day = layout.includes('D') ? fields.day : kind === 'time' ? 31 : 1;
    this.hour = hasTime ? fields.hour : 0;
    this.minute = hasTime ? fields.minute : 0;
    this.second = hasTime ? fields.second : Decimal.of(0);
    this.zone = fields.zone;
  }

  /** From the lexical form, with no whitespace. */
  static parse(kind: DateTimeKind, text: string): DateTime | undefined {
    const found = syntaxOf(kind).exec(text)?.groups;
    if (!found) return undefined;
    const { Y = LEAP_YEAR, M = '01', D = '01', t = '00:00:00', zone } = found;
    const fields = {
      year: BigInt(Y),
      month: Number(M),
      day: Number(D),
      hour: twoDigitsAt(t, 0),
      minute: twoDigitsAt(t, 3),
      second: Decimal.fromNumeral(t.slice(6)),
      zone: zone === undefined ? undefined : parseZone(zone),
    };
    if (fields.day > monthLength(fields.year, fields.month)) return undefined;
    const value = new DateTime(kind, fields);
    return value.hour === 24 ? DateTime.at(kind, value.instant(), value.zone) : value;
  }

  /** What a clock in `zone`, or else in UTC, shows at an `instant`. */
  static at(kind: DateTimeKind, instant: Decimal, zone: number | undefined): DateTime {
    const whole = instant.round('floor');
    const local = whole.units + BigInt((zone ?? 0) * 60);
    const days = divide(local, DAY, 'floor');
    const seconds = Number(local - days * DAY);
    return new DateTime(kind, {
      ...dateOfDay(days),
      hour: Math.floor(seconds / 3600),
      minute: Math.floor(seconds / 60) % 60,
      second: instant.minus(whole).plus(Decimal.of(seconds % 60)),
      zone,
    });
  }

  /** The seconds from 0001-01-01T00:00:00Z to its start. */
  instant(implicitZone = 0): Decimal {
    const minutes = this.hour * 60 + this.minute - (this.zone ?? implicitZone);
    const whole = dayNumber(this.year, this.month, this.day) * DAY + BigInt(minutes * 60);
    return this.second.plus(Decimal.of(whole));
  }

  /** The same fields in another zone, or in none. `DateTime.at` keeps the instant instead. */
  withZone(zone: number | undefined): DateTime {
    return new DateTime(this.kind, Object.assign({}, this, { zone }));
  }

  /** Adds the months, keeps the day within the month, and then adds the seconds. */
  plus({ months, seconds }: { readonly months: bigint; readonly seconds: Decimal }): DateTime {
    const total = toCount(this.year) * 12n + BigInt(this.month - 1) + months;
    const count = divide(total, 12n, 'floor');
    const year = fromCount(count);
    const month = Number(total - count * 12n) + 1;
    const day = Math.min(this.day, monthLength(year, month));
    const moved = new DateTime(this.kind, Object.assign({}, this, { year, month, day }));
    return DateTime.at(this.kind, moved.instant().plus(seconds), this.zone);
  }

  /** `undefined` when just one has a zone, and the order depends on the zone of the other. */
  compare(other: DateTime): Order | undefined {
    const orderIn = (zone: number): Order => this.instant(zone).compare(other.instant(zone));
    if ((this.zone === undefined) === (other.zone === undefined)) return orderIn(0);
    const order = orderIn(FARTHEST_ZONE);
    return order === orderIn(-FARTHEST_ZONE) ? order : undefined;
  }

  /** In its own zone, as XPath writes it. */
  toString(): string {
    const { year, second, zone } = this;
    const seconds = `${second.toBigInt() < 10n ? '0' : ''}${second.toString()}`;
    const written: Record<string, string> = {
      Y: year < 0n ? `-${pad(-year, 4)}` : pad(year, 4),
      M: pad(this.month),
      D: pad(this.day),
      t: `${pad(this.hour)}:${pad(this.minute)}:${seconds}`,
    };
    const local = LAYOUTS[this.kind].replace(FIELD, (field) => written[field] ?? '');
    return zone === undefined ? local : local + formatZone(zone);
  }
}
