// How a function is defined: its parameters turn arguments into plain values for its body.
import type { Work } from '../../base/work.js';
import {
  booleanCode,
  codeOf,
  dependingOn,
  FOCUS,
  INDEPENDENT,
  type Code,
  type Evaluate,
  type Yield,
} from '../compile/code.js';
import type { Callee, Context, Scope } from '../context.js';
import { fail, quoted } from '../error.js';
import { XNode } from '../nodes/node.js';
import { cast } from '../values/cast.js';
import {
  atMostOne,
  atomize,
  atomOf,
  convertTo,
  numberOf,
  refuseItems,
  spendOnText,
  stringOf,
  textOf,
} from '../values/convert.js';
import {
  asNumeric,
  asText,
  EMPTY,
  isUntyped,
  type Atomic,
  type Item,
  type Numeric,
  type Sequence,
} from '../values/items.js';
import { toDouble } from '../values/numbers.js';
import type { TypeName } from '../values/types.js';

export interface Parameter<Value> {
  /** `who` names the argument in an error. */
  readonly read: (argument: Code, scope: Scope, who: string) => Evaluate<Value>;
  /** What stands for the argument where it is left out. */
  readonly fallback?: Code;
  /** It takes no argument, but always its fallback. */
  readonly isImplicit?: boolean;
}

export interface Definition {
  readonly least: number;
  readonly most: number;
  readonly callee: (args: readonly Code[], scope: Scope, name: string) => Code;
}

export type Library = Readonly<Record<string, Definition>>;

export function findFunction(library: Library, name: string, arity: number): Callee | undefined {
  const found = Object.hasOwn(library, name) ? library[name] : undefined;
  return found && arity >= found.least && arity <= found.most
    ? (args, scope) => found.callee(args, scope, name)
    : undefined;
}

type Values<List> = {
  [Index in keyof List]: List[Index] extends Parameter<infer Value> ? Value : never;
};
type Result = Item | Sequence | undefined;

/** Spares the common calls an array of arguments. */
function caller(
  body: (...values: unknown[]) => Result,
  readers: Evaluate<unknown>[],
): Evaluate<Result> {
  const [a, b, c] = readers;
  if (a && !b) return (focus, context) => body(a(focus, context));
  if (a && b && !c) return (focus, context) => body(a(focus, context), b(focus, context));
  return (focus, context) => body(...readers.map((read) => read(focus, context)));
}

export function define<const List extends readonly Parameter<unknown>[]>(
  yields: Yield,
  parameters: List,
  body: (...values: Values<List>) => Result,
): Definition {
  const explicit = parameters.filter(({ isImplicit }) => !isImplicit);
  const callee: Definition['callee'] = (args, scope, name) => {
    const codes: Code[] = [];
    let count = 0;
    const readers = parameters.map(({ read, fallback, isImplicit }) => {
      const code = ((isImplicit ? undefined : args[count++]) ?? fallback) as Code;
      codes.push(code);
      return read(code, scope, `Argument ${count} of ${name}()`);
    });
    const call = caller(body as (...values: unknown[]) => Result, readers);
    if (yields === 'boolean') return booleanCode(dependingOn(codes), call as Evaluate<boolean>);
    return codeOf(dependingOn(codes), yields, (focus, context) => {
      const result = call(focus, context);
      context.work.spend(1);
      if (result === undefined) return EMPTY;
      return Array.isArray(result) ? (result as Sequence) : [result as Item];
    });
  };
  return {
    least: explicit.filter(({ fallback }) => !fallback).length,
    most: explicit.length,
    callee,
  };
}

/**
 * Lets a fault in a literal be told before a document meets it. `trial` runs as a call is compiled,
 * unless an argument at one of the indices `needed` is computed. It gets '' for any other that is.
 */
export function rehearsed(
  definition: Definition,
  needed: readonly number[],
  trial: (literals: readonly string[], work: Work) => unknown,
): Definition {
  const callee: Definition['callee'] = (args, scope, name) => {
    const literals = args.map(({ literal }) => (typeof literal === 'string' ? literal : ''));
    if (args.every(({ literal }, i) => typeof literal === 'string' || !needed.includes(i)))
      scope.rehearse?.((work) => trial(literals, work));
    return definition.callee(args, scope, name);
  };
  return { ...definition, callee };
}

const ABSENT = codeOf(INDEPENDENT, 'any', () => EMPTY);

/** `undefined` where the argument is left out. */
export function optional<Value>({ read }: Parameter<Value>): Parameter<Value | undefined> {
  return {
    fallback: ABSENT,
    read: (argument, scope, who) =>
      argument === ABSENT ? () => undefined : read(argument, scope, who),
  };
}

export function orElse<Value>(parameter: Parameter<Value>, fallback = FOCUS): Parameter<Value> {
  return { ...parameter, fallback };
}

export function implicit<Value>(
  read: Parameter<Value>['read'],
  fallback = ABSENT,
): Parameter<Value> {
  return { read, fallback, isImplicit: true };
}

export function mapped<From, To>(
  parameter: Parameter<From>,
  change: (value: From, context: Context, who: string) => To,
): Parameter<To> {
  return {
    ...parameter,
    read(argument, scope, who) {
      const read = parameter.read(argument, scope, who);
      return (focus, context) => change(read(focus, context), context, who);
    },
  };
}

/** Refuses the empty sequence. */
export function required<Value>(parameter: Parameter<Value | undefined>): Parameter<Value> {
  return mapped(parameter, (value, _, who) => value ?? refuseItems(who, 'one item', EMPTY));
}

export const CONTEXT: Parameter<Context> = implicit(() => (_, context) => context);
export const SCOPE: Parameter<Scope> = implicit((_, scope) => () => scope);

/** For a body that takes constant time. */
export const ITEMS: Parameter<Sequence> = { read: ({ run }) => run };

/** For a body that visits each item. */
export const ALL_ITEMS = mapped(ITEMS, (items, { work }) => {
  work.spend(4 * items.length);
  return items;
});

export const ATOMS = mapped(ITEMS, (items, { work }) => atomize(items, work));
export const TRUTH: Parameter<boolean> = { read: ({ test }) => test };

/** At most one item, or under compatibility the first of any number. */
export const ITEM: Parameter<Item | undefined> = {
  read: ({ run }, { isCompatible }, who) =>
    isCompatible
      ? (focus, context) => run(focus, context)[0]
      : (focus, context) => atMostOne(run(focus, context), who),
};

export const ATOM = mapped(ITEM, (item, { work }) =>
  item === undefined ? item : atomOf(item, work),
);

export const NODE_OR_NONE = mapped(ITEM, (item, _, who) =>
  item === undefined || item instanceof XNode ? item : refuseItems(who, 'a node', [item]),
);

export const NODES = mapped(ALL_ITEMS, (items, _, who) =>
  items.every((item) => item instanceof XNode) ? items : refuseItems(who, 'nodes', items),
);

/** Any one item, as the function `string` gives it. */
export const AS_STRING: Parameter<string> = {
  read(argument, scope, who) {
    const read = ITEM.read(argument, scope, who);
    return (focus, context) => stringOf(read(focus, context), context.work, scope.isCompatible);
  },
};

function stringParameter<None>(none: None): Parameter<string | None> {
  return {
    read(argument, scope, who) {
      if (scope.isCompatible) return AS_STRING.read(argument, scope, who);
      const { run } = argument;
      return (focus, context) => {
        const item = atMostOne(run(focus, context), who);
        if (item === undefined) return none;
        if (item instanceof XNode) return textOf(item, context.work);
        return spendOnText(asText(item) ?? refuseItems(who, 'a string', [item]), context.work);
      };
    },
  };
}

/** xs:string?, with '' for the empty sequence. */
export const STRING = stringParameter('');
export const STRING_OR_NONE = stringParameter(undefined);
export const ONE_STRING = required(STRING_OR_NONE);

export const STRINGS = mapped(ATOMS, (values, { work }, who) =>
  values.map((each) => spendOnText(asText(each) ?? refuseItems(who, 'strings', [each]), work)),
);

export const NUMBER: Parameter<Numeric | undefined> = {
  read(argument, scope, who) {
    const read = ATOM.read(argument, scope, who);
    return (focus, context) => {
      const value = read(focus, context);
      if (scope.isCompatible) return numberOf(value, context.work);
      if (value === undefined) return undefined;
      return (
        asNumeric(isUntyped(value) ? cast(value, 'double') : value) ??
        refuseItems(who, 'a number', [value])
      );
    };
  },
};

export const DOUBLE = mapped(required(NUMBER), toDouble);

/** At most one value of that type, which the class `Value` holds. */
export function typed<Value extends Atomic>(item: TypeName): Parameter<Value | undefined> {
  const type = { item, least: 0, most: 1, text: `an xs:${item}` };
  return mapped(ITEM, (value, { work }, who) =>
    value === undefined ? value : (convertTo(type, [value], work, who)[0] as Value),
  );
}

export const INTEGER = mapped(required(typed('integer')), (value, { work }) =>
  numberOf(value, work),
);

export const CODEPOINT_COLLATION = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';

/** There is just one, so the body need not look at it. */
export const COLLATION = optional(
  mapped(
    ONE_STRING,
    (uri) =>
      uri === CODEPOINT_COLLATION || fail('FOCH0002', `There is no collation ${quoted(uri)}`),
  ),
);
