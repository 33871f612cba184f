const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^utf-?8$/, 'utf-8'],
  [/^(?:utf-?16|(?:iso-10646-)?ucs-?2|unicode)$/, 'utf-16'],
  [/^(?:utf-?16|ucs-?2)-?([bl]e)$/, 'utf-16$1'],
  [/^(?:utf-?32|(?:iso-10646-)?ucs-?4)(?:-?([bl]e))?$/, 'utf-32$1'],
  [/^(?:(?:us-?)?ascii|ansi-x3\.4-1968|iso646-us|us)$/, 'us-ascii'],
  [/^(?:iso)?-?8859-?(\d+)(?::\d+)?$/, 'iso-8859-$1'],
  [/^(?:(?:iso-|csiso)?latin-?1|l1|(?:cp|ibm)819|iso-ir-100)$/, 'iso-8859-1'],
  [/^(?:(?:csiso)?latin-?5|l5|iso-ir-148)$/, 'iso-8859-9'],
  [/^latin-?7$/, 'iso-8859-13'],
  [/^latin-?8$/, 'iso-8859-14'],
  [/^latin-?9$/, 'iso-8859-15'],
  [/^latin-?10$/, 'iso-8859-16'],
  [/^latin-(\d)$/, 'latin$1'],
  [/^(?:cp|windows|win|ms)-?(125\d|874)$/, 'windows-$1'],
  [/^koi8-?([ru])$/, 'koi8-$1'],
  [/^(?:(?:cp|ms|windows)-?932|shift-?jis|ms-kanji)$/, 'shift_jis'],
  [/^(?:(?:cp|ms|windows)-?936|euc-?cn)$/, 'gbk'],
  [/^(?:(?:cp|ms|windows)-?949|uhc|ks-c-5601-19\d\d)$/, 'euc-kr'],
  [/^(?:(?:cp|ms|windows)-?950|big-5)$/, 'big5'],
  [/^euc-?(jp|kr)$/, 'euc-$1'],
];

/** TextDecoder lacks these, or takes their names for a Windows code page. */
const OURS = /^(?:utf-(?:16|32)(?:[bl]e)?|us-ascii|iso-8859-(?:1|9|11|16))$/;

/** The one lower-case name of an encoding that we read, or `undefined` for any other. */
export function encodingName(label: string): string | undefined {
  if (label === 'UTF-8' || label === 'utf-8') return 'utf-8';
  const lower = label.trim().toLowerCase();
  const dashed = lower.replaceAll('_', '-');
  const alias = ALIASES.find(([pattern]) => pattern.test(dashed));
  const name = alias ? dashed.replace(alias[0], alias[1]) : lower;
  if (name === 'utf-8' || OURS.test(name)) return name;
  // Node reads the Hong Kong characters as private-use ones.
  if (name === 'big5-hkscs' || name === 'x-user-defined') return undefined;
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return undefined;
  }
}
