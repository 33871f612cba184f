// The components that every schema has.
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../base/namespaces.js';
import { builtIn, builtInTypes, listOf, NO_CONTEXT } from '../datatypes/index.js';
import type { ComplexType } from './components.js';
import type { ContentState, Step } from './content/state.js';
import type { SchemaNames } from './names.js';
import { wildcard } from './wildcard.js';

const ANYTHING = wildcard(true, [], 'lax');

/** All schemas share it, so unlike an automaton it remembers no names. */
const ANY_CONTENT: ContentState = {
  isFinal: true,
  key: 0,
  step: () => ANY_STEP,
  expected: () => [ANYTHING],
};
const ANY_STEP: Step = { state: ANY_CONTENT, leaf: ANYTHING };

export const ANY_TYPE: ComplexType = {
  kind: 'complex',
  name: 'anyType',
  base: undefined,
  method: 'restriction',
  final: 0,
  block: 0,
  isAbstract: false,
  attributes: { uses: new Map(), wildcard: ANYTHING, required: [], defaulted: [] },
  content: {
    simpleType: undefined,
    particle: {
      min: 1,
      max: 1,
      term: {
        kind: 'sequence',
        particles: [{ min: 0, max: Infinity, term: ANYTHING }],
        isEmptiable: true,
        height: 1,
      },
    },
    isMixed: true,
    start: ANY_CONTENT,
  },
};

export const isBuiltInType = (name: string): boolean =>
  name === 'anyType' || builtInTypes().has(name);

export const isValueOf = (type: string, text: string): boolean =>
  builtIn(type).accepts(text, NO_CONTEXT);

export function declareBuiltIns(names: SchemaNames): void {
  names.intern(XSD_NAMESPACE, 'anyType').type = ANY_TYPE;
  for (const [name, type] of builtInTypes()) names.intern(XSD_NAMESPACE, name).type = type;
  const uri = builtIn('anyURI');
  for (const [localName, type] of Object.entries({
    type: builtIn('QName'),
    nil: builtIn('boolean'),
    schemaLocation: listOf(uri),
    noNamespaceSchemaLocation: uri,
  })) {
    const name = names.intern(XSI_NAMESPACE, localName);
    name.attribute = { name, type, value: undefined };
  }
}

const choices = (...values: string[]): string =>
  `<simpleType><restriction base="token">${values.map((each) => `<enumeration value="${each}"/>`).join('')}</restriction></simpleType>`;

/** XML's own attributes, for a schema that imports them from a place that cannot be read. */
export const XML_ATTRIBUTES = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
<attribute name="lang"><simpleType><union memberTypes="language">${choices('')}</union></simpleType></attribute>
<attribute name="space">${choices('default', 'preserve')}</attribute>
<attribute name="base" type="anyURI"/>
<attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs">${['base', 'lang', 'space', 'id'].map((each) => `<attribute ref="xml:${each}"/>`).join('')}</attributeGroup>
</schema>`;
