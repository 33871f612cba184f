import type { Input } from '../batch/input.js';
import type { Verdicts } from './report-formats.js';
import type { Reading } from './reading.js';
import type { Reporter } from './reporter.js';
import type { Output } from './terminal.js';
import type { Arguments, Usage } from './usage.js';

/** What a subcommand works with. */
export interface Run {
  readonly inputs: readonly Input[];
  readonly reading: Reading;
  readonly reporter: Reporter;
  readonly stdout: Output;
}

/** A subcommand whose own arguments have been checked. */
export interface Work {
  /** The operands that name inputs. */
  readonly names: readonly string[];
  readonly verdicts: Verdicts;
  /** Documents or values go to standard output, so reports go to standard error. */
  readonly printsContent: boolean;
  /** Gives an exit code if it has one beyond that of the reports. */
  perform(run: Run): Promise<number | undefined>;
}

export interface Command extends Usage {
  /** @throws UsageError before any input is read. */
  prepare(args: Arguments): Work;
}
