// The general and the value comparisons.
import type { Context, Scope } from '../context.js';
import { XNode } from '../nodes/node.js';
import type { GeneralComparison, ValueComparison } from '../syntax/expression.js';
import { cast } from '../values/cast.js';
import { compare } from '../values/compare.js';
import {
  atMostOne,
  atomize,
  atomOf,
  numberOf,
  stringOf,
  textOf,
  truthOf,
} from '../values/convert.js';
import {
  asNumeric,
  asText,
  EMPTY,
  FALSE,
  isUntyped,
  TRUE,
  typeOf,
  type Atomic,
  type Item,
  type Sequence,
} from '../values/items.js';
import { compareNumbers, toDecimal, toDouble } from '../values/numbers.js';
import {
  booleanCode,
  codeOf,
  dependingOn,
  isShared,
  isSteady,
  REACH,
  type Code,
  type Evaluate,
} from './code.js';
import { LEAST_INDEXED, stringsOf } from './predicates.js';

interface Relation {
  readonly needsOrder: boolean;
  readonly holds: (order: number) => boolean;
}

export const RELATIONS: Record<ValueComparison, Relation> = {
  eq: { needsOrder: false, holds: (order) => order === 0 },
  ne: { needsOrder: false, holds: (order) => order !== 0 },
  lt: { needsOrder: true, holds: (order) => order < 0 },
  le: { needsOrder: true, holds: (order) => order <= 0 },
  gt: { needsOrder: true, holds: (order) => order > 0 },
  ge: { needsOrder: true, holds: (order) => order >= 0 },
};

export const GENERAL: Record<GeneralComparison, ValueComparison> = {
  '=': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
};

function equalityOf(left: Code, right: Code): Code['equality'] {
  const [key, probe] = left.reach === 0 ? [left, right] : [right, left];
  const isLookup = key.reach === 0 && isSteady(key) && probe.reach === REACH.none;
  return isLookup && !probe.isPositional ? { key, probe } : undefined;
}

export function valueComparison(operator: ValueComparison, left: Code, right: Code): Code {
  const { needsOrder, holds } = RELATIONS[operator];
  const who = `An operand of "${operator}"`;
  const code = codeOf(dependingOn([left, right]), 'any', (focus, context) => {
    const { work, zone } = context;
    const a = atMostOne(left.run(focus, context), who);
    const b = a === undefined ? a : atMostOne(right.run(focus, context), who);
    if (a === undefined || b === undefined) return EMPTY;
    return holds(compare(atomOf(a, work), atomOf(b, work), needsOrder, zone)) ? TRUE : FALSE;
  });
  return {
    ...code,
    yields: 'flag',
    equality: operator === 'eq' ? equalityOf(left, right) : undefined,
  };
}

/** An untyped value takes the type of what it is compared with. */
function matched(value: Atomic, other: Atomic): Atomic {
  if (!isUntyped(value) || asText(other) !== undefined) return value;
  return cast(value, asNumeric(other) === undefined ? typeOf(other) : 'double');
}

type Order = (a: Atomic, b: Atomic, context: Context) => number;

function orderOf(needsOrder: boolean, isCompatible: boolean): Order {
  const order: Order = (a, b, { zone }) => compare(matched(a, b), matched(b, a), needsOrder, zone);
  if (!isCompatible) return order;
  return (a, b, context) => {
    const { work } = context;
    if (needsOrder || asNumeric(a) !== undefined || asNumeric(b) !== undefined)
      return compareNumbers(numberOf(a, work), numberOf(b, work));
    if (typeof a !== 'string' && typeof b !== 'string') return order(a, b, context);
    return stringOf(a, work) === stringOf(b, work) ? 0 : NaN;
  };
}

const isFlag = (items: Sequence): boolean => items.length === 1 && typeof items[0] === 'boolean';

type Compare = (left: Sequence, right: Sequence, context: Context) => boolean;

function comparer({ needsOrder, holds }: Relation, isCompatible: boolean): Compare {
  const order = orderOf(needsOrder, isCompatible);
  return (left, right, context) => {
    const { work } = context;
    if (isCompatible && (isFlag(left) || isFlag(right)))
      return holds(Number(truthOf(left)) - Number(truthOf(right)));
    if (left.length === 0 || right.length === 0) return false;
    const [first, only] = [left[0] as Item, right[0] as Item];
    if (left.length === 1 && right.length === 1) {
      if (needsOrder || typeof only !== 'string' || !(first instanceof XNode))
        return holds(order(atomOf(first, work), atomOf(only, work), context));
      return holds(Number(textOf(first, work) !== only));
    }
    const others = atomize(right, work);
    return left.some((item) => {
      work.spend(others.length);
      const value = atomOf(item, work);
      return others.some((other) => holds(order(value, other, context)));
    });
  };
}

/** For such as `@ref = //@id`, where `many` has the same long value again and again. */
function membership(
  few: Code,
  many: Code,
  otherwise: Compare,
  { program }: Scope,
): Evaluate<boolean> {
  const memo = program.newMemo();
  return (focus, context) => {
    const probes = few.run(focus, context);
    const all = many.run(focus, context);
    if (all.length < LEAST_INDEXED) return otherwise(probes, all, context);
    const known = context.remember(memo, all, () => {
      const strings = stringsOf(all, context);
      return strings && new Set(strings);
    });
    const wanted = known && stringsOf(probes, context);
    return wanted ? wanted.some((each) => known.has(each)) : otherwise(probes, all, context);
  };
}

/** Of a range, only its ends and the integers next to `others` can decide a comparison with them. */
function landmarks(
  range: ReturnType<NonNullable<Code['bounds']>>,
  others: Sequence,
  { work }: Context,
): Sequence {
  if (!range) return EMPTY;
  const near = others.flatMap((each) => {
    const number = asNumeric(each) ?? numberOf(each, work);
    return Number.isFinite(toDouble(number)) ? toDecimal(number).toBigInt() : [];
  });
  return [...range, ...near.filter((each) => each > range[0] && each < range[1])];
}

export function generalComparison(
  operator: GeneralComparison,
  left: Code,
  right: Code,
  scope: Scope,
): Code {
  const holds = comparer(RELATIONS[GENERAL[operator]], scope.isCompatible);
  let test: Evaluate<boolean> = (focus, context) =>
    holds(left.run(focus, context), right.run(focus, context), context);
  const { bounds } = right;
  if (bounds && !scope.isCompatible)
    return booleanCode(dependingOn([left, right]), (focus, context) => {
      const others = left.run(focus, context);
      return holds(others, landmarks(bounds(focus, context), others, context), context);
    });
  if (operator !== '=') return booleanCode(dependingOn([left, right]), test);
  const many = [right, left].find((each) => isShared(each) && each.literal === undefined);
  if (many) test = membership(many === right ? left : right, many, holds, scope);
  return { ...booleanCode(dependingOn([left, right]), test), equality: equalityOf(left, right) };
}
