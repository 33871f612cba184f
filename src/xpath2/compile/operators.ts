// The binary operators, and the sign.
import type { Context, Scope } from '../context.js';
import { compareOrder, inOrder, XNode } from '../nodes/node.js';
import type {
  Arithmetic,
  GeneralComparison,
  Operator,
  ValueComparison,
} from '../syntax/expression.js';
import { calculate } from '../values/arithmetic.js';
import { cast } from '../values/cast.js';
import { atMostOne, atomOf, numberOf, refuseItems } from '../values/convert.js';
import {
  asNumeric,
  asText,
  EMPTY,
  FALSE,
  isUntyped,
  TRUE,
  type Atomic,
  type Sequence,
} from '../values/items.js';
import { negate } from '../values/numbers.js';
import { booleanCode, codeOf, dependingOn, type Code, type Evaluate } from './code.js';
import { GENERAL, generalComparison, RELATIONS, valueComparison } from './comparisons.js';

/** A range is held whole, and each of its integers takes some words. */
const STEPS_OF_INTEGER = 16;

function operandOf(
  { run }: Code,
  who: string,
  isCompatible: boolean,
): Evaluate<Atomic | undefined> {
  if (isCompatible)
    return (focus, context) => {
      const item = run(focus, context)[0];
      const value = item === undefined ? NaN : atomOf(item, context.work);
      const isNumber =
        typeof value !== 'object' || (asText(value) ?? asNumeric(value)) !== undefined;
      return isNumber ? numberOf(value, context.work) : value;
    };
  return (focus, context) => {
    const item = atMostOne(run(focus, context), who);
    const value = item === undefined ? item : atomOf(item, context.work);
    return isUntyped(value) ? cast(value, 'double') : value;
  };
}

function arithmetic(operator: Arithmetic, left: Code, right: Code, { isCompatible }: Scope): Code {
  const first = operandOf(left, `An operand of "${operator}"`, isCompatible);
  const second = operandOf(right, `An operand of "${operator}"`, isCompatible);
  return codeOf(dependingOn([left, right]), 'any', (focus, context) => {
    const a = first(focus, context);
    const b = a === undefined ? a : second(focus, context);
    context.work.spend(1);
    return a === undefined || b === undefined ? EMPTY : [calculate(operator, a, b, context.zone)];
  });
}

export function signCode(negates: boolean, operand: Code, { isCompatible }: Scope): Code {
  const who = 'What follows a sign';
  const read = operandOf(operand, who, isCompatible);
  return codeOf(operand, 'any', (focus, context) => {
    const value = read(focus, context);
    if (value === undefined) return EMPTY;
    const number = asNumeric(value) ?? refuseItems(who, 'a number', [value]);
    return [negates ? negate(number) : number];
  });
}

function range(left: Code, right: Code, { isCompatible }: Scope): Code {
  const who = 'An operand of "to"';
  const endOf = (items: Sequence, { work }: Context): bigint | undefined => {
    const item = isCompatible ? items[0] : atMostOne(items, who);
    if (item === undefined) return undefined;
    const value = atomOf(item, work);
    const number = asNumeric(isUntyped(value) ? cast(value, 'integer') : value);
    return typeof number === 'bigint' ? number : refuseItems(who, 'an xs:integer', items);
  };
  const bounds: NonNullable<Code['bounds']> = (focus, context) => {
    const from = endOf(left.run(focus, context), context);
    const to = endOf(right.run(focus, context), context);
    return from === undefined || to === undefined || to < from ? undefined : [from, to];
  };
  const code = codeOf(dependingOn([left, right]), 'any', (focus, context) => {
    const [from, to] = bounds(focus, context) ?? [];
    if (from === undefined || to === undefined) return EMPTY;
    context.work.spend(Number(to - from) * STEPS_OF_INTEGER);
    return Array.from({ length: Number(to - from) + 1 }, (_, i) => from + BigInt(i));
  });
  return { ...code, bounds };
}

function nodesOf({ run, yields }: Code, operator: Operator): Evaluate<readonly XNode[]> {
  if (yields === 'nodes') return run as Evaluate<readonly XNode[]>;
  return (focus, context) => {
    const items = run(focus, context);
    context.work.spend(items.length);
    const other = items.find((item) => !(item instanceof XNode));
    if (other !== undefined) refuseItems(`An operand of "${operator}"`, 'nodes', [other]);
    return inOrder(items as XNode[]);
  };
}

function setOperation(operator: 'union' | 'intersect' | 'except', left: Code, right: Code): Code {
  const [first, second] = [nodesOf(left, operator), nodesOf(right, operator)];
  const run: Code['run'] = (focus, context) => {
    const a = first(focus, context);
    const b = second(focus, context);
    if (operator === 'union' && (a.length === 0 || b.length === 0)) return a.length > 0 ? a : b;
    context.work.spend(a.length + b.length);
    if (operator === 'union') return inOrder(a.concat(b));
    const others = new Set(b);
    return a.filter((node) => others.has(node) === (operator === 'intersect'));
  };
  const either: Code['test'] | undefined =
    operator === 'union' && left.yields === 'nodes' && right.yields === 'nodes'
      ? (focus, context) => left.test(focus, context) || right.test(focus, context)
      : undefined;
  const code = codeOf(dependingOn([left, right]), 'nodes', run, either);
  return { ...code, staysInTree: left.staysInTree && right.staysInTree };
}

function nodeComparison(operator: 'is' | '<<' | '>>', left: Code, right: Code): Code {
  const who = `An operand of "${operator}"`;
  const sign = { is: 0, '<<': -1, '>>': 1 }[operator];
  return codeOf(dependingOn([left, right]), 'flag', (focus, context) => {
    const [a, b] = [left, right].map(({ run }) => {
      const item = atMostOne(run(focus, context), who);
      return item === undefined || item instanceof XNode
        ? item
        : refuseItems(who, 'a node', [item]);
    });
    if (!a || !b) return EMPTY;
    return Math.sign(compareOrder(a, b)) === sign ? TRUE : FALSE;
  });
}

function logic(operator: 'and' | 'or', left: Code, right: Code): Code {
  const [first, second] = [left.test, right.test];
  const dependencies = dependingOn([left, right]);
  if (operator === 'or')
    return booleanCode(
      dependencies,
      (focus, context) => first(focus, context) || second(focus, context),
    );
  const both = booleanCode(
    dependencies,
    (focus, context) => first(focus, context) && second(focus, context),
  );
  return { ...both, equality: left.equality };
}

export function binaryCode(operator: Operator, left: Code, right: Code, scope: Scope): Code {
  if (operator in GENERAL)
    return generalComparison(operator as GeneralComparison, left, right, scope);
  if (operator in RELATIONS) return valueComparison(operator as ValueComparison, left, right);
  switch (operator) {
    case 'and':
    case 'or':
      return logic(operator, left, right);
    case 'union':
    case 'intersect':
    case 'except':
      return setOperation(operator, left, right);
    case 'is':
    case '<<':
    case '>>':
      return nodeComparison(operator, left, right);
    case 'to':
      return range(left, right, scope);
    default:
      return arithmetic(operator as Arithmetic, left, right, scope);
  }
}
