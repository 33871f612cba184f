// The subcommands xinclude and c14n, which print each document in another form.
import type { Command, Work } from './command.js';
import { forEachDocument, printContent } from './documents.js';
import { INDENT_FLAG, indentOf } from './format.js';
import { UsageError, type Arguments } from './usage.js';

function conversion(args: Arguments, perform: Work['perform']): Work {
  return { names: args.operands, verdicts: ['printed', 'failed'], printsContent: true, perform };
}

export const xinclude: Command = {
  name: 'xinclude',
  summary: 'Print documents with their XIncludes expanded',
  operands: '[INPUT...]',
  details: 'Entities are expanded too. A document is printed only if all its parts could be read.',
  flags: { indent: INDENT_FLAG },
  examples: [
    'xmlwrap xinclude book.xml > whole.xml',
    'xmlwrap xinclude --root . --indent 2 book.xml',
  ],
  prepare(args) {
    const indent = indentOf(args);
    return conversion(args, (run) =>
      forEachDocument(run, { xinclude: true, defaultAttributes: false }, ({ doc }) =>
        printContent(
          run,
          () => doc.toString({ indent }),
          () => doc.toBytes({ indent }),
        ),
      ),
    );
  },
};

export const c14n: Command = {
  name: 'c14n',
  summary: 'Print documents in canonical form',
  operands: '[INPUT...]',
  details: 'The default is Canonical XML 1.0 with comments, as with xmllint --c14n.',
  flags: {
    exclusive: { help: 'Exclusive XML Canonicalization' },
    '1.1': { help: 'Canonical XML 1.1' },
    'no-comments': { help: 'Leave comments out' },
    xinclude: { help: 'Expand XIncludes first' },
  },
  examples: [
    'xmlwrap c14n order.xml | sha256sum',
    'xmlwrap c14n --exclusive --no-comments assertion.xml',
  ],
  prepare(args) {
    if (args.has('exclusive') && args.has('1.1'))
      throw new UsageError('Give either --exclusive or --1.1');
    const mode = args.has('exclusive') ? 'exclusive' : args.has('1.1') ? '1.1' : '1.0';
    const comments = !args.has('no-comments');
    return conversion(args, (run) =>
      forEachDocument(run, { xinclude: args.has('xinclude') }, ({ doc }) =>
        printContent(run, () => doc.canonicalize({ mode, comments })),
      ),
    );
  },
};
