// Parses node tests and the names of types.
import { isNCName } from '../../base/names.js';
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import { fail, quoted } from '../error.js';
import { NODE, type NodeKind } from '../nodes/node.js';
import { isTypeName, type TypeName } from '../values/types.js';
import type { NodeTest, SequenceType } from './expression.js';
import { resolveName, type Tokens } from './tokens.js';

/** The types that a node has without validation, and those above them. */
const UNTYPED = {
  [NODE.element]: ['untyped', 'anyType'],
  [NODE.attribute]: ['untypedAtomic', 'anyAtomicType', 'anySimpleType', 'anyType'],
};
const NOT_ATOMIC = ['untyped', 'anyType', 'anySimpleType', 'NMTOKENS', 'IDREFS', 'ENTITIES'];

function namedTest(tokens: Tokens, kind: keyof typeof UNTYPED): NodeTest {
  if (tokens.next.text === ')') return { kind };
  const name = tokens.accept('*') ? undefined : tokens.name();
  const test = { kind, ...(name && { namespace: name.namespace, localName: name.localName }) };
  if (!tokens.accept(',')) return test;
  const { namespace, localName, qualified } = tokens.name();
  if (kind === NODE.element) tokens.accept('?');
  if (namespace !== XSD_NAMESPACE || !(isTypeName(localName) || NOT_ATOMIC.includes(localName)))
    fail('XPST0008', `There is no type ${qualified}`);
  return { ...test, isImpossible: !UNTYPED[kind].includes(localName) };
}

function instructionTest(tokens: Tokens): NodeTest {
  const { type, text } = tokens.next;
  if (text === ')') return { kind: NODE.instruction };
  if (type !== 'string' && !isNCName(text)) tokens.refuse('the target of an instruction');
  const localName = type === 'string' ? tokens.string().trim() : tokens.take().text;
  if (!isNCName(localName)) fail('XPTY0004', `${quoted(localName)} cannot be a target`);
  return { kind: NODE.instruction, localName };
}

function documentTest(tokens: Tokens): NodeTest {
  if (tokens.next.text === ')') return { kind: NODE.document };
  const element = /^(schema-)?element$/.test(tokens.next.text) ? parseKindTest(tokens) : undefined;
  return { kind: NODE.document, element: element ?? tokens.refuse('element()') };
}

function declaredTest(tokens: Tokens): never {
  const { qualified } = tokens.name();
  tokens.expect(')');
  return fail('XPST0008', `No schema declares ${qualified}`);
}

const KIND_TESTS = new Map<string, (tokens: Tokens) => NodeTest>([
  ['node', () => ({})],
  ['text', () => ({ kind: NODE.text })],
  ['comment', () => ({ kind: NODE.comment })],
  ['processing-instruction', instructionTest],
  ['document-node', documentTest],
  ['element', (tokens) => namedTest(tokens, NODE.element)],
  ['attribute', (tokens) => namedTest(tokens, NODE.attribute)],
  ['schema-element', declaredTest],
  ['schema-attribute', declaredTest],
]);

/** A test such as `text()`, if one is next. */
export function parseKindTest(tokens: Tokens): NodeTest | undefined {
  const parse = tokens.second.text === '(' ? KIND_TESTS.get(tokens.next.text) : undefined;
  if (!parse) return undefined;
  tokens.take();
  tokens.take();
  const test = parse(tokens);
  tokens.expect(')');
  return test;
}

/** A name or a wildcard, for nodes of that kind. */
export function parseNameTest(tokens: Tokens, kind: NodeKind): NodeTest {
  if (tokens.accept('*')) return { kind };
  const { type, text } = tokens.next;
  if (type !== 'name' && type !== 'wildcard') tokens.refuse('a name');
  tokens.take();
  if (text.startsWith('*')) return { kind, localName: text.slice('*:'.length) };
  const { namespace, localName } = resolveName(text, tokens.namespaces);
  return localName === '*' ? { kind, namespace } : { kind, namespace, localName };
}

export function parseAtomicType(tokens: Tokens): TypeName {
  if (tokens.second.text === '(') tokens.refuse('an atomic type');
  const { namespace, localName, qualified } = tokens.name();
  if (namespace === XSD_NAMESPACE && isTypeName(localName)) return localName;
  return fail('XPST0051', `There is no atomic type ${qualified}`);
}

function acceptEmptyCall(tokens: Tokens, name: string): boolean {
  if (tokens.second.text !== '(' || !tokens.accept(name)) return false;
  tokens.take();
  tokens.expect(')');
  return true;
}

export function parseSequenceType(tokens: Tokens): SequenceType {
  const first = tokens.next;
  if (acceptEmptyCall(tokens, 'empty-sequence'))
    return { item: undefined, least: 0, most: 0, text: tokens.textFrom(first) };
  const item = acceptEmptyCall(tokens, 'item')
    ? undefined
    : (parseKindTest(tokens) ?? parseAtomicType(tokens));
  const mark = ['?', '*', '+'].find((each) => tokens.accept(each));
  return {
    item,
    least: mark === '?' || mark === '*' ? 0 : 1,
    most: mark === '+' || mark === '*' ? Infinity : 1,
    text: tokens.textFrom(first),
  };
}
