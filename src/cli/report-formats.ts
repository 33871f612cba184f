// The forms in which reports are printed: --format text, json and github.
import { isAbsolute, relative, sep } from 'node:path';
import { describeDiagnostic, type Diagnostic } from '../base/diagnostic.js';
import type { FileReport } from '../batch/judge.js';
import { contains } from '../node/paths.js';
import type { Excerpt } from './excerpt.js';
import { printable, printableJson, type Output } from './terminal.js';

export interface Summary {
  files: number;
  passed: number;
  failed: number;
  unreadable: number;
  errors: number;
  warnings: number;
  /** The errors that --max-errors kept from being shown. */
  omitted: number;
  /** The files that --write has replaced, if any. */
  rewritten?: number;
}

export interface Layout {
  /** `excerpts` are by the index of the diagnostic. */
  file(report: FileReport, excerpts: readonly (Excerpt | undefined)[]): string;
  /** `sentence` is the summary for people, if one is wanted. */
  end(summary: Summary, sentence: string | undefined): string;
}

/** What a subcommand calls the files that pass, and those that fail. */
export type Verdicts = readonly [string, string];

const count = (number: number, noun: string): string =>
  `${number} ${noun}${number === 1 ? '' : 's'}`;

export function describeSummary(summary: Summary, [good, bad]: Verdicts): string {
  const { files, passed, failed, unreadable, errors, warnings, omitted, rewritten = 0 } = summary;
  const list = (...parts: [number, string][]): string =>
    parts.flatMap(([number, text]) => (number > 0 ? [text] : [])).join(', ');
  const outcomes = list(
    [passed, `${passed} ${good}`],
    [failed, `${failed} ${bad}`],
    [unreadable, `${unreadable} unreadable`],
  );
  const notes = list(
    [rewritten, `${rewritten} rewritten`],
    [errors, count(errors, 'error')],
    [omitted, `${omitted} not shown`],
    [warnings, count(warnings, 'warning')],
  );
  return `${count(files, 'file')}: ${outcomes}${notes && ` (${notes})`}`;
}

const levelOf = ({ severity }: Diagnostic): string =>
  severity === 'warning' ? 'warning' : 'error';

/** One line for standard error, on what is amiss outside the inputs. */
export function describeAside(diagnostic: Diagnostic): string {
  const message = `${levelOf(diagnostic)}: ${diagnostic.message}`;
  return printable(describeDiagnostic({ url: 'xmlwrap', ...diagnostic, message }));
}

export function textLayout(output: Output): Layout {
  const entry = (diagnostic: Diagnostic, file: string, excerpt: Excerpt | undefined): string => {
    const { url = file, line, column, message, severity } = diagnostic;
    const color = severity === 'warning' ? 'yellow' : 'red';
    const place = output.paint(
      'bold',
      `${[printable(url), line, column].filter(Boolean).join(':')}:`,
    );
    const lines = [
      `${place} ${output.paint(color, `${levelOf(diagnostic)}:`)} ${printable(message)}`,
    ];
    if (excerpt) {
      const number = String(excerpt.line).padStart(5);
      const gutter = (label: string): string =>
        output.paint('dim', `${label.padStart(number.length)} |`);
      lines.push(`${gutter(number)} ${excerpt.text}`);
      const marks = output.paint(color, '^'.repeat(excerpt.width));
      if (excerpt.width > 0) lines.push(`${gutter('')} ${' '.repeat(excerpt.offset)}${marks}`);
    }
    return `${lines.join('\n')}\n`;
  };
  return {
    file: ({ file, diagnostics }, excerpts) =>
      diagnostics.map((each, i) => entry(each, file, excerpts[i])).join(''),
    end: ({ files, passed }, sentence) =>
      sentence === undefined
        ? ''
        : `${output.paint(passed === files ? 'green' : 'red', sentence)}\n`,
  };
}

/** One JSON document, written as the reports come. */
export function jsonLayout(): Layout {
  const opening = '{"files":[';
  let isOpen = false;
  return {
    file(report) {
      const lead = isOpen ? ',' : opening;
      isOpen = true;
      return `${lead}\n${printableJson(report)}`;
    },
    end: (summary) => `${isOpen ? '' : opening}\n],"summary":${printableJson(summary)}}\n`,
  };
}

/** GitHub undoes these escapes and no others. Colons and commas matter only in a property. */
function escapeForGithub(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}

/** GitHub finds a file by its path in the repository. */
function annotatedPath(url: string): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  const home = workspace ?? '.';
  const isMoved = (workspace !== undefined || isAbsolute(url)) && contains(home, url);
  return (isMoved ? relative(home, url) : url).replaceAll(sep, '/').replace(/^\.\//, '');
}

export function githubLayout(): Layout {
  const annotation = (diagnostic: Diagnostic, file: string): string => {
    const { url = file, line, column, message } = diagnostic;
    const properties = [
      `file=${escapeForGithub(annotatedPath(url), /[%\r\n:,]/g)}`,
      line && `line=${line}`,
      column && `col=${column}`,
    ];
    return `::${levelOf(diagnostic)} ${properties.filter(Boolean).join(',')}::${escapeForGithub(message, /[%\r\n]/g)}\n`;
  };
  return {
    file: ({ file, diagnostics }) => diagnostics.map((each) => annotation(each, file)).join(''),
    end: (_, sentence) => (sentence === undefined ? '' : `${sentence}\n`),
  };
}
