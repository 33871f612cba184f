/*
 * A compiled expression: a closure, and what its value depends on.
 *
 * The dependencies keep rules linear in the size of the document. `sum(../line/amount)` depends only
 * on the parent, and `//id` only on the tree, so each is worked out once for all nodes that share it.
 */
import type { Context, Program } from '../context.js';
import { fail } from '../error.js';
import { XNode } from '../nodes/node.js';
import { describeItems, truthOf } from '../values/convert.js';
import { FALSE, TRUE, type Atomic, type Item, type Sequence } from '../values/items.js';

export type Evaluate<Result> = (focus: Item | undefined, context: Context) => Result;

/** The values of `reach` beyond a number of parents. */
export const REACH = { tree: 1e9, none: Infinity } as const;
/** The slot that stands for `current()`. */
export const CURRENT_SLOT = -1;

export interface Dependencies {
  /** It needs of the context node only the ancestor that is so many steps up. 0 is the node. */
  readonly reach: number;
  /** It uses `position()` or `last()`. */
  readonly isPositional: boolean;
  /** The lowest slot that it reads and does not bind itself, or Infinity. */
  readonly lowestSlot: number;
}

/** A `flag` is a boolean or nothing. `nodes` are in order, without repeats. Only `any` has numbers. */
export type Yield = 'boolean' | 'flag' | 'string' | 'nodes' | 'any';

export interface Code extends Dependencies {
  readonly run: Evaluate<Sequence>;
  /** Its effective boolean value, which may take less work. */
  readonly test: Evaluate<boolean>;
  readonly yields: Yield;
  readonly literal: Atomic | undefined;
  /** It yields only nodes of the context node's tree. */
  readonly staysInTree: boolean;
  /** For `to`: its first and last integer, if it has any. */
  readonly bounds: Evaluate<readonly [bigint, bigint] | undefined> | undefined;
  /** It is true only if a value of `key`, for the context item, equals one of `probe`. */
  readonly equality: { readonly key: Code; readonly probe: Code } | undefined;
}

export const INDEPENDENT: Dependencies = {
  reach: REACH.none,
  isPositional: false,
  lowestSlot: Infinity,
};
export const ON_FOCUS: Dependencies = { ...INDEPENDENT, reach: 0 };

/** Of an expression whose `parts` share its focus, and whose `inner` parts get another. */
export function dependingOn(
  parts: readonly Dependencies[],
  inner: readonly Dependencies[] = [],
): Dependencies {
  let { reach, isPositional, lowestSlot } = INDEPENDENT;
  for (const part of parts) {
    reach = Math.min(reach, part.reach);
    isPositional ||= part.isPositional;
    lowestSlot = Math.min(lowestSlot, part.lowestSlot);
  }
  for (const part of inner) lowestSlot = Math.min(lowestSlot, part.lowestSlot);
  return { reach, isPositional, lowestSlot };
}

/** Those of the scope of a variable, as seen from outside. */
export function binding(
  slot: number,
  { reach, isPositional, lowestSlot }: Dependencies,
): Dependencies {
  return { reach, isPositional, lowestSlot: lowestSlot < slot ? lowestSlot : Infinity };
}

/** Whether its value is the same whenever its context node is. */
export const isSteady = ({ isPositional, lowestSlot }: Dependencies): boolean =>
  !isPositional && lowestSlot === Infinity;

/** Whether one value serves for many context nodes. */
export const isShared = (code: Dependencies): boolean => code.reach > 0 && isSteady(code);

export function codeOf(
  { reach, isPositional, lowestSlot }: Dependencies,
  yields: Yield,
  run: Evaluate<Sequence>,
  test: Evaluate<boolean> = (focus, context) => truthOf(run(focus, context)),
): Code {
  // All codes have one shape, which keeps copying and calling them fast.
  return {
    reach,
    isPositional,
    lowestSlot,
    yields,
    run,
    test,
    literal: undefined,
    staysInTree: false,
    bounds: undefined,
    equality: undefined,
  };
}

export function booleanCode(dependencies: Dependencies, test: Evaluate<boolean>): Code {
  return codeOf(
    dependencies,
    'boolean',
    (focus, context) => (test(focus, context) ? TRUE : FALSE),
    test,
  );
}

export function literalCode(literal: Atomic): Code {
  const value = [literal];
  const type = typeof literal;
  const yields = type === 'string' || type === 'boolean' ? type : 'any';
  return { ...codeOf(INDEPENDENT, yields, () => value), literal };
}

/** Reads a local variable. */
export function slotCode(slot: number, yields: Yield = 'any'): Code {
  return codeOf({ ...INDEPENDENT, lowestSlot: slot }, yields, (_, { frame }) => {
    const held = frame.get(slot) as Sequence | (() => Sequence);
    if (typeof held !== 'function') return held;
    const value = held();
    frame.set(slot, value);
    return value;
  });
}

export function focusOf(focus: Item | undefined): Item {
  return focus ?? fail('XPDY0002', 'There is no context item here');
}

export function focusNode(focus: Item | undefined): XNode {
  if (focus instanceof XNode) return focus;
  return fail('XPTY0020', `A path must start from a node, not ${describeItems([focusOf(focus)])}`);
}

export const FOCUS: Code = codeOf(ON_FOCUS, 'any', (focus) => [focusOf(focus)]);

/** `undefined` if there is no such node. */
function anchorOf(focus: Item | undefined, reach: number): unknown {
  if (reach === REACH.none) return true;
  if (!(focus instanceof XNode)) return undefined;
  if (reach === REACH.tree) return focus.tree;
  let anchor: XNode | undefined = focus;
  for (let up = 0; up < reach; up++) anchor = anchor?.parent;
  return anchor;
}

function remembering<Result>(
  evaluate: Evaluate<Result>,
  reach: number,
  memo: number,
): Evaluate<Result> {
  return (focus, context) => {
    const anchor = anchorOf(focus, reach);
    if (anchor === undefined) return evaluate(focus, context);
    const known = context.memos[memo];
    if (known?.anchor === anchor) return known.value as Result;
    return context.remember(memo, anchor, () => evaluate(focus, context));
  };
}

/** The same code, which keeps its latest value if that serves for many context nodes. */
export function shared(code: Code, program: Program): Code {
  if (!isShared(code) || code.literal !== undefined) return code;
  const test = remembering(code.test, code.reach, program.newMemo());
  if (code.yields === 'boolean') return booleanCode(code, test);
  return { ...code, test, run: remembering(code.run, code.reach, program.newMemo()) };
}

/** A variable whose value is worked out when it is first needed, with the document as the focus. */
export function globalCode(value: Code, program: Program): Code {
  if (value.literal !== undefined) return value;
  const run: Evaluate<Sequence> = (_, context) =>
    context.aside(context.root, new Map(), () => value.run(context.root, context));
  return codeOf(INDEPENDENT, value.yields, remembering(run, REACH.none, program.newMemo()));
}

export function append(all: Item[], items: Sequence, { work }: Context): void {
  // An item that is kept costs memory as well as time.
  work.spend(1 + 4 * items.length);
  for (const item of items) all.push(item);
}

/** Calls `visit` with each item as the focus, until it gives true. Says whether it did. */
export function someWithFocus(
  items: Sequence,
  context: Context,
  visit: (item: Item) => boolean,
): boolean {
  const { position, size } = context;
  let at = 0;
  for (; at < items.length; at++) {
    context.position = at + 1;
    context.size = items.length;
    if (visit(items[at] as Item)) break;
  }
  context.work.spend(at + 1);
  context.position = position;
  context.size = size;
  return at < items.length;
}
