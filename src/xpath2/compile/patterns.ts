// XSLT's patterns. A node is matched from the last step back, so only nodes of that name are tried.
import type { Context, Scope } from '../context.js';
import { nameCodeOf, passes } from '../nodes/axes.js';
import { NODE, UNASKED, XNode, type NodeKind } from '../nodes/node.js';
import { ANY_DEPTH, type Expression, type Step } from '../syntax/expression.js';
import { parseExpression } from '../syntax/parse.js';
import { refuseItems } from '../values/convert.js';
import { CURRENT_SLOT, type Code } from './code.js';
import { compileExpression, compileStep } from './compile.js';
import { countsPositions } from './predicates.js';
import { stepCode } from './steps.js';

/** `context.current` must be the node that the whole pattern is tried on. */
type Matches = (node: XNode, context: Context) => boolean;

/** One of the alternatives that `|` separates. */
export interface Pattern {
  /** The name of all that it matches, or `UNASKED`. */
  readonly code: number;
  /** The kind of all that it matches, if they have one. */
  readonly kind: NodeKind | undefined;
  readonly matches: Matches;
}

const NOTHING = new Set<unknown>();

/** Whether `code` finds the node when it is run on `origin`. The result for each origin is kept. */
function finder(
  code: Code,
  { program }: Scope,
): (origin: XNode, node: XNode, context: Context) => boolean {
  const memo = program.newMemo();
  const find = (origin: XNode, context: Context): Set<unknown> => {
    const found = code.run(origin, context);
    if (found.some((item) => !(item instanceof XNode)))
      refuseItems('What a pattern selects', 'nodes', found);
    context.work.spend(found.length);
    return new Set(found);
  };
  return code.lowestSlot === CURRENT_SLOT
    ? (origin, node, context) => find(origin, context).has(node)
    : (origin, node, context) => {
        const kept = context.remember(memo, true, () => new Map<XNode, Set<unknown>>());
        let found = kept.get(origin);
        if (!found) {
          // An error leaves it empty, and so is reported once and not for every node.
          kept.set(origin, NOTHING);
          kept.set(origin, (found = find(origin, context)));
        }
        return found.has(node);
      };
}

const isDownward = (step: Expression): step is Step =>
  step.kind === 'step' && (step.axis === 'child' || step.axis === 'attribute');

/** `before` matches the parent. The predicates come last, so that they meet only likely nodes. */
function stepMatcher(step: Step, before: Matches | undefined, scope: Scope): Matches {
  const compiled = compileStep(step, scope);
  const { axis, test, predicates } = compiled;
  const code = nameCodeOf(test, scope.program.names);
  const finds =
    predicates.some(countsPositions) && finder(stepCode(compiled, scope.program), scope);
  return (node, context) => {
    const { parent } = node;
    if (!parent || (node.kind === NODE.attribute) !== (axis === 'attribute')) return false;
    if (code === UNASKED ? !passes(node, test) : node.code !== code) return false;
    if (before && !before(parent, context)) return false;
    if (finds) return finds(parent, node, context);
    for (const each of predicates) if (!each.test(node, context)) return false;
    return true;
  };
}

function atAnyDepth(above: Matches): Matches {
  return (node, context) => {
    for (let at: XNode | undefined = node; at; at = at.parent) {
      context.work.spend(1);
      if (above(at, context)) return true;
    }
    return false;
  };
}

/** For a start such as `key('k', 'v')` or `(a | b)`: all that it selects from anywhere in the tree. */
function selection(steps: readonly Expression[], scope: Scope): Matches {
  const isAnchored = steps[0]?.kind === 'root' || steps[0]?.kind === 'call';
  const path: Expression = {
    kind: 'path',
    steps: isAnchored ? steps : [ANY_DEPTH, ...steps],
    text: '',
  };
  const finds = finder(compileExpression(path, { ...scope, paths: undefined }), scope);
  return (node, context) => finds(node.tree.root, node, context);
}

/** `undefined` matches every node. */
function pathMatcher(steps: readonly Expression[], scope: Scope): Matches | undefined {
  const last = steps.at(-1);
  const before = steps.slice(0, -1);
  if (!last) return undefined;
  if (last.kind === 'root') return ({ kind }) => kind === NODE.document;
  // A document is no child, so at the start of a pattern its test is about the node itself.
  if (before.length === 0 && isDownward(last) && last.test.kind === NODE.document)
    return selection([{ kind: 'root' }, { ...last, axis: 'self' }], scope);
  if (last !== ANY_DEPTH)
    return isDownward(last)
      ? stepMatcher(last, pathMatcher(before, scope), scope)
      : selection(steps, scope);
  const above =
    before.length === 1 && before[0]?.kind === 'root' ? undefined : pathMatcher(before, scope);
  return above && atAnyDepth(above);
}

function patternsOf(expression: Expression, scope: Scope): Pattern[] {
  if (expression.kind === 'binary' && expression.operator === 'union')
    return [...patternsOf(expression.left, scope), ...patternsOf(expression.right, scope)];
  const steps = expression.kind === 'path' ? expression.steps : [expression];
  const last = steps.at(-1);
  const test = last?.kind === 'step' ? last.test : {};
  return [
    {
      code: nameCodeOf(test, scope.program.names),
      kind: last?.kind === 'root' ? NODE.document : test.kind,
      matches: pathMatcher(steps, scope) ?? (() => true),
    },
  ];
}

/** Any expression that selects nodes will do. @throws XPathError for a static error. */
export function compilePattern(source: string, scope: Scope): Pattern[] {
  return patternsOf(parseExpression(source, scope), scope);
}

/** Finds the patterns that a node may match, by its name and kind. They keep their order. */
export class PatternIndex<Entry extends Pattern> {
  readonly #byCode: (readonly Entry[] | undefined)[] = [];
  readonly #byKind: (readonly Entry[] | undefined)[] = [];

  constructor(readonly entries: readonly Entry[]) {}

  candidates({ code, kind }: XNode): readonly Entry[] {
    const known = code === UNASKED ? this.#byKind[kind] : this.#byCode[code];
    if (known) return known;
    const found = this.entries.filter((each) =>
      each.code === UNASKED ? (each.kind ?? kind) === kind : each.code === code,
    );
    return code === UNASKED ? (this.#byKind[kind] = found) : (this.#byCode[code] = found);
  }
}
