// Reads the datatypes, parameters and values of a schema.
import { quote } from '../../base/names.js';
import {
  builtIn,
  builtInTypes,
  collapse,
  isFacetName,
  keyOf,
  restrict,
  type SimpleType,
} from '../../datatypes/index.js';
import { didYouMean, either, nearest } from '../../grammar/mistakes/index.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SCHEMA } from '../codes.js';
import type { Node } from '../syntax.js';
import { enter, fail, required, textOf, type Scope } from './markup.js';

export const XSD_LIBRARY = 'http://www.w3.org/2001/XMLSchema-datatypes';

/** The libraries whose types are among XSD's, and take no parameters. */
const SMALL_LIBRARIES = new Map([
  ['', ['string', 'token']],
  ['http://relaxng.org/ns/compatibility/datatypes/1.0', ['ID', 'IDREF', 'IDREFS']],
]);

/** The first is no simple type, and the others are later than XSD 1.0. Any text is of each. */
const ALIASES = new Map([
  ['anyType', 'anySimpleType'],
  ['anyAtomicType', 'string'],
  ['untypedAtomic', 'string'],
]);

function findType(name: string, at: PlainElement, scope: Scope): SimpleType | undefined {
  const { library, compilation } = scope;
  if (scope.isDiscarded) return undefined;
  const type = builtInTypes().get(ALIASES.get(name) ?? name);
  const few = SMALL_LIBRARIES.get(library);
  if (library === XSD_LIBRARY ? type : few?.includes(name)) {
    if (!type?.base)
      compilation.lapse(SCHEMA.typeUnknown, `${quote(name)} is no datatype: use "string"`, at);
    return type;
  }
  if (library !== XSD_LIBRARY && !few) {
    const message = `The datatype library ${quote(library)} is not known. That of XSD is "${XSD_LIBRARY}"`;
    fail(scope, SCHEMA.unknownLibrary, message, at);
    return undefined;
  }
  const near = nearest(name, few ?? [...builtInTypes().keys()], (each) => each);
  const message = type
    ? `The datatype ${quote(name)} is XSD's: it needs datatypeLibrary="${XSD_LIBRARY}"`
    : `There is no datatype ${quote(name)}${didYouMean(either(near))}`;
  fail(scope, SCHEMA.typeUnknown, message, at);
  return undefined;
}

/** Each parameter restricts what the ones before it have left, so all patterns must match. */
function applyParam(types: SimpleType[], param: PlainElement, outer: Scope): void {
  const scope = enter(param, outer);
  const name = required(param, 'name', SCHEMA.paramNameMissing, scope);
  const value = textOf(param, scope);
  const base = types.at(-1);
  if (name === undefined || !base) return;
  if (outer.library !== XSD_LIBRARY || !isFacetName(name)) {
    const hint = isFacetName(name) ? `, unlike XSD's datatype of that name` : '';
    const message = `The datatype "${base.builtIn}" has no parameter ${quote(name)}${hint}`;
    fail(scope, SCHEMA.param, message, param);
    return;
  }
  if (name === 'enumeration' || name === 'whiteSpace')
    scope.compilation.lapse(SCHEMA.param, `RELAX NG does not take ${name} as a parameter`, param);
  const { type, faults } = restrict(base, [{ name, value, context: param }]);
  for (const { kind, message, failure } of faults) {
    const code = name === 'pattern' ? SCHEMA.pattern : SCHEMA.param;
    const isMeaningless =
      kind === 'value' ? failure?.kind !== 'facet' : kind === 'pattern' || kind === 'inapplicable';
    if (isMeaningless) fail(scope, code, message, param);
    else scope.compilation.lapse(code, message, param);
  }
  // A facet that is at odds with the base may have replaced one that still has to hold.
  if (faults.length === 0) types.pop();
  types.push(type);
}

export function readTypes(
  data: PlainElement,
  params: readonly PlainElement[],
  scope: Scope,
): SimpleType[] {
  const name = required(data, 'type', SCHEMA.typeMissing, scope);
  const type = name === undefined ? undefined : findType(name, data, scope);
  const types = type ? [type] : [];
  for (const param of params) applyParam(types, param, scope);
  return types;
}

export function readValue(at: PlainElement, scope: Scope): Node {
  const name = at.attribute('type');
  const written = textOf(at, scope);
  const type = name === undefined ? builtIn('token') : findType(collapse(name), at, scope);
  if (!type) return { kind: 'notAllowed', at };
  const namespaces = type.needsContext ? new Map(at.namespaces).set('', scope.ns) : at.namespaces;
  const value = type.parse(written, { namespaces });
  if (value) return { kind: 'value', constant: { type, key: keyOf(value), written }, at };
  fail(scope, SCHEMA.value, `${quote(written)} is not a value of the type "${type.builtIn}"`, at);
  return { kind: 'notAllowed', at };
}
