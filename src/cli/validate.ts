// The subcommands validate and check.
import { availableParallelism } from 'node:os';
import { runBatch, threadsFor } from '../batch/run.js';
import type { Command, Work } from './command.js';
import type { Arguments, Flags } from './usage.js';

const JOBS: Flags = {
  jobs: {
    short: 'j',
    value: 'N',
    help: 'Use N threads (default: as the work merits, up to one a core)',
  },
};

function prepare(args: Arguments, wellFormedOnly: boolean): Work {
  const jobs = args.integer('jobs', 1);
  return {
    names: args.operands,
    verdicts: wellFormedOnly ? ['well-formed', 'not well-formed'] : ['valid', 'invalid'],
    printsContent: false,
    async perform({ inputs, reading, reporter }) {
      const threads =
        jobs === undefined
          ? threadsFor(inputs, availableParallelism())
          : Math.min(jobs, inputs.length);
      const settings = {
        ...reading,
        wellFormedOnly,
        schemas: args.all('schema'),
        phase: args.one('phase'),
        wantsSvrl: args.one('format') === 'svrl',
        xinclude: args.has('xinclude'),
      };
      await runBatch(inputs, settings, {
        workers: inputs.some(({ stream }) => stream) ? 0 : threads - 1,
        worksHere: true,
        onReport: reporter.add,
        onSchemaWarning: reporter.warn,
        onProgress: reporter.showProgress,
      });
      return undefined;
    },
  };
}

export const validate: Command = {
  name: 'validate',
  summary: 'Validate against a DTD, an XSD, RELAX NG or Schematron',
  operands: '[INPUT...]',
  details: `Without --schema, each document is held to the grammars that it names: by its DOCTYPE,
<?xml-model?>, xsi:schemaLocation or xsi:noNamespaceSchemaLocation.`,
  flags: {
    schema: {
      short: 's',
      value: 'FILE',
      repeats: true,
      help: 'A DTD, XSD, RELAX NG or Schematron schema to apply',
    },
    phase: { value: 'ID', help: 'Apply only this phase of the Schematron schemas' },
    xinclude: { help: 'Validate each document as it is after XInclude' },
    ...JOBS,
  },
  examples: [
    'xmlwrap validate --xinclude book.xml',
    'xmlwrap validate --schema order.xsd orders/',
    'xmlwrap validate --schema invoice.xsd --schema rules.sch --format svrl invoice.xml',
    'xmlwrap validate --catalog catalog.xml --format github "docs/**/*.dita"',
    'xmlwrap validate --root uploads --schema order.xsd uploads/order.xml.gz',
  ],
  prepare: (args) => prepare(args, false),
};

export const check: Command = {
  name: 'check',
  summary: 'Check that documents are well-formed',
  operands: '[INPUT...]',
  details: 'A DTD is read for its entities. One that cannot be read is only a warning.',
  flags: JOBS,
  examples: [
    'xmlwrap check .',
    'xmlwrap check --quiet "**/*.{xml,svg}"',
    'cat feed.xml | xmlwrap check',
  ],
  prepare: (args) => prepare(args, true),
};
