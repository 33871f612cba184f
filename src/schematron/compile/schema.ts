// A whole schema: its phase, its patterns, and the variables that they see.
import { collapse } from '../../datatypes/index.js';
import type { Compilation } from '../../grammar/compilation.js';
import { PatternIndex } from '../../xpath2/compile/patterns.js';
import { Program } from '../../xpath2/context.js';
import { FAULTS } from '../codes.js';
import type { Pattern, Round, Rules, Trigger } from '../model.js';
import type { SchemaElement } from '../read/element.js';
import type { Schema } from '../read/schema.js';
import { Declarations } from './declarations.js';
import { labelsOf, placeOf, RuleCompiler, type Parts } from './rule.js';
import { Site } from './site.js';
import { Variables } from './variables.js';

const OLD_BINDINGS = ['xslt', 'xslt1', 'xpath', 'exslt'];
const BINDINGS = [...OLD_BINDINGS, 'xslt2', 'xpath2', 'xslt3', 'xpath3', 'xpath31'];

const byId = (elements: readonly SchemaElement[]): Map<string | undefined, SchemaElement> =>
  new Map(elements.map((each) => [each.token('id'), each]));

function titleOf(element: SchemaElement): string | undefined {
  const [title] = element.children('title');
  return title ? collapse(title.text) : element.token('name');
}

function prefixesOf(schema: SchemaElement, compilation: Compilation): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const element of schema.children('ns')) {
    const [prefix = '', uri = ''] = [element.token('prefix'), element.token('uri')];
    if ((prefixes.get(prefix) ?? uri) === uri) prefixes.set(prefix, uri);
    else
      compilation.error(
        FAULTS.schema,
        `The prefix "${prefix}" has another namespace already`,
        element.source,
      );
  }
  return prefixes;
}

function partsOf(schema: SchemaElement): Parts {
  const details = (group: string, tag: string): Map<string | undefined, SchemaElement> =>
    byId(schema.children(group).flatMap((each) => each.children(tag)));
  return {
    diagnostics: details('diagnostics', 'diagnostic'),
    properties: details('properties', 'property'),
    abstractRules: schema.children('pattern', 'rules').flatMap((holder) =>
      holder
        .children('rule')
        .filter((each) => each.isAbstract)
        .map((each) => [each, holder] as const),
    ),
  };
}

/** `undefined` for all patterns. */
function choosePhase(
  schema: SchemaElement,
  asked: string | undefined,
  site: Site,
): SchemaElement | undefined {
  const id =
    asked === undefined || asked === '#DEFAULT' ? (schema.token('defaultPhase') ?? '#ALL') : asked;
  const phases = byId(schema.children('phase'));
  if (id !== '#ALL' && !phases.has(id))
    site.error(
      `There is no phase "${id}": choose from ${[...phases.keys(), '#ALL'].join(', ')}`,
      schema,
    );
  return phases.get(id);
}

function activePatterns(
  schema: SchemaElement,
  phase: SchemaElement | undefined,
  site: Site,
): SchemaElement[] {
  const all = schema.children('pattern').filter((each) => !each.isAbstract);
  const known = byId(all);
  for (const each of schema.children('phase'))
    for (const active of each.children('active')) {
      const id = active.token('pattern') ?? '';
      if (!known.has(id))
        site[each === phase ? 'error' : 'lapse'](`There is no pattern "${id}"`, active);
    }
  const wanted = phase && new Set(phase.children('active').map((each) => each.token('pattern')));
  return all.filter((each) => wanted?.has(each.token('id')) ?? true);
}

function declare(schema: SchemaElement, declarations: Declarations, site: Site): void {
  for (const each of schema.children('xsl:key', 'key')) declarations.addKey(each, site);
  for (const rule of schema.children('pattern').flatMap((each) => each.children('rule')))
    for (const each of rule.children('key')) declarations.addKey(each, site, rule);
  for (const each of schema.children('xsl:function')) declarations.addFunction(each, site);
}

/** An active pattern. `body` holds its rules, and is another element if it has `is-a`. */
interface Instance {
  readonly element: SchemaElement;
  readonly body: SchemaElement;
  readonly variables: Variables;
}

function instantiate(
  element: SchemaElement,
  schema: SchemaElement,
  site: Site,
  globals: Variables,
): Instance {
  const id = element.token('is-a');
  if (id === undefined)
    return { element, body: element, variables: new Variables(element, site, globals) };
  const body = schema
    .children('pattern')
    .find((each) => each.isAbstract && each.token('id') === id);
  if (!body) site.error(`There is no abstract pattern "${id}"`, element);
  for (const each of element.children('rule', 'let'))
    site.error(`A pattern with "is-a" takes only parameters`, each);
  // The abstract pattern's own parameters are defaults. Of two with one name, the first counts.
  const given = [...element.children('param'), ...(body?.children('param') ?? [])].reverse();
  const parameters = new Map(
    given.map((each) => [each.token('name') ?? '', each.attribute('value') ?? '']),
  );
  return {
    element,
    body: body ?? element,
    variables: new Variables(body ?? element, site.withParameters(parameters), globals),
  };
}

function roundsOf(instances: readonly Instance[], parts: Parts): Round[] {
  const compiled = instances.map(({ element, body, variables }) => {
    const { site } = variables;
    variables.compileAll();
    const documents =
      site.optionalExpression(element, 'documents') ?? site.optionalExpression(body, 'documents');
    const labels = { ...labelsOf(element, 'id', 'role'), name: titleOf(element) ?? titleOf(body) };
    const pattern: Pattern = { labels, place: placeOf(element) };
    const compiler = new RuleCompiler(parts, body, !documents);
    const triggers = body
      .children('rule')
      .filter((each) => !each.isAbstract)
      .flatMap((each): Trigger[] => {
        const matches = site.pattern(each, 'context');
        const rule = compiler.compile(each, site);
        return matches.map((match) => ({ ...match, pattern, rule }));
      });
    return { pattern, triggers, documents };
  });
  const others = compiled.filter(({ documents }) => documents).map((each) => [each]);
  return [compiled.filter(({ documents }) => !documents), ...others].map((group) => ({
    patterns: group.map(({ pattern }) => pattern),
    triggers: new PatternIndex(group.flatMap(({ triggers }) => triggers)),
    documents: group[0]?.documents,
  }));
}

/** Only the patterns of the phase are compiled. */
export function compileSchema(
  { element: schema, binding: written }: Schema,
  asked: string | undefined,
  compilation: Compilation,
): Rules | undefined {
  const binding = written.toLowerCase();
  if (!BINDINGS.includes(binding)) {
    const message = `The query binding "${written}" is not supported: choose from ${BINDINGS.join(', ')}`;
    compilation.error(FAULTS.unsupported, message, schema.source);
    return undefined;
  }
  const program = new Program();
  const prefixes = prefixesOf(schema, compilation);
  const declarations = new Declarations(binding === 'exslt');
  const instances: Instance[] = [];
  const isCompatible = OLD_BINDINGS.includes(binding);
  // The variables of a pattern are global too, where no nearer one has the name.
  const outermost: Site = new Site(
    { compilation, program, prefixes, isCompatible, callee: declarations.callee },
    (name) => instances.find(({ variables }) => variables.offers(name))?.variables.find(name),
  );
  declare(schema, declarations, outermost);
  const phase = choosePhase(schema, asked, outermost);
  const globals = new Variables(schema, outermost);
  const ofPhase = phase ? new Variables(phase, globals.site, globals) : globals;
  for (const each of activePatterns(schema, phase, outermost))
    instances.push(instantiate(each, schema, ofPhase.site, globals));
  globals.compileAll();
  ofPhase.compileAll();
  declarations.finish(ofPhase.site);
  const labels = {
    title: titleOf(schema),
    phase: phase?.token('id'),
    ...labelsOf(schema, 'schemaVersion'),
  };
  const rounds = roundsOf(instances, partsOf(schema));
  for (const each of [ofPhase, ...instances.map(({ variables }) => variables)]) each.checkHiding();
  return { program, labels, prefixes, rounds };
}
