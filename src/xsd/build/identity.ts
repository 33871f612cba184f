// xs:unique, xs:key and xs:keyref, and their subset of XPath (part 1, 3.11).
import { isNCName } from '../../base/names.js';
import { keepable } from '../../grammar/events.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import type {
  IdentityConstraint,
  IdentityRules,
  NameTest,
  Path,
  Selection,
} from '../components.js';
import { Part } from '../documents/part.js';
import type { SchemaName } from '../names.js';
import type { Builder } from './builder.js';

const DEEP = /^ ?\. ?\/\//;
/** An axis, a prefix, and a name or a star. Whitespace has been collapsed. */
const STEP = /^(?:child ?:: ?|(@|attribute ?::) ?)?(?:([^:]+):)?([^:]+)$/;

// c-selector-xpath, c-fields-xpaths
function parsePath({ names }: Builder, part: Part, text: string): Path | string {
  const steps: NameTest[] = [];
  let attribute: Path['attribute'];
  for (const step of text
    .replace(DEEP, '')
    .split('/')
    .map((each) => each.trim())) {
    if (attribute) return 'an attribute can only be its last step';
    if (step === '.') continue;
    if (step === '')
      return 'a step is missing: it must be relative, and can have "//" only in a leading ".//"';
    const [, isAttribute, prefix, localName = ''] = STEP.exec(step) ?? [];
    if ((localName !== '*' && !isNCName(localName)) || (prefix !== undefined && !isNCName(prefix)))
      return `"${step}" is not a name, "*" or "."`;
    const namespace = prefix === undefined ? '' : part.element.namespaces.get(prefix);
    if (namespace === undefined) return `the prefix "${String(prefix)}" is not declared`;
    let test: NameTest;
    if (localName !== '*') test = names.intern(namespace, localName);
    else if (prefix !== undefined) test = names.intern(namespace, '').namespace;
    if (isAttribute && part.tag === 'selector') return 'a selector must select elements';
    if (isAttribute) attribute = { test };
    else steps.push(test);
  }
  return { isDeep: DEEP.test(text), steps, attribute };
}

function parsePaths(builder: Builder, part: Part): Path[] {
  const xpath = part.values.xpath as string;
  const paths = xpath.split('|').map((each) => parsePath(builder, part, each));
  const fault = paths.find((each) => typeof each === 'string');
  if (fault)
    builder.faults.error(
      CODES.badValue,
      `The XPath "${xpath}" cannot be used here: ${fault}`,
      part,
    );
  return paths.filter((each) => typeof each !== 'string');
}

function referredBy(
  builder: Builder,
  part: Part,
  fieldCount: number,
): IdentityConstraint | undefined {
  const target = builder.find(part, 'refer', 'key');
  if (!(target instanceof Part)) return undefined;
  // c-props-correct
  if (target.tag === 'keyref') {
    builder.faults.error(
      CODES.keyref,
      `${part.title} must refer to a key or a unique, not to a keyref`,
      part,
    );
    return undefined;
  }
  const key = buildConstraint(builder, target);
  if (key.fields.length !== fieldCount)
    builder.faults.error(
      CODES.keyref,
      `${part.title} must have as many fields as ${target.title}`,
      part,
    );
  return key;
}

function ownAttribute([path, other]: readonly Path[]): SchemaName | undefined {
  const test = path?.attribute?.test;
  return typeof test === 'object' && !other && !path?.isDeep && path?.steps.length === 0
    ? test
    : undefined;
}

function make(builder: Builder, part: Part): IdentityConstraint {
  const [selector, ...fieldParts] = part.children;
  const fields = fieldParts.map((each) => ({
    xpath: keepable(each.values.xpath as string),
    paths: parsePaths(builder, each),
  }));
  const attributes = fields.flatMap(({ paths }) => ownAttribute(paths) ?? []);
  return {
    kind: part.tag as IdentityConstraint['kind'],
    name: builder.definitions.nameOf(part).localName,
    selector: parsePaths(builder, selector as Part),
    fields,
    attributes: attributes.length === fields.length ? attributes : undefined,
    refers: referredBy(builder, part, fields.length),
  };
}

function buildConstraint(builder: Builder, part: Part): IdentityConstraint {
  return builder.once(part, 0, make) as IdentityConstraint;
}

/** Those of the xs:element `part`. */
export function buildIdentityRules(builder: Builder, part: Part): IdentityRules | undefined {
  const parts = part.children.filter(({ tag }) => !tag.endsWith('Type'));
  if (parts.length === 0) return undefined;
  const byName = new Map<SchemaName, Selection[]>();
  const others: Selection[] = [];
  const referred = new Set<IdentityConstraint>();
  for (const constraint of parts.map((each) => buildConstraint(builder, each))) {
    if (constraint.refers) referred.add(constraint.refers);
    for (const path of constraint.selector) {
      const last = path.steps.at(-1);
      if (typeof last === 'object' && !byName.has(last)) byName.set(last, []);
      (typeof last === 'object' ? byName.get(last) : others)?.push({ constraint, path });
    }
  }
  return { byName, others, referred };
}
