// The hierarchy of atomic types: XSD's own, and the four that XPath adds.
import { builtIn, builtInTypes, type DateTimeKind } from '../../datatypes/index.js';

export type DurationType = 'duration' | 'yearMonthDuration' | 'dayTimeDuration';
export type BinaryType = 'hexBinary' | 'base64Binary';

/** The types that have rules of their own. Any other restricts xs:string or xs:integer. */
export type Family =
  | ('anyAtomicType' | 'untypedAtomic' | 'string' | 'anyURI' | 'boolean' | 'QName' | 'NOTATION')
  | ('integer' | 'decimal' | 'float' | 'double')
  | DateTimeKind
  | DurationType
  | BinaryType;

/** The local name of an atomic type. */
export type TypeName = Family | 'NCName' | (string & { readonly isDerived: true });

const ADDED = new Map<string, TypeName | undefined>([
  ['anyAtomicType', undefined],
  ['untypedAtomic', 'anyAtomicType'],
  ['yearMonthDuration', 'duration'],
  ['dayTimeDuration', 'duration'],
]);

export function isTypeName(name: string): name is TypeName {
  const type = builtInTypes().get(name);
  return type ? type.base !== undefined && !type.itemType : ADDED.has(name);
}

function baseOf(type: TypeName): TypeName | undefined {
  if (ADDED.has(type)) return ADDED.get(type);
  const name = builtIn(type).base?.name;
  return name === 'anySimpleType' ? 'anyAtomicType' : (name as TypeName);
}

export function derivesFrom(type: TypeName, ancestor: TypeName): boolean {
  let at: TypeName | undefined = type;
  while (at !== undefined && at !== ancestor) at = baseOf(at);
  return at !== undefined;
}

const families = new Map<TypeName, Family>();

export function familyOf(type: TypeName): Family {
  let family = families.get(type);
  if (!family) {
    family = (['string', 'integer'] as const).find((each) => derivesFrom(type, each));
    families.set(type, (family ??= type as Family));
  }
  return family;
}
