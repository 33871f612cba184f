// The subcommand format.
import type { Diagnostic } from '../base/diagnostic.js';
import { concatBytes, type Source } from '../base/source.js';
import { decode } from '../encoding/decoder.js';
import { encoderFor } from '../encoding/encode.js';
import { reasonOf } from '../batch/input.js';
import { baseOf } from '../node/paths.js';
import { writeFileAtomically } from '../node/save-file.js';
import type { Command, Run } from './command.js';
import { forEachDocument, printContent, type Parsed } from './documents.js';
import { relayout, relayoutBytes } from './relayout.js';
import { EXIT } from './reporter.js';
import { UsageError, type Arguments, type Flag } from './usage.js';

type Indent = number | 'tab';

export const INDENT_FLAG: Flag = { value: 'N|tab', help: 'Indent by N spaces, or by a tab' };

export function indentOf(args: Arguments): Indent | undefined {
  const given = args.one('indent');
  if (given === undefined || given === 'tab') return given;
  if (/^[1-9]\d*$/.test(given) && Number(given) <= 16) return Number(given);
  throw new UsageError(`--indent must be a number from 1 to 16, or tab, not "${given}"`);
}

interface Formatted {
  readonly before: string;
  readonly after: string;
  /** In the source's encoding, after its byte-order mark. */
  readonly bytes: () => Uint8Array;
}

function reformat(
  { source, doc }: Parsed,
  indent: Indent,
  encoding: string | undefined,
): Formatted {
  const bytesOf = (text: Source): Uint8Array =>
    typeof text === 'string' ? Buffer.from(text) : text;
  const model = doc.toString({ indent, eol: '\n', declaration: false });
  const { content, detection } = decode(source, encoding);
  const before = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytesOf(content));
  const after = relayout(before, model);
  const { name = 'utf-8', markLength } = detection;
  const bytes = (): Uint8Array =>
    name.startsWith('utf-')
      ? concatBytes([bytesOf(source).subarray(0, markLength), encoderFor(name)(after, true)])
      : relayoutBytes(bytesOf(source), before, after);
  return { before, after, bytes };
}

function firstDifference({ before, after }: Formatted, url: string): Diagnostic {
  let at = 0;
  while (before[at] === after[at]) at++;
  const lines = before.slice(0, at).split(/\r\n?|\n/);
  const column = Array.from(lines.at(-1) ?? '').length + 1;
  const message = 'The layout differs from here on: "xmlwrap format --write" corrects it';
  return { severity: 'error', message, code: 0, url, line: lines.length, column };
}

async function rewrite({ input, wasGzipped }: Parsed, bytes: Uint8Array): Promise<Diagnostic[]> {
  try {
    await writeFileAtomically(
      input.file,
      wasGzipped ? (await import('node:zlib')).gzipSync(bytes) : bytes,
    );
    return [];
  } catch (error) {
    return [
      {
        severity: 'error',
        message: `Cannot be written: ${reasonOf(error)}`,
        code: 0,
        url: input.file,
      },
    ];
  }
}

async function perform(
  run: Run,
  indent: Indent,
  mode: 'print' | 'check' | 'write',
): Promise<number | undefined> {
  if (mode === 'write' && run.inputs.some(({ content, stream }) => content ?? stream))
    throw new UsageError('--write needs files: it cannot replace standard input or a pipe');
  let exitCode: number | undefined;
  await forEachDocument(
    run,
    { keepEntityReferences: true, defaultAttributes: false, ignoresValues: true },
    async (parsed) => {
      const formatted = reformat(parsed, indent, run.reading.encoding);
      if (mode === 'print') return printContent(run, () => formatted.after, formatted.bytes);
      if (formatted.after === formatted.before) return undefined;
      if (mode === 'check')
        return { diagnostics: [firstDifference(formatted, baseOf(parsed.input.file))] };
      const failures = await rewrite(parsed, formatted.bytes());
      if (failures.length > 0) exitCode = EXIT.trouble;
      else run.reporter.noteRewritten();
      return { diagnostics: failures };
    },
  );
  return exitCode;
}

export const format: Command = {
  name: 'format',
  summary: 'Indent documents',
  operands: '[INPUT...]',
  details: `Only the whitespace between tags changes, and never in mixed content or under
xml:space="preserve". The encoding, line ends, references and quotes stay as they are.`,
  flags: {
    write: { short: 'w', help: 'Replace each file that parses and would change' },
    check: { help: 'Change nothing, and exit 1 if a file would change' },
    indent: { ...INDENT_FLAG, help: `${INDENT_FLAG.help} (default: 2)` },
  },
  examples: [
    'xmlwrap format feed.xml',
    'xmlwrap format --write --indent 4 src/',
    'xmlwrap format --check --format github .',
  ],
  prepare(args) {
    if (args.has('write') && args.has('check'))
      throw new UsageError('Give either --write or --check');
    const mode = args.has('write') ? 'write' : args.has('check') ? 'check' : 'print';
    const indent = indentOf(args) ?? 2;
    return {
      names: args.operands,
      verdicts: ['formatted', 'not formatted'],
      printsContent: mode === 'print',
      perform: (run) => perform(run, indent, mode),
    };
  },
};
