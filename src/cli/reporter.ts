import type { Diagnostic } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import { fileInput, openInput, reasonOf, type Input } from '../batch/input.js';
import type { FileReport } from '../batch/judge.js';
import type { BatchProgress } from '../batch/run.js';
import { baseOf, localPath } from '../node/paths.js';
import { findExcerpts, type Excerpt, type Spot } from './excerpt.js';
import {
  describeAside,
  describeSummary,
  githubLayout,
  jsonLayout,
  textLayout,
  type Layout,
  type Summary,
  type Verdicts,
} from './report-formats.js';
import { ProgressBar } from './progress.js';
import type { Reading } from './reading.js';
import { svrlLayout } from './svrl.js';
import type { Output } from './terminal.js';
import type { Arguments, Flags } from './usage.js';

export const REPORTING_FLAGS: Flags = {
  format: { value: 'FORM', help: 'Report as text (the default), json, github or svrl' },
  quiet: { short: 'q', help: 'Report only errors: no warnings, summary or progress' },
  'max-errors': { value: 'N', help: 'Show at most N errors in all' },
  help: { short: 'h', help: 'Show this help' },
};

export const EXIT = { passed: 0, failed: 1, trouble: 2 } as const;

/** Prints the reports of one run, and works out its exit code. */
export class Reporter {
  readonly #summary: Summary = {
    files: 0,
    passed: 0,
    failed: 0,
    unreadable: 0,
    errors: 0,
    warnings: 0,
    omitted: 0,
  };
  readonly #layout: Layout;
  readonly #showsSource: boolean;
  readonly #isQuiet: boolean;
  readonly #maxErrors: number;
  readonly #bar: ProgressBar | undefined;

  constructor(
    args: Arguments,
    private readonly reading: Reading,
    private readonly output: Output,
  ) {
    const form = args.choice('format', ['text', 'json', 'github', 'svrl']);
    this.#layout = { text: textLayout, json: jsonLayout, github: githubLayout, svrl: svrlLayout }[
      form
    ](output);
    this.#showsSource = form === 'text';
    this.#isQuiet = args.has('quiet');
    this.#maxErrors = args.integer('max-errors', 0) ?? Infinity;
    const showsBar = !this.#isQuiet && process.stderr.isTTY && process.env.TERM !== 'dumb';
    this.#bar = showsBar ? new ProgressBar() : undefined;
  }

  get exitCode(): number {
    const { unreadable, failed } = this.#summary;
    return unreadable > 0 ? EXIT.trouble : failed > 0 ? EXIT.failed : EXIT.passed;
  }

  readonly showProgress = (progress: BatchProgress): void => this.#bar?.show(progress);

  clearProgress(): void {
    this.#bar?.clear();
  }

  /** A warning that is about no input, and so has no place in a report. */
  readonly warn = (warning: Diagnostic): void => {
    if (!this.#admits(warning)) return;
    this.clearProgress();
    process.stderr.write(`${describeAside(warning)}\n`);
  };

  noteRewritten(): void {
    this.#summary.rewritten = (this.#summary.rewritten ?? 0) + 1;
  }

  /** Counts a diagnostic, and says whether it is shown. */
  #admits({ severity }: Diagnostic): boolean {
    const summary = this.#summary;
    if (severity === 'warning') {
      summary.warnings++;
      return !this.#isQuiet;
    }
    if (++summary.errors <= this.#maxErrors) return true;
    summary.omitted++;
    return false;
  }

  /** A file that has changed or gone since it was read shows no lines. */
  async #excerptsIn(
    source: Input,
    spots: readonly Spot[],
    encoding?: string,
  ): Promise<(Excerpt | undefined)[]> {
    if (source.stream) return [];
    try {
      const { head, all } = await openInput(source, this.reading.limits);
      return await findExcerpts(all ?? [head], spots, encoding);
    } catch (error) {
      if (!(error instanceof XmlError)) reasonOf(error);
      return [];
    }
  }

  /** Only a file that was parsed has a diagnostic with a line, so this reads nothing that --root forbids. */
  async #excerpts(
    diagnostics: readonly Diagnostic[],
    input: Input,
  ): Promise<(Excerpt | undefined)[]> {
    const excerpts: (Excerpt | undefined)[] = [];
    const byFile = new Map<string, (Spot & { index: number })[]>();
    diagnostics.forEach(({ url, line, column, path, subject }, index) => {
      if (url === undefined || line === undefined) return;
      const spot = { line, column, path, subject, index };
      if (!byFile.get(url)?.push(spot)) byFile.set(url, [spot]);
    });
    for (const [url, spots] of byFile) {
      const found =
        url === baseOf(input.file)
          ? await this.#excerptsIn(input, spots, this.reading.encoding)
          : await this.#excerptsIn(fileInput(localPath(url) ?? url), spots);
      spots.forEach(({ index }, i) => (excerpts[index] = found[i]));
    }
    return excerpts;
  }

  readonly add = async (report: FileReport, input: Input): Promise<void> => {
    this.#summary.files++;
    this.#summary[report.valid ? 'passed' : report.readable ? 'failed' : 'unreadable']++;
    const diagnostics = report.diagnostics.filter((diagnostic) => this.#admits(diagnostic));
    const excerpts = this.#showsSource ? await this.#excerpts(diagnostics, input) : [];
    const text = this.#layout.file({ ...report, diagnostics }, excerpts);
    if (text === '') return;
    this.clearProgress();
    await this.output.write(text);
  };

  /** Without `verdicts`, there is no summary for people. */
  async end(verdicts: Verdicts | undefined): Promise<void> {
    const sentence =
      verdicts && !this.#isQuiet ? describeSummary(this.#summary, verdicts) : undefined;
    this.clearProgress();
    await this.output.write(this.#layout.end(this.#summary, sentence));
  }
}
