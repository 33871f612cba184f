// The loop of the subcommands that work on trees.
import { isError, type Diagnostic } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import type { Source } from '../base/source.js';
import { openInput, wholeOf, type Input } from '../batch/input.js';
import { failureReport, type FileReport } from '../batch/judge.js';
import { fileResolver } from '../node/file-resolver.js';
import { baseOf } from '../node/paths.js';
import type { XmlDocument } from '../tree/document.js';
import { parse, type ParseOptions } from '../tree/parse.js';
import type { Run } from './command.js';

export interface Parsed {
  readonly input: Input;
  readonly source: Source;
  readonly wasGzipped: boolean;
  readonly doc: XmlDocument;
}

/** What an action adds to the report on its input. */
interface Addition {
  readonly diagnostics: readonly Diagnostic[];
  readonly result?: unknown;
}

/** An XmlError that it throws fails this input alone. */
type Action = (parsed: Parsed) => Promise<Addition | undefined>;

function reportOf(file: string, diagnostics: Diagnostic[]): FileReport {
  const wellFormed = diagnostics.every(({ severity }) => severity !== 'fatal');
  return { file, readable: true, valid: !diagnostics.some(isError), wellFormed, diagnostics };
}

async function handle(input: Input, options: ParseOptions, act: Action): Promise<FileReport> {
  const { file } = input;
  let opened, source, doc;
  try {
    opened = await openInput(input, options.limits);
    source = await wholeOf(opened, options.limits);
  } catch (error) {
    return failureReport(file, error);
  }
  try {
    doc = parse(source, { ...options, url: baseOf(file) });
    // An error that the parser went past means that an entity's text is missing, which matters only
    // where references are expanded.
    const diagnostics = options.keepEntityReferences ? [] : [...doc.diagnostics];
    if (diagnostics.some(isError)) return reportOf(file, diagnostics);
    const more = await act({ input, source, doc, wasGzipped: opened.wasGzipped ?? false });
    const all = [...diagnostics, ...(more?.diagnostics ?? [])];
    return { ...reportOf(file, all), ...more, diagnostics: all };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const own: Diagnostic = { severity: 'error', message: error.message, code: 0, url: file };
    return reportOf(file, error.diagnostics.some(isError) ? [...error.diagnostics] : [own]);
  } finally {
    doc?.dispose();
  }
}

/** Parses each input in turn, and acts on those that parse. */
export async function forEachDocument(
  { inputs, reading, reporter }: Run,
  options: ParseOptions,
  act: Action,
): Promise<undefined> {
  const { files, ...rest } = reading;
  const settings = { ...options, ...rest, resolver: fileResolver(files) };
  const totalBytes = inputs.reduce((sum, { size }) => sum + size, 0);
  const progress = { files: 0, totalFiles: inputs.length, bytes: 0, totalBytes };
  for (const input of inputs) {
    await reporter.add(await handle(input, settings, act), input);
    progress.files++;
    progress.bytes += input.size;
    reporter.showProgress(progress);
  }
}

/** Prints `bytes` where they are given, but to a terminal always `text`, made safe. */
export async function printContent(
  { stdout, reporter }: Run,
  text: () => string,
  bytes?: () => Uint8Array,
): Promise<undefined> {
  reporter.clearProgress();
  await (bytes && !stdout.isTerminal ? stdout.write(bytes()) : stdout.writeContent(text()));
}
