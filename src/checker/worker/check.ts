import { CODES } from '../../base/codes.js';
import { isError, type Diagnostic, type Report } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import { speakTo } from '../../base/remedies.js';
import { resolveLocation } from '../../base/url.js';
import type { Progress } from '../../resolve/pump.js';
import { parse } from '../../tree/parse.js';
import { namedGrammars, type NamedGrammars } from '../../validate/hints/named.js';
import { validateAsync } from '../../validate/validate.js';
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

function verdictOf(report: Report, grammar: Grammar, finder: Finder): Verdict {
  const errors = [...grammar.diagnostics, ...report.diagnostics].filter(isError);
  const isMissing = ({ resource }: Diagnostic): boolean =>
    resource !== undefined && finder.missing.has(resource.url || (resource.namespace ?? ''));
  if (errors.some(({ code }) => code === CODES.limit)) return 'stopped';
  if (!report.wellFormed) return 'malformed';
  // An XSD compiles without a file that it takes nothing from, and then judges less than it should.
  const lacksPart = (each: Diagnostic): boolean =>
    each.resource?.kind === 'schema' && isMissing(each);
  if (errors.some(isMissing) || grammar.diagnostics.some(lacksPart)) return 'incomplete';
  if (grammar.diagnostics.some(isError)) return 'bad-grammar';
  if (errors.length > 0 && grammar.options.hintCache?.hasFaultySchema) return 'bad-grammar';
  if (grammar.name === undefined) return 'well-formed';
  return errors.length > 0 ? 'invalid' : 'valid';
}

/** A document that is judged by a file that it does not name can do without an external DTD that is not there. */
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
  speakTo('page');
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
    ...grammar.options,
    url,
    signal,
    resolver: finder.resolver,
    xinclude: task.xinclude ?? /\/2001\/XInclude|<xi:include\s/.test(head),
    externalDtd: grammar.needsDtd || hasExternalDtd(named, url, finder),
    // What remains after the last byte, such as checking a tree, has no measure.
    onProgress: ({ bytes, total = 0 }: Progress) =>
      surroundings.onProgress(bytes < total ? bytes / total : undefined),
  };
  const report = await validateAsync(source, options);
  if (grammar.finder) finder.absorb(grammar.finder);
  return {
    verdict: verdictOf(report, grammar, finder),
    grammar: grammar.name,
    diagnostics: [...grammar.diagnostics, ...report.diagnostics],
    xinclude: options.xinclude,
    expansion: task.wantsExpansion ? expand(url, finder) : undefined,
    missing: [...finder.missing],
    standIns: finder.standIns,
  };
}
