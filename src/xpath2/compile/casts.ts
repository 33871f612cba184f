// `cast as`, `castable as` and the constructor functions.
import { isQName } from '../../base/names.js';
import { collapse } from '../../datatypes/index.js';
import type { Scope } from '../context.js';
import { fail, quoted } from '../error.js';
import type { Cast } from '../syntax/expression.js';
import { resolveName, type Namespaces } from '../syntax/tokens.js';
import { cast, isCastable } from '../values/cast.js';
import { atomOf, refuseItems } from '../values/convert.js';
import { EMPTY, type Item, type QName } from '../values/items.js';
import { booleanCode, codeOf, INDEPENDENT, literalCode, type Code } from './code.js';

/** `malformed` is the code of the error for what is no QName. */
export function qNameOf(text: string, namespaces: Namespaces, malformed: string): QName {
  if (!isQName(text)) fail(malformed, `${quoted(text)} is not an xs:QName`);
  const declared: Namespaces = (prefix) =>
    namespaces(prefix) ?? fail('FONS0004', `The prefix "${prefix}" is not declared`);
  return resolveName(text, declared, namespaces(''));
}

/** A literal alone can be cast to xs:QName, since its prefix is resolved as it is compiled. */
function literalToQName(kind: Cast['kind'], text: string, { namespaces }: Scope): Code {
  const prefixes: Namespaces = (prefix) => (prefix === '' ? '' : namespaces(prefix));
  if (kind === 'cast')
    return codeOf(INDEPENDENT, 'any', () => [qNameOf(text, prefixes, 'FORG0001')]);
  return literalCode(
    isQName(text) && prefixes(text.slice(0, Math.max(0, text.indexOf(':')))) !== undefined,
  );
}

export function castCode(
  { kind, type, allowsEmpty }: Omit<Cast, 'operand'>,
  operand: Code,
  scope: Scope,
): Code {
  const { run, literal } = operand;
  if (type === 'QName' && typeof literal === 'string')
    return literalToQName(kind, collapse(literal), scope);
  if (kind === 'castable')
    return booleanCode(operand, (focus, context) => {
      const items = run(focus, context);
      if (items.length !== 1) return allowsEmpty && items.length === 0;
      return isCastable(atomOf(items[0] as Item, context.work), type);
    });
  return codeOf(operand, 'any', (focus, context) => {
    const items = run(focus, context);
    if (items.length === 1) return [cast(atomOf(items[0] as Item, context.work), type)];
    if (allowsEmpty && items.length === 0) return EMPTY;
    return refuseItems(`What is cast to xs:${type}`, 'one item', items);
  });
}
