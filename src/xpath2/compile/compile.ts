// From a parsed expression to closures.
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import { withVariable, type Context, type Scope } from '../context.js';
import { fail } from '../error.js';
import { standardFunction } from '../functions/index.js';
import type { Call, Expression, Loop, Path, SequenceType, Step } from '../syntax/expression.js';
import { FUNCTION_NAMESPACE, parseExpression } from '../syntax/parse.js';
import { describeItems, isInstance } from '../values/convert.js';
import type { Item } from '../values/items.js';
import { isTypeName } from '../values/types.js';
import { castCode } from './casts.js';
import {
  append,
  binding,
  booleanCode,
  codeOf,
  dependingOn,
  FOCUS,
  literalCode,
  shared,
  slotCode,
  type Code,
} from './code.js';
import { binaryCode, signCode } from './operators.js';
import { pathCode, ROOT } from './paths.js';
import { filtered } from './predicates.js';
import { stepCode, type CompiledStep } from './steps.js';

export function sequenceCode(parts: readonly Code[]): Code {
  if (parts.length === 1) return parts[0] as Code;
  return codeOf(dependingOn(parts), 'any', (focus, context) => {
    const all: Item[] = [];
    for (const { run } of parts) append(all, run(focus, context), context);
    return all;
  });
}

export function choiceCode(condition: Code, whenTrue: Code, whenFalse: Code): Code {
  return codeOf(
    dependingOn([condition, whenTrue, whenFalse]),
    whenTrue.yields === whenFalse.yields ? whenTrue.yields : 'any',
    (focus, context) => (condition.test(focus, context) ? whenTrue : whenFalse).run(focus, context),
  );
}

function compileLoop(loop: Loop, scope: Scope): Code {
  const source = compileExpression(loop.source, scope);
  const slot = scope.program.newSlot();
  const variable = slotCode(slot, source.yields);
  const body = compileExpression(loop.body, withVariable(scope, loop.name, variable));
  const dependencies = dependingOn([source, binding(slot, body)]);
  if (loop.kind === 'for')
    return codeOf(dependencies, 'any', (focus, context) => {
      const all: Item[] = [];
      for (const item of source.run(focus, context)) {
        context.frame.set(slot, [item]);
        append(all, body.run(focus, context), context);
      }
      return all;
    });
  const decisive = loop.kind === 'some';
  return booleanCode(dependencies, (focus, context) => {
    for (const item of source.run(focus, context)) {
      context.work.spend(2);
      context.frame.set(slot, [item]);
      if (body.test(focus, context) === decisive) return decisive;
    }
    return !decisive;
  });
}

function compileCall({ name, args }: Call, scope: Scope): Code {
  const { namespace, localName: type, qualified } = name;
  const codes = args.map((each) => compileExpression(each, scope));
  const [operand] = codes;
  const isConstructor =
    namespace === XSD_NAMESPACE &&
    isTypeName(type) &&
    type !== 'NOTATION' &&
    type !== 'anyAtomicType';
  if (isConstructor && operand && codes.length === 1)
    return castCode({ kind: 'cast', type, allowsEmpty: true }, operand, scope);
  const callee =
    scope.callee(name, codes.length) ??
    (namespace === FUNCTION_NAMESPACE ? standardFunction(type, codes.length) : undefined);
  if (callee) return callee(codes, scope);
  const count = `${codes.length} argument${codes.length === 1 ? '' : 's'}`;
  return fail('XPST0017', `There is no function ${qualified}() with ${count}`);
}

export function compileStep({ axis, test, predicates }: Step, scope: Scope): CompiledStep {
  return { axis, test, predicates: predicates.map((each) => compileExpression(each, scope)) };
}

/** A path that is written twice is compiled once, and so shares what it remembers. */
function compilePath({ steps, text }: Path, scope: Scope): Code {
  const paths = text.includes('$') ? undefined : scope.paths;
  let code = paths?.get(text);
  if (!code) {
    const parts = steps.map((each) =>
      each.kind === 'step' ? compileStep(each, scope) : compileExpression(each, scope),
    );
    code = shared(pathCode(parts, scope.program), scope.program);
    paths?.set(text, code);
  }
  return code;
}

function typeCheck(kind: 'instance' | 'treat', operand: Code, type: SequenceType): Code {
  const checked = (focus: Item | undefined, context: Context): [readonly Item[], boolean] => {
    const items = operand.run(focus, context);
    context.work.spend(items.length);
    return [items, isInstance(items, type)];
  };
  if (kind === 'instance')
    return booleanCode(operand, (focus, context) => checked(focus, context)[1]);
  return codeOf(operand, operand.yields, (focus, context) => {
    const [items, fits] = checked(focus, context);
    return fits ? items : fail('XPDY0050', `Cannot treat ${describeItems(items)} as ${type.text}`);
  });
}

export function compileExpression(expression: Expression, scope: Scope): Code {
  const { program } = scope;
  const compile = (part: Expression): Code => compileExpression(part, scope);
  switch (expression.kind) {
    case 'literal':
      return literalCode(expression.value);
    case 'focus':
      return FOCUS;
    case 'root':
      return ROOT;
    case 'variable':
      return (
        scope.variable(expression.name) ??
        fail('XPST0008', `The variable $${expression.name.qualified} is not declared`)
      );
    case 'step':
      return stepCode(compileStep(expression, scope), program);
    case 'path':
      return compilePath(expression, scope);
    case 'filter':
      return expression.predicates.reduce(
        (base, each) => shared(filtered(base, compile(each), program), program),
        compile(expression.base),
      );
    case 'sequence':
      return shared(sequenceCode(expression.items.map(compile)), program);
    case 'call':
      return shared(compileCall(expression, scope), program);
    case 'binary': {
      const { operator, left, right } = expression;
      return shared(binaryCode(operator, compile(left), compile(right), scope), program);
    }
    case 'sign':
      return signCode(expression.negates, compile(expression.operand), scope);
    case 'if': {
      const { condition, whenTrue, whenFalse } = expression;
      return choiceCode(compile(condition), compile(whenTrue), compile(whenFalse));
    }
    case 'for':
    case 'some':
    case 'every':
      return shared(compileLoop(expression, scope), program);
    case 'cast':
    case 'castable':
      return castCode(expression, compile(expression.operand), scope);
    case 'instance':
    case 'treat':
      return typeCheck(expression.kind, compile(expression.operand), expression.type);
  }
}

/** @throws XPathError for a static error. */
export function compileXPath(source: string, scope: Scope): Code {
  return compileExpression(parseExpression(source, scope), scope);
}
