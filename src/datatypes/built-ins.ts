// The built-in types of XSD 1.0, and the making of lists and unions.
import { isName, isNCName } from '../base/names.js';
import type { BoundFacet, BoundName, Facets } from './facets.js';
import { definePrimitives, type Syntax } from './primitives.js';
import { derive, SimpleType, type TypeDefinition } from './simple-type.js';
import { Decimal } from './values/decimal.js';
import type { WhiteSpace } from './whitespace.js';

const INTEGER = /^[+-]?\d+$/;
const FIRST_SUBTAG = /^[a-zA-Z]{1,8}(?:-|$)/;
const BAD_SUBTAG = /[^a-zA-Z\d-]|[^-]{9}|-(?:-|$)/;

const isLanguage: Syntax = (text) => FIRST_SUBTAG.test(text) && !BAD_SUBTAG.test(text);
const isNameToken: Syntax = (text) => text !== '' && isName(`_${text}`);

/** Each with its base, its least value and its greatest. */
const INTEGERS = [
  ['nonPositiveInteger', 'integer', undefined, 0n],
  ['negativeInteger', 'nonPositiveInteger', undefined, -1n],
  ['long', 'integer', -(2n ** 63n), 2n ** 63n - 1n],
  ['int', 'long', -(2n ** 31n), 2n ** 31n - 1n],
  ['short', 'int', -32768n, 32767n],
  ['byte', 'short', -128n, 127n],
  ['nonNegativeInteger', 'integer', 0n, undefined],
  ['unsignedLong', 'nonNegativeInteger', 0n, 2n ** 64n - 1n],
  ['unsignedInt', 'unsignedLong', 0n, 2n ** 32n - 1n],
  ['unsignedShort', 'unsignedInt', 0n, 65535n],
  ['unsignedByte', 'unsignedShort', 0n, 255n],
  ['positiveInteger', 'nonNegativeInteger', 1n, undefined],
] as const;

const spacing = (written: WhiteSpace, fixed: boolean): Facets => ({
  whiteSpace: { name: 'whiteSpace', written, fixed, isBuiltIn: true },
});

function bound(name: BoundName, value: bigint | undefined): Facets {
  if (value === undefined) return {};
  const exact = { written: String(value), data: Decimal.of(value), nearest: Number(value) };
  return { [name]: { name, fixed: false, isBuiltIn: true, ...exact } satisfies BoundFacet };
}

const types = new Map<string, SimpleType>();

function define(name: string, base: string, changes: Partial<TypeDefinition> = {}): void {
  const from = builtIn(base);
  const facets = { ...from.facets, ...changes.facets };
  types.set(name, derive(from, { ...changes, name, builtIn: name, facets }));
}

function defineAll(): void {
  for (const primitive of definePrimitives()) {
    const { name, syntax } = primitive;
    const facets = syntax ? spacing('collapse', true) : {};
    const base = types.get('anySimpleType');
    const atomic = { primitive, syntax, itemType: undefined, memberTypes: undefined };
    types.set(name, new SimpleType({ name, builtIn: name, base, facets, ...atomic }));
  }
  define('normalizedString', 'string', { facets: spacing('replace', false) });
  define('token', 'normalizedString', { facets: spacing('collapse', false) });
  define('language', 'token', { syntax: isLanguage });
  define('NMTOKEN', 'token', { syntax: isNameToken });
  define('Name', 'token', { syntax: isName });
  define('NCName', 'Name', { syntax: isNCName });
  for (const name of ['ID', 'IDREF', 'ENTITY']) define(name, 'NCName');

  const one = { written: '1', count: 1, fixed: false, isBuiltIn: true };
  const facets: Facets = { ...spacing('collapse', true), minLength: { ...one, name: 'minLength' } };
  for (const [name, item] of Object.entries({
    NMTOKENS: 'NMTOKEN',
    IDREFS: 'IDREF',
    ENTITIES: 'ENTITY',
  }))
    define(name, 'anySimpleType', { itemType: builtIn(item), facets });

  const none = { written: '0', count: 0, fixed: true, isBuiltIn: true };
  define('integer', 'decimal', {
    syntax: (text) => INTEGER.test(text),
    facets: { fractionDigits: { ...none, name: 'fractionDigits' } },
  });
  for (const [name, base, least, greatest] of INTEGERS)
    define(name, base, {
      facets: { ...bound('minInclusive', least), ...bound('maxInclusive', greatest) },
    });
}

/** By local name, from xs:anySimpleType down. They are made on first use. */
export function builtInTypes(): ReadonlyMap<string, SimpleType> {
  if (types.size === 0) defineAll();
  return types;
}

/** For a name that is known to be one of `builtInTypes`. */
export function builtIn(name: string): SimpleType {
  const type = builtInTypes().get(name);
  if (!type) throw new TypeError(`xs:${name} is not a built-in type`);
  return type;
}

/** `itemType` must not be or hold a list: see `holdsList`. */
export function listOf(itemType: SimpleType, name?: string): SimpleType {
  return derive(builtIn('anySimpleType'), { name, itemType, facets: spacing('collapse', true) });
}

export function unionOf(memberTypes: readonly SimpleType[], name?: string): SimpleType {
  return derive(builtIn('anySimpleType'), { name, memberTypes });
}

/** Whether it is a list, or a union with one among its members at any depth. */
export function holdsList(type: SimpleType): boolean {
  const reached = new Set([type]);
  for (const { itemType, memberTypes = [] } of reached) {
    if (itemType) return true;
    for (const member of memberTypes) reached.add(member);
  }
  return false;
}
