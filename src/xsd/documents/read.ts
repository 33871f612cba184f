// Holds one file to the schema for schemas, and makes its parts.
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../base/namespaces.js';
import type { Work } from '../../base/work.js';
import { collapse, tokensOf } from '../../datatypes/index.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { isValueOf } from '../built-ins.js';
import { DOCUMENT_CODES, SCHEMA_CODES as CODES } from '../codes.js';
import { didYouMean } from '../hint.js';
import { Part, type Faults, type SchemaDocument } from './part.js';
import { either, elementRule, FACET_TAGS, type ElementRule, type Slot } from './syntax.js';
import {
  isForAnotherVersion,
  needsVersion11,
  newAttribute,
  newElement,
  VERSIONING_NAMESPACE,
} from './versions.js';

/** Their values belong to a type of the schema's own, which decides about whitespace. */
const VERBATIM = new Set(['default', 'fixed', 'value']);
const URIS = new Set(['targetNamespace', 'schemaLocation', 'source', 'system', 'namespace']);

const isFacet = ({ tag }: Part): boolean => FACET_TAGS.includes(tag);
const written = ({ element }: Part): string => `"${element.name.qualified}"`;

/** The names of `tags`, with the prefix that `part` has. */
function listOf(tags: Iterable<string>, { element: { name } }: Part): string {
  const prefix = name.qualified.slice(0, -name.localName.length);
  return either([...tags].map((tag) => `"${prefix}${tag}"`));
}

class FileReader {
  readonly #ids = new Set<string>();
  /** Last first, each with the name of its rule. */
  readonly #waiting: [Part, string][] = [];

  constructor(
    private readonly faults: Faults,
    private readonly work: Work,
  ) {}

  read(root: Part): void {
    this.#waiting.push([root, 'schema']);
    for (let next; (next = this.#waiting.pop());) {
      const [part, name] = next;
      const rule = elementRule(name);
      this.work.spend(10);
      this.#readAttributes(part, rule);
      if (part.tag !== 'appinfo' && part.tag !== 'documentation') this.#readChildren(part, rule);
    }
  }

  /** A fault in what validation does not use leaves the schema its meaning. */
  #report(isHarmless: boolean, code: number, message: string, part: Part): void {
    const isComment = part.tag === 'annotation' || part.parent?.tag === 'annotation';
    if (isHarmless || isComment) this.faults.lapse(code, message, part);
    else this.faults.malformed(code, message, part);
  }

  #readAttributes(part: Part, rule: ElementRule): void {
    const { element, values, tag } = part;
    for (const { name, value } of element.attributes) {
      const { localName, namespace } = name;
      if (namespace === '' && rule.attributes.has(localName)) {
        const isVerbatim = VERBATIM.has(localName) && !rule.attributes.get(localName);
        values[localName] = isVerbatim || !/\s/.test(value) ? value : collapse(value);
        this.#checkValue(part, localName, rule);
      } else if (namespace === '' || namespace === XSD_NAMESPACE) {
        this.#refuseAttribute(part, name.qualified, rule);
      } else if (namespace === XML_NAMESPACE && localName === 'lang') {
        if (!isValueOf('language', value))
          this.#report(true, CODES.badValue, `xml:lang must be a language, such as "en"`, part);
      }
    }
    for (const name of rule.required) {
      if (values[name] !== undefined) continue;
      const code = tag === 'notation' ? CODES.unnamedNotation : CODES.attributeMissing;
      this.#report(false, code, `${written(part)} needs the attribute "${name}" here`, part);
    }
  }

  #checkValue(part: Part, name: string, rule: ElementRule): void {
    const value = part.values[name] as string;
    const valueRule = rule.attributes.get(name);
    const refuse = (isHarmless: boolean, wanted: string, code: number = CODES.badValue): void =>
      this.#report(isHarmless, code, `Attribute "${name}" must be ${wanted}, not "${value}"`, part);
    if (valueRule && !valueRule.test(value)) {
      const isHarmless = name === 'id' || part.tag === 'notation' || isFacet(part);
      refuse(isHarmless, valueRule.wanted, valueRule.code);
    } else if (name === 'id') {
      if (this.#ids.has(value)) refuse(true, 'unique in its file');
      this.#ids.add(value);
    } else if (URIS.has(name)) {
      const uris = valueRule ? tokensOf(value).filter((each) => !each.startsWith('##')) : [value];
      if (!uris.every((each) => isValueOf('anyURI', each)))
        refuse(true, 'a URI', DOCUMENT_CODES.badValue);
      // sch-props-correct.1
      if (value === '' && !valueRule && /namespace/i.test(name))
        refuse(true, 'a namespace, or else be left out');
    }
  }

  #refuseAttribute(part: Part, name: string, rule: ElementRule): void {
    const feature = newAttribute(name, part.element);
    const where = part.isGlobal ? 'at the top level' : 'here';
    const message = feature
      ? needsVersion11(feature)
      : `Attribute "${name}" is not allowed on ${written(part)} ${where}${didYouMean(name, rule.attributes.keys())}`;
    const isHarmless = !feature && (!part.parent || part.tag === 'notation' || isFacet(part));
    this.#report(isHarmless, CODES.attributeNotAllowed, message, part);
  }

  #readChildren(part: Part, { slots }: ElementRule): void {
    const { element, tag } = part;
    const accepted: [Part, string][] = [];
    const takesManyAnnotations = tag === 'schema' || tag === 'redefine';
    /** The first slot that is still open, and the last that was filled. */
    let open = 0;
    let filled = -1;
    let previous: Part | undefined;
    let isWhole = true;
    if (element.content.some((each) => typeof each === 'string' && /[^ \t\n\r]/.test(each))) {
      const message = `${written(part)} cannot hold text: put it into ${listOf(['documentation'], part)}`;
      this.#report(tag === 'notation', CODES.childNotAllowed, message, part);
    }
    for (const each of element.children) {
      if (isForAnotherVersion(each)) continue;
      const child = new Part(each, part, part.document);
      const childTag = each.name.namespace === XSD_NAMESPACE ? child.tag : '';
      const at = slots.findIndex(({ rules }, i) => i >= open && rules.has(childTag));
      const slot = slots[at];
      if (childTag === 'annotation' && tag !== childTag && (takesManyAnnotations || !previous)) {
        accepted.push([child, childTag]);
      } else if (slot && !slots.some(({ isRequired }, i) => isRequired && i > filled && i < at)) {
        accepted.push([child, slot.rules.get(childTag) as string]);
        part.children.push(child);
        filled = at;
        open = childTag.endsWith('Content') ? slots.length : slot.repeats ? at : at + 1;
      } else {
        this.#refuseChild(child, part, slots, open, previous);
        isWhole = false;
        continue;
      }
      previous = child;
    }
    const missing = slots.find(({ isRequired }, i) => isRequired && i > filled);
    if (missing && isWhole) {
      const message = `${written(part)} needs ${listOf(missing.rules.keys(), part)}`;
      this.#report(
        tag === 'group',
        filled < 0 ? CODES.childMissing : CODES.childNotAllowed,
        message,
        part,
      );
    }
    for (const each of accepted.reverse()) this.#waiting.push(each);
  }

  #refuseChild(
    child: Part,
    parent: Part,
    slots: readonly Slot[],
    open: number,
    previous: Part | undefined,
  ): void {
    const tagsOf = (some: readonly Slot[]): string[] =>
      some.flatMap(({ rules }) => [...rules.keys()]);
    const isOurs = child.element.name.namespace === XSD_NAMESPACE;
    const feature = isOurs && newElement(child.tag, parent.tag);
    const required = slots.findIndex(({ isRequired }, i) => i >= open && isRequired);
    const expected = tagsOf(slots.slice(open, required < 0 ? undefined : required + 1));
    let message = `${written(child)} is not allowed in ${written(parent)}`;
    if (feature) message = needsVersion11(feature);
    else if (!isOurs) message += `: it is not in the namespace ${XSD_NAMESPACE}`;
    else if (previous && ['annotation', ...tagsOf(slots.slice(0, open))].includes(child.tag))
      message += ` after ${written(previous)}`;
    else if (expected.length > 0)
      message += didYouMean(child.tag, expected) || ` here. Expected ${listOf(expected, parent)}`;
    const code = isFacet(parent) ? CODES.facetContent : CODES.childNotAllowed;
    this.#report(parent.tag === 'annotation', code, message, child);
  }
}

/** The root's own `vc:minVersion` is set by some editors in every file, so it hides nothing. */
export function readParts(
  element: PlainElement,
  document: SchemaDocument,
  faults: Faults,
  work: Work,
): Part {
  const root = new Part(element, undefined, document);
  if (Number(element.attribute('minVersion', VERSIONING_NAMESPACE)) > 1) {
    const message = 'This schema asks for XSD 1.1 by vc:minVersion, and is read as XSD 1.0';
    faults.warning(CODES.notReadable, message, root);
  }
  new FileReader(faults, work).read(root);
  return root;
}
