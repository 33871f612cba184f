// The grammar of XPath 2.0, by recursive descent, and by precedence for the binary operators.
import { fail } from '../error.js';
import { NODE } from '../nodes/node.js';
import { numberOfLiteral } from '../values/numbers.js';
import {
  ANY_DEPTH,
  AXES,
  type Axis,
  type Expression,
  type Loop,
  type NodeTest,
  type Operator,
  type SequenceType,
} from './expression.js';
import { parseAtomicType, parseKindTest, parseNameTest, parseSequenceType } from './parse-types.js';
import { Tokens, type Namespaces } from './tokens.js';

export const FUNCTION_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';

/** From the loosest. */
const LEVELS = [
  'or',
  'and',
  '= != eq ne lt le gt ge is << >>',
  '< <= > >=',
  'to',
  '+ -',
  '* div idiv mod',
  'union |',
  'intersect except',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((each) => [each, level] as const)),
);
const [EQUALITY, ORDER, RANGE] = [2, 3, 4];
const NO_FUNCTIONS = ['if', 'item', 'empty-sequence', 'typeswitch'];
const STEP_SYMBOLS = ['*', '@', '.', '..', '(', '$'];

function parseList(tokens: Tokens): Expression[] {
  const items = [parseSingle(tokens)];
  while (tokens.accept(',')) items.push(parseSingle(tokens));
  return items;
}

function parseSequence(tokens: Tokens, closer: string): Expression {
  const items = parseList(tokens);
  if (!tokens.accept(closer)) tokens.refuse(closer ? `"${closer}"` : 'an operator');
  return items.length === 1 ? (items[0] as Expression) : { kind: 'sequence', items };
}

function parseLoop(tokens: Tokens, kind: Loop['kind']): Loop {
  tokens.expect('$');
  const name = tokens.name();
  tokens.expect('in');
  const source = parseSingle(tokens);
  if (tokens.accept(',')) return { kind, name, source, body: parseLoop(tokens, kind) };
  tokens.expect(kind === 'for' ? 'return' : 'satisfies');
  return { kind, name, source, body: parseSingle(tokens) };
}

function parseSingle(tokens: Tokens): Expression {
  const { text } = tokens.next;
  if (tokens.second.text === '$') {
    if (text === 'let') fail('XPST0003', '"let" is not in XPath 2.0');
    if (text === 'for' || text === 'some' || text === 'every') {
      tokens.take();
      return parseLoop(tokens, text);
    }
  }
  if (tokens.second.text !== '(' || !tokens.accept('if')) return parseBinary(tokens, 0);
  tokens.take();
  const condition = parseSequence(tokens, ')');
  tokens.expect('then');
  const whenTrue = parseSingle(tokens);
  tokens.expect('else');
  return { kind: 'if', condition, whenTrue, whenFalse: parseSingle(tokens) };
}

/** XPath 1.0 has `a < b = c`. In 2.0 all comparisons are on one level, and do not chain. */
function levelOf({ next, isCompatible }: Tokens): number {
  const level = PRECEDENCE.get(next.text) ?? -1;
  return level === ORDER && !isCompatible ? EQUALITY : level;
}

function parseBinary(tokens: Tokens, loosest: number): Expression {
  let left = parseTyped(tokens);
  for (let tightest = Infinity; ;) {
    const level = levelOf(tokens);
    if (level < loosest || level > tightest) return left;
    const { text } = tokens.take();
    const operator = (text === '|' ? 'union' : text) as Operator;
    left = { kind: 'binary', operator, left, right: parseBinary(tokens, level + 1) };
    tightest = level === RANGE || (level === EQUALITY && !tokens.isCompatible) ? level - 1 : level;
  }
}

function parseTyped(tokens: Tokens): Expression {
  let operand = parseSigned(tokens);
  for (const kind of ['cast', 'castable'] as const) {
    if (!tokens.accept(kind)) continue;
    tokens.expect('as');
    const type = parseAtomicType(tokens);
    if (type === 'NOTATION' || type === 'anyAtomicType')
      fail('XPST0080', `Nothing can be cast to xs:${type}`);
    operand = { kind, operand, type, allowsEmpty: tokens.accept('?') };
  }
  for (const kind of ['treat', 'instance'] as const) {
    if (!tokens.accept(kind)) continue;
    tokens.expect(kind === 'treat' ? 'as' : 'of');
    operand = { kind, operand, type: parseSequenceType(tokens) };
  }
  return operand;
}

function parseSigned(tokens: Tokens): Expression {
  const negates = tokens.accept('-');
  if (!negates && !tokens.accept('+')) return parsePath(tokens);
  return { kind: 'sign', negates, operand: parseSigned(tokens) };
}

function parsePath(tokens: Tokens): Expression {
  const first = tokens.next;
  const steps: Expression[] = [];
  if (first.text === '/' || first.text === '//') {
    const { type, text } = tokens.second;
    const goesOn = type === 'symbol' ? STEP_SYMBOLS.includes(text) : type !== 'end';
    if (!goesOn && tokens.accept('/')) return { kind: 'root' };
    steps.push({ kind: 'root' });
  } else {
    steps.push(parseStep(tokens));
  }
  while (tokens.next.text === '/' || tokens.next.text === '//') {
    if (tokens.take().text === '//') steps.push(ANY_DEPTH);
    steps.push(parseStep(tokens));
  }
  if (steps.length === 1) return steps[0] as Expression;
  return { kind: 'path', steps, text: tokens.textFrom(first) };
}

function parsePredicates(tokens: Tokens): Expression[] {
  const predicates: Expression[] = [];
  while (tokens.accept('[')) predicates.push(parseSequence(tokens, ']'));
  return predicates;
}

function parseAxis(tokens: Tokens): Axis | undefined {
  if (tokens.accept('@')) return 'attribute';
  if (tokens.second.text !== '::') return undefined;
  const axis = AXES.find((each) => each === tokens.next.text) ?? tokens.refuse('an axis');
  tokens.take();
  tokens.take();
  return axis;
}

function parseStep(tokens: Tokens): Expression {
  const step = (axis: Axis, test: NodeTest): Expression => ({
    kind: 'step',
    axis,
    test,
    predicates: parsePredicates(tokens),
  });
  if (tokens.accept('..')) return step('parent', {});
  const axis = parseAxis(tokens);
  const test = parseKindTest(tokens);
  if (test) return step(axis ?? (test.kind === NODE.attribute ? 'attribute' : 'child'), test);
  const { type, text } = tokens.next;
  if (
    axis ||
    type === 'wildcard' ||
    text === '*' ||
    (type === 'name' && tokens.second.text !== '(')
  ) {
    const kind = axis === 'attribute' || axis === 'namespace' ? NODE[axis] : NODE.element;
    return step(axis ?? 'child', parseNameTest(tokens, kind));
  }
  const base = parsePrimary(tokens);
  const predicates = parsePredicates(tokens);
  return predicates.length > 0 ? { kind: 'filter', base, predicates } : base;
}

function parsePrimary(tokens: Tokens): Expression {
  const { type, text } = tokens.next;
  if (type === 'string') return { kind: 'literal', value: tokens.string() };
  if (type === 'number') return { kind: 'literal', value: numberOfLiteral(tokens.take().text) };
  if (tokens.accept('$')) return { kind: 'variable', name: tokens.name() };
  if (tokens.accept('.')) return { kind: 'focus' };
  if (tokens.accept('('))
    return tokens.accept(')') ? { kind: 'sequence', items: [] } : parseSequence(tokens, ')');
  if (type !== 'name' || NO_FUNCTIONS.includes(text)) tokens.refuse('an expression');
  const name = tokens.name(FUNCTION_NAMESPACE);
  tokens.expect('(');
  const args = tokens.next.text === ')' ? [] : parseList(tokens);
  tokens.expect(')');
  return { kind: 'call', name, args };
}

/** @throws XPathError */
export function parseExpression(
  source: string,
  { namespaces, isCompatible }: Pick<Tokens, 'namespaces' | 'isCompatible'>,
): Expression {
  return parseSequence(new Tokens(source, namespaces, isCompatible), '');
}

/** A type such as `xs:string?`. */
export function parseType(source: string, namespaces: Namespaces): SequenceType {
  const tokens = new Tokens(source, namespaces);
  const type = parseSequenceType(tokens);
  return tokens.next.type === 'end' ? type : tokens.refuse('the end of the type');
}
