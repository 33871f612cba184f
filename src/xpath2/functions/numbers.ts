// The functions on numbers, and the aggregates.
import type { Rounding } from '../../datatypes/index.js';
import { literalCode } from '../compile/code.js';
import type { Context } from '../context.js';
import { fail } from '../error.js';
import { calculate, isMeasurable } from '../values/arithmetic.js';
import { cast, describeAtomic } from '../values/cast.js';
import { isNotANumber, tryCompare } from '../values/compare.js';
import { numberOf } from '../values/convert.js';
import { asNumeric, Float, isUntyped, typeOf, type Atomic, type Numeric } from '../values/items.js';
import { isExact, roundNumber, toDecimal, negate } from '../values/numbers.js';
import {
  ATOM,
  ATOMS,
  COLLATION,
  CONTEXT,
  define,
  INTEGER,
  ITEM,
  ITEMS,
  mapped,
  NUMBER,
  optional,
  orElse,
  type Definition,
  type Library,
  type Parameter,
} from './define.js';

function absolute(value: Numeric): Numeric {
  if (isExact(value)) return toDecimal(value).sign < 0 ? negate(value) : value;
  return value instanceof Float ? new Float(Math.abs(value.value)) : Math.abs(value);
}

const rounder = (rounding: Rounding): Definition =>
  define('any', [NUMBER], (value) => (value === undefined ? value : roundNumber(value, rounding)));

/** Untyped values count as doubles. Under compatibility, one that is no number is NaN. */
const AMOUNTS: Parameter<readonly Atomic[]> = {
  read: (argument, scope, who) =>
    mapped(ATOMS, (values, { work }) =>
      values.map((each) => {
        if (!isUntyped(each)) return each;
        return scope.isCompatible ? numberOf(each, work) : cast(each, 'double');
      }),
    ).read(argument, scope, who),
};

function total(values: readonly Atomic[], { zone }: Context): Atomic | undefined {
  const [first] = values;
  if (first === undefined) return undefined;
  const stray = values.find((each) =>
    isMeasurable(first) ? typeOf(each) !== first.type : asNumeric(each) === undefined,
  );
  if (stray !== undefined) fail('FORG0006', `Cannot add up ${describeAtomic(stray)}`);
  return values.reduce((sum, each) => calculate('+', sum, each, zone));
}

function average(values: readonly Atomic[], context: Context): Atomic | undefined {
  const sum = total(values, context);
  return sum === undefined ? sum : calculate('div', sum, BigInt(values.length), context.zone);
}

/** The result has the type to which all the values can be promoted. */
function extreme(sign: 1 | -1): Definition {
  return define('any', [AMOUNTS, COLLATION, CONTEXT], (values, _, { zone }) => {
    let [best] = values;
    if (best === undefined) return undefined;
    for (const each of values) {
      const order =
        tryCompare(each, best, true, zone) ??
        fail('FORG0006', `Cannot order ${describeAtomic(each)} and ${describeAtomic(best)}`);
      if (order * sign > 0 || isNotANumber(each)) best = each;
    }
    const types = new Set(values.map(typeOf));
    if (types.has('double') || types.has('float'))
      return cast(best, types.has('double') ? 'double' : 'float');
    return typeOf(best) === 'anyURI' && types.size > 1 ? cast(best, 'string') : best;
  });
}

export const NUMBER_FUNCTIONS: Library = {
  number: define('any', [orElse(ITEM), CONTEXT], (item, { work }) => numberOf(item, work)),
  abs: define('any', [NUMBER], (value) => (value === undefined ? value : absolute(value))),
  ceiling: rounder('ceiling'),
  floor: rounder('floor'),
  round: rounder('half-up'),
  'round-half-to-even': define('any', [NUMBER, optional(INTEGER)], (value, places) =>
    value === undefined ? value : roundNumber(value, 'half-even', places),
  ),
  count: define('any', [ITEMS], (items) => BigInt(items.length)),
  sum: define(
    'any',
    [AMOUNTS, orElse(ATOM, literalCode(0n)), CONTEXT],
    (values, zero, context) => total(values, context) ?? zero,
  ),
  avg: define('any', [AMOUNTS, CONTEXT], average),
  max: extreme(1),
  min: extreme(-1),
};
