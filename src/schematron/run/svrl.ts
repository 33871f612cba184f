// Records a validation in Schematron's report language, which lists it pattern by pattern.
import type { SvrlElement } from '../../base/svrl.js';
import type { XNode } from '../../xpath2/nodes/node.js';
import type { Assertion, Detail, Pattern, Rule, Rules } from '../model.js';
import { locationOf } from './places.js';

/** What an assertion says of one node. */
export interface Statement {
  readonly subject: XNode;
  readonly text: string;
  readonly diagnostics: readonly (readonly [Detail, string])[];
  readonly properties: readonly (readonly [Detail, string])[];
}

const textOf = (content: string): SvrlElement => ({ name: 'text', attributes: {}, content });

function references(
  kind: 'diagnostic' | 'property',
  details: Statement['diagnostics'],
): SvrlElement[] {
  return details.map(([{ id, labels }, text]) => ({
    name: `${kind}-reference`,
    attributes: { [kind]: id, ...labels },
    content: [textOf(text)],
  }));
}

export class SvrlRecord {
  readonly #lists: SvrlElement[][] = [];
  readonly #latest = new Map<Pattern, SvrlElement[]>();

  constructor(private readonly rules: Rules) {}

  begin(pattern: Pattern, documents: string | undefined): void {
    const list = [{ name: 'active-pattern', attributes: { ...pattern.labels, documents } }];
    this.#lists.push(list);
    this.#latest.set(pattern, list);
  }

  fire(pattern: Pattern, { labels }: Rule): void {
    this.#latest.get(pattern)?.push({ name: 'fired-rule', attributes: labels });
  }

  state(pattern: Pattern, { kind, labels }: Assertion, statement: Statement): void {
    const { subject, text, diagnostics, properties } = statement;
    const { test, id, role, flag } = labels;
    this.#latest.get(pattern)?.push({
      name: kind === 'assert' ? 'failed-assert' : 'successful-report',
      attributes: { test, id, role, flag, location: locationOf(subject) },
      content: [
        ...references('diagnostic', diagnostics),
        ...references('property', properties),
        textOf(text),
      ],
    });
  }

  get output(): SvrlElement {
    const { labels, prefixes } = this.rules;
    const declarations = Array.from(prefixes, ([prefix, uri]) => ({
      name: 'ns-prefix-in-attribute-values',
      attributes: { prefix, uri },
    }));
    return {
      name: 'schematron-output',
      attributes: labels,
      content: [...declarations, ...this.#lists.flat()],
    };
  }
}
