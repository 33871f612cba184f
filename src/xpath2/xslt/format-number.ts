// format-number(), with the default symbols.
import { Decimal } from '../../datatypes/index.js';
import { fail, quoted } from '../error.js';
import type { Numeric } from '../values/items.js';
import { isExact, shortestDecimal, toDouble } from '../values/numbers.js';

const PICTURE = /^([^#0,.]*)([#,]*[0,]*)(?:\.([0,]*[#,]*))?([^#0,.]*)$/;

interface Picture {
  readonly prefix: string;
  readonly whole: string;
  readonly fraction: string | undefined;
  readonly suffix: string;
}

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function readPicture(text: string): Picture | undefined {
  const [all, prefix = '', whole = '', fraction, suffix = ''] = PICTURE.exec(text) ?? [];
  const isSound =
    all !== undefined && /[#0]/.test(all) && !/,\.|\.,/.test(all) && countOf(all, /[%‰]/g) < 2;
  return isSound ? { prefix, whole, fraction, suffix } : undefined;
}

/** How many digits stand before each comma of `pattern`. */
function commasOf(pattern: string): number[] {
  let digits = 0;
  return pattern
    .split(',')
    .slice(0, -1)
    .map((run) => (digits += run.length));
}

const reversed = (text: string): string => text.split('').reverse().join('');

/** Both run outwards from the point. */
function grouped(digits: string, pattern: string, repeats: boolean): string {
  const commas = commasOf(pattern);
  const [size = 0] = commas;
  const isRegular = repeats && size > 0 && commas.every((each, i) => each === size * (i + 1));
  const places = new Set(commas);
  return digits.replace(/\d/g, (digit, at: number) =>
    at > 0 && (isRegular ? at % size === 0 : places.has(at)) ? `,${digit}` : digit,
  );
}

function digitsOf(size: Decimal, { prefix, whole, fraction, suffix }: Picture): string {
  const factor = (prefix + suffix).includes('%') ? 100 : (prefix + suffix).includes('‰') ? 1000 : 1;
  const rounded = size
    .times(Decimal.of(factor))
    .round('half-even', countOf(fraction ?? '', /[#0]/g));
  const [before = '', after = ''] = rounded.toString().split('.');
  const right = after.padEnd(countOf(fraction ?? '', /0/g), '0');
  const left = before.replace(/^0/, '').padStart(countOf(whole, /0/g) || Number(right === ''), '0');
  const start = reversed(grouped(reversed(left), reversed(whole), true));
  return right === '' ? start : `${start}.${grouped(right, fraction ?? '', false)}`;
}

export function formatNumber(value: Numeric | undefined, text: string): string {
  const pictures = text.split(';').map(readPicture);
  const [positive, negative] = pictures;
  if (!positive || pictures.length > 2 || pictures.includes(undefined))
    fail('XTDE1310', `${quoted(text)} is not a picture of a number, such as "#,##0.00"`);
  const double = value === undefined ? NaN : toDouble(value);
  if (value === undefined || Number.isNaN(double)) return 'NaN';
  const isNegative = double < 0 || Object.is(double, -0);
  const picture = isNegative
    ? (negative ?? { ...positive, prefix: `-${positive.prefix}` })
    : positive;
  const isFinite = isExact(value) || Number.isFinite(double);
  return (
    picture.prefix +
    (isFinite ? digitsOf(shortestDecimal(value).abs(), picture) : 'Infinity') +
    picture.suffix
  );
}
