// The schema for schemas (part 1, appendix A): what each element of an XSD may hold where it stands.
import { isNCName, isQName } from '../../base/names.js';
import { tokensOf } from '../../datatypes/index.js';
import { DOCUMENT_CODES, SCHEMA_CODES as CODES } from '../codes.js';

export interface ValueRule {
  /** Whitespace has been collapsed. */
  readonly test: (value: string) => boolean;
  /** Follows "must be". */
  readonly wanted: string;
  readonly code: number;
}

/** Children that may stand in one place, by tag, each with the name of its own rule. */
export interface Slot {
  readonly rules: ReadonlyMap<string, string>;
  readonly isRequired: boolean;
  readonly repeats: boolean;
}

export interface ElementRule {
  readonly attributes: ReadonlyMap<string, ValueRule | undefined>;
  readonly required: readonly string[];
  readonly slots: readonly Slot[];
}

export const either = (choices: readonly string[]): string =>
  choices.join(', ').replace(/, (?=[^,]*$)/, ' or ');

function rule(test: ValueRule['test'], wanted: string, code: number = CODES.badValue): ValueRule {
  return { test, wanted, code };
}

function oneOf(list: string, code?: number): ValueRule {
  const choices = tokensOf(list);
  return rule((value) => choices.includes(value), either(choices.map((each) => `"${each}"`)), code);
}

function someOf(list: string): ValueRule {
  const { test, wanted } = oneOf(list);
  return rule(
    (value) => value === '#all' || tokensOf(value).every(test),
    `"#all", or a list of ${wanted}`,
  );
}

const isCount = (value: string): boolean => /^(?:\+?\d+|-0+)$/.test(value);
const FORMS = 'qualified unqualified';
const REFERENCE = rule(isQName, 'a name, with or without a prefix');
const BOOLEAN = oneOf('true false 1 0', CODES.badBoolean);
const BLOCK = someOf('extension restriction substitution');
const METHODS = someOf('extension restriction');

/** By attribute, or by attribute and a mark where its values depend on the element. */
const VALUES: Readonly<Record<string, ValueRule>> = {
  id: rule(isNCName, 'a name without a colon'),
  name: rule(isNCName, 'a name without a colon', DOCUMENT_CODES.badValue),
  ref: REFERENCE,
  type: REFERENCE,
  base: REFERENCE,
  itemType: REFERENCE,
  refer: REFERENCE,
  substitutionGroup: REFERENCE,
  memberTypes: rule((value) => tokensOf(value).every(isQName), 'a list of names'),
  abstract: BOOLEAN,
  mixed: BOOLEAN,
  nillable: BOOLEAN,
  'fixed.facet': BOOLEAN,
  minOccurs: rule(isCount, 'a whole number'),
  maxOccurs: rule(
    (value) => value === 'unbounded' || isCount(value),
    'a whole number or "unbounded"',
  ),
  form: oneOf(FORMS),
  attributeFormDefault: oneOf(FORMS, CODES.badAttributeForm),
  elementFormDefault: oneOf(FORMS, CODES.badElementForm),
  use: oneOf('optional required prohibited', CODES.badUse),
  processContents: oneOf('strict lax skip'),
  block: BLOCK,
  blockDefault: BLOCK,
  'block.type': METHODS,
  final: METHODS,
  'final.simple': someOf('restriction list union'),
  finalDefault: someOf('extension restriction list union'),
  'namespace.any': rule(
    (value) =>
      /^##(?:any|other)$/.test(value) ||
      tokensOf(value).every((each) => /^(?:##(?:local|targetNamespace)$|(?!##))/.test(each)),
    '"##any", "##other", or a list of namespaces, "##targetNamespace" and "##local"',
    CODES.badWildcard,
  ),
};

export const FACET_TAGS = tokensOf(
  'length minLength maxLength minInclusive maxInclusive minExclusive maxExclusive totalDigits ' +
    'fractionDigits whiteSpace pattern enumeration',
);

const OCCURS = 'minOccurs maxOccurs';
const FACETS = `${FACET_TAGS.join('|')}*`;
const ATTRIBUTES = 'attribute|attributeGroup.ref* anyAttribute?';
const MODELS = 'group.ref|all|choice|sequence';
const NESTED = 'element|group.ref|choice|sequence|any*';
const REDEFINABLE = 'simpleType.top|complexType.top|group|attributeGroup';
const COMPLEX = `simpleContent|complexContent|${MODELS}? ${ATTRIBUTES}`;
const ELEMENT = 'simpleType|complexType? unique|key|keyref*';
const SIMPLE = 'restriction|list|union';
const CONSTRAINT = 'selector field+';

/**
 * The attributes, with "!" after those that are required, and the children. A rule's name is the
 * element's tag, and a mark after a dot where that has several.
 */
const TABLE: Readonly<Record<string, readonly [attributes: string, children?: string]>> = {
  schema: [
    'targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault',
    `include|import|redefine* ${REDEFINABLE}|element.top|attribute.top|notation*`,
  ],
  include: ['schemaLocation!'],
  import: ['namespace schemaLocation'],
  redefine: ['schemaLocation!', `${REDEFINABLE}*`],
  annotation: ['', 'appinfo|documentation*'],
  appinfo: ['source'],
  documentation: ['source'],
  notation: ['name! public system'],
  'element.top': [
    'name! type substitutionGroup default fixed nillable abstract block final',
    ELEMENT,
  ],
  element: [`name ref type default fixed nillable block form ${OCCURS}`, ELEMENT],
  'attribute.top': ['name! type default fixed', 'simpleType?'],
  attribute: ['name ref type default fixed use form', 'simpleType?'],
  attributeGroup: ['name!', ATTRIBUTES],
  'attributeGroup.ref': ['ref!'],
  anyAttribute: ['namespace.any processContents'],
  any: [`namespace.any processContents ${OCCURS}`],
  group: ['name!', 'all.named|choice.named|sequence.named'],
  'group.ref': [`ref! ${OCCURS}`],
  all: [OCCURS, 'element*'],
  choice: [OCCURS, NESTED],
  sequence: [OCCURS, NESTED],
  'all.named': ['', 'element*'],
  'choice.named': ['', NESTED],
  'sequence.named': ['', NESTED],
  'complexType.top': ['name! mixed abstract block.type final', COMPLEX],
  complexType: ['mixed', COMPLEX],
  simpleContent: ['', 'restriction.simple|extension.simple'],
  complexContent: ['mixed', 'restriction.complex|extension.complex'],
  'restriction.simple': ['base!', `simpleType? ${FACETS} ${ATTRIBUTES}`],
  'extension.simple': ['base!', ATTRIBUTES],
  'restriction.complex': ['base!', `${MODELS}? ${ATTRIBUTES}`],
  'extension.complex': ['base!', `${MODELS}? ${ATTRIBUTES}`],
  'simpleType.top': ['name! final.simple', SIMPLE],
  simpleType: ['', SIMPLE],
  restriction: ['base', `simpleType? ${FACETS}`],
  list: ['itemType', 'simpleType?'],
  union: ['memberTypes', 'simpleType*'],
  pattern: ['value!'],
  enumeration: ['value!'],
  facet: ['value! fixed.facet'],
  unique: ['name!', CONSTRAINT],
  key: ['name!', CONSTRAINT],
  keyref: ['name! refer!', CONSTRAINT],
  selector: ['xpath!'],
  field: ['xpath!'],
};

const unmarked = (name: string): string => name.replace(/[.!].*/, '');

function slotOf(text: string): Slot {
  const names = text.replace(/[?*+]$/, '').split('|');
  return {
    rules: new Map(names.map((name) => [unmarked(name), name])),
    isRequired: !/[?*]$/.test(text),
    repeats: /[*+]$/.test(text),
  };
}

const rules = new Map<string, ElementRule>();

export function elementRule(name: string): ElementRule {
  let found = rules.get(name);
  if (!found) {
    const [attributeList = '', children = ''] = TABLE[name] ?? TABLE.facet ?? [];
    const attributes = tokensOf(
      /^(?:appinfo|documentation)$/.test(name) ? attributeList : `id ${attributeList}`,
    );
    found = {
      attributes: new Map(
        attributes.map((each) => [unmarked(each), VALUES[each.replace('!', '')]]),
      ),
      required: attributes.filter((each) => each.endsWith('!')).map(unmarked),
      slots: tokensOf(children).map(slotOf),
    };
    rules.set(name, found);
  }
  return found;
}
