// The library's messages name its options. On the command line, they name flags.

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/the option limits\.diagnostics raises it/, '--max-errors raises it'],
  [/(?:the option )?\blimits\.([a-z]\w+)(?= raises it| the allowance)/g, '--limit $1=N'],
  [/the option roots of fileResolver/, '--root'],
  [/(?<=pass it as |is wrong, )the option encoding/, '--encoding'],
  [/ \(see the option resolver\)/, ''],
  [
    /(?<="(?:https?|ftp):[^"]*"(?:, which \S+ names)?: )the resolver did not find it/i,
    'xmlwrap never uses the network, so map it to a local copy with --catalog',
  ],
  [/the resolver did not find it/, 'there is no such file'],
  [/The input is gzipped: unpack it, or load it with .*/, 'The file is gzipped: unpack it'],
  [/give one with the option schema$/, 'give one with --schema, or use "xmlwrap check"'],
];

export function reword(message: string): string {
  return REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), message);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
