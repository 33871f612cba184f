// Which part defines each global name, after clashes and redefinitions, and what each reference means.
import { splitName } from '../../base/names.js';
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import type { Work } from '../../base/work.js';
import { tokensOf } from '../../datatypes/index.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import { describeNamespace, type Loader } from '../documents/load.js';
import { nounOf, type Faults, type Part, type SchemaDocument } from '../documents/part.js';
import { isNewType, needsVersion11 } from '../documents/versions.js';
import { didYouMean } from '../hint.js';
import type { SchemaName, SchemaNames } from '../names.js';

/** A name of the schema for what is built in, and otherwise the part that defines it. */
export type Target = Part | SchemaName;

/** A reference that leads nowhere. */
export interface Dangling {
  readonly part: Part;
  readonly space: string;
  readonly written: string;
}

/** Advice on a name compares it with all the others. */
const MOST_ADVISED = 50;
const KEY = 'key';
const isConstraint = ({ tag }: Part): boolean =>
  tag === 'key' || tag === 'unique' || tag === 'keyref';

/** Each kind of component has its own names (part 1, 2.5). */
const spaceOf = (part: Part): string => (isConstraint(part) ? KEY : nounOf(part.tag));

/** The attributes that refer to one component, but for `ref`, each with the space that it looks in. */
const REFERENCES = Object.entries({
  type: 'type',
  base: 'type',
  itemType: 'type',
  substitutionGroup: 'element',
  refer: KEY,
});

function placeOf({ element: { url, line } }: Part, from: Part): string {
  return `on line ${String(line)}${url === from.element.url || !url ? '' : ` of ${url}`}`;
}

export class Definitions {
  /** Those that count, and those that they redefine, in the order of their files. */
  readonly globals: Part[] = [];
  readonly #spaces = new Map<string, Map<SchemaName, Part>>();
  #advised = 0;

  constructor(
    private readonly names: SchemaNames,
    private readonly faults: Faults,
    private readonly work: Work,
  ) {}

  /** Returns the references that lead nowhere, and reports every other fault. */
  collect({ documents, redefines }: Loader): Dangling[] {
    for (const { root } of documents)
      for (const part of root.children)
        if (part.values.name !== undefined && this.#define(part)) this.globals.push(part);
    for (const { part, target } of redefines) {
      const files = new Set([target]);
      for (const { includes } of files) for (const each of includes) files.add(each);
      this.work.spend(files.size);
      for (const child of part.children) this.#redefine(child, files);
    }
    const parts = this.globals.flatMap((each) => each.descendants());
    for (const part of parts) if (isConstraint(part)) this.#define(part);
    const dangling: Dangling[] = [];
    const look = (part: Part, space: string, written: string | undefined): void => {
      if (written !== undefined && !this.find(part, space, written))
        dangling.push({ part, space, written });
    };
    for (const part of parts) {
      const { values } = part;
      if (values.ref !== undefined) look(part, spaceOf(part), values.ref);
      for (const [attribute, space] of REFERENCES) look(part, space, values[attribute]);
      if (values.memberTypes)
        for (const each of tokensOf(values.memberTypes)) look(part, 'type', each);
    }
    return dangling;
  }

  #space(space: string): Map<SchemaName, Part> {
    let parts = this.#spaces.get(space);
    if (!parts) this.#spaces.set(space, (parts = new Map<SchemaName, Part>()));
    return parts;
  }

  nameOf({ document, values }: Part): SchemaName {
    return this.names.intern(document.namespace, values.name as string);
  }

  /** It is what its name means, and has not been redefined. */
  counts(part: Part): boolean {
    return this.#space(spaceOf(part)).get(this.nameOf(part)) === part;
  }

  hasNotation(namespace: string, localName: string): boolean {
    return this.#space('notation').has(this.names.find(namespace, localName));
  }

  // sch-props-correct.2
  #define(part: Part): boolean {
    const name = this.nameOf(part);
    const space = spaceOf(part);
    // The schema for schemas defines the built-in types once more.
    if (space === 'type' && name.type) return false;
    const first = this.#space(space).get(name);
    if (!first) this.#space(space).set(name, part);
    else if (first.document.origin !== part.document.origin) this.#yield(part, first);
    else {
      const message = `${part.title} is defined already, ${placeOf(first, part)}`;
      this.faults[space === 'notation' ? 'lapse' : 'error'](CODES.duplicate, message, part);
    }
    return !first;
  }

  #yield(part: Part, first: Part): void {
    const message = `${part.title} is defined already, ${placeOf(first, part)}, and that definition counts`;
    this.faults.lapse(CODES.skipped, message, part);
  }

  // src-redefine.5, 6.2.1 and 7.2.1
  #redefine(part: Part, files: ReadonlySet<SchemaDocument>): void {
    const name = this.nameOf(part);
    const parts = this.#space(spaceOf(part));
    const original = parts.get(name);
    const file = `"${String(part.parent?.values.schemaLocation)}"`;
    if (
      original &&
      !files.has(original.document) &&
      original.document.origin !== part.document.origin
    ) {
      this.#yield(part, original);
      return;
    }
    if (original?.tag !== part.tag) {
      this.faults.error(
        CODES.redefine,
        `${part.title} cannot be redefined, as ${file} does not define it as an xs:${part.tag}`,
        part,
      );
      return;
    }
    if (!files.has(original.document) || original.parent === part.parent) {
      const message = `${part.title} is ${original.original ? 're' : ''}defined already, ${placeOf(original, part)}, which is not in ${file}`;
      this.faults.lapse(CODES.redefine, message, part);
    }
    part.original = original;
    parts.set(name, part);
    this.globals.push(part);
  }

  #namespaceOf({ element, document }: Part, prefix: string): string | undefined {
    const namespace = element.namespaces.get(prefix);
    return namespace === '' && document.isChameleon ? document.namespace : namespace;
  }

  // src-resolve
  find(part: Part, space: string, written: string | undefined): Target | undefined {
    if (written === undefined) return undefined;
    const [prefix = '', localName] = splitName(written);
    const namespace = this.#namespaceOf(part, prefix);
    if (namespace === undefined || !this.#maySee(part, namespace)) return undefined;
    const name = this.names.find(namespace, localName);
    const found = this.#space(space).get(name);
    if (found) return found.original ? meantBy(part, found) : found;
    return (space === 'type' && name.type) || (space === 'attribute' && name.attribute)
      ? name
      : undefined;
  }

  #maySee({ document }: Part, namespace: string): boolean {
    return (
      namespace === document.namespace ||
      namespace === XSD_NAMESPACE ||
      document.imports.has(namespace)
    );
  }

  #namesIn(space: string): SchemaName[] {
    const builtIn = space === 'type' ? [...this.names.all()].filter(({ type }) => type) : [];
    return [...this.#space(space).keys(), ...builtIn];
  }

  report({ part, space, written }: Dangling): void {
    const [prefix = '', localName] = splitName(written);
    const namespace = this.#namespaceOf(part, prefix);
    if (namespace === undefined) {
      const message = `The prefix of "${written}" is not declared: add xmlns:${prefix}="…"`;
      this.faults.malformed(CODES.badValue, message, part);
      return;
    }
    const known = this.#advised++ < MOST_ADVISED ? this.#namesIn(space) : [];
    const elsewhere = known
      .filter((name) => name.localName === localName)
      .map((name) => name.namespace);
    const neighbours = known
      .filter((name) => name.namespace === namespace)
      .map((name) => name.localName);
    let message = `There is no ${space} "${written}"`;
    if (space === 'type' && namespace === XSD_NAMESPACE && isNewType(localName))
      message = needsVersion11(`the type ${written}`);
    else if (elsewhere[0] !== undefined && !elsewhere.includes(namespace))
      message += ` in ${describeNamespace(namespace)}. There is one in ${describeNamespace(elsewhere[0])}: check the prefix and its xmlns`;
    else if (!this.#maySee(part, namespace))
      message = `"${written}" is in ${describeNamespace(namespace)}, which this file does not import: add an xs:import`;
    else message += didYouMean(localName, neighbours);
    this.faults.error(CODES.unresolved, message, part);
  }
}

/** Within a redefinition, a group's reference to itself and a type's base mean what it replaces. */
function meantBy(reference: Part, latest: Part): Part {
  let owner = reference;
  let depth = 0;
  for (; !owner.isGlobal; depth++) owner = owner.parent as Part;
  const isOwnBase =
    reference.values.base !== undefined && depth === (owner.tag === 'simpleType' ? 1 : 2);
  if (reference.tag !== owner.tag && !isOwnBase) return latest;
  for (let each = latest; each.original; each = each.original)
    if (each === owner) return each.original;
  return latest;
}
