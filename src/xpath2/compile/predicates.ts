// Filters a sequence by a predicate.
import type { Context, Program } from '../context.js';
import { compareNumbers, toDouble } from '../values/numbers.js';
import { atomize, truthOf } from '../values/convert.js';
import { asNumeric, asText, EMPTY, type Item, type Sequence } from '../values/items.js';
import { codeOf, dependingOn, REACH, someWithFocus, type Code } from './code.js';

export type Filter = (items: Sequence, context: Context) => Sequence;

/** A shorter sequence is searched sooner than it is indexed. */
export const LEAST_INDEXED = 16;

/** Whether its verdict on an item may depend on where the item stands. */
export const countsPositions = (predicate: Code): boolean =>
  predicate.isPositional || predicate.yields === 'any';

/** The position that a predicate such as `[1]` asks for. */
export function fixedPosition({ literal }: Code): number | undefined {
  return typeof literal === 'bigint' ? Number(literal) : undefined;
}

/** The strings of a sequence, or `undefined` if it has a value of any other type. */
export function stringsOf(items: Sequence, { work }: Context): string[] | undefined {
  const strings = atomize(items, work).map(asText);
  return strings.includes(undefined) ? undefined : (strings as string[]);
}

function holds(predicate: Code, item: Item, context: Context): boolean {
  if (predicate.yields !== 'any') return predicate.test(item, context);
  const value = predicate.run(item, context);
  const number = value.length === 1 ? asNumeric(value[0] as Item) : undefined;
  return number === undefined ? truthOf(value) : compareNumbers(number, context.position) === 0;
}

function scanning(predicate: Code): Filter {
  return (items, context) => {
    const kept: Item[] = [];
    someWithFocus(items, context, (item) => {
      if (holds(predicate, item, context)) kept.push(item);
      return false;
    });
    return kept;
  };
}

/** For a predicate that has one value for all items, such as `[1]` or `[$n]`. */
function picking(predicate: Code): Filter {
  return (items, context) => {
    if (items.length === 0) return items;
    const value = predicate.run(undefined, context);
    const number = value.length === 1 ? asNumeric(value[0] as Item) : undefined;
    if (number === undefined) return truthOf(value) ? items : EMPTY;
    const item = items[toDouble(number) - 1];
    return item === undefined ? EMPTY : [item];
  };
}

/** From a key to the indices of the items that have it. `undefined` if a key is no string. */
function indexBy(key: Code, items: Sequence, context: Context): Map<string, number[]> | undefined {
  const index = new Map<string, number[]>();
  for (const [at, item] of items.entries()) {
    const strings = stringsOf(key.run(item, context), context);
    if (!strings) return undefined;
    for (const each of strings) if (!index.get(each)?.push(at)) index.set(each, [at]);
  }
  return index;
}

/** For such as `$all[@id = current()/@ref]`. A sequence that comes a second time is indexed. */
function joining(predicate: Code, key: Code, probe: Code, program: Program): Filter {
  const scan = scanning(predicate);
  const [seen, indexed] = [program.newMemo(), program.newMemo()];
  return (items, context) => {
    if (items.length < LEAST_INDEXED) return scan(items, context);
    const visits = context.remember(seen, items, () => ({ count: 0 }));
    const index =
      visits.count++ > 0 && context.remember(indexed, items, () => indexBy(key, items, context));
    const wanted = index && stringsOf(probe.run(undefined, context), context);
    if (!index || !wanted) return scan(items, context);
    const found = [...new Set(wanted.flatMap((each) => index.get(each) ?? []))];
    return scan(
      found.sort((a, b) => a - b).map((at) => items[at] as Item),
      context,
    );
  };
}

export function filterOf(predicate: Code, program: Program): Filter {
  const { reach, isPositional, equality } = predicate;
  if (isPositional) return scanning(predicate);
  if (reach === REACH.none) return picking(predicate);
  return equality ? joining(predicate, equality.key, equality.probe, program) : scanning(predicate);
}

export function filtered(base: Code, predicate: Code, program: Program): Code {
  const filter = filterOf(predicate, program);
  const code = codeOf(
    dependingOn([base], [predicate]),
    base.yields === 'nodes' ? 'nodes' : 'any',
    (focus, context) => filter(base.run(focus, context), context),
  );
  return { ...code, staysInTree: base.staysInTree };
}
