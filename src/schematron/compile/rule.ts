// A rule, with the rules that it extends and the details that its assertions name.
import type { Place } from '../../base/diagnostic.js';
import { XML_NAMESPACE } from '../../base/namespaces.js';
import { tokensOf } from '../../datatypes/index.js';
import { globalCode, isSteady, REACH, slotCode, type Code } from '../../xpath2/compile/code.js';
import type { Assertion, Detail, Labels, Rule } from '../model.js';
import type { SchemaElement } from '../read/element.js';
import { compileContent, variableValue } from './instructions.js';
import type { Site } from './site.js';

const MILD = /^(warn(ing)?|info(rmation(al)?|rmative)?|non-?fatal|caution|hint|note|notice)$/i;
const GRAVE = /^(err(or)?|fatal([-_]?error)?)$/i;

/** What rules refer to by id. */
export interface Parts {
  readonly diagnostics: ReadonlyMap<string | undefined, SchemaElement>;
  readonly properties: ReadonlyMap<string | undefined, SchemaElement>;
  /** Each with the element that holds it. */
  readonly abstractRules: readonly (readonly [rule: SchemaElement, holder: SchemaElement])[];
}

export function labelsOf(element: SchemaElement, ...names: string[]): Labels {
  return Object.fromEntries(names.map((name) => [name, element.token(name)]));
}

export const placeOf = ({ source: { url, line } }: SchemaElement): Place => ({ url, line });

/** `undefined` if its role and flag do not say. */
function severityOf(element: SchemaElement): Assertion['severity'] | undefined {
  const words = ['severity', 'flag', 'role'].flatMap((name) =>
    tokensOf(element.attribute(name) ?? ''),
  );
  if (words.some((each) => GRAVE.test(each))) return 'error';
  return words.some((each) => MILD.test(each)) ? 'warning' : undefined;
}

export class RuleCompiler {
  constructor(
    private readonly parts: Parts,
    /** The pattern that holds the rules. */
    private readonly holder: SchemaElement,
    /** Whether they judge the main document, as the variables of the schema do. */
    private readonly isOnMainDocument: boolean,
  ) {}

  /** Its content, with that of each rule that it extends in the place of the `extends`. */
  #flatten(rule: SchemaElement, site: Site, open: readonly SchemaElement[]): SchemaElement[] {
    return rule.children().flatMap((child) => {
      site.setting.compilation.work.spend(16);
      if (child.tag !== 'extends') return child;
      const id = child.token('rule') ?? '';
      const named = this.parts.abstractRules.filter(([each]) => each.token('id') === id);
      const [base, holder] = named.find(([, each]) => each === this.holder) ?? named[0] ?? [];
      if (!base || open.includes(base)) {
        site.error(
          base ? `The rule "${id}" extends itself` : `There is no abstract rule "${id}"`,
          child,
        );
        return [];
      }
      if (holder !== this.holder && holder?.tag === 'pattern')
        site.lapse(`The abstract rule "${id}" belongs to another pattern`, child);
      return this.#flatten(base, site, [...open, base]);
    });
  }

  #details(assertion: SchemaElement, kind: 'diagnostics' | 'properties', site: Site): Detail[] {
    return tokensOf(site.query(assertion, kind) ?? '').flatMap((id) => {
      const element = this.parts[kind].get(id);
      if (!element) {
        site.lapse(`None of the ${kind} has the id "${id}"`, assertion);
        return [];
      }
      const labels =
        kind === 'properties'
          ? labelsOf(element, 'role', 'scheme')
          : { 'xml:lang': element.source.attribute('lang', XML_NAMESPACE) };
      return { id, labels, text: compileContent(element.content, site, 'message') };
    });
  }

  #assertion(element: SchemaElement, rule: SchemaElement, site: Site): Assertion {
    const {
      role = rule.token('role'),
      flag = rule.token('flag'),
      ...others
    } = labelsOf(element, 'id', 'role', 'flag', 'see');
    return {
      kind: element.tag as Assertion['kind'],
      labels: { ...others, role, flag, test: site.query(element, 'test') ?? '' },
      severity: severityOf(element) ?? severityOf(rule) ?? 'error',
      test: site.expression(element, 'test'),
      text: compileContent(element.content, site, 'message'),
      subject:
        site.optionalExpression(element, 'subject') ?? site.optionalExpression(rule, 'subject'),
      diagnostics: this.#details(element, 'diagnostics', site),
      properties: this.#details(element, 'properties', site),
      place: placeOf(element),
    };
  }

  compile(rule: SchemaElement, outer: Site): Rule {
    const { program } = outer.setting;
    const variables: { slot: number; value: Code }[] = [];
    const assertions: Assertion[] = [];
    const own = new Set(rule.children());
    const declared = new Set<string | undefined>();
    let site = outer;
    for (const child of this.#flatten(rule, outer, [])) {
      if (child.tag === 'assert' || child.tag === 'report')
        assertions.push(this.#assertion(child, rule, site));
      if (child.tag !== 'let' && child.tag !== 'xsl:variable') continue;
      const name = site.name(child);
      if (own.has(child) && declared.size === declared.add(name?.key).size)
        site.lapse(
          `The variable $${name?.qualified ?? ''} is declared already in this rule`,
          child,
        );
      const value = variableValue(child, site);
      if (isSteady(value) && value.reach >= (this.isOnMainDocument ? REACH.tree : REACH.none)) {
        site = site.withVariable(name, globalCode(value, program));
      } else {
        const slot = program.newSlot();
        variables.push({ slot, value });
        site = site.withVariable(name, slotCode(slot, value.yields));
      }
    }
    const labels = {
      context: outer.query(rule, 'context') ?? '',
      ...labelsOf(rule, 'id', 'role', 'flag'),
    };
    return { labels, variables, assertions, place: placeOf(rule) };
  }
}
