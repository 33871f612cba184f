// The functions on dates, times and durations.
import { DateTime, Decimal, type DateTimeKind } from '../../datatypes/index.js';
import { fail } from '../error.js';
import { dayTime } from '../values/arithmetic.js';
import { withinCalendar } from '../values/cast.js';
import type { Atomic, TypedDuration } from '../values/items.js';
import {
  CONTEXT,
  define,
  mapped,
  optional,
  typed,
  type Definition,
  type Library,
} from './define.js';

const FARTHEST_ZONE = 14 * 60;
const MINUTE = Decimal.of(60);

const zoneDuration = (minutes: number): TypedDuration => dayTime(Decimal.of(minutes * 60));

type Parts<Whole> = Record<string, (whole: Whole) => Atomic | undefined>;

const DURATION_PARTS: Parts<TypedDuration> = {
  years: ({ months }) => months / 12n,
  months: ({ months }) => months % 12n,
  days: ({ seconds }) => seconds.toBigInt() / 86_400n,
  hours: ({ seconds }) => (seconds.toBigInt() / 3600n) % 24n,
  minutes: ({ seconds }) => (seconds.toBigInt() / 60n) % 60n,
  seconds: ({ seconds }) => seconds.remainder(MINUTE),
};
const ZONE_PART: Parts<DateTime> = {
  timezone: ({ zone }) => (zone === undefined ? zone : zoneDuration(zone)),
};
const DATE_PARTS: Parts<DateTime> = {
  year: ({ year }) => year,
  month: ({ month }) => BigInt(month),
  day: ({ day }) => BigInt(day),
};
const TIME_PARTS: Parts<DateTime> = {
  hours: ({ hour }) => BigInt(hour),
  minutes: ({ minute }) => BigInt(minute),
  seconds: ({ second }) => second,
};

/** Such as `year-from-date`. */
function extractors<Whole extends Atomic>(
  type: DateTimeKind | 'duration',
  parts: Parts<Whole>,
): Library {
  return Object.fromEntries(
    Object.entries(parts).map(([name, extract]) => [
      `${name}-from-${type}`,
      define('any', [typed<Whole>(type)], (whole) =>
        whole === undefined ? undefined : extract(whole),
      ),
    ]),
  );
}

/** In minutes. `null` is for the empty sequence, which takes the zone away. */
const ZONE = mapped(typed<TypedDuration>('dayTimeDuration'), (duration) => {
  if (!duration) return null;
  const minutes = duration.seconds.toNumber() / 60;
  if (duration.seconds.remainder(MINUTE).sign !== 0 || Math.abs(minutes) > FARTHEST_ZONE)
    fail('FODT0003', `${duration.toString()} is no time zone`);
  return minutes;
});

function adjuster(kind: DateTimeKind): Definition {
  return define(
    'any',
    [typed<DateTime>(kind), optional(ZONE), CONTEXT],
    (value, given, context) => {
      if (!value || given === null) return value?.withZone(undefined);
      const zone = given ?? context.zone;
      return value.zone === undefined
        ? value.withZone(zone)
        : withinCalendar(DateTime.at(kind, value.instant(), zone));
    },
  );
}

function combine(date: DateTime | undefined, time: DateTime | undefined): DateTime | undefined {
  if (!date || !time) return undefined;
  const zone = date.zone ?? time.zone;
  if (zone !== (time.zone ?? zone)) fail('FORG0008', 'The date and the time have different zones');
  const [{ year, month, day }, { hour, minute, second }] = [date, time];
  return new DateTime('dateTime', { year, month, day, hour, minute, second, zone });
}

const current = (kind: DateTimeKind): Definition =>
  define('any', [CONTEXT], ({ now }) => new DateTime(kind, now));

export const DATE_FUNCTIONS: Library = {
  ...extractors('duration', DURATION_PARTS),
  ...extractors('dateTime', { ...DATE_PARTS, ...TIME_PARTS, ...ZONE_PART }),
  ...extractors('date', { ...DATE_PARTS, ...ZONE_PART }),
  ...extractors('time', { ...TIME_PARTS, ...ZONE_PART }),
  'adjust-dateTime-to-timezone': adjuster('dateTime'),
  'adjust-date-to-timezone': adjuster('date'),
  'adjust-time-to-timezone': adjuster('time'),
  dateTime: define('any', [typed<DateTime>('date'), typed<DateTime>('time')], combine),
  'current-dateTime': current('dateTime'),
  'current-date': current('date'),
  'current-time': current('time'),
  'implicit-timezone': define('any', [CONTEXT], ({ zone }) => zoneDuration(zone)),
};
