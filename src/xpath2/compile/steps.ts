// One step along an axis, with its predicates.
import type { Context, Program } from '../context.js';
import { nameCodeOf, isReverse, LOOKUPS, passes, walkFor } from '../nodes/axes.js';
import { NODE, UNASKED, type XNode } from '../nodes/node.js';
import type { Axis, NodeTest } from '../syntax/expression.js';
import type { Sequence } from '../values/items.js';
import { codeOf, dependingOn, focusNode, ON_FOCUS, type Code } from './code.js';
import { countsPositions, filterOf, fixedPosition } from './predicates.js';

export interface CompiledStep {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Code[];
}

/** The first `most` or more of the nodes that it finds, in the order of the axis. */
type Collect = (from: XNode, context: Context, most: number) => readonly XNode[];

function meets(conditions: readonly Code[], node: XNode, context: Context): boolean {
  for (const { test } of conditions) if (!test(node, context)) return false;
  return true;
}

/** `conditions` count no positions, so each node is judged as it is found. */
function collector(
  axis: Axis,
  test: NodeTest,
  conditions: readonly Code[],
  program: Program,
): Collect {
  const code = nameCodeOf(test, program.names);
  const lookUp = code === UNASKED ? undefined : LOOKUPS[axis];
  // An attribute test finds nothing on the child axis, nor an element test among attributes.
  if (lookUp && axis.endsWith('attribute') === isAttributeTest(test)) {
    if (conditions.length === 0) return (from, { work }) => lookUp(from, code, work);
    return (from, context, most) => {
      const found: XNode[] = [];
      for (const node of lookUp(from, code, context.work)) {
        context.work.spend(1);
        if (meets(conditions, node, context) && found.push(node) >= most) break;
      }
      return found;
    };
  }
  const walk = walkFor(axis, code);
  return (from, context, most) => {
    const found: XNode[] = [];
    const visited = walk(
      from,
      (node) =>
        (code === UNASKED ? passes(node, test) : node.code === code) &&
        meets(conditions, node, context) &&
        found.push(node) >= most,
    );
    context.work.spend(visited);
    return found;
  };
}

const isAttributeTest = ({ kind }: NodeTest): boolean => kind === NODE.attribute;

export function stepCode({ axis, test, predicates }: CompiledStep, program: Program): Code {
  const counted = predicates.findIndex(countsPositions);
  const later = counted < 0 ? [] : predicates.slice(counted);
  const collect = collector(
    axis,
    test,
    predicates.slice(0, predicates.length - later.length),
    program,
  );
  const most = (later[0] && fixedPosition(later[0])) ?? Infinity;
  const filters = later.map((each) => filterOf(each, program));
  const turnsRound = isReverse(axis);
  const run: Code['run'] = (focus, context) => {
    let nodes: Sequence = collect(focusNode(focus), context, most);
    for (const filter of filters) nodes = filter(nodes, context);
    return turnsRound && nodes.length > 1 ? nodes.toReversed() : nodes;
  };
  const exists: Code['test'] =
    filters.length > 0
      ? (focus, context) => run(focus, context).length > 0
      : (focus, context) => collect(focusNode(focus), context, 1).length > 0;
  const dependencies = dependingOn([{ ...ON_FOCUS, reach: axis === 'parent' ? 1 : 0 }], predicates);
  return { ...codeOf(dependencies, 'nodes', run, exists), staysInTree: true };
}
