// Chooses the subcommand, runs it, and turns whatever ends it into an exit code.
import { isError } from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import { speakTo } from '../base/remedies.js';
import { versions } from '../version.js';
import type { Command } from './command.js';
import { c14n, xinclude } from './convert.js';
import { format } from './format.js';
import { expandInputs } from './inputs.js';
import { describeAside } from './report-formats.js';
import { READING_FLAGS, readingOf } from './reading.js';
import { EXIT, Reporter, REPORTING_FLAGS } from './reporter.js';
import { ClosedPipe, Output, OutputError, printable } from './terminal.js';
import { Arguments, helpFor, table, UsageError } from './usage.js';
import { check, validate } from './validate.js';
import { xpath } from './xpath.js';

const COMMANDS: readonly Command[] = [validate, check, format, xpath, xinclude, c14n];

const overview = (): string => `Usage: xmlwrap COMMAND [OPTION...] [INPUT...]

Commands:
${table(COMMANDS.map(({ name, summary }) => [name, summary]))}

Examples:
${COMMANDS.map(({ examples }) => `  ${examples[0] ?? ''}`).join('\n')}

"xmlwrap COMMAND --help" lists a command's options, and "xmlwrap --version" the versions.
The exit code is 0 if all inputs pass, 1 if one fails, and 2 for wrong usage or an unreadable input.
`;

const commandNamed = (name: string | undefined): Command | undefined =>
  COMMANDS.find((command) => command.name === name);

async function runCommand(
  command: Command,
  words: string[],
  stdout: Output,
  stderr: Output,
): Promise<number> {
  const flags = { ...command.flags, ...READING_FLAGS, ...REPORTING_FLAGS };
  const args = new Arguments(words, flags);
  if (args.has('help')) {
    await stdout.write(helpFor({ ...command, flags }));
    return EXIT.passed;
  }
  const work = command.prepare(args);
  const reading = readingOf(args);
  const reporter = new Reporter(args, reading, work.printsContent ? stderr : stdout);
  const inputs = await expandInputs(work.names, args.all('root'));
  try {
    const exitCode = await work.perform({ inputs, reading, reporter, stdout });
    const isSilent = work.printsContent && reporter.exitCode === EXIT.passed;
    await reporter.end(isSilent ? undefined : work.verdicts);
    return Math.max(reporter.exitCode, exitCode ?? EXIT.passed);
  } catch (error) {
    if (!(error instanceof ClosedPipe)) throw error;
    // A verdict that was cut short must not pass for a good one.
    return Math.max(reporter.exitCode, work.printsContent ? EXIT.passed : EXIT.failed);
  } finally {
    reporter.clearProgress();
  }
}

async function dispatch(
  [name, ...words]: string[],
  stdout: Output,
  stderr: Output,
): Promise<number> {
  const command = commandNamed(name === 'help' ? words[0] : name);
  if (command) return runCommand(command, name === 'help' ? ['--help'] : words, stdout, stderr);
  if (name === undefined) {
    await stderr.write(overview());
    return EXIT.trouble;
  }
  if (['--version', '-v', '-V'].includes(name))
    await stdout.write(`xmlwrap ${versions.xmlwrap} (libxml2 ${versions.libxml2})\n`);
  else if (['--help', '-h', 'help'].includes(name)) await stdout.write(overview());
  else
    throw new UsageError(
      `"${name}" is not a command: begin with one of ${COMMANDS.map((each) => each.name).join(', ')}`,
    );
  return EXIT.passed;
}

function describeTrouble(error: unknown, words: readonly string[]): string[] {
  if (error instanceof UsageError) {
    const help = ['xmlwrap', commandNamed(words[0])?.name, '--help'].filter(Boolean).join(' ');
    return [`xmlwrap: ${error.message}`, `See "${help}".`];
  }
  if (!(error instanceof XmlError || error instanceof OutputError))
    return `xmlwrap: internal error: ${(error as Error).stack ?? String(error)}`.split('\n');
  const diagnostics = error instanceof XmlError ? error.diagnostics : [];
  return diagnostics.some(isError) ? diagnostics.map(describeAside) : [`xmlwrap: ${error.message}`];
}

/** Runs the command line `words`, and gives the exit code. */
export async function run(words: string[]): Promise<number> {
  speakTo('command');
  const [stdout, stderr] = [new Output(process.stdout), new Output(process.stderr)];
  try {
    return await dispatch(words, stdout, stderr);
  } catch (error) {
    if (error instanceof ClosedPipe) return EXIT.passed;
    process.stderr.write(`${describeTrouble(error, words).map(printable).join('\n')}\n`);
    return EXIT.trouble;
  }
}
