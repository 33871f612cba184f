// Paths, which are where the time goes: `//name` is read from an index, a path through a name that
// the document lacks is empty at once, and the start that many context nodes share is kept.
import type { Context, Program } from '../context.js';
import { fail } from '../error.js';
import { nameCodeOf } from '../nodes/axes.js';
import { inOrder, NODE, UNASKED, XNode } from '../nodes/node.js';
import { describeItems } from '../values/convert.js';
import { EMPTY, type Item, type Sequence } from '../values/items.js';
import {
  append,
  codeOf,
  dependingOn,
  focusNode,
  isShared,
  isSteady,
  ON_FOCUS,
  REACH,
  shared,
  someWithFocus,
  type Code,
} from './code.js';
import { countsPositions, filtered } from './predicates.js';
import { stepCode, type CompiledStep } from './steps.js';

export type Part = CompiledStep | Code;

const isStep = (part: Part | undefined): part is CompiledStep =>
  part !== undefined && 'axis' in part;

const isBare = (part: Part | undefined, axis: CompiledStep['axis']): boolean =>
  isStep(part) &&
  part.axis === axis &&
  part.test.kind === undefined &&
  part.predicates.length === 0;

export const ROOT: Code = {
  ...codeOf({ ...ON_FOCUS, reach: REACH.tree }, 'nodes', (focus) => {
    const { root } = focusNode(focus).tree;
    return root.kind === NODE.document ? [root] : fail('XPDY0050', 'The node is in no document');
  }),
  staysInTree: true,
};

/** Makes one step of `//` and the step after it, where that means the same. */
function joinDescents(parts: readonly Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    const joins =
      isBare(joined.at(-1), 'descendant-or-self') &&
      isStep(part) &&
      (part.axis === 'child' || part.axis === 'attribute') &&
      !part.predicates.some(countsPositions);
    if (!joins) joined.push(part);
    else
      joined[joined.length - 1] = {
        ...part,
        axis: part.axis === 'child' ? 'descendant' : 'descendant-attribute',
      };
  }
  return joined;
}

function originOf(item: Item): XNode {
  if (item instanceof XNode) return item;
  return fail('XPTY0019', `A path must go on from nodes, not from ${describeItems([item])}`);
}

function ordered(items: Sequence, { work }: Context): Sequence {
  const nodes = items.filter((item) => item instanceof XNode);
  if (nodes.length === 0) return items;
  if (nodes.length < items.length) fail('XPTY0018', 'A path cannot end in both nodes and values');
  work.spend(nodes.length);
  return inOrder(nodes);
}

function advance(origins: Sequence, step: Code, context: Context): Sequence {
  if (origins.length === 1 && !step.isPositional) {
    const found = step.run(originOf(origins[0] as Item), context);
    return step.yields === 'nodes' || found.length < 2 ? found : ordered(found, context);
  }
  const all: Item[] = [];
  someWithFocus(origins, context, (origin) => {
    append(all, step.run(originOf(origin), context), context);
    return false;
  });
  return step.yields === 'nodes' ? inOrder(all as XNode[]) : ordered(all, context);
}

/** The names that a tree must have for the path to find anything in it. */
function namesNeeded(parts: readonly Part[], program: Program): number[] {
  const leaves = parts.findIndex((part) => !isStep(part) && !part.staysInTree);
  return parts
    .slice(0, leaves < 0 ? undefined : leaves)
    .flatMap((part) => (isStep(part) ? nameCodeOf(part.test, program.names) : []))
    .filter((code) => code !== UNASKED);
}

function chain(parts: readonly Part[], program: Program): Code {
  const codes = parts.map((part) => (isStep(part) ? stepCode(part, program) : part));
  const [first, ...rest] = codes as [Code, ...Code[]];
  const last = rest.at(-1);
  if (!last) return first;
  const middle = rest.slice(0, -1);
  const needed = namesNeeded(parts, program);
  const origins: Code['run'] = (focus, context) => {
    if (focus instanceof XNode)
      for (const code of needed) if (!focus.tree.named[code]) return EMPTY;
    let items = first.run(focus, context);
    for (const step of middle) if (items.length > 0) items = advance(items, step, context);
    return items;
  };
  const run: Code['run'] = (focus, context) => {
    const items = origins(focus, context);
    return items.length === 0 ? EMPTY : advance(items, last, context);
  };
  const exists: Code['test'] = (focus, context) => {
    const items = origins(focus, context);
    return (
      items.length > 0 &&
      someWithFocus(items, context, (item) => last.test(originOf(item), context))
    );
  };
  const ascent = parts.findIndex((part) => !isBare(part, 'parent'));
  const reach = Math.max(first.reach, ascent < 0 ? parts.length : ascent);
  const dependencies = { ...dependingOn([first], rest), reach };
  const code =
    last.yields === 'nodes'
      ? codeOf(dependencies, 'nodes', run, exists)
      : codeOf(dependencies, 'any', run);
  return { ...code, staysInTree: codes.every(({ staysInTree }) => staysInTree) };
}

/** Whether it has a part that differs from one evaluation to the next. */
const varies = (part: Part): boolean =>
  (isStep(part) ? part.predicates : [part]).some(({ lowestSlot }) => lowestSlot < Infinity);

/** A path, or a step alone. */
export function pathCode(given: readonly Part[], program: Program): Code {
  const parts = joinDescents(given);
  const cut = parts.findIndex(varies);
  const part = parts[cut];
  if (!part || cut === 0) return chain(parts, program);
  // In `//a[@id = $x]/b`, all of `//a` is kept, and can then be indexed.
  const isSplit = isStep(part) && !part.predicates.some(countsPositions);
  const steady = isSplit ? part.predicates.findIndex((each) => !isSteady(each)) : 0;
  const head = isSplit ? [{ ...part, predicates: part.predicates.slice(0, steady) }] : [];
  let start = chain([...parts.slice(0, cut), ...head], program);
  if (!isShared(start)) return chain(parts, program);
  start = shared(start, program);
  for (const each of isSplit ? part.predicates.slice(steady) : [])
    start = filtered(start, each, program);
  return chain([start, ...parts.slice(cut + head.length)], program);
}
