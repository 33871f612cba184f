// Applies the rules to one document: each node meets the first rule of each pattern that matches it.
import { diagnosticAt, type Diagnostic, type Place } from '../../base/diagnostic.js';
import { XmlLimitError } from '../../base/errors.js';
import { ASSERTION_CODES } from '../../base/svrl.js';
import { collapse } from '../../datatypes/index.js';
import type { Findings } from '../../engine/findings.js';
import type { Code } from '../../xpath2/compile/code.js';
import type { Context, Frame } from '../../xpath2/context.js';
import { asLimit, quoted, XPathError } from '../../xpath2/error.js';
import { readDocument } from '../../xpath2/functions/documents.js';
import { XNode } from '../../xpath2/nodes/node.js';
import { stringOf } from '../../xpath2/values/convert.js';
import { FAULTS } from '../codes.js';
import { joined } from '../compile/content.js';
import { defer } from '../compile/instructions.js';
import type { Assertion, Detail, Pattern, Round, Rule, Trigger } from '../model.js';
import { placeOfNode } from './places.js';
import type { Statement, SvrlRecord } from './svrl.js';

function describe(what: string, { url, line }: Place): string {
  return `${what} (${url === undefined ? 'line ' : `${url}:`}${line ?? 1})`;
}

const ruleName = ({ labels }: Rule): string =>
  labels.id === undefined ? `the rule for ${quoted(labels.context)}` : `the rule "${labels.id}"`;

function assertionName({ kind, labels: { id, test } }: Assertion): string {
  return `The ${kind === 'assert' ? 'assertion' : 'report'} ${id === undefined ? quoted(test) : `"${id}"`}`;
}

function diagnosticOf(
  assertion: Assertion,
  { subject, text, diagnostics, properties }: Statement,
): Diagnostic {
  const { kind, severity, labels } = assertion;
  const { id, role, flag } = labels;
  const own = text || `${assertionName(assertion)} ${kind === 'assert' ? 'fails' : 'applies'}`;
  const message = [own, ...diagnostics.map(([, each]) => each)].filter(Boolean).join(' ');
  return {
    ...diagnosticAt(placeOfNode(subject), severity, ASSERTION_CODES[kind], message),
    ...(id && { id }),
    ...(role && { role }),
    ...(flag && { flag }),
    ...(properties.length > 0 && {
      properties: Object.fromEntries(properties.map(([each, value]) => [each.id, value])),
    }),
  };
}

export class Judgement {
  /** For the expressions that stand outside a rule. */
  readonly #outside: Frame = new Map();

  constructor(
    private readonly context: Context,
    private readonly findings: Findings,
    private readonly record: SvrlRecord | undefined,
  ) {}

  #add(diagnostic: Diagnostic): void {
    this.findings.all.push({ kind: 'other', diagnostic, stopsParse: false });
  }

  /** Reports an expression that has failed. A limit ends the validation. */
  #fail(thrown: unknown, who: string, node: XNode, id?: string): void {
    const error = asLimit(thrown);
    if (error instanceof XmlLimitError)
      throw new XmlLimitError(`${who} was stopped. ${error.message}`, { cause: error });
    if (!(error instanceof XPathError)) throw error;
    if (!this.findings.admits('other', 'error', false)) return;
    const message = `${who} could not be evaluated. ${error.message} (${error.code})`;
    this.#add({
      ...diagnosticAt(placeOfNode(node), 'error', FAULTS.evaluation, message),
      ...(id && { id }),
    });
  }

  #statement(assertion: Assertion, node: XNode): Statement {
    const { context } = this;
    const textOf = ({ run }: Code): string => collapse(joined(run(node, context), '', context));
    const detail = (each: Detail): [Detail, string] => [each, textOf(each.text)];
    const subject = assertion.subject?.run(node, context)[0];
    return {
      subject: subject instanceof XNode ? subject : node,
      text: textOf(assertion.text),
      diagnostics: assertion.diagnostics.map(detail),
      properties: assertion.properties.map(detail),
    };
  }

  #fire({ pattern, rule }: Trigger, node: XNode): void {
    const { context, findings, record } = this;
    const frame = rule.variables.length > 0 ? (new Map() as Frame) : this.#outside;
    record?.fire(pattern, rule);
    context.enter(node, frame);
    context.work.spend(rule.variables.length + rule.assertions.length);
    for (const { slot, value } of rule.variables) defer(slot, value, node, context);
    for (const assertion of rule.assertions) {
      try {
        if (assertion.test.test(node, context) === (assertion.kind === 'assert')) continue;
        const statement = this.#statement(assertion, node);
        if (!findings.admits('other', assertion.severity, false)) continue;
        this.#add(diagnosticOf(assertion, statement));
        record?.state(pattern, assertion, statement);
      } catch (error) {
        const who = describe(`${assertionName(assertion)} of ${ruleName(rule)}`, assertion.place);
        this.#fail(error, who, node, assertion.labels.id);
        context.enter(node, frame);
      }
    }
  }

  #matches({ matches, rule }: Trigger, node: XNode): boolean {
    const { context } = this;
    context.enter(node, this.#outside);
    try {
      context.work.spend(1);
      return matches(node, context);
    } catch (error) {
      this.#fail(error, describe(`The context of ${ruleName(rule)}`, rule.place), node);
      return false;
    }
  }

  #walk({ patterns, triggers }: Round, { tree }: XNode): void {
    for (const pattern of patterns) this.record?.begin(pattern, tree.url);
    for (const node of tree.nodes) {
      let fired: Pattern | undefined;
      for (const trigger of triggers.candidates(node)) {
        if (trigger.pattern === fired || !this.#matches(trigger, node)) continue;
        fired = trigger.pattern;
        this.#fire(trigger, node);
      }
    }
  }

  #documentsOf({ documents, patterns: [pattern] }: Round): XNode[] {
    const { context } = this;
    const { root, work } = context;
    if (!documents) return [root];
    context.enter(root, this.#outside);
    try {
      const references = documents.run(root, context).map((each) => stringOf(each, work));
      return [...new Set(references.map((each) => readDocument(each, root.tree.url, context)))];
    } catch (error) {
      this.#fail(
        error,
        describe('The attribute "documents" of a pattern', pattern?.place ?? {}),
        root,
      );
      return [];
    }
  }

  apply(round: Round): void {
    for (const root of this.#documentsOf(round)) this.#walk(round, root);
  }
}
