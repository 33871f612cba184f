// The library's messages name its options. On the command line, they name flags.
import type { Diagnostic } from '../base/diagnostic.js';

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/the option limits\.diagnostics raises it/, '--max-errors raises it'],
  [/(?:the option )?\blimits\.([a-z]\w+)(?= raises it| the allowance)/g, '--limit $1=N'],
  [/the option roots of fileResolver/, '--root'],
  [/(?<=pass it as |is wrong, )the option encoding/, '--encoding'],
  [/ \(see the option resolver\)/, ''],
  [/The input is gzipped: unpack it, or load it with .*/, 'The file is gzipped: unpack it'],
  [/give them with the option schema$/, 'give them with --schema'],
  [/give one with the option schema$/, 'give one with --schema, or use "xmlwrap check"'],
];

const NOT_FOUND = /the resolver did not find it$/;

/** `resource` is the file that the message says was not read. */
export function reword({ message, resource }: Pick<Diagnostic, 'message' | 'resource'>): string {
  const reason = /^(?:https?|ftp):/i.test(resource?.url ?? '')
    ? 'xmlwrap never uses the network, so map it to a local copy with --catalog'
    : 'there is no such file';
  return REWORDINGS.reduce(
    (text, [from, to]) => text.replace(from, to),
    message.replace(NOT_FOUND, reason),
  );
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
