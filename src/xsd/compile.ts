// From files to components: load, resolve the names, build, and check.
import type { Compilation, SchemaFile } from '../grammar/compilation.js';
import { buildAttribute, buildAttributeGroup } from './build/attributes.js';
import { Builder } from './build/builder.js';
import { buildType } from './build/complex-types.js';
import { Definitions } from './build/definitions.js';
import { buildElement, joinSubstitutionGroups } from './build/elements.js';
import { buildGroup } from './build/particles.js';
import { checkRedefinition } from './build/redefinitions.js';
import { declareBuiltIns } from './built-ins.js';
import { SCHEMA_CODES as CODES } from './codes.js';
import { Loader, reportUnread, type Unread } from './documents/load.js';
import { Faults, type Part } from './documents/part.js';
import { SchemaNames } from './names.js';

interface Components {
  readonly names: SchemaNames;
  /** Those that it has a file for, with '' for none. */
  readonly namespaces: ReadonlySet<string>;
}

function buildGlobal(builder: Builder, part: Part): void {
  const name = builder.definitions.nameOf(part);
  const { tag, values, original } = part;
  if (tag === 'element') name.element = buildElement(builder, part);
  else if (tag === 'attribute') name.attribute = buildAttribute(builder, part);
  else if (tag === 'group') buildGroup(builder, part);
  else if (tag === 'attributeGroup') buildAttributeGroup(builder, part);
  else if (tag !== 'notation') {
    const type = buildType(builder, part);
    if (builder.definitions.counts(part)) name.type = type;
  } else if (values.public === undefined && values.system === undefined)
    builder.faults.lapse(CODES.attributeMissing, `${part.title} needs "public" or "system"`, part);
  if (original) builder.checks.push(() => checkRedefinition(builder, part, original));
}

/** A file that does not exist is no fault in itself (part 1, 4.2), unless the schema needs it. */
function isHarmless({ part, request, fetched }: Unread, hasResolver: boolean): boolean {
  return (
    fetched.status === 'missing' &&
    part.children.length === 0 &&
    (hasResolver || request.url === '')
  );
}

export function compileComponents(
  compilation: Compilation,
  files: readonly SchemaFile[],
  hasResolver: boolean,
): Components | undefined {
  const { work } = compilation;
  const hasFailed = (): boolean => compilation.hasErrors;
  const faults = new Faults(compilation);
  const loader = new Loader(compilation, faults, files);
  const { unread } = loader;
  const fatal = unread.some((each) => !isHarmless(each, hasResolver));
  if (fatal) for (const each of unread) reportUnread(compilation, each, 'error');
  if (hasFailed()) return undefined;

  const names = new SchemaNames();
  declareBuiltIns(names);
  const definitions = new Definitions(names, faults, work);
  const dangling = definitions.collect(loader);
  // Without an element, a schema can judge nothing, so it needs whatever it includes.
  const isHollow =
    !definitions.globals.some(({ tag }) => tag === 'element') &&
    unread.some(({ part }) => part.tag === 'include');
  // What is wrong for want of a file would only mislead.
  for (const each of unread)
    reportUnread(compilation, each, dangling.length > 0 || isHollow ? 'error' : 'warning');
  if (unread.length === 0) for (const each of dangling) definitions.report(each);
  if (hasFailed()) return undefined;

  const builder = new Builder(names, definitions, faults, work);
  for (const part of definitions.globals) buildGlobal(builder, part);
  for (const task of builder.later) task();
  for (const part of definitions.globals)
    if (part.tag === 'element') joinSubstitutionGroups(builder, part, buildElement(builder, part));
  if (hasFailed()) return undefined;
  for (const check of builder.checks) check();
  return { names, namespaces: loader.namespaces };
}
