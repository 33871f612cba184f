import type { Diagnostic, Report } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import { resolveLocation } from '../../base/url.js';
import { CODES, diagnosticAt } from '../../engine/finding.js';
import type { Progress } from '../../stream/pump.js';
import { parse } from '../../tree/parse.js';
import { namedGrammars, type NamedGrammars } from '../../validate/named-schemas.js';
import { runValidationAsync } from '../../validate/validate-async.js';
import { EDITABLE_BYTES, textOf, toBlob } from '../files.js';
import type { Outcome, Task, Verdict } from '../protocol.js';
import { Finder, type ReadBlob } from './finder.js';
import { grammarOf, type Grammar } from './grammar.js';
import { Survey } from './survey.js';

export interface Surroundings {
  readonly read: ReadBlob;
  readonly signal: AbortSignal;
  readonly onProgress: (fraction?: number) => void;
}

const isError = ({ severity }: Diagnostic): boolean => severity !== 'warning';

/** The library words its remedies for programmers, and the page has no options to pass. */
function reworded(diagnostic: Diagnostic): Diagnostic {
  const message = diagnostic.message
    .replace(/the resolver did not find it/, 'it is not among the open files')
    .replace(
      /(?: \(see the option \w+\)|; the option limits\..*|, or pass it as the option \w+)$/,
      '',
    );
  return { ...diagnostic, message };
}

function verdictOf(reports: readonly Report[], grammar: Grammar, finder: Finder): Verdict {
  const errors = [grammar, ...reports].flatMap(({ diagnostics }) => diagnostics.filter(isError));
  const isNeeded = (location: string): boolean =>
    errors.some(({ message }) => message.includes(`"${location}"`));
  if (errors.some(({ code }) => code === CODES.limit)) return 'stopped';
  if (reports.some(({ wellFormed }) => !wellFormed)) return 'malformed';
  if ([...finder.missing].some(isNeeded)) return 'incomplete';
  if (grammar.diagnostics.some(isError)) return 'bad-grammar';
  if (grammar.name === undefined) return 'well-formed';
  return errors.length > 0 ? 'invalid' : 'valid';
}

function unsupportedModels({ unsupported }: NamedGrammars, url: string): Diagnostic[] {
  return unsupported.map(({ url: model, line }) => {
    const message = `"${model}" was not checked, as it is no DTD, XSD or RELAX NG schema`;
    return diagnosticAt({ url, line }, 'warning', CODES.notRead, message);
  });
}

/** A document that something else judges can do without an external DTD that is not there. */
function hasExternalDtd({ doctype }: NamedGrammars, url: string, finder: Finder): boolean {
  if (doctype?.systemId === undefined) return true;
  const { systemId, publicId } = doctype;
  const request = { url: resolveLocation(systemId, url), ...(publicId && { publicId }) };
  return finder.find({ ...request, kind: 'dtd' }) !== undefined;
}

function expand(url: string, finder: Finder): Blob | undefined {
  try {
    const doc = parse(finder.read(url), { url, resolver: finder.resolver, xinclude: true });
    try {
      return toBlob(doc.toString());
    } finally {
      doc.dispose();
    }
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

export async function check(task: Task, surroundings: Surroundings): Promise<Outcome> {
  const { files, document: url } = task;
  const { read, signal } = surroundings;
  const source = files.get(url)?.content ?? '';
  const [head, survey] = await Promise.all([textOf(source, EDITABLE_BYTES), Survey.of(files, url)]);
  // A task that has been superseded must not dispose of its successor's grammar.
  signal.throwIfAborted();
  const named = namedGrammars(head, { url });
  const finder = new Finder(files, url, read, survey.xsdFor);
  const grammar = grammarOf(task, { head, named, survey }, finder);
  const options = {
    url,
    signal,
    resolver: finder.resolver,
    xinclude: task.xinclude ?? /\/2001\/XInclude|<xi:include\s/.test(head),
    externalDtd: grammar.isDtd || hasExternalDtd(named, url, finder),
    // What remains after the last byte, such as checking a tree, has no measure.
    onProgress: ({ bytes, total = 0 }: Progress) =>
      surroundings.onProgress(bytes < total ? bytes / total : undefined),
  };
  const reports: Report[] = [];
  for (const validator of grammar.validators)
    reports.push(await runValidationAsync(validator, source, options));

  // Each pass repeats what the parser has to say.
  const found = [grammar, ...reports].flatMap(({ diagnostics }) => diagnostics);
  const distinct = new Map(found.map((each) => [JSON.stringify(each), each]));
  return {
    verdict: verdictOf(reports, grammar, finder),
    grammar: grammar.name,
    diagnostics: [...unsupportedModels(named, url), ...distinct.values()].map(reworded),
    xinclude: options.xinclude,
    expansion: task.wantsExpansion ? expand(url, finder) : undefined,
    missing: [...finder.missing],
    standIns: finder.standIns,
  };
}
