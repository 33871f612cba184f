// The functions on booleans and sequences, and those of the context.
import { booleanCode, codeOf, focusOf, literalCode, ON_FOCUS, type Code } from '../compile/code.js';
import type { Context } from '../context.js';
import { fail } from '../error.js';
import { NODE, XNode } from '../nodes/node.js';
import { hashOf, isSame, tryCompare } from '../values/compare.js';
import { describeItems } from '../values/convert.js';
import { Float, type Atomic, type Item, type QName, type Sequence } from '../values/items.js';
import {
  ALL_ITEMS,
  ATOM,
  ATOMS,
  COLLATION,
  CONTEXT,
  define,
  DOUBLE,
  INTEGER,
  ITEMS,
  ONE_STRING,
  optional,
  required,
  TRUTH,
  typed,
  type Definition,
  type Library,
  type Parameter,
} from './define.js';
import { boundsOf } from './strings.js';

/** A function without arguments, which is that code. */
export const constant = (code: Code): Definition => ({ least: 0, most: 0, callee: () => code });

function focusNumber(field: 'position' | 'size'): Definition {
  return constant(
    codeOf({ ...ON_FOCUS, isPositional: true }, 'any', (focus, context) => {
      focusOf(focus);
      return [BigInt(context[field])];
    }),
  );
}

/** A path stops at its first node. */
const EXISTS: Parameter<boolean> = {
  read: ({ yields, test, run }) =>
    yields === 'nodes' ? test : (focus, context) => run(focus, context).length > 0,
};

function distinct(values: readonly Atomic[], _: unknown, { zone, work }: Context): Sequence {
  const hasFloats = values.some((each) => each instanceof Float);
  const buckets = new Map<unknown, Atomic[]>();
  return values.filter((value) => {
    const exact = hashOf(value, zone);
    const hash = hasFloats && typeof exact === 'number' ? Math.fround(exact) : exact;
    const alike = buckets.get(hash) ?? [];
    work.spend(alike.length + 4);
    if (alike.some((each) => isSame(each, value, zone))) return false;
    alike.push(value);
    buckets.set(hash, alike);
    return true;
  });
}

const contentOf = (node: XNode): XNode[] => node.children.filter(({ kind }) => kind <= NODE.text);

const haveOneName = ({ name: a }: XNode, { name: b }: XNode): boolean =>
  a.localName === b.localName && a.namespace === b.namespace;

function areNodesEqual(a: XNode, b: XNode, context: Context): boolean {
  if (a.kind !== b.kind || a.value !== b.value || !haveOneName(a, b)) return false;
  const [ours, theirs] = [a.attributes, b.attributes];
  context.work.spend(1 + ours.length * theirs.length);
  return (
    ours.length === theirs.length &&
    ours.every((one) =>
      theirs.some((other) => one.value === other.value && haveOneName(one, other)),
    ) &&
    areDeepEqual(contentOf(a), contentOf(b), context)
  );
}

function areDeepEqual(left: Sequence, right: Sequence, context: Context): boolean {
  return (
    left.length === right.length &&
    left.every((a, i) => {
      const b = right[i] as Item;
      if (a instanceof XNode) return b instanceof XNode && areNodesEqual(a, b, context);
      return !(b instanceof XNode) && isSame(a, b, context.zone);
    })
  );
}

function counted(least: number, most: number, code: string, wanted: string): Definition {
  return define('any', [ITEMS], (items) =>
    items.length < least || items.length > most
      ? fail(code, `Expected ${wanted}, not ${describeItems(items)}`)
      : items,
  );
}

const raise = (name: QName | undefined, message = 'error() was called'): never =>
  fail(name?.localName ?? 'FOER0000', message);

const ERRORS = [
  define('any', [optional(required(typed<QName>('QName')))], raise),
  define('any', [typed<QName>('QName'), ONE_STRING, optional(ITEMS)], raise),
] as const;

export const SEQUENCE_FUNCTIONS: Library = {
  true: constant(literalCode(true)),
  false: constant(literalCode(false)),
  boolean: define('boolean', [TRUTH], (truth) => truth),
  not: {
    least: 1,
    most: 1,
    callee(args) {
      const operand = args[0] as Code;
      return booleanCode(operand, (focus, context) => !operand.test(focus, context));
    },
  },
  position: focusNumber('position'),
  last: focusNumber('size'),
  exists: define('boolean', [EXISTS], (exists) => exists),
  empty: define('boolean', [EXISTS], (exists) => !exists),
  data: define('any', [ATOMS], (values) => values),
  'distinct-values': define('any', [ATOMS, COLLATION, CONTEXT], distinct),
  'index-of': define(
    'any',
    [ATOMS, required(ATOM), COLLATION, CONTEXT],
    (values, wanted, _, { zone }) =>
      values.flatMap((each, i) =>
        tryCompare(each, wanted, false, zone) === 0 ? BigInt(i + 1) : [],
      ),
  ),
  'insert-before': define('any', [ALL_ITEMS, INTEGER, ALL_ITEMS], (items, position, inserted) => {
    const at = Math.max(position - 1, 0);
    return items.slice(0, at).concat(inserted, items.slice(at));
  }),
  remove: define('any', [ALL_ITEMS, INTEGER], (items, position) =>
    items.filter((_, i) => i + 1 !== position),
  ),
  reverse: define('any', [ALL_ITEMS], (items) => items.toReversed()),
  subsequence: define(
    'any',
    [ITEMS, DOUBLE, optional(DOUBLE), CONTEXT],
    (items, start, length, { work }) => {
      const part = items.slice(...boundsOf(start, length));
      work.spend(part.length);
      return part;
    },
  ),
  unordered: define('any', [ITEMS], (items) => items),
  'zero-or-one': counted(0, 1, 'FORG0003', 'one item at most'),
  'one-or-more': counted(1, Infinity, 'FORG0004', 'one item at least'),
  'exactly-one': counted(1, 1, 'FORG0005', 'one item'),
  'deep-equal': define('boolean', [ALL_ITEMS, ALL_ITEMS, COLLATION, CONTEXT], (a, b, _, context) =>
    areDeepEqual(a, b, context),
  ),
  error: {
    least: 0,
    most: 3,
    callee: (args, ...rest) => ERRORS[args.length < 2 ? 0 : 1].callee(args, ...rest),
  },
  trace: define('any', [ITEMS, ONE_STRING], (items) => items),
};
