// The subcommand xpath.
import type { Diagnostic } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import { isNCName } from '../base/names.js';
import type { XmlDocument } from '../tree/document.js';
import type { XPathNode } from '../tree/types.js';
import type { XPathValue } from '../tree/select.js';
import { XPath } from '../xpath/xpath.js';
import type { Command, Run } from './command.js';
import { forEachDocument, printContent } from './documents.js';
import { EXIT } from './reporter.js';
import { printable } from './terminal.js';
import { UsageError, type Arguments } from './usage.js';

/** Results are written in pieces of about this many characters. */
const PIECE = 2 ** 16;

/** One node of a result, or the whole of a result that is not nodes. */
interface Match {
  readonly value: string;
  readonly url?: string | undefined;
  readonly line?: number | undefined;
}

function valueOf(node: XPathNode, wantsText: boolean): string {
  if (wantsText || node.type === 'namespace' || node.type === 'attribute' || node.isText)
    return node.text;
  return node.toString().replace(/\n$/, '');
}

function* matchesOf(value: XPathValue, wantsText: boolean): Generator<Match> {
  if (typeof value !== 'object') {
    yield { value: String(value) };
    return;
  }
  for (const node of value) {
    const { url, line } = node.type === 'namespace' ? node.parent : node;
    yield { value: valueOf(node, wantsText), url, line };
  }
}

/** JSON has no NaN or Infinity, so they are strings. */
function jsonOf(value: XPathValue, matches: Iterable<Match>): unknown {
  if (typeof value === 'object') return [...matches];
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

async function print(run: Run, matches: Iterable<Match>, file: string | undefined): Promise<void> {
  let text = '';
  for (const { value, url = file, line } of matches) {
    if (file !== undefined) text += `${printable([url, line].filter(Boolean).join(':'))}: `;
    text += `${value}\n`;
    if (text.length < PIECE) continue;
    await printContent(run, () => text);
    text = '';
  }
  await printContent(run, () => text);
}

/** The commonest cause of an empty result is a default namespace. */
function namespaceAdvice(
  doc: XmlDocument,
  expression: string,
  variables: Map<string, string>,
): Diagnostic[] {
  const uri = doc.root.lookupNamespace('');
  if (!uri || !doc.selectOne(expression, { namespaces: { '': uri }, variables })) return [];
  const message = `Nothing matches, as the elements are in a namespace: add --namespace =${uri}`;
  return [{ severity: 'warning', message, code: 0 }];
}

function compile(expression: string | undefined, namespaces: Map<string, string>): XPath {
  if (expression === undefined) throw new UsageError('xpath needs an expression');
  try {
    return XPath.compile(expression, { namespaces });
  } catch (error) {
    throw error instanceof XmlError ? new UsageError(error.message) : error;
  }
}

function variablesOf(args: Arguments): Map<string, string> {
  const pairs = args.pairs('var');
  for (const [name] of pairs)
    if (!isNCName(name)) throw new UsageError(`--var: "${name}" is not a name`);
  return new Map(pairs);
}

export const xpath: Command = {
  name: 'xpath',
  summary: 'Print the result of an XPath 1.0 expression',
  operands: 'EXPRESSION [INPUT...]',
  details: `An element is printed as markup, and an attribute or text as its value. The prefixes of the
root element are known. The exit code is 1 if no node matches in any input.`,
  flags: {
    namespace: {
      short: 'n',
      value: 'PREFIX=URI',
      repeats: true,
      help: 'Bind a prefix, or with =URI the names without one',
    },
    var: { value: 'NAME=VALUE', repeats: true, help: 'Bind $NAME to a string' },
    text: { short: 't', help: "Print each node's text in place of its markup" },
    'with-filename': { short: 'H', help: 'Begin each result with its file and line' },
    xinclude: { help: 'Expand XIncludes first' },
  },
  examples: [
    'xmlwrap xpath "count(//chapter)" book.xml',
    'xmlwrap xpath --text -n a=http://www.w3.org/2005/Atom //a:title feed.xml',
    "xmlwrap xpath -H --var id=tea '//*[@id = $id]' docs/",
  ],
  prepare(args) {
    const [expression, ...names] = args.operands;
    const namespaces = new Map(args.pairs('namespace'));
    const compiled = compile(expression, namespaces);
    const variables = variablesOf(args);
    const isJson = args.one('format') === 'json';
    return {
      names,
      verdicts: ['searched', 'failed'],
      printsContent: !isJson,
      async perform(run) {
        let exitCode: number = EXIT.failed;
        await forEachDocument(run, { xinclude: args.has('xinclude') }, async ({ doc, input }) => {
          const value = doc.evaluate(compiled, { variables, limits: run.reading.limits });
          const isEmpty = typeof value === 'object' && value.isEmpty;
          if (!isEmpty) exitCode = EXIT.passed;
          const diagnostics =
            isEmpty && namespaces.size === 0
              ? namespaceAdvice(doc, compiled.expression, variables)
              : [];
          const matches = matchesOf(value, args.has('text'));
          if (isJson) return { diagnostics, result: jsonOf(value, matches) };
          await print(run, matches, args.has('with-filename') ? input.file : undefined);
          return { diagnostics };
        });
        return exitCode;
      },
    };
  },
};
